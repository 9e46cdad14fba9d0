"""The general evaluator: the steps of a trial on an instance with features."""

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_kernels.structs import Struct
from cvrp_search import fitted
from cvrp_search.engine.loop import any_centre
from cvrp_search.engine.solution.undo_log import log_route, trial_differs
from cvrp_search.engine.solution.working_solution import ABSENT, depot_of, route_of
from cvrp_search.engine.steps import sort_removed
from cvrp_search.engine.strategy import Ingredients
from cvrp_search.engine.workspace import Workspace
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.state import (
    State,
    breaks_limit,
    refresh_trial,
    stand_in,
    use_first_penalties,
)
from cvrp_search.evaluators.general.trial.keeping import commit, undo
from cvrp_search.evaluators.general.trial.opening_moves import make_opening_move
from cvrp_search.evaluators.general.trial.recreate import invite, recreate
from cvrp_search.evaluators.general.trial.vehicles import change_vehicle
from cvrp_search.evaluators.general.variant import length_into, length_out

# Penalties stop at this multiple of the first ones, so that rounding errors stay far below a cost.
_HIGHEST_PENALTY = 1e4
_LENIENT_NEW_ROUTE = 0.2  # The share of the lenient trials that open a route.


class GeneralEvaluator(Struct):
    """The loop's ``Evaluator`` for an instance with features. That class documents each method."""

    work: Workspace
    state: State
    # Whether this trial starts a new route, and the prizes of the left-out customers that it tries.
    new_route: bool = False
    prizes: float = 0.0
    # While a vehicle is removed: the missing order that this trial tries first, and whether near
    # it.
    wanted: int = 0
    is_near: bool = False

    @inlined
    def adapt(self, params: Params, customer: int) -> None:
        """Raise each penalty of the route if it breaks that limit, or else lower it."""
        state, r = self.state, route_of(self.work.solution, stand_in(self.state, customer))
        use_first_penalties(state, params)
        self.wanted = _any_missing(state) if params.absence_rise and state.missing else 0
        if self.wanted:
            state.absences[self.wanted] += params.absence_rise
            self.is_near = uniform(self.work.stream) < params.near_absent
        if r == ABSENT:
            return
        route, size = state.routes[index(r)], state.solution.routes[index(r)].size
        rise, fall = 1 + params.rise / size, 1 - params.fall / size
        load = route.load_penalty * (rise if route.overload > 0 else fall)
        time = route.time_penalty * (rise if route.overtime > 0 else fall)
        load = max(load, params.load_floor * (route.cost - route.rule_cost) / size)
        time = max(time, params.time_floor)
        route.load_penalty = min(load, _HIGHEST_PENALTY * params.first_load_penalty)
        route.time_penalty = min(time, _HIGHEST_PENALTY * params.first_time_penalty)

    @inlined
    def centre(self, centres: np.ndarray, customer: int) -> int:
        """Some trials draw a few more centres, until one is in an infeasible route."""
        state, work, customer = self.state, self.work, stand_in(self.state, customer)
        if work.solution.infeasible and uniform(work.stream) < fitted.GENERAL_FOCUS:
            for _ in range(fitted.FOCUS_DRAWS):
                if breaks_limit(state.routes[route_of(work.solution, customer)]):
                    break
                customer = stand_in(state, wide(any_centre(work, centres)))
        return customer

    @inlined
    def opening_move(self, ingredients: Ingredients, centre: int) -> int:
        """If the centre is in no route afterwards, the ruin gets its nearest routed neighbour."""
        solution, near = self.work.solution, self.work.solution.data.near
        if self.wanted and self.is_near:
            centre = _likely_neighbour(self.state, self.wanted)
        if route_of(solution, centre) != ABSENT:
            make_opening_move(self.state, ingredients.opening_move, centre)
        if route_of(solution, centre) != ABSENT:
            return centre
        for rank in range(near.shape[1]):
            if route_of(solution, near[centre, rank]) != ABSENT:
                return wide(near[centre, rank])
        return 0

    @inlined
    def after_ruin(self, centre: int) -> None:
        state, stream = self.state, self.work.stream
        state.complete_ruin()
        refresh_trial(state)
        if _has_ruined_overload(state) and uniform(stream) < fitted.PASSING_ROUTE:
            log_route(state.solution, _passing_route(state, wide(self.work.removed[0])))
        self.new_route, self.prizes = uniform(stream) < fitted.NEW_ROUTE, 0.0
        if state.variant.lenient_share:
            state.is_lenient = uniform(stream) < state.variant.lenient_share
            self.new_route |= state.is_lenient and uniform(stream) < _LENIENT_NEW_ROUTE
        if state.variant.has_prizes or state.missing:
            most = 1 + below(stream, fitted.INVITED)
            most = fitted.INVITED_TO_NEW_ROUTE if self.new_route else most
            self.prizes = invite(state, self.wanted or centre, most)

    @inlined
    def before_repair(self, centre: int, limit: float) -> None:
        ordered = self.work.ordered
        must_choose = self.prizes > 0 and self.state.absence < np.inf
        if must_choose and uniform(self.work.stream) < fitted.BY_WORTH:
            _sort_by_worth(self.state)
        for k in range(self.work.num_removed if self.wanted else 0):
            if ordered[k] == self.wanted:
                ordered[0], ordered[k] = ordered[k], ordered[0]
        is_mixed = len(self.state.counts) > 1 and self.work.solution.num_trial_routes > 0
        while is_mixed and uniform(self.work.stream) < fitted.NEW_VEHICLE:
            change_vehicle(self.state, centre, limit + self.prizes)

    @inlined
    def recreate(self, ingredients: Ingredients, params: Params, limit: float) -> float:
        thorough = uniform(self.work.stream) < ingredients.thorough
        return recreate(self.state, params, limit, self.prizes, self.new_route, thorough)

    @inlined
    def worth_keeping(self) -> bool:
        """Closing a route and overloading the others can lower the penalised cost, but such a
        solution can never become feasible. So the vehicles in use must keep enough room in total.
        """
        state, solution = self.state, self.work.solution
        differs, room = trial_differs(solution), 0.0
        for k in range(solution.num_trial_routes):
            r = solution.trial_routes[k]
            route, kept = state.routes[r], state.kept_routes[r]
            differs |= route.counted != kept.counted
            room += route.room - kept.room
        return differs and (room >= 0 or state.total_room + room >= 0)

    @inlined
    def commit(self) -> bool:
        return commit(self.state)

    @inlined
    def undo(self) -> None:
        undo(self.state)


@inlined
def _has_ruined_overload(state: State) -> bool:
    """Whether the trial has removed an order, and its first changed route was overloaded."""
    first = state.solution.trial_routes[0]
    return state.work.num_removed > 0 and state.kept_routes[first].overload > 0


@inlined
def _passing_route(state: State, customer: int) -> int:
    """Of a few random routes, the one that takes a customer most cheaply as its first or last.

    A route may pass a customer on its long way from or to the depot, and yet serve none of the
    customer's neighbours. A cluster whose own routes are full can shed load only to such a route.
    """
    solution, variant = state.solution, state.variant
    best, least, demand = wide(solution.ranking[0]), np.inf, variant.deliveries[customer, 0]
    for _ in range(fitted.PASSING_DRAWS):
        r = wide(solution.ranking[below(state.work.stream, solution.used)])
        route, depot = state.routes[r], solution.stops[depot_of(solution, r)]
        if solution.status[r].in_trial:
            continue
        first = variant.away[route.start, customer] - depot.out
        first += length_out(variant, route, customer, wide(depot.next))
        last = variant.home[route.end, customer] - depot.into
        last += length_into(variant, route, wide(depot.prev), customer)
        overload = max(demand - max(route.room, 0.0), 0.0) * variant.load_weights[0]
        cost = min(first, last) * route.distance_cost + route.load_penalty * overload
        if cost < least:
            best, least = r, cost
    return best


@inlined
def _sort_by_worth(state: State) -> None:
    """Sort the removed orders by their prize per load, times a random factor, highest first."""
    work, variant = state.work, state.variant
    for k in range(work.num_removed):
        order, load = index(work.removed[k]), fitted.LEAST_LOAD
        for kind in range(len(variant.load_weights)):
            own = variant.deliveries[order, kind] + variant.pickups[order, kind]
            load += own * variant.load_weights[kind]
        work.keys[k] = (
            -variant.sites[order].prize / load * (1 + fitted.WORTH_NOISE * uniform(work.stream))
        )
    sort_removed(work)


@inlined
def _any_missing(state: State) -> int:
    """A random one of the required orders that are left out. There must be one."""
    skipped, sites = below(state.work.stream, state.missing), state.variant.sites
    for order in range(len(state.left_out)):
        if state.left_out[order] and sites[order].prize == state.variant.required:
            if not skipped:
                return order
            skipped -= 1
    return 0


@inlined
def _likely_neighbour(state: State, order: int) -> int:
    """A random likely predecessor or successor of an order, or of the delivery of its pair."""
    variant, stream = state.variant, state.work.stream
    customer = (wide(variant.delivery_of[order]) if below(stream, 2) else 0) or order
    rank = below(stream, variant.predecessors.shape[1])
    other = (
        variant.predecessors[customer, rank]
        if below(stream, 2)
        else variant.successors[customer, rank]
    )
    return wide(other) or customer
