"""The rules by which adaptive large neighbourhood search removes customers."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search.solution.edits import cut_out
from cvrp_search.solution.problem_data import arc
from cvrp_search.solution.working_solution import ABSENT, WorkingSolution, route_of

RANDOM, WORST, RELATED = range(3)
REMOVALS = 3

# Worst removal takes the dearest of so many. Related removal draws a rank to this power.
_RIVALS, _POWER = 8, 6


@kernel(allocates=False)
def remove(
    solution: WorkingSolution, rule: int, removed: np.ndarray, count: int, stream: np.ndarray
) -> None:
    """Make ``count`` customers absent, as a trial, and list them."""
    for k in range(count):
        if rule == WORST:
            customer = _dear(solution, stream)
        elif rule == RELATED and k:
            customer = _near(solution, wide(removed[below(stream, k)]), stream)
        else:
            customer = _any(solution, stream)
        cut_out(solution, customer, 1, removed, k)


@kernel(allocates=False)
def _any(solution: WorkingSolution, stream: np.ndarray) -> int:
    while True:
        customer = 1 + below(stream, solution.data.customers)
        if route_of(solution, customer) != ABSENT:
            return customer


@inlined
def _dear(solution: WorkingSolution, stream: np.ndarray) -> int:
    """Of a few random customers, the one whose removal saves most."""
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
    """A customer near a removed one, and most often the nearest who is left."""
    rank = int(uniform(stream) ** _POWER * solution.data.near.shape[1])
    for customer in solution.data.near[removed, rank:]:
        if route_of(solution, wide(customer)) != ABSENT:
            return wide(customer)
    return _any(solution, stream)
