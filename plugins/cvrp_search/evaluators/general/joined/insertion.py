"""Finding the cheapest position for a customer under all features, in constant time for each."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    after,
    depot_of,
    route_of,
)
from cvrp_search.evaluators.general.joined.candidates import list_candidates
from cvrp_search.evaluators.general.joined.joins import Joins
from cvrp_search.evaluators.general.joined.times import times_with
from cvrp_search.evaluators.general.state import (
    empty_route,
    is_available,
    keeps_backhaul_order,
)
from cvrp_search.evaluators.general.variant import newly_closed


@kernel(allocates=False)
def cheapest_place(state: Joins, customer: int, bound: float, longest: int) -> float:
    """The least that inserting ``customer`` adds to the penalised cost, if it is below ``bound``.

    It sets ``found_tail`` to the stop after which to insert, or to 0 if there is none. For an empty
    route it also sets ``found_type``. It tries the positions of ``list_candidates``, and a new
    route of each available type.
    """
    variant, row, best, best_tail = state.variant, index(customer), bound, 0
    for k in range(list_candidates(state, customer, longest, bound)):
        place = state.places[k]
        if place.cost < best:
            cost = _insertion_cost(state, customer, wide(place.tail), place.into, place.out, best)
            best_tail, best = wide(place.tail) if cost < best else best_tail, min(cost, best)
    for kind in range(variant.alone.shape[1]):
        if variant.alone[row, kind] < best and is_available(state, kind):
            r = empty_route(state)
            if r != ABSENT:
                best, best_tail = variant.alone[row, kind], depot_of(state.solution, r)
                state.found_type = kind
    state.found_tail = best_tail
    return best


@kernel(allocates=False)
def list_places(state: Joins, customer: int, longest: int, bound: float) -> int:
    """Fill ``state.places`` with those that cost less than ``bound`` without the rules; count them.

    They are the places that ``cheapest_place`` tries. Rules and repair operators choose among them.
    """
    solution, variant, count = state.solution, state.variant, 0
    for k in range(list_candidates(state, customer, longest, bound)):
        place = state.places[k]
        if place.cost < bound:
            tail = wide(place.tail)
            cost = _insertion_cost(state, customer, tail, place.into, place.out, bound)
            kind = wide(state.routes[route_of(solution, tail)].kind)
            count = _keep(state.places[count], tail, kind, cost, bound, count)
    r = empty_route(state)
    for kind in range(variant.alone.shape[1] if r != ABSENT else 0):
        if is_available(state, kind):
            tail, cost = depot_of(solution, r), variant.alone[index(customer), kind]
            count = _keep(state.places[count], tail, kind, cost, bound, count)
    return count


@inlined
def _keep(place: np.record, tail: int, kind: int, cost: float, bound: float, count: int) -> int:
    place.tail, place.kind, place.cost = tail, kind, cost
    return count + (cost < bound)


@inlined
def _insertion_cost(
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
