"""Building and shortening one route, stored as a path with the depot at both ends.

In these functions, ``place`` is scratch space for each node's position in the path.
"""

from collections.abc import Sequence

import numpy as np

from cvrp import Context, Instance
from cvrp.compiled import Metric, Problem, distance, kernel
from cvrp_kernels.tour_search import try_moves

# The time limit is checked after each this many positions.
_TURNS = 100
_MOST_STEPS = 1e11


def too_long(instance: Instance, power: int) -> str | None:
    """The reason to skip an instance if a router of time (route size)**power would take minutes."""
    size = instance.num_customers / max(1, instance.min_vehicles)
    if instance.min_vehicles * size**power > _MOST_STEPS:
        return f"routes of about {size:,.0f} customers would take it many minutes"
    return None


def short_path(
    problem: Problem, customers: Sequence[int] | np.ndarray, context: Context
) -> np.ndarray:
    """Order some customers into a path that no 2-opt or Or-opt move shortens.

    For more than 100 customers, it stops early when the context's time is up.
    """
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
    """Try 2-opt and Or-opt between each position in ``range(first, stop)`` and all others.

    Returns whether the path became shorter.
    """
    improved = False
    for i in range(max(1, first), min(stop, len(path) - 1)):
        for j in range(1, len(path) - 1):
            if i != j:
                improved |= try_moves(problem, path, place, i, j)
    return improved


@kernel(allocates=False)
def path_length(problem: Problem, path: np.ndarray) -> float:
    """The sum of the distances between consecutive nodes of a path."""
    length = 0.0
    for position in range(1, len(path)):
        length += distance(problem.metric, path[position - 1], path[position])
    return length


@kernel(allocates=False)
def cheapest_gap(
    problem: Problem, path: np.ndarray, customer: int, shape: float, slack: float
) -> tuple[int, float]:
    """The position at which customer k has the least ``c(i,k) + c(k,j) - shape * c(i,j)``.

    Returns that position and that value. Only positions with a detour of at most ``slack`` count,
    and the value is infinite if there is none.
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
    """Insert a customer at a position, then apply 2-opt and Or-opt around it.

    The last entry of ``path`` must be unused before the call.
    """
    for later in range(len(path) - 1, position, -1):
        path[later] = path[later - 1]
    path[position], place[customer] = customer, position
    while improve_positions(problem, path, place, place[customer] - 1, place[customer] + 2):
        pass


@kernel(allocates=False)
def order_by_nearest(metric: Metric, route: np.ndarray, fixed: int) -> float:
    """Reorder a route in place by the nearest-neighbour rule, and return its length.

    The first ``fixed`` stops stay where they are. Ties go to the lower customer number.
    """
    length, here = 0.0, 0
    for position in range(len(route)):
        nearest, step = position, distance(metric, here, route[position])
        if position >= fixed:
            for other in range(position + 1, len(route)):
                reach = distance(metric, here, route[other])
                if reach < step or (reach == step and route[other] < route[nearest]):
                    nearest, step = other, reach
        here = route[nearest]
        route[nearest], route[position] = route[position], here
        length += step
    return length + distance(metric, here, 0)
