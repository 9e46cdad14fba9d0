"""A tiny instance that plugins solve once in order to compile their kernels."""

from dataclasses import replace

from cvrp import Instance, Solution, VehicleType


def toy_instance() -> Instance:
    """Six customers that need three vehicles. Rounded distances make savings use its fast sort."""
    points = [(0, 0), (1, 4), (2, 3), (5, 1), (4, -2), (-3, 1), (-2, -4)]
    return Instance.from_coordinates(points, [0, 2, 3, 4, 1, 2, 3], capacity=6, rounding="round")


def toy_solution() -> Solution:
    """A poor but feasible solution of the toy instance."""
    return Solution(toy_instance(), [[1, 3], [2, 5], [4, 6]])


def rich_toy_instance() -> Instance:
    """The toy instance with time windows and two vehicle types."""
    fleet = (VehicleType(count=4), VehicleType(count=1, capacity=9, fixed_cost=3))
    return replace(toy_instance(), windows=[(0, 40)] + [(5, 25)] * 6, fleet=fleet)  # type: ignore[arg-type]
