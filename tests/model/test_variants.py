"""The model and the referee of richer problems, against hand calculations and a brute force."""

import math
import pickle
import random
from dataclasses import replace

import pytest

import cvrp
from cvrp import Depot, InputError, Instance, Route, Solution, VehicleType
from tests import variants

LINE = [(0, 0), (10, 0), (20, 0), (30, 0)]


def line(**options):
    return Instance.from_coordinates(
        **{"coordinates": LINE, "demands": [0, 4, 4, 4], "capacity": 12} | options
    )


def two_depots(**options):
    return line(coordinates=[*LINE, (35, 0)], depots=[Depot("West"), Depot("East")], **options)


@pytest.mark.parametrize(("traits", "seed"), variants.cases(seeds=1))
def test_the_referee_scores_routes_as_the_brute_force_does(traits, seed):
    data, rng = variants.problem(traits, seed), random.Random(seed)
    try:
        instance = variants.instance_of(data)
    except InputError:
        assert variants.optimum(data) == math.inf
        return
    for _ in range(25):
        route, kind = rng.sample(range(1, 6), rng.randint(1, 4)), rng.randrange(len(data["fleet"]))
        solution = Solution(instance, [Route(route, kind)])
        faults = [fault for fault in solution.violations if "missing" not in fault]
        expected = variants.route_cost(data, route, kind)
        assert bool(faults) == (expected == math.inf), (route, kind, faults)
        assert faults or solution.schedules[0].cost == pytest.approx(expected)


def test_a_late_arrival_is_named_with_clock_times():
    windows = [("10:00", None), None, ("10:00", "10:30"), None]
    instance = line(speed=60, service=22, windows=windows)
    assert Solution(instance, [[1, 2, 3]]).violations == (
        "customer 2 is reached at 10:42; it closes at 10:30",
    )


def test_a_vehicle_leaves_as_late_as_shortens_its_day_and_no_later():
    (early,) = Solution(line(windows=[None, None, (100, 500), None]), [[1, 2, 3]]).schedules
    assert (early.start, early.arrivals, early.end) == (80, (90, 100, 110), 140)
    (waits,) = Solution(line(windows=[None, (0, 50), (100, 500), None]), [[1, 2, 3]]).schedules
    assert (waits.start, waits.arrivals, waits.services) == (40, (50, 60, 110), (50, 100, 110))
    assert waits.duration == 100


def test_a_shift_counts_waiting():
    instance = line(windows=[None, (0, 50), (100, 500), None], speed=60, shift=90)
    assert Solution(instance, [[1, 2, 3]]).violations == ("route 1 lasts 1:40; the shift is 1:30",)


def test_the_load_must_fit_on_every_leg():
    instance = line(pickups=[0, 7, 0, 0])
    assert Solution(instance, [[3, 2, 1]]).feasible
    assert Solution(instance, [[1, 2, 3]]).violations == (
        "route 1 carries 15 after customer 1, which is 3 above the capacity 12",
    )


def test_decimal_loads_fit_each_vehicle_exactly():
    fleet = [VehicleType(capacity=0.3), VehicleType(capacity=0.25)]
    instance = line(demands=[0, 0.1, 0.2, 0.25], capacity=None, fleet=fleet)
    assert Solution(instance, [Route([1, 2], 0), Route([3], 1)]).feasible
    assert not Solution(instance, [Route([1, 2], 1), Route([3], 0)]).feasible


def test_routes_without_a_type_get_the_cheapest_vehicles_that_fit():
    fleet = [VehicleType("van", 1, 4, fixed_cost=1), VehicleType("truck", 1, 12, fixed_cost=50)]
    instance = line(fleet=fleet)
    solution = Solution(instance, [[2, 3], [1]])
    assert [route.vehicle_type for route in solution.routes] == [1, 0]
    assert (solution.cost, solution.routes) == (50 + 60 + 1 + 20, ((2, 3), (1,)))
    assert pickle.loads(pickle.dumps(solution.routes))[0].vehicle_type == 1
    assert (
        "2 vehicles of van are used, but the limit is 1"
        in Solution(instance, [[1], [2], [3]]).violations
    )
    with pytest.raises(InputError, match="2 is no vehicle type"):
        Solution(instance, [Route([1], 2)])


def test_without_a_fleet_each_route_uses_its_nearest_depot():
    assert Solution(two_depots(), [[1], [3], [2]]).cost == 20 + 10 + 30
    assert two_depots().neighbours(5).tolist() == [[1, 2], [2, 3], [1, 3], [2, 1]]


def test_a_customer_with_a_prize_may_be_left_out_at_that_cost():
    instance = line(prizes=[None, None, 7, 0])
    solution = Solution(instance, [[1]])
    assert (solution.feasible, solution.cost, solution.unserved) == (True, 27, (2, 3))
    assert Solution(instance, [[2]]).violations == ("customer 1 is missing",)


@pytest.mark.parametrize(
    ("options", "plain"),
    [
        ({"windows": [(0, 1e6)] * 4}, {}),
        ({"prizes": [None] * 4, "pickups": [0] * 4, "needs": [()] * 4, "depots": [Depot("A")]}, {}),
        ({"demands": [[0], [4], [4], [4]], "capacity": [12]}, {}),
        (
            {"fleet": [VehicleType("van", 2, 8, fixed_cost=5, max_distance=70)]},
            {"capacity": 8, "max_vehicles": 2, "vehicle_cost": 5, "max_length": 70},
        ),
        ({"fleet": [VehicleType(shift=70)], "service": 3}, {"max_length": 70}),
    ],
)
def test_an_instance_that_only_looks_rich_is_plain(options, plain):
    instance = line(**options)
    assert not instance.features
    assert {name: getattr(instance, name) for name in plain} == plain
    assert cvrp.solve(replace(instance, name="copy"), "cw_parallel").status == "ok"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"windows": [None, (9, 5), None, None]}, "customer 1 closes at 5, before it opens at 9"),
        (
            {"windows": [None, None, (0, 19), None]},
            "customer 2: unreachable before it closes; its time window ends at 19",
        ),
        ({"windows": [(0, 59), None, None, None]}, "customer 3: too late or too far"),
        ({"windows": [None] * 3}, "an entry for each of the 4 nodes"),
        ({"windows": [None, "soon", None, None]}, "customer 1 needs two times"),
        ({"needs": [(), "lift", (), ()]}, r"customer 1: no vehicle has the skill \(lift\)"),
        ({"pickups": [0, 0, 13, 0]}, "customer 2: too heavy for any vehicle"),
        ({"pickups": [0, 0, 1, 0], "backhauls": True}, "customer 2 has a delivery and a pickup"),
        ({"fleet": [VehicleType(depot="Nord")], "depots": [Depot("North")]}, "'Nord'.*North"),
        ({"fleet": [VehicleType(count=1, capacity=c) for c in (4, 5)]}, "fleet is too small"),
        ({"fleet": [VehicleType(capacity=(4, 5))]}, "1 kinds of load, but a capacity has 2"),
        ({"depots": [Depot("A"), Depot("B")]}, "need 5 rows"),
        ({"prizes": [None, -1, None, None]}, "a prize must be"),
        ({"capacity": None}, "give a capacity"),
    ],
)
def test_an_impossible_problem_is_refused_with_its_reason(options, message):
    with pytest.raises(InputError, match=message):
        line(**options)


def test_the_plan_has_each_stop_s_vehicle_and_times():
    instance = two_depots(
        windows=[None, None, (0, 20), (40, 60)], speed=60, prizes=[0, 1, None, None]
    )
    result = cvrp.Result(status="ok", solution=Solution(instance, [Route([2, 3], 1)]))
    stops, left_out = result.stops[:4], result.stops.iloc[4]
    assert (left_out["name"], left_out["unserved"]) == ("1", "not worth its prize")
    assert stops["name"].tolist() == ["East", "2", "3", "East"]
    assert stops["arrival"].tolist() == [5, 20, 30, 45]
    assert stops["waiting"].tolist() == [0, 0, 10, 0]
    assert set(stops["vehicle"]) == {"vehicle at East"}
    for name in ("plan.png", "plan.html", "plan.geojson", "plan.csv", "plan.sol"):
        result.save(name)
