"""How long an instance's routes are, and how many it needs, going by a savings solution."""

from typing import NamedTuple

import numpy as np

from cvrp import Instance, Solution
from cvrp_kernels.matrix import full_matrix
from cvrp_kernels.merge import parallel_savings

# An arc so many times as long as the longest route stands for a closed road.
CLOSED_ROAD = 32


class Extent(NamedTuple):
    """The sizes that decide a peer's units and fleet. The solution is not handed on."""

    matrix: np.ndarray  # No entry is above CLOSED_ROAD times `longest`.
    longest: float  # The longest arc, or the longest route if that is shorter. Above 0.
    routes: int


def savings_solution(instance: Instance) -> Solution:
    """A quick solution within every limit but the fleet's."""
    tour, cuts = parallel_savings(instance, instance.problem)
    return Solution(instance, np.split(tour, cuts[1:-1]))


def measure(instance: Instance) -> Extent:
    """The extent of an instance that has a customer."""
    matrix = full_matrix(instance)
    routes = savings_solution(instance).routes
    longest_route = max(matrix[np.r_[0, route], np.r_[route, 0]].sum() for route in routes)
    longest = float(min(matrix.max(), longest_route) or matrix.max() or 1)
    return Extent(np.minimum(matrix, CLOSED_ROAD * longest, out=matrix), longest, len(routes))
