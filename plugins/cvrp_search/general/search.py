"""The state of one run of the general search: the budget, the scales and the best solution."""

import math
from collections.abc import Sequence

import numpy as np

from cvrp import Context, Route, Solution
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_kernels.reporter import Reporter
from cvrp_search import fitted
from cvrp_search.general.annealer import GeneralAnnealer, Plan
from cvrp_search.general.closed_roads import closed_length, general_data
from cvrp_search.general.params import Params
from cvrp_search.general.rule_checks import cost_factor, require_agreement, some_parts
from cvrp_search.general.variant import new_variant
from cvrp_search.ruin_recreate.slices import SLICE
from cvrp_search.ruin_recreate.strategy import Strategy
from cvrp_search.solution.routes import Routes

# The temperature counts a route's cost up to this multiple of its costs of distance and time. A
# huge fixed cost would otherwise keep the search too hot to shorten the routes.
_MOST_FIXED = 10
# With this factor on the penalties, the least violation costs more than an absence.
_HARD = 1e9


class GeneralSearch:
    """One improver's search on an instance with features. Customers keep their own numbers.

    Attributes
    ----------
    params
        The settings of a slice, with the usual penalties and without a temperature.
    settled
        The same with the penalties that the latest annealing reached before its endgame.
    unit
        The cost that a temperature of 1 stands for.
    fleet
        The most routes that a solution may have.
    done
        The trials so far.
    absence
        While it is above 0, a required customer may be left out at this cost, and no limit may be
        broken. See ``shortage``.
    """

    def __init__(self, start: Solution, context: Context, strategy: Strategy) -> None:
        self.instance, self.context, self.rng = start.instance, context, context.rng
        self.data = general_data(self.instance, length := closed_length(self.instance))
        self.variant, self._strategy = new_variant(self.instance, self.data, length), strategy
        self.customers = np.arange(1, self.data.customers + 1)
        self.annealers: list[GeneralAnnealer] = []
        self.annealer = self.new_annealer()
        self.state, self.solution = self.annealer.state, self.annealer.solution
        self.reporter = Reporter(context, self.result)
        self.fleet = self.instance.max_vehicles or self.data.customers
        self.done, self.temperature, self.absence = 0, 0.0, 0.0
        self._best: Plan | None = None  # None: the working solution holds the best, if any.
        self._best_rank = (math.inf, math.inf)
        alone = self.variant.opening[1:].min(axis=1)
        alone = alone[(alone > 0) & (alone < np.inf)]
        cost = float(np.median(alone)) / 5 if len(alone) else 1.0
        self._use_scales(cost, cost)

    def new_annealer(self) -> GeneralAnnealer:
        """Create an annealer with its own working solution. Each thread needs one."""
        timed = math.isfinite(self.context.seconds_left)
        annealer = GeneralAnnealer(
            self.instance, self.data, self.variant, self._strategy, self.rng, timed
        )
        if self.annealers:
            annealer.work.cost_scale = self.annealer.work.cost_scale
            annealer.state.rules.rows["unit"] = self.state.rules.rows["unit"]
        self.annealers.append(annealer)
        return annealer

    def measure(self) -> None:
        """Take the scales of temperatures and penalties from the working solution."""
        solution, routes = self.solution, self.state.routes
        factor = self._measure_rules()
        cost = (routes["cost"] - routes["rule_cost"]).sum() / max(solution.served, 1)
        if not cost > 0:
            return
        stops = solution.stops[1 : self.data.customers + 1]
        stops = stops[(stops["route"] > 0) & (stops["next"] <= self.data.customers)]
        own = routes[stops["route"]]
        per_time = self.variant.vehicles["time_cost"][own["kind"]] * self.variant.pace
        arcs = stops["out"] * (own["distance_cost"] + per_time)
        self._use_scales(cost, float(arcs.mean()) if arcs.any() else cost, factor)
        fixed = self.variant.vehicles["fixed_cost"][routes["kind"][routes["counted"] >= 0]].sum()
        if arcs.any() and (most := _MOST_FIXED * (cost - fixed / solution.served)) > 0:
            self.unit = factor * fitted.temperature_unit(float(arcs.mean()), min(cost, most))

    def _measure_rules(self) -> float:
        """Check the rules on the working solution, and return how they magnify changes of cost."""
        if not self.instance.rule:
            return 1.0
        table, routes = self.annealer.rule_table, _as_routes(self.annealer.current())
        require_agreement(table, self.instance, routes + some_parts(routes, self.rng))
        table.measure_units()
        return cost_factor(table, self.instance, routes, self.rng)

    def _use_scales(self, cost: float, arc: float, factor: float = 1.0) -> None:
        """Set the scales, from a route's cost per customer and the cost of an arc.

        These two leave out the rules, whose ``factor`` then multiplies all scales.
        """
        vehicles = self.variant.vehicles
        per_time = (vehicles["distance_cost"] / self.variant.pace + vehicles["time_cost"]).mean()
        per_time = float(per_time or cost / (self.variant.away_times.mean() or 1))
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
        factor = _HARD * absence / self._cost if absence else 1.0
        self.params = self.settled = self._soft.with_penalties_times(factor, factor)
        if "unserved" in self.instance.features:
            self.absence, prizes = absence, self.variant.sites["prize"]
            prizes[np.isinf(self.instance.general.prizes)] = absence or self.variant.required
            prizes[list(self.instance.unservable)] = 0.0

    @property
    def has_optional(self) -> bool:
        """Whether any customer may be left out."""
        return bool((self.variant.sites["prize"][1:] < self.variant.required).any())

    @property
    def progress(self) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        return self.context.progress(self.done)

    @property
    def iterations_left(self) -> int:
        """The iterations that remain in the budget, or 2**62 if there is no such limit."""
        limit = self.context.iterations
        return 2**62 if limit is None else max(0, limit - self.done)

    def load(self, plan: Plan, params: Params | None = None) -> None:
        """Replace the working solution, and keep the best solution found so far."""
        self._best = self.best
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
        # Customers that few vehicle types can serve go first, and backhauls last.
        order = np.lexsort((self.rng.random(len(absent)), choices, variant.is_backhaul[absent]))
        self.annealer.insert(absent[order], params)
        self.note_best()

    def _holdable(self, plan: Plan) -> np.ndarray:
        """The indices of the routes that break no skill or order of backhauls, and have a vehicle.

        Where vehicles run out, the routes with more customers keep theirs.
        """
        (tour, cuts), variant = plan.routes, self.variant
        sizes, gives = np.diff(cuts), variant.is_backhaul[tour]
        is_faulty = ~variant.allowed[tour, plan.types.repeat(sizes)]
        is_out_of_order = np.roll(gives, 1) & ~gives
        is_out_of_order[cuts[:-1]] = gives[cuts[:-1]]
        faulty = set(np.arange(len(sizes)).repeat(sizes)[is_faulty | is_out_of_order].tolist())
        free, types, kept = variant.vehicles["count"].tolist(), plan.types.tolist(), []
        for route in np.argsort(-sizes, kind="stable").tolist():
            if route not in faulty and free[types[route]]:
                free[types[route]] -= 1
                kept.append(route)
        return np.array(kept[: self.fleet], np.int64)

    def run(
        self,
        params: Params,
        most: int = SLICE,
        centres: np.ndarray | None = None,
        stock: bool = False,
    ) -> None:
        """Make one slice of trials with the chosen or the stock operators, within the budget."""
        annealer, before, most = self.annealer, self.annealer.done, min(most, self.iterations_left)
        if stock:
            annealer.slice(annealer.stock, params, most, centres)
        else:
            annealer.run(params, most, centres)
        self.done += annealer.done - before
        self.note_best()

    def note_best(self) -> None:
        """Record and report the working solution's best, if it beats that of the whole search."""
        solution = self.solution
        used = solution.best_used if self.instance.minimize_vehicles else 0
        rank = (math.inf if self.absence else used, solution.best_length)
        if improved := rank[1] < math.inf and rank < self._best_rank:
            self._best, self._best_rank = None, rank
        self.reporter.update(improved)

    @property
    def best(self) -> Plan | None:
        """The best feasible plan so far, or None."""
        if self._best is None and self._best_rank[1] < math.inf:
            self._best = self.annealer.best()
        return self._best

    def result(self) -> Sequence[Sequence[int]]:
        """The best routes. Without any, the current ones, and one for each missing customer."""
        routes = _as_routes(plan := self.best or self.annealer.current())
        if self.instance.rule:
            require_agreement(self.annealer.rule_table, self.instance, routes)
        if self.instance.unserved:
            return routes
        required = np.flatnonzero(np.isinf(self.instance.general.prizes))[1:]
        return routes + [Route([c]) for c in np.setdiff1d(required, plan.routes.tour).tolist()]


def _as_routes(plan: Plan) -> list[Route]:
    return list(map(Route, cut_tour(*plan.routes), plan.types.tolist()))


def plan_of(solution: Solution) -> Plan:
    """A solution's routes and vehicle types as arrays."""
    types = [getattr(route, "vehicle_type", 0) for route in solution.routes]
    return Plan(Routes(*join_routes(solution.routes)), np.array(types, np.int64))
