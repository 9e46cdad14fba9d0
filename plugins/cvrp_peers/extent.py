"""Measuring an instance with a savings solution, to choose a peer's units and fleet size."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cvrp import Instance, Solution
from cvrp_kernels.matrix import full_matrix
from cvrp_kernels.merge import parallel_savings

# An arc so many times as long as the longest route stands for a closed road.
CLOSED_ROAD = 32


class Extent(NamedTuple):
    """The sizes that decide a peer's units and fleet.

    The peer does not get the savings solution.
    """

    matrix: np.ndarray  # No entry is above CLOSED_ROAD times `longest`.
    longest: float  # The longest open arc, or the longest route if that is shorter. Above 0.
    routes: int


def savings_solution(instance: Instance) -> Solution:
    """A quick solution within every limit but the fleet's."""
    tour, cuts = parallel_savings(instance, instance.problem)
    return Solution(instance, np.split(tour, cuts[1:-1]))


def measure(instance: Instance) -> Extent:
    """Measure the matrix, the longest arc and the number of routes.

    The instance needs a customer.
    """
    matrix = full_matrix(instance)
    routes = savings_solution(instance).routes
    closed = instance.closed_roads
    opened = matrix if closed is None else np.where(closed, 0, matrix)
    longest_route = max(opened[np.r_[0, route], np.r_[route, 0]].sum() for route in routes)
    longest = float(min(opened.max(), longest_route) or opened.max() or 1)
    return Extent(np.minimum(matrix, CLOSED_ROAD * longest, out=matrix), longest, len(routes))


def ample_fleet(instance: Instance, routes: int) -> int:
    """A fleet size that should not bind, given the number of routes of the savings solution.

    It is the larger of HGS-CVRP's default, 1.3 * total demand / capacity + 3, and
    1.1 * routes + 2. The second covers length limits and demands that pack badly.
    """
    by_demand = math.ceil(1.3 * float(instance.problem.demands.sum()) / instance.problem.capacity)
    return max(by_demand + 3, math.ceil(1.1 * routes) + 2)


def with_moderate_vehicle_cost(instance: Instance) -> Instance:
    """The instance with the same optimum, and a vehicle cost that a peer's penalties can outweigh.

    Under a length limit, no solution with at most r routes is longer than r * limit. From there
    on, a higher vehicle cost changes no ranking, and only makes it pay to break the limit.
    """
    if instance.max_length is None or not instance.vehicle_cost:
        return instance
    enough = (savings_solution(instance).vehicles + 1) * instance.max_length
    return replace(instance, vehicle_cost=min(instance.vehicle_cost, enough))
