"""Bringing the state up to date after a route has changed."""

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_search.engine.solution.edits import insert
from cvrp_search.engine.solution.undo_log import log_stop
from cvrp_search.engine.solution.working_solution import (
    after,
    before,
    depot_of,
    is_customer,
    route_of,
)
from cvrp_search.evaluators.general.joined.joins import Joins
from cvrp_search.evaluators.general.joined.times import follow_route, follow_times, route_times
from cvrp_search.evaluators.general.rules.route import show
from cvrp_search.evaluators.general.rules.table import ask
from cvrp_search.evaluators.general.state import begin_refresh, mend_depot_arcs
from cvrp_search.evaluators.general.variant import newly_closed


@kernel(allocates=False)
def refresh(state: Joins, r: int) -> None:
    """Compute all that is known of route ``r`` from its customers and its vehicle type."""
    solution, variant, route = state.solution, state.variant, state.routes[r]
    if not begin_refresh(state, r):
        return
    depot = depot_of(solution, r)
    length, load, stop = solution.stops[depot].out, 0.0, after(solution, depot)
    closed = wide(length >= variant.closed_length)
    while is_customer(solution, stop):
        length += solution.stops[index(stop)].out
        closed += solution.stops[index(stop)].out >= variant.closed_length
        load += variant.deliveries[index(stop), 0]
        stop = after(solution, stop)
    route.closed = closed
    solution.routes[r].length, state.room[r, 0] = length, variant.capacities[route.kind, 0] - load
    if variant.has_pickups or state.room.shape[1] > 1:
        _follow_loads(state, r)
    if variant.is_timed:
        follow_route(state.times, route, depot)
    _score(state, r)


@kernel(allocates=False)
def insert_customer(state: Joins, customer: int, tail: int) -> None:
    """Insert an absent customer after the stop ``tail``, and update only what that changes."""
    solution, variant = state.solution, state.variant
    replaced, stop = solution.stops[index(tail)].out, solution.stops[index(customer)]
    log_stop(solution, customer)
    insert(solution, customer, tail)
    r = route_of(solution, tail)
    if solution.routes[r].size == 1:
        refresh(state, r)
        return
    mend_depot_arcs(state, r)
    state.routes[r].closed += newly_closed(variant, stop.into, stop.out, replaced)
    if variant.has_pickups:
        _follow_loads(state, r)
    else:
        for kind in range(state.room.shape[1]):
            state.room[r, kind] -= variant.deliveries[index(customer), kind]
    if variant.is_timed:
        follow_times(state.times, state.routes[r], customer, customer, variant.counts_duration)
    _score(state, r)


@kernel(allocates=False)
def _follow_loads(state: Joins, r: int) -> None:
    """Compute a route's room for each kind of load, and with pickups the peaks around each stop."""
    solution, variant, depot = state.solution, state.variant, depot_of(state.solution, r)
    for kind in range(state.room.shape[1]):
        load, stop = 0.0, after(solution, depot)
        while is_customer(solution, stop):
            load, stop = load + variant.deliveries[index(stop), kind], after(solution, stop)
        peak = load
        if variant.has_pickups:
            state.peak_before[depot, kind], stop = load, after(solution, depot)
            while is_customer(solution, stop):
                load += variant.pickups[stop, kind] - variant.deliveries[stop, kind]
                state.peak_before[stop, kind] = peak = max(peak, load)
                stop = after(solution, stop)
            later, stop = load, before(solution, depot)
            while is_customer(solution, stop):
                state.peak_after[stop, kind] = later = max(later, load)
                load -= variant.pickups[stop, kind] - variant.deliveries[stop, kind]
                stop = before(solution, stop)
            state.peak_after[depot, kind] = peak
        state.room[r, kind] = variant.capacities[state.routes[r].kind, kind] - peak


@inlined
def _score(state: Joins, r: int) -> None:
    """Set a route's cost, overload and overtime from its room, its length and its first arc."""
    solution, variant, route = state.solution, state.variant, state.routes[r]
    vehicle, length = variant.vehicles[index(route.kind)], solution.routes[r].length
    if state.asks_rules:
        show(state.rules.route, r, wide(route.kind), wide(0), wide(0))
        ask(state.rules, False)
        route.rule_cost, route.breach = state.rules.cost, state.rules.breach
    overload = route.breach
    for kind in range(state.room.shape[1]):
        overload += max(-state.room[r, kind], 0.0) * variant.load_weights[kind]
    overload += route.closed
    overtime, duration = max(length - vehicle.max_distance, 0.0) * variant.pace, 0.0
    if variant.is_timed:
        warp, duration = route_times(state.times, route, depot_of(solution, r))
        overtime += warp
        overtime += max(duration - vehicle.shift, 0.0)
    route.overload, route.overtime, route.duration = overload, overtime, duration
    route.room = state.room[r, 0]
    route.cost = vehicle.fixed_cost + vehicle.distance_cost * length + vehicle.time_cost * duration
    route.cost += route.rule_cost
