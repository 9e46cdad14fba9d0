"""The rules by which adaptive large neighbourhood search removes customers."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search.engine.solution.edits import cut_out
from cvrp_search.engine.solution.problem_data import arc
from cvrp_search.engine.solution.working_solution import ABSENT, WorkingSolution, route_of

RANDOM, WORST, RELATED = range(3)
REMOVALS = 3

# Worst removal takes the most expensive of _RIVALS random customers. Related removal raises a
# random number to _POWER to draw a neighbour's rank.
_RIVALS, _POWER = 8, 6


@kernel(allocates=False)
def remove(
    solution: WorkingSolution, rule: int, removed: np.ndarray, count: int, stream: np.ndarray
) -> None:
    """Remove ``count`` customers by one of the three rules, and list them in ``removed``."""
    for k in range(count):
        if rule == WORST:
            customer = _costly_customer(solution, stream)
        elif rule == RELATED and k:
            customer = _near(solution, wide(removed[below(stream, k)]), stream)
        else:
            customer = _any(solution, stream)
        cut_out(solution, customer, 1, removed, k)


@kernel(allocates=False)
def _any(solution: WorkingSolution, stream: np.ndarray) -> int:
    """A random customer that is still in a route."""
    while True:
        customer = 1 + below(stream, solution.data.customers)
        if route_of(solution, customer) != ABSENT:
            return customer


@inlined
def _costly_customer(solution: WorkingSolution, stream: np.ndarray) -> int:
    """Among eight random customers, the one whose removal saves the most distance."""
    dearest, highest = 0, -np.inf
    for _ in range(_RIVALS):
        customer = _any(solution, stream)
        stop = solution.stops[customer]
        saving = stop.into + stop.out - arc(solution.data, wide(stop.prev), wide(stop.next))
        if saving > highest:
            dearest, highest = customer, saving
    return dearest


@inlined
def _near(solution: WorkingSolution, removed: int, stream: np.ndarray) -> int:
    """A customer that is still in a route and near the ``removed`` one.

    Nearer ones are likelier.
    """
    rank = int(uniform(stream) ** _POWER * solution.data.near.shape[1])
    for customer in solution.data.near[removed, rank:]:
        if route_of(solution, wide(customer)) != ABSENT:
            return wide(customer)
    return _any(solution, stream)
