"""The search on an instance with features: its scales, its temperatures and its penalties."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from cvrp import Context, Route, Solution
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_search import fitted
from cvrp_search.engine.search import Schedule, Search
from cvrp_search.engine.solution.routes import Plan, Routes
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.general.closed_roads import closed_length, general_data
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.phases.annealer import GeneralAnnealer, needs_walks
from cvrp_search.evaluators.general.rules.checks import cost_factor, require_agreement, some_parts
from cvrp_search.evaluators.general.state import State
from cvrp_search.evaluators.general.variant import new_variant, order_prizes
from cvrp_search.evaluators.general.walk.data import walk_data
from cvrp_search.evaluators.general.walk.draft import new_draft
from cvrp_search.evaluators.general.walk.price import costs_alone

# The temperature counts a route's cost up to this multiple of its costs of distance and time. A
# huge fixed cost would otherwise keep the search too hot to shorten the routes.
_MOST_FIXED = 10
# Likewise, an arc that costs this multiple of the upper quartile counts only as that quartile.
_OUTLIER = 200
# With this factor on the penalties, the least violation costs more than an absence.
_HARD = 1e9
_HIGHEST_LEVEL = 1e4  # The most by which `steer` multiplies the penalties.
# With the urgency of a repair, the rise of the penalties grows from the first to the second.
_REPAIR_RISES = (0.05, 5.0)


class GeneralSearch(Search):
    """A ``Search`` under the general evaluator. Customers keep their own numbers.

    Attributes
    ----------
    params
        The settings of a slice, with the usual penalties and without a temperature.
    settled
        The same with the penalties that the latest annealing reached before its endgame.
    absence
        While it is above 0, a required customer may be left out at this cost, and no limit may be
        broken. See ``shortage``.
    saves_vehicles
        Whether the search works towards the fewest vehicles, and does not only prefer them. Under a
        rule, that is decided after calibration.
    """

    annealer: GeneralAnnealer
    steerings = 100

    def __init__(self, start: Solution, context: Context, strategy: Strategy) -> None:
        instance = start.instance
        data = general_data(instance, length := closed_length(instance))
        self._walks, general, alone = walk_data(instance, data, length), instance.general, None
        if needs_walks(instance):
            may_open = general.allowed & general.allowed[general.orders.delivery_of]
            alone = costs_alone(new_draft(self._walks), may_open & ~general.is_backhaul[:, None])
        self.variant = new_variant(instance, data, length, alone)
        super().__init__(instance, data, context, strategy)
        self.customers, self.leaders = np.arange(1, data.customers + 1), self.variant.leaders
        self.fleet, self.absence = instance.max_vehicles or data.customers, 0.0
        self.saves_vehicles = bool(instance.minimize_vehicles) and not instance.rule
        alone = self.variant.opening[1:].min(axis=1)
        alone = alone[(alone > 0) & (alone < np.inf)]
        cost = float(np.median(alone)) / 5 if len(alone) else 1.0
        self._use_scales(cost, cost)

    @property
    def state(self) -> State:
        """What the evaluator knows of the working solution."""
        return self.annealer.state

    def _new_annealer(self, timed: bool) -> GeneralAnnealer:
        annealer = GeneralAnnealer(
            self.instance, self.data, self.variant, self._walks, self._strategy, self.rng, timed
        )
        if self.annealers:
            annealer.work.cost_scale = self.annealer.work.cost_scale
            annealer.state.rules.rows["unit"] = self.state.rules.rows["unit"]
        return annealer

    def measure(self) -> None:
        """Take the scales of temperatures and penalties from the working solution."""
        solution, routes = self.solution, self.state.routes
        factor = self._measure_rules()
        cost = (routes["cost"] - routes["rule_cost"]).sum() / max(solution.served, 1)
        if not cost > 0:
            return
        is_routed = solution.stops["route"] > 0
        stops = solution.stops[is_routed]
        own = routes[stops["route"]]
        per_time = _per_time(self.variant.vehicles)[own["kind"]] * self.variant.pace
        arcs = stops["out"] * (own["distance_cost"] + per_time) * (own["counted"] >= 0)
        if (arcs > 0).any():
            usual = np.quantile(arcs[arcs > 0], 0.75, method="lower")
            outliers = np.where(arcs > _OUTLIER * usual, arcs - usual, 0.0)
            if (rest := cost - outliers.sum() / solution.served) > 0:
                arcs, cost = arcs - outliers, rest
        arcs = arcs[np.maximum(np.flatnonzero(is_routed), stops["next"]) <= self.data.customers]
        self._use_scales(cost, float(arcs.mean()) if arcs.any() else cost, factor)
        fixed = self.variant.vehicles["fixed_cost"][routes["kind"][routes["counted"] >= 0]].sum()
        if arcs.any() and (most := _MOST_FIXED * (cost - fixed / solution.served)) > 0:
            self.unit = factor * fitted.temperature_unit(float(arcs.mean()), min(cost, most))

    def _measure_rules(self) -> float:
        """Check the rules on the working solution, and return how they magnify changes of cost."""
        if not self.instance.rule:
            return 1.0
        table, routes = self.annealer.rule_table, as_routes(self.annealer.current())
        require_agreement(table, self.instance, routes + some_parts(routes, self.rng))
        table.measure_units()
        return cost_factor(table, self.instance, routes, self.rng)

    def _use_scales(self, cost: float, arc: float, factor: float = 1.0) -> None:
        """Set the scales, from a route's cost per customer and the cost of an arc.

        These two leave out the rules, whose ``factor`` then multiplies all scales.
        """
        vehicles = self.variant.vehicles
        per_time = (vehicles["distance_cost"] / self.variant.pace + _per_time(vehicles)).mean()
        per_time = float(per_time or cost / (self.variant.away_times[:-1].mean() or 1))
        cost, arc, per_time = factor * cost, factor * arc, factor * per_time
        self.unit, self.annealer.work.cost_scale = fitted.temperature_unit(arc, cost), cost
        (least_load, least_time), (load, time) = fitted.LEAST_PENALTIES, fitted.FIRST_PENALTIES
        if len(vehicles) == 1 and not self.instance.features & {"windows", "prizes"}:
            least_load, load = fitted.ONLY_LOADS * least_load, fitted.ONLY_LOADS * load
        self.params = self.settled = Params(
            rise=fitted.GENERAL_RISE,
            fall=fitted.GENERAL_FALL,
            load_floor=least_load * factor,
            time_floor=least_time * per_time,
            first_load_penalty=load * cost,
            first_time_penalty=time * per_time,
        )
        self._soft, self._cost = self.params, cost
        self.allow_absence(self.absence)

    def allow_absence(self, absence: float) -> None:
        """Set ``absence`` and the penalties that go with it. Load a solution after this."""
        weights = self.variant.weights
        factor = _HARD * absence * weights.max(initial=1) / self._cost if absence else 1.0
        params = self._soft.with_penalties_times(factor, factor)
        self.params = self.settled = params._replace(
            absence=self.variant.required if absence else math.inf
        )
        if "unserved" in self.instance.features:
            self.absence, prizes = absence, self.variant.sites["prize"]
            own = absence * weights + order_prizes(self.instance.general)
            np.copyto(prizes, own if absence else self.variant.required, where=weights > 0)
            prizes[list(self.instance.unservable)] = 0.0

    def hurry(self, per_customer: float) -> None:
        """Let penalties adapt faster if the budget allows few iterations per customer."""
        factor = fitted.haste(per_customer)
        rates = {"rise": factor * fitted.GENERAL_RISE, "fall": factor * fitted.GENERAL_FALL}
        self._soft = self._soft._replace(**rates)
        self.allow_absence(self.absence)

    def soften_absence(self) -> None:
        """Let limits be broken, and orders be left out at a moderate cost, until the next
        :meth:`allow_absence`. The best solution is still the one that serves the most.
        """
        weights, factor = self.variant.weights, fitted.CHOOSING_PENALTIES
        self.params = self.settled = self._soft.with_penalties_times(factor, factor)._replace(
            absence=fitted.CHOOSING_ABSENCE * self._cost / weights[weights > 0].min(),
            rise=fitted.CHOOSING_RISE,
            fall=fitted.CHOOSING_FALL,
        )

    @property
    def has_optional(self) -> bool:
        """Whether any order may be left out."""
        prizes = self.variant.sites["prize"][self.variant.leaders[1:]]
        return bool((prizes < self.variant.required).any())

    @property
    def races_fleets(self) -> bool:
        """Whether to try other numbers of routes. With trips, a route less saves no trip."""
        has_trips = "trips" in self.instance.features
        return not (self.has_optional or self.saves_vehicles or has_trips)

    @cached_property
    def _favours_routes(self) -> bool:
        """Whether routes earn ``fitted.ROUTE_BONUS``. More routes than the loads need can pay only
        with windows or several vehicle types.
        """
        return self.races_fleets and bool(self.instance.features & {"windows", "fleet"})

    def load(self, plan: Plan, params: Params | None = None) -> None:
        """Routes without penalties of their own get the first ones of ``params``, or the usual."""
        self._best, self.solution.keeps_fleet = self.best, not self.saves_vehicles
        self.annealer.load(plan, self.customers, self.fleet, params or self.params)
        self.note_best()

    def load_and_complete(self, plan: Plan, params: Params) -> None:
        """Load the routes that the search can hold, and insert the customers that are missing.

        Optional customers are only inserted if there was no route at all.
        """
        self.load(plan.take(self._holdable(plan)), params)
        variant, absent = self.variant, np.flatnonzero(self.state.left_out)
        if plan.routes.vehicles:
            absent = absent[variant.sites["prize"][absent] == variant.required]
        choices = np.isfinite(variant.alone[absent]).sum(axis=1)
        # High priorities go first, then customers that few vehicle types can serve. Backhauls are
        # last.
        keys = (choices, -variant.weights[absent].clip(1), variant.is_backhaul[absent])
        order = np.lexsort((self.rng.random(len(absent)), *keys))
        self.annealer.insert(absent[order], params)
        self.note_best()

    def _holdable(self, plan: Plan) -> np.ndarray:
        """The indices of the routes that have a vehicle, and break no skill, pair or backhaul.

        Where vehicles run out, the routes with more customers keep theirs.
        """
        (tour, cuts), variant = plan.routes, self.variant
        sizes, gives = np.diff(cuts), variant.is_backhaul[tour]
        is_faulty = ~variant.allowed[tour, plan.types.repeat(sizes)]
        is_out_of_order = np.roll(gives, 1) & ~gives
        is_out_of_order[cuts[:-1]] = gives[cuts[:-1]]
        numbers = np.arange(len(sizes)).repeat(sizes)
        faulty = set(numbers[is_faulty | is_out_of_order].tolist())
        if self.instance.pairs:
            routes, positions = np.full((2, len(variant.sites)), -1)
            routes[tour], positions[tour] = numbers, np.arange(len(tour))
            pickups, deliveries = pairs = np.array(self.instance.pairs).T
            is_whole = (routes[pickups] == routes[deliveries]) & (
                positions[pickups] < positions[deliveries]
            )
            faulty |= set(routes[pairs[:, ~is_whole]].ravel().tolist())
        free, types, kept = variant.vehicles["count"].tolist(), plan.types.tolist(), []
        for route in np.argsort(-sizes, kind="stable").tolist():
            if route not in faulty and free[types[route]]:
                free[types[route]] -= 1
                kept.append(route)
        return np.array(kept[: self.fleet], np.int64)

    def _surplus(self, vehicles: int) -> float:
        if self.absence:
            return math.inf
        return vehicles if self.instance.minimize_vehicles else 0

    def result(self) -> Sequence[Sequence[int]]:
        """The best routes. Without any, the current ones, and one for each missing order."""
        routes = as_routes(plan := self.best or self.annealer.current())
        if self.instance.rule:
            require_agreement(self.annealer.rule_table, self.instance, routes)
        if self.instance.unserved:
            return routes
        orders = self.instance.general.orders
        missing = np.setdiff1d(np.flatnonzero(orders.tasks), orders.leaders[plan.routes.tour])
        return routes + [Route(orders.stops_of(order)) for order in missing.tolist()]

    def schedule(self, per_customer: float) -> Schedule:
        hot = fitted.GENERAL_HOT * fitted.first_temperature(0, 1, max(per_customer, 1e-9))
        cold = fitted.GENERAL_COLD * fitted.COLD
        return Schedule(max(hot, fitted.GENERAL_LEAST_HOT), cold)

    def final_schedule(self) -> Schedule:
        self.params, cold = self.settled, self.schedule(0).cold
        return Schedule(10 * cold, cold)

    def begin_annealing(self) -> None:
        self._levels, self._steered_at = np.ones(2), 0.0

    def steer(self, done: float, is_endgame: bool) -> None:
        """Raise all penalties on overload, or on overtime, while too many routes have it.

        They fall again while few routes have it, except in the endgame.
        """
        routes = self.state.routes[self.solution.ranking[: self.solution.used]]
        counts = np.array([np.count_nonzero(routes[kind]) for kind in ("overload", "overtime")])
        shares = counts / max(len(routes), 1)
        errors = (shares / fitted.between(*fitted.INFEASIBLE_SHARES, done) - (not is_endgame)) / 2
        rate, self._steered_at = min(1.0, fitted.LEVEL_RATE * (done - self._steered_at)), done
        self._levels = (self._levels * np.exp(rate * errors.clip(-1, 1))).clip(1, _HIGHEST_LEVEL)
        self._steered = self.params.with_penalties_times(*self._levels.tolist())
        if is_endgame:
            self._steered = self._steered._replace(fall=0.0)
        else:
            self.settled = self._steered

    def params_at(self, schedule: Schedule, done: float) -> Params:
        excess = (fitted.FIRST_PRIZE_SCALE - 1) * max(0.0, 1 - done / fitted.PRIZE_SCALE_ENDS)
        temperature = schedule.temperature(self.unit, done)
        bonus = fitted.ROUTE_BONUS * temperature * self._favours_routes
        return self._steered._replace(
            temperature=temperature, progress=done, prize_scale=1 + excess, route_bonus=bonus
        )

    def repair(self, params: Params, most: int, urgency: float) -> None:
        centres, rise = self.annealer.troubled(), fitted.between(*_REPAIR_RISES, urgency)
        most = min(most, 100 + 8 * len(centres))
        self.run(params._replace(rise=rise, fall=0.0), most, centres, stock=True)

    def deal(
        self, parts: list[Plan], fleets: list[int], annealers: Sequence[GeneralAnnealer]
    ) -> None:
        """Each gets the left-out customers near it, and a share of each type's free vehicles."""
        owners = np.full(self.data.customers + 1, -1)
        for number, part in enumerate(parts):
            owners[part.routes.tour] = number
        absent = np.flatnonzero(self.state.left_out)
        near = owners[self.data.near[absent]]
        owners[absent] = np.maximum(near[np.arange(len(absent)), (near >= 0).argmax(axis=1)], 0)
        free = self.state.counts - self.state.in_use
        for number, (part, annealer) in enumerate(zip(parts, annealers, strict=True)):
            own = np.bincount(part.types, minlength=len(free))
            annealer.state.counts[:] = own + (free + number) // len(parts)
            annealer.solution.keeps_fleet = not self.saves_vehicles
            annealer.load(part, np.flatnonzero(owners == number), fleets[number], self.settled)


def _per_time(vehicles: np.ndarray) -> np.ndarray:
    """What a unit of time of driving costs each type, beside its distance."""
    return np.asarray(vehicles["time_cost"] + vehicles["driving_cost"])


def as_routes(plan: Plan) -> list[Route]:
    """The routes of a plan, with their vehicle types and reloads."""
    routes = zip(cut_tour(*plan.routes), plan.types.tolist(), strict=True)
    if plan.reloads is None or not plan.reloads.any():
        return [Route(*route) for route in routes]
    flags = plan.reloads.tolist()
    return [
        Route(route, kind, None, {k: flags[c] - 1 for k, c in enumerate(route) if k and flags[c]})
        for route, kind in routes
    ]


def plan_of(solution: Solution) -> Plan:
    """A solution's routes, vehicle types and reloads as arrays."""
    types = [getattr(route, "vehicle_type", 0) for route in solution.routes]
    reloads = np.zeros(solution.instance.num_customers + 1, np.int64)
    for route in solution.routes:
        for position, depot in getattr(route, "reloads", ()):
            reloads[route[position]] = depot + 1
    return Plan(Routes(*join_routes(solution.routes)), np.array(types, np.int64), None, reloads)
