"""The positions that an insertion tries, each with a lower bound on its cost.

The search spends most of its time here, so the loops have few branches that depend on the data.
"""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_search.engine.solution.working_solution import depot_of
from cvrp_search.evaluators.general.joined.joins import Joins
from cvrp_search.evaluators.general.variant import length_into, length_out

# As `longest`, this stands for all positions of all routes.
EVERYWHERE = 2**40


@kernel(allocates=False)
def list_candidates(state: Joins, customer: int, longest: int, bound: float) -> int:
    """Fill ``state.places`` with positions, each once and with its lower bound, and count them.

    They are those next to the customer's likely neighbours, and both ends of each route that this
    trial has changed. If such a route has at most ``longest`` customers, all of its positions are
    listed, except those at which the penalty on lateness alone reaches ``bound``.
    """
    solution, variant, row = state.solution, state.variant, index(customer)
    # Local names save loads, because the compiler must assume that each store changes the structs.
    stops, routes, clocks, places = solution.stops, state.routes, state.times.clocks, state.places
    predecessors, successors = variant.predecessors[row], variant.successors[row]
    state.listing += 1
    listing, count, site = (places, state.listed_in, state.listing), 0, variant.sites[row]
    for k in range(len(predecessors)):
        tail, head = wide(predecessors[k]), stops[successors[k]]
        count = _add(listing, tail * (stops[index(tail)].route > 0), count)
        count = _add(listing, wide(head.prev) * (head.route > 0), count)

    leaves, closes = site.opens + site.service, site.closes if variant.is_timed else np.inf
    leaves = leaves if variant.is_timed else -np.inf
    for k in range(len(routes) if longest == EVERYWHERE else solution.num_trial_routes):
        r = index(k if longest == EVERYWHERE else wide(solution.trial_routes[k]))
        size, route = solution.routes[r].size, routes[r]
        tail = wide(stops[depot_of(solution, wide(r))].prev)
        for _ in range(size + 1 if 0 < size <= longest else 2 * (size > 0)):
            stop = stops[index(tail)]
            late = max(clocks[index(tail)].leave - closes, leaves - clocks[stop.next].latest)
            if _penalty_on(route, late) - stop.out * route.distance_cost < bound:
                count = _add(listing, tail, count)
            tail = wide(stop.next)

    demand = 0.0 if variant.has_pickups else variant.deliveries[row, 0]
    weight = variant.load_weights[0]
    for k in range(count):
        place = places[k]
        stop = stops[place.tail]
        route = routes[stop.route]
        into = length_into(variant, route, wide(place.tail), customer)
        out = length_out(variant, route, customer, wide(stop.next))
        late = max(clocks[place.tail].leave - closes, leaves - clocks[stop.next].latest)
        overload = min(max(demand - route.room, 0.0), demand) * weight - route.closed
        cost = (into + out - stop.out) * route.distance_cost + route.load_penalty * overload
        place.into, place.out, place.cost = into, out, cost + _penalty_on(route, late)
    return count


@inlined
def _add(listing: tuple[np.ndarray, np.ndarray, int], tail: int, count: int) -> int:
    """List the position after ``tail``, unless that is 0 or listed. Returns the new count."""
    places, listed_in, number = listing
    is_new = (tail > 0) & (listed_in[index(tail)] != number)
    listed_in[index(tail)], places[index(count)].tail = number, tail
    return count + is_new


@inlined
def _penalty_on(route: np.record, late: float) -> float:
    """The least that a route's penalty grows if an insertion makes one of its stops this late."""
    return route.time_penalty * max(late - route.overtime, 0.0)
