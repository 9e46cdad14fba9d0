"""Regret insertion: the customer that would lose most by missing its best route goes first."""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import wide
from cvrp_search.engine.solution.edits import insert
from cvrp_search.engine.solution.problem_data import arc
from cvrp_search.engine.solution.working_solution import WorkingSolution, after, depot_of

# Regret looks at up to this many routes. With one, it is greedy insertion.
REGRETS = 3
# The cost of a route that has no room. It is finite, so that regrets can be compared.
_NO_ROOM = 1e100


class Offers(NamedTuple):
    """The removed customers, and their cheapest position in each route.

    ``detours[k, rank]`` is the added distance for customer ``waiting[k]`` in the route of that
    rank, and ``tails[k, rank]`` is the stop to insert it after.
    """

    waiting: np.ndarray
    detours: np.ndarray
    tails: np.ndarray


def new_offers(customers: int, most: int) -> Offers:
    """Allocate the tables for up to ``most`` removed customers."""
    shape = (most, customers + 1)
    return Offers(np.zeros(most, np.uint32), np.zeros(shape), np.zeros(shape, np.uint32))


@kernel(allocates=False)
def insert_by_regret(solution: WorkingSolution, offers: Offers, count: int, depth: int) -> bool:
    """Insert the first ``count`` waiting customers by regret-``depth``, keeping all limits.

    Returns False as soon as a customer fits in no route.
    """
    known = 0
    for _ in range(count):
        routes = min(solution.used + solution.opened + 1, solution.fleet)
        for rank in range(known, routes):
            _ask_route(solution, offers, count, rank)
        known, chosen, chosen_rank, highest = routes, 0, 0, (-np.inf, -np.inf)
        for k in range(count):
            if offers.waiting[k]:
                rank, regret = _regret(offers.detours[k, :routes], depth)
                if offers.detours[k, rank] == _NO_ROOM:
                    return False
                if (regret, -offers.detours[k, rank]) > highest:
                    chosen, chosen_rank, highest = k, rank, (regret, -offers.detours[k, rank])
        insert(solution, wide(offers.waiting[chosen]), wide(offers.tails[chosen, chosen_rank]))
        offers.waiting[chosen] = 0
        _ask_route(solution, offers, count, chosen_rank)
    return True


@kernel(allocates=False)
def _ask_route(solution: WorkingSolution, offers: Offers, count: int, rank: int) -> None:
    """Update each waiting customer's cheapest feasible position in the route of this rank."""
    route, depot = (
        solution.routes[solution.ranking[rank]],
        depot_of(solution, wide(solution.ranking[rank])),
    )
    for k in range(count):
        customer, best, lowest = wide(offers.waiting[k]), depot, _NO_ROOM
        if customer and route.load + solution.data.demands[customer] <= solution.data.capacity:
            tail = depot
            for _ in range(route.size + 1):
                head = after(solution, tail)
                via = arc(solution.data, tail, customer) + arc(solution.data, customer, head)
                if via - solution.stops[tail].out < lowest:
                    best, lowest = tail, via - solution.stops[tail].out
                tail = head
            if (
                route.length + lowest + solution.data.service_times[customer]
                > solution.data.max_length
            ):
                lowest = _NO_ROOM
        offers.detours[k, rank], offers.tails[k, rank] = lowest, best


@inlined
def _regret(detours: np.ndarray, depth: int) -> tuple[int, float]:
    """The index of the smallest detour, and the regret: the sum by which the next ``depth - 1``
    exceed it.
    """
    best, first, second, third = 0, _NO_ROOM, _NO_ROOM, _NO_ROOM
    for rank in range(len(detours)):
        detour = detours[rank]
        best = rank if detour < first else best
        third, second = min(third, max(second, detour)), min(second, max(first, detour))
        first = min(first, detour)
    return best, (depth > 1) * (second - first) + (depth > 2) * (third - first)
