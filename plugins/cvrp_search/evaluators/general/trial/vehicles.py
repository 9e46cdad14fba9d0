"""The moves that give routes other vehicle types, and with them other depots."""

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import below
from cvrp_search.engine.solution.undo_log import log_route
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    after,
    before,
    depot_of,
    is_customer,
    route_of,
)
from cvrp_search.evaluators.general.state import State, is_available, penalised, routes_change

# How many routes are drawn in search of one with the wanted type.
_PARTNER_DRAWS = 12


@inlined
def set_type(state: State, r: int, kind: int) -> None:
    """Give route ``r`` a vehicle of this type, as part of the current trial."""
    log_route(state.solution, r)
    state.routes[r].kind = kind
    state.refresh(r)


@kernel(allocates=False)
def may_serve(state: State, stop: int, kind: int) -> bool:
    """Whether a vehicle type has the skills for all customers after ``stop`` in its route."""
    solution = state.solution
    if state.variant.has_skills:
        stop = after(solution, stop)
        while is_customer(solution, stop):
            if not state.variant.allowed[index(stop), index(kind)]:
                return False
            stop = after(solution, stop)
    return True


@kernel(allocates=False)
def change_vehicle(state: State, centre: int, limit: float) -> None:
    """Give a ruined route a random other type, unless the trial would then exceed ``limit``.

    If no vehicle of that type is free, the route exchanges vehicles with a route that has one.
    """
    solution, stream = state.solution, state.work.stream
    r = wide(solution.trial_routes[below(stream, solution.num_trial_routes)])
    own, types = wide(state.routes[r].kind), len(state.counts)
    kind = (own + 1 + below(stream, types - 1)) % types
    if solution.routes[r].size == 0 or not may_serve(state, depot_of(solution, r), kind):
        return
    partner = wide(ABSENT)
    if not is_available(state, kind):
        partner = _route_of_type(state, centre, kind)
        if partner == ABSENT or not may_serve(state, depot_of(solution, partner), own):
            return
        set_type(state, partner, own)
    set_type(state, r, kind)
    if routes_change(state) > limit:
        set_type(state, r, own)
        if partner != ABSENT:
            set_type(state, partner, kind)


@inlined
def _route_of_type(state: State, centre: int, kind: int) -> int:
    """A route of this type: a ruined one, or one near ``centre``, or any; or else ``ABSENT``."""
    solution, near, stream = state.solution, state.solution.data.near, state.work.stream
    changed = solution.num_trial_routes
    for k in range(changed + _PARTNER_DRAWS):
        if k < changed:
            r = wide(solution.trial_routes[k])
        elif 2 * (k - changed) < _PARTNER_DRAWS and near.shape[1]:
            r = route_of(solution, near[centre, below(stream, near.shape[1])])
        else:
            r = wide(solution.ranking[below(stream, solution.used)])
        if r != ABSENT and state.routes[r].counted == kind:
            return r
    return wide(ABSENT)


@kernel(allocates=False)
def choose_best_type(state: State, r: int) -> None:
    """Give a route the available type that has the least penalised cost."""
    solution, variant, route = state.solution, state.variant, state.routes[r]
    if solution.routes[r].size == 0:
        return
    depot = depot_of(solution, r)
    first, last = after(solution, depot), before(solution, depot)
    inner = solution.routes[r].length - solution.stops[depot].out - solution.stops[depot].into
    load = variant.daily_capacities[route.kind] - route.room
    for kind in range(len(state.counts)):
        vehicle, own, current = variant.vehicles[kind], wide(route.kind), penalised(route)
        length = inner + variant.away[vehicle.start, first] + variant.home[vehicle.end, last]
        overload = max(load - variant.daily_capacities[kind], 0.0) * variant.load_weights[0]
        least = vehicle.fixed_cost + vehicle.distance_cost * length + route.load_penalty * overload
        least += min(route.rule_cost, 0.0)
        if (
            kind != own
            and least < current
            and is_available(state, kind)
            and may_serve(state, depot, kind)
        ):
            set_type(state, r, kind)
            if penalised(route) >= current:
                set_type(state, r, own)


@kernel(allocates=False)
def random_type(state: State, customer: int, is_lenient: bool) -> int:
    """A random available type with which ``customer`` can open a route, or -1 if there is none.

    If ``is_lenient``, that route may break limits until other customers join it.
    """
    variant, types = state.variant, len(state.counts)
    first = below(state.work.stream, types)
    for k in range(types):
        kind = (first + k) % types
        may_open = variant.opening[customer, kind] < 1e300
        if is_lenient and not variant.is_backhaul[customer]:
            delivery = variant.delivery_of[customer]
            may_open = variant.allowed[customer, kind] and variant.allowed[delivery, kind]
        if may_open and is_available(state, kind):
            return kind
    return -1
