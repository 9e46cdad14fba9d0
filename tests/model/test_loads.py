from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cvrp import InputError, Instance, Solution

NOISES = {
    "float64": lambda k, q: k / q,
    "float64 by the inverse": lambda k, q: k * (1 / q),
    "float32": lambda k, q: np.float32(k) / np.float32(q),
    "float32 by the inverse": lambda k, q: np.float32(k) * np.float32(1 / q),
    **{
        form: lambda k, q, form=form: [float(format(share, form)) for share in np.float32(k / q)]
        for form in (".7g", ".8g", ".9g", ".7f", ".8f", ".9f")
    },
}


def at_the_depot(demands, capacity=1, **options):
    points = np.zeros((len(demands) + 1, 2))
    return Instance.from_coordinates(points, [0, *demands], capacity, **options)


def fits(demands, capacity=1):
    """Whether all demands fit one vehicle. The referee, the kernels and the bound must agree."""
    instance = at_the_depot(demands, capacity)
    feasible = Solution(instance, [range(1, len(demands) + 1)]).feasible
    assert feasible == (instance.problem.demands.sum() <= instance.problem.capacity)
    assert feasible == (instance.min_vehicles == 1)
    return feasible


@pytest.mark.parametrize(
    ("demands", "capacity"),
    [
        ([1 / 6, 1 / 6, 2 / 3], 1),
        ([0.1666667, 0.1666667, 0.6666667], 1),
        ([0.166667, 0.166667, 0.666667], 1),
        ([16.666668, 16.666668, 66.666672], 100),
        ([0.0000333] * 30_030, 1),
        (np.float32([0.1] * 10), 1),
        (np.float32([0.1, 0.2]), np.float32(0.3)),
        ([0.1 * 3, 0.7], 1),
        ([1.0000001], 1),
        ([100 / 6, 100 / 6, 200 / 3], 100),
        ([10, 20], 29.999999999999996),
        ([10, 20], 29.9999981),
        ([1e-12, 2e-12], 3e-12),
        ([1 / 3, 1 / 7], 1e30),
        ([0, 0], 1 / 3),
    ],
)
def test_rounding_noise_does_not_overload_a_vehicle(demands, capacity):
    assert fits(demands, capacity)


@pytest.mark.parametrize(
    ("demands", "capacity"),
    [
        ([0.167, 0.167, 0.667], 1),
        (np.float32([0.167, 0.167, 0.667]), 1),
        ([0.5, 0.500001], 1),
        ([0.16667, 0.16667, 0.66667], 1),
        ([0.333334, 0.333333, 0.333334], 1),
        ([0.123457, 0.876544], 1),
        ([1 / 3, 1 / 3, 1 / 3 + 1e-6], 1),
        ([10**15, 10**15 + 1], 2 * 10**15),
        ([10**8, 10**8 + 1], 2 * 10**8 + 1 / 3),
        ([10, 20], 30 - 1 / 3),
        ([1_000_000.01, 1_000_000], 2_000_000),
        ([0.1 * 3, 1_000_000], 1_000_000.2),
        ([1e-7, 3e-7], 3e-7),
        ([1e-12, 3e-12], 3e-12),
    ],
)
def test_a_true_overload_is_no_noise(demands, capacity):
    assert not fits(demands, capacity)


@pytest.mark.parametrize("noise", NOISES)
@given(st.integers(2, 3000), st.integers(0, 999))
def test_shares_become_the_whole_numbers_that_they_came_from(noise, capacity, seed):
    demands = np.r_[1, np.random.default_rng(seed).integers(0, capacity + 1, 30)]
    problem = at_the_depot(NOISES[noise](demands, capacity)).problem
    assert (problem.demands[1:].tolist(), problem.capacity) == (demands.tolist(), capacity)


@pytest.mark.parametrize("noise", ["float64", "float32", ".9g"])
@given(st.integers(10, 500_000), st.integers(0, 999))
def test_the_same_groups_fit_as_in_whole_numbers(noise, capacity, seed):
    cuts = np.sort(np.random.default_rng(seed).integers(0, capacity, 3))
    demands = np.r_[np.diff([0, *cuts, capacity]), 1]
    problem = at_the_depot(NOISES[noise](demands, capacity)).problem
    for group in (list(g) for size in range(1, 6) for g in combinations(range(5), size)):
        load = problem.demands[1:][group].sum()
        assert (load <= problem.capacity) == (demands[group].sum() <= capacity)


@pytest.mark.parametrize("noise", ["float64", "float32", ".7g", ".9f"])
@pytest.mark.parametrize("count", [3, 40, 5000])
def test_any_shares_that_add_up_to_one_fit_and_no_more(noise, count):
    for weights in (np.random.default_rng(count).random(count), np.ones(count)):
        assert fits(NOISES[noise](weights, weights.sum()))
        assert not fits(NOISES[noise](weights * (1 + 1e-5), weights.sum()))


@given(st.integers(1, 12), st.integers(2, 300), st.integers(0, 999))
def test_what_fits_as_it_is_written_always_fits(decimals, count, seed):
    rng = np.random.default_rng(seed)
    units = [int(rng.integers(10**decimals // count + 1))] * (count - 1)
    assert fits(np.array([*units, 10**decimals - sum(units)]) / 10**decimals)


def test_the_order_of_the_customers_does_not_change_their_loads():
    instance = at_the_depot(np.random.default_rng(0).random(50) / 5)
    order = np.r_[0, 50:0:-1]
    reordered = replace(instance, demands=instance.demands[order]).problem
    assert reordered.demands.tolist() == instance.problem.demands[order].tolist()
    assert reordered.capacity == instance.problem.capacity


def test_noise_does_not_raise_the_fleet_that_is_needed():
    assert at_the_depot(np.float32([1 / 3] * 300), max_vehicles=100).min_vehicles == 100


def test_an_overload_is_told_in_the_users_units():
    (fault,) = Solution(at_the_depot([0.175, 0.175, 0.675]), [[1, 2, 3]]).violations
    assert fault == "route 1 carries 1.025, which is 0.025 above the capacity 1"


@pytest.mark.parametrize(("demand", "capacity"), [(1.00001, 1), (4 / 3, 1), (1e15, 1e-15 / 3)])
def test_a_share_above_the_capacity_is_refused(demand, capacity):
    with pytest.raises(InputError, match="above the capacity"):
        at_the_depot([demand], capacity)
