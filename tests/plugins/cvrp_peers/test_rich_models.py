"""The peers' models of richer problems, against a brute force."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import cvrp
from cvrp import Break, Instance, VehicleType
from cvrp_peers.fleet_size import ample_vehicles
from cvrp_peers.general_tables import general_tables
from tests import variants

BUDGETS = {
    "pyvrp": {"iterations": 100},
    "ortools": {"iterations": 40, "seconds": 60},
    "vroom": {"seconds": 60},
    "commiv": {"iterations": 500},
}
# For each case's traits, the peers that can state it.
STATED = {
    "pairs windows": "pyvrp ortools vroom",
    "pairs pickups": "pyvrp ortools vroom",
    "pairs prizes": "pyvrp ortools",
    "windows": "commiv",
    "reloads windows": "pyvrp ortools",
    "hourly releases trips windows": "pyvrp ortools",
    "pairs pickups trips": "pyvrp",
    "several_windows": "pyvrp ortools vroom",
    "break windows": "ortools vroom",
    "break_load breaks windows": "vroom",
    "speeds windows": "pyvrp ortools vroom",
    "profiles": "pyvrp ortools vroom",
    "rates service_by_type setup": "pyvrp ortools vroom",
    "setup windows": "vroom",
    "tolls": "pyvrp ortools vroom",
    "max_driving": "ortools vroom",
    "max_stops": "pyvrp ortools vroom",
    "open_ends windows": "pyvrp ortools vroom",
    "groups prizes": "pyvrp ortools",
    "groups pairs": "ortools",
}


@cache
def solved(traits):
    """The first problem with these traits that has a solution, and its least cost."""
    for seed in range(9):
        data = variants.problem(traits.split(), seed)
        if (optimum := variants.optimum(data)) < math.inf:
            return variants.instance_of(data), optimum
    raise AssertionError(traits)


def solve(instance, peer):
    return cvrp.solve(instance, peer, **BUDGETS[peer])


def line(*positions, **options):
    """Customers with a demand of 1 on a line, at these distances from the depot."""
    options = {"demands": [0] + [1] * len(positions), "capacity": 9} | options
    return Instance.from_coordinates([(x, 0) for x in (0, *positions)], **options)


@pytest.mark.parametrize(
    ("traits", "peer"), [(own, peer) for own, peers in STATED.items() for peer in peers.split()]
)
def test_a_peer_finds_the_optimum_with_each_of_its_features(traits, peer):
    instance, optimum = solved(traits)
    # With service by vehicle type, equal runs of VROOM end in different local optima.
    results = [solve(instance, peer) for _ in range(10 if peer == "vroom" else 1)]
    assert {result.status for result in results} == {"ok"}
    assert min(result.cost for result in results) == pytest.approx(optimum)


@pytest.mark.parametrize(
    ("traits", "peer", "reason"),
    [
        ("groups pairs", "pyvrp", "a pair into a group"),
        ("pairs several_windows", "pyvrp", "one window"),
        ("hourly pairs releases", "pyvrp", "no release time"),
        ("max_stops trips", "pyvrp", "counts stops as a load"),
        ("distance tolls", "pyvrp", "cannot also limit the distance"),
        ("setup windows", "pyvrp", "shared place"),
        ("break setup", "ortools", "shared place"),
        ("pairs trips", "ortools", "only with deliveries"),
        ("break_load", "ortools", "max_load"),
        ("break shift", "vroom", "no shift that may start at any time"),
        ("break depots", "vroom", "loading time"),
        ("pairs", "commiv", "but not both"),
        ("fleet", "commiv", "only for pairs"),
        ("distance windows", "commiv", "one matrix"),
    ],
)
def test_a_peer_that_has_a_feature_in_part_says_which_part_it_lacks(traits, peer, reason):
    result = solve(variants.instance_of(variants.problem(traits.split(), 0)), peer)
    assert result.status == "skipped"
    assert reason in result.error


@pytest.mark.parametrize("peer", BUDGETS)
@pytest.mark.parametrize("pairs", [None, [(1, 2), (3, 4)]])
def test_the_fewest_vehicles_come_before_the_cost(peer, pairs):
    # One vehicle must go back and forth, 10 + 20 + 20 + 20 + 10. Two drive 20 each.
    windows = [(0, 200), (10, 10), (50, 50), (30, 30), (70, 70)]
    instance = line(10, 10, -10, -10, windows=windows, demands=[0, 0, 1, 0, 1], pairs=pairs)
    assert solve(instance, peer).cost == 40
    result = solve(replace(instance, minimize_vehicles=True), peer)
    assert (result.status, result.vehicles, result.cost) == ("ok", 1, 80)


@pytest.mark.parametrize("peer", ["ortools", "vroom"])
@pytest.mark.parametrize(("priority", "served"), [(2, [1, 2]), (4, [3])])
def test_a_pair_has_the_sum_of_its_priorities_and_they_come_before_the_number(
    peer, priority, served
):
    instance = line(
        *(10, 10, -9),
        demands=[0, 0, 1, 1],
        pairs=[(1, 2)],
        windows=[(0, 99)] + [(10, 10)] * 3,
        priorities=[0, 3, 0, priority],
        max_vehicles=1,
        unserved="allow",
    )
    assert solve(instance, peer).routes == [served]


@pytest.mark.parametrize("peer", BUDGETS)
def test_rounding_does_not_hide_that_a_delivery_is_a_little_late(peer):
    # Serving both pairs reaches the last stop at 2 * sqrt(2) = 2.828427.
    points, windows = [(0, 0), (1, 1), (1, 1), (2, 0), (2, 0)], [(0, 9)] + [(0, 2.8284)] * 4
    options = {"windows": windows, "pairs": [(1, 2), (3, 4)]}
    result = solve(Instance.from_coordinates(points, [0, 0, 1, 0, 1], 2, **options), peer)
    assert (result.status, result.vehicles) == ("ok", 2)


@pytest.mark.parametrize("peer", ["pyvrp", "ortools", "vroom"])
def test_a_road_that_is_closed_for_one_type_is_open_for_another(peer):
    lanes = [[0, 1, 1], [1, 0, math.inf], [1, math.inf, 0]]
    fleet = [VehicleType(count=1, fixed_cost=10, profile="lanes"), VehicleType(fixed_cost=15)]
    result = solve(line(1, 2, fleet=fleet, profiles={"lanes": {"matrix": lanes}}), peer)
    assert (result.status, result.cost) == ("ok", 15 + 4)


@pytest.mark.parametrize("traits", ["windows", "shift", "distance", "open windows", "limit"])
def test_commiv_finds_the_optimum_of_pairs(traits):
    data = variants.problem(["pairs", *traits.split()], 1, customers=4)
    data |= {"pairs": [(1, 2), (3, 4)], "demands": [[0], [0], [5], [0], [4]]}
    if windows := data["windows"]:
        windows[1:] = [(opens, closes + 15) for opens, closes in sorted(windows[1:])]
    result = solve(variants.instance_of(data), "commiv")
    assert (result.status, result.cost) == ("ok", pytest.approx(variants.optimum(data)))


def test_commiv_weighs_waiting_against_distance():
    # One vehicle would drive 20 and be out for 100. Two drive 20 each, and do not wait.
    windows, fleet = [(0, 200)] + [(10, 10)] * 2 + [(90, 90)] * 2, [VehicleType(hourly_cost=60)]
    options = {"demands": [0, 0, 1, 0, 1], "pairs": [(1, 2), (3, 4)], "windows": windows}
    assert solve(line(10, 10, 10, 10, fleet=fleet, **options), "commiv").cost == 2 * (20 + 20)


def test_commiv_chooses_among_vehicle_types_for_pairs():
    fleet = [VehicleType(capacity=2, fixed_cost=30), VehicleType(count=1, capacity=1, fixed_cost=5)]
    instance = line(10, 20, 10, 20, demands=[0, 0, 1, 0, 1], pairs=[(1, 2), (3, 4)], fleet=fleet)
    result = solve(instance, "commiv")
    assert (result.cost, result.solution.routes[0].vehicle_type) == (5 + 60, 1)


@pytest.mark.parametrize(
    "limit",
    [{"max_stops": 2}, {"max_driving": 20}, {"breaks": Break(50, (11, 11)), "hours": (0, 99)}],
)
def test_an_unlimited_fleet_does_not_run_out_under_further_limits(limit):
    pairs = [(c, c + 1) for c in range(1, 120, 2)]
    matrix = np.ones((121, 121))
    matrix[0, :] = matrix[:, 0] = 9.5
    instance = Instance.from_matrix(
        matrix, [0] + [0, 1] * 60, 99, pairs=pairs, service=10, fleet=[VehicleType(**limit)]
    )
    assert len(ample_vehicles(instance, general_tables(instance))) >= 60


@pytest.mark.slow
@pytest.mark.parametrize(
    ("peer", "budget", "least"),
    [
        ("pyvrp", {"iterations": 300}, 45),
        ("ortools", {"iterations": 60, "seconds": 0.3}, 65),
        ("vroom", {}, 15),
    ],
)
def test_a_peer_s_answers_are_feasible_and_mostly_optimal(peer, budget, least):
    optimal = 0
    for traits, seed in variants.cases():
        if (optimum := variants.optimum(data := variants.problem(traits, seed))) == math.inf:
            continue
        result = cvrp.solve(variants.instance_of(data), peer, **budget)
        # Only a route for a customer that the peer left out may break a limit.
        assert result.status != "infeasible" or len(result.routes[-1]) == 1, (traits, seed)
        optimal += result.status == "ok" and result.cost == pytest.approx(optimum)
    assert optimal >= least


@pytest.mark.slow
@pytest.mark.parametrize("peer", ["pyvrp", "ortools", "vroom"])
def test_a_peer_breaks_no_limit_in_mixtures_of_all_features(peer):
    tried = 0
    for traits, seed in variants.complete_cases():
        data = variants.problem(traits, seed)
        data["prizes"] = [None] + [500] * (len(data["demands"]) - 1)
        # No order is then forced into a route. VROOM has no prizes, and leaves orders out anyway.
        data |= {"prizes": None, "unserved": "allow"} if peer == "vroom" else {}
        result = solve(variants.instance_of(data), peer)
        assert result.status in ("ok", "skipped"), (traits, seed, result.error)
        tried += result.status == "ok" and bool(result.routes)
    assert tried >= 30
