"""A peer gets the whole problem: enough vehicles, every constraint, and no unknown feature."""

import runpy

import numpy as np
import pytest

import cvrp
from cvrp import Context, Depot, Instance, Route, VehicleType
from cvrp_peers import ortools_solver, pyvrp_solver, vroom_solver
from cvrp_peers.fleet_size import note_lack_of_vehicles

BUDGETS = {
    "pyvrp": {"iterations": 200, "seconds": 60},
    "ortools": {"iterations": 2, "seconds": 60},
    "vroom": {"seconds": 60, "parameters": {"constructor.exploration": 0}},
}


def solve(instance, peer):
    return cvrp.solve(instance, peer, **BUDGETS[peer])


def cluster(customers, apart=1, away=10, **options):
    """Customers with a demand of 1, all equally far from the depot and from each other."""
    matrix = np.full((customers + 1,) * 2, apart)
    matrix[0, :] = matrix[:, 0] = away
    return Instance.from_matrix(matrix, [0] + [1] * customers, 1000, **options)


@pytest.mark.parametrize("peer", [pytest.param("ortools", marks=pytest.mark.slow), "vroom"])
@pytest.mark.parametrize(
    "limits",
    [
        {"speed": 60, "service": 180, "fleet": [VehicleType(hours=("8:00", "16:00"))]},
        {"service": 5, "windows": [(0, 99)] + [(20, 28)] * 120},
        {"fleet": [VehicleType(hours=(0, 999), max_distance=21)]},
    ],
    ids=["long jobs", "one window", "short range"],
)
def test_an_unlimited_fleet_does_not_run_out_where_two_jobs_fill_a_vehicle(peer, limits):
    result = solve(cluster(120, **limits), peer)
    assert (result.status, result.vehicles, result.cost) == ("ok", 60, 60 * 21)


def test_ortools_has_a_vehicle_for_each_customer_where_that_is_cheapest():
    result = cvrp.solve(cluster(8, apart=30), "ortools", iterations=50, seconds=60)
    assert (result.vehicles, result.cost) == (8, 8 * 20)


@pytest.mark.slow
def test_ortools_has_a_vehicle_for_each_customer_where_waiting_costs_more():
    windows = [(0, 9000), *((100 * k, 100 * k) for k in range(1, 61))]
    instance = cluster(60, windows=windows, fleet=[VehicleType(hourly_cost=60)])
    result = cvrp.solve(instance, "ortools", iterations=70, seconds=60)
    assert (result.vehicles, result.cost) == (60, 60 * (20 + 20))


@pytest.mark.parametrize(
    ("used", "limit", "noted"), [(3, None, True), (2, None, False), (3, 3, False)]
)
def test_a_run_notes_that_its_peer_used_all_that_it_was_offered(used, limit, noted):
    routes, context = [Route([c + 1], 0) for c in range(used)], Context(iterations=1)
    note_lack_of_vehicles(cluster(9, max_vehicles=limit), [0, 0, 0], routes, context)
    assert ("note" in context.records) == noted


@pytest.mark.parametrize("peer", BUDGETS)
@pytest.mark.parametrize(("distance_cost", "fixed_cost"), [(0, 50), (1, 10**9)])
def test_skills_hold_however_much_a_breach_would_save(peer, distance_cost, fixed_cost):
    fleet = [
        VehicleType("van", distance_cost=distance_cost, fixed_cost=1),
        VehicleType("fridge", 1, distance_cost=distance_cost, fixed_cost=fixed_cost, skills="cold"),
    ]
    result = solve(cluster(4, fleet=fleet, needs=["", "cold", "", "", ""]), peer)
    assert (result.status, result.cost) == ("ok", fixed_cost + 23 * distance_cost)


def test_pyvrp_keeps_the_order_of_backhauls_where_distance_is_free():
    instance = Instance.from_matrix(
        np.ones((5, 5)),
        [0, 1, 1, 0, 0],
        9,
        pickups=[0, 0, 0, 1, 1],
        backhauls=True,
        fleet=[VehicleType(distance_cost=0, fixed_cost=7)],
    )
    results = [cvrp.solve(instance, "pyvrp", seed=seed, **BUDGETS["pyvrp"]) for seed in range(4)]
    assert {(result.status, result.cost) for result in results} == {("ok", 7)}


@pytest.mark.parametrize("peer", BUDGETS)
def test_an_unused_vehicle_need_not_reach_its_other_depot(peer):
    fleet = [VehicleType(max_distance=99), VehicleType(count=1, end=1, max_distance=50)]
    points, depots = [(0, 0), (3, 4), (900, 0)], [Depot(), Depot()]
    instance = Instance.from_coordinates(points, [0, 1], 1, fleet=fleet, depots=depots)
    assert ((result := solve(instance, peer)).status, result.cost) == ("ok", 10)


@pytest.mark.parametrize("peer", [*BUDGETS, "hygese"])
@pytest.mark.parametrize("long", [np.inf, 2**31 - 1, 7_654_321], ids=["inf", "mark", "open"])
def test_one_very_long_road_does_not_round_the_others_away(peer, long):
    # Only one tour has no arc but the shortest.
    matrix = np.full((9, 9), 10.009 if long > 1e9 else 10.4)
    tour = [0, 5, 2, 7, 1, 8, 3, 6, 4, 0]
    matrix[tour[:-1], tour[1:]] = matrix[tour[1:], tour[:-1]] = 10.001
    matrix[1, 2] = matrix[2, 1] = long
    instance = Instance.from_matrix(matrix, [0] + [1] * 8, 8, max_vehicles=8)
    budget = {"seconds": 60} if peer == "vroom" else {"iterations": 50}
    assert cvrp.solve(instance, peer, **budget).cost == pytest.approx(9 * 10.001)


@pytest.mark.parametrize("peer", BUDGETS)
@pytest.mark.parametrize("table", ["matrix", "durations"])
@pytest.mark.parametrize("costs", [{"distance_cost": 0}, {"distance_cost": 2}])
def test_a_closed_road_is_not_used_to_save_a_vehicle(peer, table, costs):
    tables = {"matrix": np.ones((3, 3)), "durations": np.ones((3, 3))}
    tables[table][1, 2] = tables[table][2, 1] = 99999
    fleet = [VehicleType(fixed_cost=10**6, **costs)]
    result = solve(Instance.from_matrix(**tables, demands=[0, 1, 1], capacity=2, fleet=fleet), peer)
    assert (result.status, result.vehicles) == ("ok", 2)


@pytest.mark.parametrize("peer", [*BUDGETS, "hygese"])
def test_a_customer_without_a_road_to_the_depot_is_served_between_others(peer):
    matrix = np.ones((4, 4))
    matrix[0, 2] = matrix[2, 0] = np.inf
    budget = BUDGETS.get(peer, {"iterations": 50})
    result = cvrp.solve(Instance.from_matrix(matrix, [0, 1, 1, 1], 3), peer, **budget)
    assert (result.status, result.cost) == ("ok", 4)


@pytest.mark.parametrize(
    ("module", "name"),
    [(pyvrp_solver, "PyVRP"), (ortools_solver, "ORTools"), (vroom_solver, "VROOM")],
)
def test_a_feature_that_the_model_gains_is_not_claimed(module, name, monkeypatch):
    monkeypatch.setitem(cvrp.FEATURES, "ferries", "ferries")
    assert "ferries" not in runpy.run_path(module.__file__)[name].handles
