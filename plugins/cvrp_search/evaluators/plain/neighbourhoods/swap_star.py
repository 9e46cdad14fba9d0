"""SWAP* (Vidal, 2022): two customers exchange routes, and each goes to its best position there.

Only customers with a near neighbour in the other route take part, and only positions next to those
neighbours are tried. So the time grows slowly with the length of the routes.
"""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import wide
from cvrp_search.engine.solution.edits import cut_out, insert
from cvrp_search.engine.solution.problem_data import arc
from cvrp_search.engine.solution.working_solution import (
    WorkingSolution,
    after,
    before,
    depot_of,
    is_customer,
    route_of,
)
from cvrp_search.evaluators.plain.neighbourhoods.moves import route_change

# A customer's three cheapest positions in the other route, each given by the stop before it.
# Removing one customer invalidates at most two positions, so three are kept.
OFFER = np.dtype([("customer", "i8"), ("tails", "i8", 3), ("costs", "f8", 3)])
# Of each route, at most this many customers are paired with the other's.
MOST_OFFERS = 200


@kernel(allocates=False)
def best_swap_star(
    solution: WorkingSolution, one: int, other: int, reach: int, offers: np.ndarray
) -> tuple[float, int, int, int, int]:
    """Find the cheapest SWAP* exchange between the routes ``one`` and ``other``.

    Returns (change in penalised cost, u, stop to insert u after, v, stop to insert v after). The
    change is infinite if there is no exchange. ``reach`` is the number of neighbours tried, and
    ``offers`` is scratch space.
    """
    best = (np.inf, 0, 0, 0, 0)
    middle = _list_offers(solution, one, other, reach, offers, wide(0))
    end = _list_offers(solution, other, one, reach, offers, middle)
    for i in range(middle):
        u = offers[i].customer
        for j in range(middle, end):
            v = offers[j].customer
            load = solution.data.demands[u] - solution.data.demands[v]
            at_one, v_tail = _substitute(solution, u, offers[j])
            at_other, u_tail = _substitute(solution, v, offers[i])
            change = route_change(solution, one, -load, at_one)
            change += route_change(solution, other, load, at_other)
            if change < best[0]:
                best = (change, u, u_tail, v, v_tail)
    return best


@kernel(allocates=False)
def make_swap_star(
    solution: WorkingSolution, u: int, u_tail: int, v: int, v_tail: int, held: np.ndarray
) -> None:
    """Move ``u`` after ``u_tail`` and ``v`` after ``v_tail``, without committing."""
    for customer in (u, v):
        cut_out(solution, customer, wide(1), held, wide(0))
    for customer, tail in ((u, u_tail), (v, v_tail)):
        insert(solution, customer, tail)


@kernel(allocates=False)
def _list_offers(
    solution: WorkingSolution,
    source: int,
    target: int,
    reach: int,
    offers: np.ndarray,
    start: int,
) -> int:
    """Store the three best positions in route ``target`` for the customers of route ``source``.

    The records go into ``offers`` from index ``start`` on. Returns the index after the last one.
    """
    count, customer = start, after(solution, depot_of(solution, source))
    while is_customer(solution, customer) and count < start + MOST_OFFERS:
        offer = offers[count]
        offer.customer = customer
        for slot in range(3):
            offer.tails[slot], offer.costs[slot] = 0, np.inf
        for k in range(reach):
            neighbour = wide(solution.data.near[customer, k])
            if route_of(solution, neighbour) == target:
                for tail in (neighbour, before(solution, neighbour)):
                    _consider(solution, offer, tail)
        count += offer.tails[0] != 0
        customer = after(solution, customer)
    return count


@inlined
def _consider(solution: WorkingSolution, offer: np.record, tail: int) -> None:
    """Add the position after ``tail`` to a customer's three cheapest positions, if it is one of
    them.
    """
    gap, slot = solution.stops[tail], 2
    cost = (
        arc(solution.data, tail, offer.customer)
        + arc(solution.data, offer.customer, gap.next)
        - gap.out
    )
    if cost < offer.costs[2] and tail != offer.tails[0] and tail != offer.tails[1]:
        while slot and cost < offer.costs[slot - 1]:
            offer.tails[slot], offer.costs[slot] = offer.tails[slot - 1], offer.costs[slot - 1]
            slot -= 1
        offer.tails[slot], offer.costs[slot] = tail, cost


@inlined
def _substitute(solution: WorkingSolution, leaver: int, offer: np.record) -> tuple[float, int]:
    """Evaluate replacing the customer ``leaver`` by the customer of ``offer`` in the same route.

    Returns the change in the route's length, and the stop after which the new customer goes.
    """
    stop, tail, comer = solution.stops[leaver], before(solution, leaver), offer.customer
    change = (
        solution.data.service_times[comer]
        - solution.data.service_times[leaver]
        - stop.into
        - stop.out
    )
    in_place = arc(solution.data, tail, comer) + arc(solution.data, comer, after(solution, leaver))
    for slot in range(3):
        if offer.tails[slot] != leaver and offer.tails[slot] != tail:
            elsewhere = offer.costs[slot] + arc(solution.data, tail, after(solution, leaver))
            if elsewhere < in_place:
                return change + elsewhere, offer.tails[slot]
            break
    return change + in_place, tail
