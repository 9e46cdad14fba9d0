"""Building and shortening one route, held as a path with the depot at both ends.

``place`` is scratch space with an entry for each node.
"""

from collections.abc import Sequence

import numpy as np

from cvrp import Context
from cvrp.compiled import Problem, distance, kernel
from cvrp_kernels.nearest_neighbour import order_by_nearest
from cvrp_kernels.tour_search import try_moves

# Between two looks at the clock, so many positions take their turn.
_TURNS = 100


def short_path(
    problem: Problem, customers: Sequence[int] | np.ndarray, context: Context
) -> np.ndarray:
    """A path that no 2-opt or Or-opt shortens. Only a long one is cut short by the clock."""
    path, place = np.zeros(len(customers) + 2, np.int64), np.empty(len(problem.demands), np.int64)
    path[1:-1] = customers
    nearest = path.copy()
    if order_by_nearest(problem.metric, nearest[1:-1], 0) < path_length(problem, path):
        path = nearest
    improved = True
    while improved:
        improved = False
        for first in range(1, len(path) - 1, _TURNS):
            if len(customers) > _TURNS and context.seconds_left <= 0:
                return path
            improved |= improve_positions(problem, path, place, first, first + _TURNS)
    return path


@kernel(allocates=False)
def improve_positions(
    problem: Problem, path: np.ndarray, place: np.ndarray, first: int, stop: int
) -> bool:
    """Try the moves between each position in a range and every other one."""
    improved = False
    for i in range(max(1, first), min(stop, len(path) - 1)):
        for j in range(1, len(path) - 1):
            if i != j:
                improved |= try_moves(problem, path, place, i, j)
    return improved


@kernel(allocates=False)
def path_length(problem: Problem, path: np.ndarray) -> float:
    length = 0.0
    for position in range(1, len(path)):
        length += distance(problem.metric, path[position - 1], path[position])
    return length


@kernel(allocates=False)
def cheapest_gap(
    problem: Problem, path: np.ndarray, customer: int, shape: float, slack: float
) -> tuple[int, float]:
    """The position for a customer with the least ``c(i,k) + c(k,j) - shape * c(i,j)``, and that.

    Only detours of at most ``slack`` count. Without one, the cost is infinite.
    """
    metric, best, lowest = problem.metric, 0, np.inf
    for position in range(1, len(path)):
        i, j = path[position - 1], path[position]
        via, direct = (
            distance(metric, i, customer) + distance(metric, customer, j),
            distance(metric, i, j),
        )
        if via - shape * direct < lowest and via - direct <= slack:
            best, lowest = position, via - shape * direct
    return best, lowest


@kernel(allocates=False)
def insert_and_mend(
    problem: Problem, path: np.ndarray, place: np.ndarray, position: int, customer: int
) -> None:
    """Insert into a path whose last entry is still free, and shorten it around the newcomer."""
    for later in range(len(path) - 1, position, -1):
        path[later] = path[later - 1]
    path[position], place[customer] = customer, position
    while improve_positions(problem, path, place, place[customer] - 1, place[customer] + 2):
        pass
