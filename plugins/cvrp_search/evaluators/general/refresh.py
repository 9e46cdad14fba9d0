"""Bringing the state up to date after a route has changed."""

import numpy as np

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
from cvrp_search.evaluators.general.rule_route import show
from cvrp_search.evaluators.general.rule_table import ask
from cvrp_search.evaluators.general.state import State
from cvrp_search.evaluators.general.times import follow_route, follow_times, route_times
from cvrp_search.evaluators.general.variant import newly_closed


@kernel(allocates=False)
def refresh(state: State, r: int) -> None:
    """Compute all that is known of route ``r`` from its customers and its vehicle type."""
    solution, variant, route = state.solution, state.variant, state.routes[r]
    vehicle, depot = variant.vehicles[index(route.kind)], depot_of(solution, r)
    route.start, route.end, route.distance_cost = vehicle.start, vehicle.end, vehicle.distance_cost
    state.work.route_types[r] = route.kind
    _count_vehicle(state, route, solution.routes[r].size > 0)
    if solution.routes[r].size == 0:
        route.cost = route.overload = route.overtime = route.duration = route.room = 0.0
        route.rule_cost, route.breach, route.closed = 0.0, 0.0, 0
        return
    _mend_depot_arcs(state, r)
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
def insert_customer(state: State, customer: int, tail: int) -> None:
    """Insert an absent customer after the stop ``tail``, and update only what that changes."""
    solution, variant = state.solution, state.variant
    replaced, stop = solution.stops[index(tail)].out, solution.stops[index(customer)]
    log_stop(solution, customer)
    insert(solution, customer, tail)
    r = route_of(solution, tail)
    if solution.routes[r].size == 1:
        refresh(state, r)
        return
    _mend_depot_arcs(state, r)
    state.routes[r].closed += newly_closed(variant, stop.into, stop.out, replaced)
    if variant.has_pickups:
        _follow_loads(state, r)
    else:
        for kind in range(state.room.shape[1]):
            state.room[r, kind] -= variant.deliveries[index(customer), kind]
    if variant.is_timed:
        follow_times(state.times, state.routes[r], customer, customer, variant.counts_duration)
    _score(state, r)


@inlined
def _count_vehicle(state: State, route: np.record, is_used: bool) -> None:
    """Make ``in_use`` count a route under its present type, or not at all if it is empty."""
    if route.counted >= 0:
        state.in_use[index(route.counted)] -= 1
    route.counted = route.kind if is_used else -1
    state.in_use[index(route.kind)] += is_used


@inlined
def _mend_depot_arcs(state: State, r: int) -> None:
    """Give a route's first and last arc their true lengths. The edits assume the first depot.

    This needs no entry in the undo log, because an undone route is refreshed.
    """
    solution, variant, route = state.solution, state.variant, state.routes[r]
    depot = solution.stops[depot_of(solution, r)]
    out, back = variant.away[route.start, depot.next], variant.home[route.end, depot.prev]
    solution.routes[r].length += out - depot.out + back - depot.into
    depot.out = solution.stops[depot.next].into = out
    depot.into = solution.stops[depot.prev].out = back


@kernel(allocates=False)
def _follow_loads(state: State, r: int) -> None:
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
def _score(state: State, r: int) -> None:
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


@inlined
def refresh_trial(state: State) -> None:
    """Refresh each route that the current trial has changed."""
    for k in range(state.solution.num_trial_routes):
        refresh(state, wide(state.solution.trial_routes[k]))
