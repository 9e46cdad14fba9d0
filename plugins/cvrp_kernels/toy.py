"""A tiny instance that plugins solve once in order to compile their kernels."""

from cvrp import Instance, Solution


def toy_instance() -> Instance:
    """Six customers that need three vehicles. Rounded distances make savings use its fast sort."""
    points = [(0, 0), (1, 4), (2, 3), (5, 1), (4, -2), (-3, 1), (-2, -4)]
    return Instance.from_coordinates(points, [0, 2, 3, 4, 1, 2, 3], capacity=6, rounding="round")


def toy_solution() -> Solution:
    """A poor but feasible solution of the toy instance."""
    return Solution(toy_instance(), [[1, 3], [2, 5], [4, 6]])
