"""Listing all of a customer's places with their costs, for rules and for repair operators."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_search.engine.solution.working_solution import ABSENT, after, before, depot_of, route_of
from cvrp_search.evaluators.general.joined.insertion import insertion_cost
from cvrp_search.evaluators.general.joined.joins import Joins
from cvrp_search.evaluators.general.state import empty_route, is_available
from cvrp_search.evaluators.general.variant import length_into, length_out

# As `longest`, this lists the places of all routes.
EVERYWHERE = 2**40


@kernel(allocates=False)
def list_places(state: Joins, customer: int, longest: int, bound: float) -> int:
    """Fill ``state.places`` with those that cost less than ``bound`` without the rules; count them.

    They are the places of ``cheapest_place``, each once. All places of a changed route are listed
    if it has at most ``longest`` customers.
    """
    solution, variant, row, found = state.solution, state.variant, index(customer), 0
    state.listing += 1
    for k in range(variant.predecessors.shape[1]):
        found = _add(state, wide(variant.predecessors[row, k]), found)
        if route_of(solution, variant.successors[row, k]) != ABSENT:
            found = _add(state, before(solution, variant.successors[row, k]), found)
    for k in range(solution.num_trial_routes):
        r = wide(solution.trial_routes[k])
        tail, size = depot_of(solution, r), solution.routes[r].size
        for _ in range(size + 1 if size <= longest else 2):
            found = _add(state, tail, found)
            tail = after(solution, tail) if size <= longest else before(solution, tail)
    for tail in range(1, len(solution.stops) if longest == EVERYWHERE else 0):
        found = _add(state, tail, found)

    count = 0
    for k in range(found):
        tail, cost = wide(state.places[k].tail), np.inf
        stop = solution.stops[index(tail)]
        route = state.routes[stop.route]
        into = length_into(variant, route, tail, customer)
        out = length_out(variant, route, customer, wide(stop.next))
        if (into + out - stop.out) * route.distance_cost < bound:
            cost = insertion_cost(state, customer, tail, into, out, bound)
        count = _keep(state.places[count], tail, wide(route.kind), cost, bound, count)
    r = empty_route(state)
    for kind in range(variant.alone.shape[1] if r != ABSENT else 0):
        if is_available(state, kind):
            tail, cost = depot_of(solution, r), variant.alone[row, kind]
            count = _keep(state.places[count], tail, kind, cost, bound, count)
    return count


@inlined
def _add(state: Joins, tail: int, found: int) -> int:
    """Add the place after ``tail`` if it is in a non-empty route and is not listed yet."""
    r = route_of(state.solution, tail)
    is_new = state.listed_in[index(tail)] != state.listing
    state.listed_in[index(tail)], state.places[index(found)].tail = state.listing, tail
    return found + (is_new & (state.solution.routes[index(r)].size > 0))


@inlined
def _keep(place: np.record, tail: int, kind: int, cost: float, bound: float, count: int) -> int:
    place.tail, place.kind, place.cost = tail, kind, cost
    return count + (cost < bound)
