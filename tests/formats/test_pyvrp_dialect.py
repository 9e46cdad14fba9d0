"""PyVRP's own reader finds the same problem in a file that cvrp writes."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest

import cvrp
from cvrp import Depot, Instance, VehicleType
from tests import variants

pyvrp = pytest.importorskip("pyvrp")

# The first and the last are depots, 100 apart. Two customers are 5 from each, and 6 apart.
POINTS = [(0, 0), (3, 4), (-3, 4), (103, 4), (97, 4), (100, 0)]
TWO_DEPOTS = {"points": POINTS, "depots": [Depot("west"), Depot("east")]}


def day(points=POINTS[:3], demands=None, capacity=9, **options):
    nodes = len(points) + 1 - len(options.get("depots", [0]))
    return Instance.from_coordinates(
        points, demands or [0] + [1] * (nodes - 1), capacity, **options
    )


def solved_by_pyvrp(instance, round_func, iterations=100):
    """The routes that PyVRP finds in the written file, and their cost in the instance's units."""
    cvrp.write(instance, "it.vrp")
    data = pyvrp.read("it.vrp", round_func)
    stop = pyvrp.stop.MultipleCriteria(
        [pyvrp.stop.MaxIterations(iterations), pyvrp.stop.MaxRuntime(30)]
    )
    result = pyvrp.solve(data, stop, collect_stats=False)
    lines = Path("it.vrp").read_text().splitlines()
    scale = next((int(line.split()[-1]) for line in lines if line.startswith("COST_SCALE")), 1)
    routes = [[s.idx + 1 for s in route if s.is_client()] for route in result.best.routes()]
    return routes, result.cost() / scale / {"round": 1, "exact": 1000}[round_func]


CASES = {
    "unrounded, with windows": (day(windows=[(0, 50), (0, 6), (0, 12)]), "round", 16),
    "fractions, with windows": (
        day([(0, 0), (1, 1), (-1, 1)], windows=[(0, 50), (0, 2), (0, 2)]),
        "exact",
        4 * 2**0.5,
    ),
    "rounded, beside fractions": (
        day([(0, 0), (1, 1)], metric="EUC_2D", windows=[(0, 9), (0.5, 1.25)]),
        "exact",
        2,
    ),
    "Manhattan": (day(metric="MAN_2D", windows=[(0, 50), (1, 7), (0, 13)]), "round", 20),
    "several depots": (day(**TWO_DEPOTS, metric="EUC_2D"), "round", 32),
    "several depots, with a cost": (day(**TWO_DEPOTS, vehicle_cost=3), "exact", 38),
    "a fractional rate": (
        day(fleet=[VehicleType(distance_cost=1.9), VehicleType(distance_cost=1.25, fixed_cost=2)]),
        "round",
        22,
    ),
    "a rate below 1, and prizes": (
        day(fleet=[VehicleType(distance_cost=0.4)], prizes=[None, 9, 1]),
        "round",
        5,
    ),
    "fractional fixed costs": (day(vehicle_cost=0.25, prizes=[None, None, 2.5]), "exact", 12.75),
    "kinds of load": (day(demands=[(0, 0), (1, 2), (1, 2)], capacity=(9, 3)), "round", 20),
    "backhauls from a second depot": (
        Instance.from_matrix(
            [[0, 1, 10, 10], [1, 0, 10, 10], [10, 10, 0, 1], [10, 10, 1, 0]],
            [0, 1, 0],
            9,
            pickups=[0, 0, 1],
            backhauls=True,
            depots=[Depot(), Depot()],
        ),
        "round",
        21,
    ),
    "a backhaul beside a customer without load": (
        Instance.from_matrix(
            [[0, 1, 5, 5], [5, 0, 1, 5], [5, 5, 0, 1], [1, 5, 5, 0]],
            [0, 1, 0, 0],
            9,
            pickups=[0, 0, 1, 0],
            backhauls=True,
        ),
        "round",
        7 + 6,
    ),
    "a closed road that would save a vehicle": (
        Instance.from_matrix(
            [[0, 1, 1], [1, 0, 9999], [1, 9999, 0]],
            [0, 1, 1],
            fleet=[VehicleType(capacity=2, fixed_cost=10**5, distance_cost=0.5)],
        ),
        "round",
        2 * 10**5 + 2,
    ),
    "a keyword in the name": (day(prizes=[None, 99, 99], name="GEOFF_SECTION"), "round", 16),
}


@pytest.mark.parametrize("case", CASES)
def test_pyvrp_finds_the_optimum_in_a_written_file(case):
    instance, round_func, optimum = CASES[case]
    routes, cost = solved_by_pyvrp(instance, round_func)
    assert cost == pytest.approx(optimum, abs=0.002)
    for own in (instance, cvrp.read("it.vrp")):
        assert (solution := cvrp.Solution(own, routes)).feasible
        assert solution.cost == pytest.approx(optimum)


def test_depots_without_a_fleet_are_read_back_without_one():
    cvrp.write(day(**TWO_DEPOTS), "it.vrp")
    assert cvrp.read("it.vrp").features == {"depots"}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "traits",
    [
        ("windows", "fleet", "depots", "skills", "prizes"),
        ("shift", "distance", "dimensions", "pickups", "fleet"),
        ("backhauls", "windows", "depots"),
    ],
    ids="-".join,
)
def test_pyvrp_agrees_with_a_brute_force_on_mixtures(traits, seed):
    data = variants.problem(traits, seed)
    data["fleet"] = [own | {"end": own["depot"], "hours": None} for own in data["fleet"]]
    data["depots"] = [own | {"loading": 0} for own in data["depots"]]
    _, cost = solved_by_pyvrp(variants.instance_of(data), "round", iterations=500)
    assert cost == variants.optimum(data)


@pytest.mark.parametrize("options", [{}, {"vehicle_cost": 3}, {"open_routes": True}])
def test_closed_roads_alone_give_a_plain_file_in_which_they_stay_closed(options):
    matrix = [[0, np.inf, 1], [1, 0, 2], [1, 1, 0]]
    cvrp.write(Instance.from_matrix(matrix, [0, 1, 1], 2, **options), "it.vrp")
    assert "TYPE : ACVRP" in Path("it.vrp").read_text()
    assert np.argwhere(cvrp.read("it.vrp").closed_roads).tolist() == [[0, 1]]


FREE = [VehicleType(distance_cost=0), VehicleType(skills="cold")]


@pytest.mark.parametrize(
    ("instance", "said"),
    [
        (day(**TWO_DEPOTS, max_vehicles=2), "max_vehicles beside several"),
        (day(fleet=[VehicleType(distance_cost=np.pi)]), "round it"),
        (day(fleet=FREE, needs=["", "cold", ""]), "distance_cost of 0 beside skills"),
        (day(fleet=[VehicleType(hourly_cost=1)]), "a vehicle's hourly_cost"),
        (day(fleet=[VehicleType(hours=(1, 99))]), "a vehicle's hours"),
        (day(depots=[Depot(hours=(0, 20), loading=5)]), "a depot's loading"),
    ],
    ids=range(6),
)
def test_what_the_dialect_lacks_is_refused(instance, said):
    with pytest.raises(cvrp.InputError, match=said):
        cvrp.write(instance, "it.vrp")


def test_a_feature_that_the_model_gains_is_refused(monkeypatch):
    monkeypatch.setitem(cvrp.FEATURES, "ferries", "ferry crossings")
    vars(instance := day())["features"] = frozenset({"ferries"})
    with pytest.raises(cvrp.InputError, match="cannot state ferry crossings"):
        cvrp.write(instance, "it.vrp")


def test_a_parameter_that_vehicles_gain_is_refused():
    @dataclass(frozen=True)
    class Electric(VehicleType):
        battery: float | None = None

    van = Electric(distance_cost=2)
    cvrp.write(day(fleet=[van]), "it.vrp")
    with pytest.raises(cvrp.InputError, match="cannot state a vehicle's battery"):
        cvrp.write(day(fleet=[replace(van, battery=40)]), "it.vrp")
