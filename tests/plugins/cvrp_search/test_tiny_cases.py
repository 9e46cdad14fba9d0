"""Tiny cases whose optimum no sequence of feasible and improving insertions reaches."""

import numpy as np
import pytest

import cvrp
from tests import variants

# Without the triangle inequality. Under a limit of 16, customer 3 cannot be served alone.
SHORTCUTS = [
    [0, 6, 28, 17, 18, 4, 27],
    [13, 0, 2, 3, 1, 3, 28],
    [5, 6, 0, 8, 23, 3, 5],
    [22, 25, 29, 0, 24, 3, 5],
    [1, 6, 8, 5, 0, 9, 1],
    [2, 18, 2, 6, 1, 0, 1],
    [10, 6, 1, 15, 1, 5, 0],
]


def test_all_are_served_where_only_shortcuts_keep_the_length_limit():
    data = variants.problem((), 0, 6) | {"matrix": SHORTCUTS, "unserved": "allow"}
    data["fleet"][0] |= {"capacity": [33], "max_distance": 16}
    result = cvrp.solve(variants.instance_of(data), iterations=10_000)
    assert (0, len(result.solution.unserved), result.cost) == variants.lexicographic_optimum(data)


@pytest.mark.parametrize("setup", [None, 1])
def test_customers_that_fit_only_together_get_a_route(setup):
    matrix = np.full((5, 5), 30)
    matrix[0, 1] = matrix[1, 2] = matrix[2, 3] = matrix[3, 0] = 1
    options = {"fleet": [cvrp.VehicleType(capacity=3, max_distance=5)], "unserved": "allow"}
    instance = cvrp.Instance.from_matrix(matrix, [0, 1, 1, 1, 1], setup=setup, speed=60, **options)
    result = cvrp.solve(instance, iterations=3000)
    assert ([*result.solution.unserved], result.cost) == ([4], 4)


def test_one_dear_vehicle_replaces_four_cheap_ones():
    fleet = [cvrp.VehicleType(capacity=1), cvrp.VehicleType(capacity=4, fixed_cost=1e6)]
    points = [(0, 0), (1, 0), (2, 0), (3, 0), (4, 0)]
    instance = cvrp.Instance.from_coordinates(
        points, [0, 1, 1, 1, 1], fleet=fleet, minimize_vehicles=True
    )
    result = cvrp.solve(instance, iterations=3000)
    assert (result.vehicles, result.cost) == (1, 1e6 + 8)
