import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cvrp import InputError, Instance, Solution
from tests import oracles
from tests.examples import instances, rays


def test_cost_is_total_distance_and_vehicles_are_the_routes_in_use():
    solution = Solution(rays(), [[1, 2], [], [3, 4]])
    assert (solution.cost, solution.vehicles, solution.feasible) == (46, 2, True)


@given(instances(), st.integers(0, 999))
def test_score_and_check_agree_with_plain_python(instance, seed):
    plain, rng = oracles.Plain(instance), np.random.default_rng(seed)
    cuts = np.sort(rng.integers(0, len(plain.customers) + 1, len(plain.customers)))
    routes = np.split(rng.permutation(len(plain.customers)) + 1, cuts)
    solution = Solution(instance, routes)
    assert solution.cost == pytest.approx(plain.cost(routes))
    assert solution.feasible == plain.feasible(routes)


def test_each_fault_is_named():
    instance = rays(max_vehicles=2, max_length=27, service_times=4)
    assert Solution(instance, [[1, 2, 1], [3], [3]]).violations == (
        "customer 1 is visited 2 times",
        "customer 3 is visited 2 times",
        "customer 4 is missing",
        "route 1 carries 14, which is 4 above the capacity 10",
        "route 1 has length 32, which is 5 above the limit 27",
        "3 vehicles are used, but the limit is 2",
    )


def test_decimal_demands_add_up_exactly():
    instance = Instance.from_coordinates([(0, 0), (0, 1), (0, 2)], [0, 0.1, 0.2], 0.3)
    assert Solution(instance, [[1, 2]]).feasible


@pytest.mark.parametrize("routes", [[[0, 1]], [[5]], [[1.5]], [1, 2], None, [["a"]]])
def test_anything_but_customer_numbers_is_refused(routes):
    with pytest.raises(InputError, match="customer"):
        Solution(rays(), routes)


def test_fewer_vehicles_beat_a_lower_cost_only_when_asked():
    matrix = [[0, 1, 1], [1, 0, 9], [1, 9, 0]]
    for fewest in (False, True):
        instance = Instance.from_matrix(matrix, [0, 1, 1], 2, minimize_vehicles=fewest)
        assert Solution(instance, [[1, 2]]).better_than(Solution(instance, [[1], [2]])) == fewest
