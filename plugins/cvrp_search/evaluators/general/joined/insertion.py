"""Finding the cheapest position for a customer under all features, in constant time for each."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    after,
    before,
    depot_of,
    route_of,
)
from cvrp_search.evaluators.general.joined.joins import Joins
from cvrp_search.evaluators.general.joined.times import times_with
from cvrp_search.evaluators.general.state import (
    empty_route,
    is_available,
    keeps_backhaul_order,
)
from cvrp_search.evaluators.general.variant import length_into, length_out, newly_closed


@kernel(allocates=False)
def cheapest_place(state: Joins, customer: int, bound: float, thorough: bool) -> float:
    """The least that inserting ``customer`` adds to the penalised cost, if it is below ``bound``.

    It sets ``found_tail`` to the stop after which to insert, or to 0 if there is none. For an empty
    route it also sets ``found_type``. The positions tried are those next to the customer's likely
    neighbours, a new route of each available type, and both ends of each route that this trial has
    changed. If ``thorough``, all positions of those routes are tried.
    """
    solution, variant, row = state.solution, state.variant, index(customer)
    state.found_tail, best = 0, bound
    for k in range(variant.predecessors.shape[1]):
        tail, head = wide(variant.predecessors[row, k]), wide(variant.successors[row, k])
        stop = solution.stops[index(tail)]
        if stop.route != ABSENT:
            out = length_out(variant, state.routes[stop.route], customer, wide(stop.next))
            best = _compare(state, customer, tail, variant.predecessor_lengths[row, k], out, best)
        stop = solution.stops[index(head)]
        if stop.route != ABSENT:
            tail = wide(stop.prev)
            into = length_into(variant, state.routes[stop.route], tail, customer)
            best = _compare(state, customer, tail, into, variant.successor_lengths[row, k], best)
    for k in range(solution.num_trial_routes):
        r = wide(solution.trial_routes[k])
        tail, size = depot_of(solution, r), solution.routes[r].size
        for _ in range(size + 1 if thorough and size else 2 * (size > 0)):
            best = _consider(state, customer, tail, best)
            tail = after(solution, tail) if thorough else before(solution, tail)
    for kind in range(variant.alone.shape[1]):
        if variant.alone[row, kind] < best and is_available(state, kind):
            r = empty_route(state)
            if r != ABSENT:
                best = variant.alone[row, kind]
                state.found_tail, state.found_type = depot_of(solution, r), kind
    return best


@kernel(allocates=False)
def cheapest_anywhere(state: Joins, customer: int, best: float) -> float:
    """Try all positions of all routes, after ``cheapest_place`` has returned ``best``."""
    solution = state.solution
    for tail in range(1, len(solution.stops)):
        r = route_of(solution, tail)
        if r != ABSENT and solution.routes[r].size:
            best = _consider(state, customer, tail, best)
    return best


@inlined
def _consider(state: Joins, customer: int, tail: int, best: float) -> float:
    """``_compare`` for the position after ``tail``, with the lengths of its two new arcs."""
    stop = state.solution.stops[index(tail)]
    route = state.routes[stop.route]
    into = length_into(state.variant, route, tail, customer)
    out = length_out(state.variant, route, customer, wide(stop.next))
    return _compare(state, customer, tail, into, out, best)


@inlined
def _compare(state: Joins, customer: int, tail: int, into: float, out: float, best: float) -> float:
    """The lower of ``best`` and the cost of inserting after ``tail``, which is noted if it wins.

    The detour alone rules out most positions, so the limits are only looked at for the others.
    """
    stop = state.solution.stops[index(tail)]
    if (into + out - stop.out) * state.routes[stop.route].distance_cost < best:
        cost = insertion_cost(state, customer, tail, into, out, best)
        if cost < best:
            state.found_tail = tail
            return cost
    return best


@inlined
def insertion_cost(
    state: Joins, customer: int, tail: int, into: float, out: float, best: float
) -> float:
    """What inserting ``customer`` after ``tail`` adds to the penalised cost of a non-empty route.

    ``into`` and ``out`` are the lengths of the two new arcs. It returns infinity if the position is
    not allowed, and may do so as soon as the cost reaches ``best``.
    """
    solution, variant = state.solution, state.variant
    r, head = route_of(solution, tail), after(solution, tail)
    route, detour = state.routes[index(r)], into + out - solution.stops[index(tail)].out
    cost = detour * route.distance_cost
    overload = _overload_with(state, customer, tail, r) + route.closed
    if variant.closed_length < np.inf and not state.is_lenient:
        overload += newly_closed(variant, into, out, solution.stops[index(tail)].out)
    cost += route.load_penalty * (overload - route.overload)
    if cost >= best or not _is_allowed(state, customer, tail, head, route):
        return np.inf
    vehicle = variant.vehicles[index(route.kind)]
    overtime = max(solution.routes[r].length + detour - vehicle.max_distance, 0.0) * variant.pace
    if variant.is_timed:
        warp, duration = times_with(state.times, route, customer, tail, into, out)
        overtime += warp
        if variant.counts_duration:
            overtime += max(duration - vehicle.shift, 0.0)
            cost += vehicle.time_cost * (duration - route.duration)
    return cost + route.time_penalty * (overtime - route.overtime)


@inlined
def _overload_with(state: Joins, customer: int, tail: int, r: int) -> float:
    """The overload by loads and the present breach, with ``customer`` after ``tail`` in ``r``."""
    variant, row, overload = state.variant, index(customer), state.routes[index(r)].breach
    for kind in range(state.room.shape[1]):
        excess = variant.deliveries[row, kind] - state.room[index(r), kind]
        if variant.has_pickups:
            peak = max(
                state.peak_before[index(tail), kind] + variant.deliveries[row, kind],
                state.peak_after[index(tail), kind] + variant.pickups[row, kind],
            )
            excess = peak - variant.capacities[state.routes[r].kind, kind]
        overload += max(excess, 0.0) * variant.load_weights[kind]
    return overload


@inlined
def _is_allowed(state: Joins, customer: int, tail: int, head: int, route: np.record) -> bool:
    """Whether the vehicle has the customer's skills, and no pickup would precede a delivery."""
    variant = state.variant
    if variant.has_skills and not variant.allowed[index(customer), index(route.kind)]:
        return False
    return not variant.has_backhauls or keeps_backhaul_order(state, customer, tail, head)
