"""A peer finds the optimum of one instance, in whatever units that is written."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from cvrp import Instance, Solution, read
from cvrp_peers import ails2_solver, hygese_solver, pyvrp_solver
from cvrp_peers.tables import lowest_loads
from tests import oracles
from tests.methods import PEERS, run
from tests.shops import write_shops

DEMANDS = np.array([0, 7, 11, 12, 3, 9, 8, 5, 6, 13, 4])
POINTS = np.random.default_rng(3).random((11, 2))
USUAL = Instance.from_coordinates(POINTS * 1000, DEMANDS, 30)
UNITS = {
    "usual": {},
    "unit square": {"coordinates": POINTS},
    "tiny": {"coordinates": POINTS * 1e-6},
    "huge": {"coordinates": POINTS * 1e12},
    "rounded metres": {"coordinates": POINTS * 1e5, "metric": "EUC_2D"},
    "rounded millimetres": {"coordinates": POINTS * 1e8, "metric": "EUC_2D"},
    "grams": {"demands": DEMANDS * 10**6, "capacity": 30 * 10**6},
    "beyond 32 bits": {"demands": DEMANDS * 10**12, "capacity": 30 * 10**12},
    "shares": {"demands": DEMANDS / 30, "capacity": 1},
    "float32 shares": {"coordinates": POINTS, "demands": np.float32(DEMANDS / 30), "capacity": 1},
}
QUICK = {("pyvrp", "rounded millimetres"), ("hygese", "tiny"), ("ortools", "float32 shares")}


@cache
def optimum():
    return oracles.optimum_by_subsets(oracles.Plain(USUAL))


@pytest.mark.parametrize(
    ("peer", "units"),
    [
        pytest.param(peer, units, marks=[pytest.mark.slow] * ((peer, units) not in QUICK))
        for peer in PEERS
        for units in UNITS
    ],
)
def test_the_optimum_is_found_in_any_units(peer, units):
    iterations = 1000 if peer == "ails2" else 300
    result = run(replace(USUAL, **UNITS[units]), f"pipeline={peer} budget.iterations={iterations}")
    solution = Solution(USUAL, result.routes)
    assert (result.status, solution.feasible) == ("ok", True)
    assert solution.cost == pytest.approx(optimum())
    assert max(DEMANDS[list(route)].sum() for route in result.routes) == 30


@pytest.mark.slow
@pytest.mark.parametrize("peer", PEERS)
def test_on_sixty_customers_the_cost_hardly_depends_on_the_units(peer):
    rng = np.random.default_rng(1)
    points, demands = rng.random((61, 2)), np.r_[0, rng.integers(1, 10, 60)]
    usual = Instance.from_coordinates(points * 1000, demands, 30)
    method = f"pipeline={peer} budget.iterations={1000 if peer == 'ails2' else 150}"
    cost = run(usual, method).cost
    for scale, metric in [(1e-3, "EXACT_2D"), (1e5, "EUC_2D"), (1e8, "EUC_2D")]:
        routes = run(replace(usual, coordinates=points * scale, metric=metric), method).routes
        assert Solution(usual, routes).feasible
        assert Solution(usual, routes).cost == pytest.approx(cost, rel=0.025)


def test_an_instance_like_those_of_set_x_keeps_its_units():
    instance = replace(USUAL, metric="EUC_2D")
    matrix = [[instance.distance(i, j) for j in range(11)] for i in range(11)]

    data = hygese_solver._data(instance)
    assert (data["distance_matrix"].tolist(), data["vehicle_capacity"]) == (matrix, 30)
    assert data["num_vehicles"] == 7  # Its default: 1.3 times 3, rounded up, and 3 more.

    pyvrp = pytest.importorskip("pyvrp")
    data, penalty = pyvrp_solver._model(pyvrp, instance)
    assert (data.distance_matrix(0).tolist(), data.vehicle_type(0).capacity) == (matrix, [30])
    assert penalty == pyvrp.PenaltyParams()

    assert (ails2_solver._overflows(instance), ails2_solver._scale(USUAL)) == (False, 1)


def test_loads_that_lose_digits_never_overload_a_vehicle():
    instance = Instance.from_coordinates(POINTS[:4], [0, 5001, 5000, 10_000], 10_000)
    demands, capacity, exact = lowest_loads(instance, largest=100)
    assert not exact
    assert demands.sum() <= 100
    assert demands[3] <= capacity < demands[1] + demands[2]


@pytest.mark.slow
@pytest.mark.parametrize("peer", ["hygese", "pyvrp"])
@pytest.mark.parametrize("vehicle_cost", [1e4, 1e7])
def test_a_high_vehicle_cost_does_not_keep_a_peer_from_a_binding_shift(peer, vehicle_cost):
    day = read(write_shops(60), capacity=1500, speed=25, shift="5h", vehicle_cost=vehicle_cost)
    result = run(day, f"pipeline={peer} budget.iterations={300 if peer == 'hygese' else 8000}")
    assert result.status == "ok"
    assert result.vehicles <= run(day, "pipeline=cw_parallel").vehicles
