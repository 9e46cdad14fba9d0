"""The model and the referee of richer problems, against hand calculations and a brute force."""

import math
import pickle
import random
from dataclasses import replace

import pytest

import cvrp
from cvrp import Depot, InputError, Instance, Route, Solution, VehicleType
from cvrp.formats.npz.archives import parse_archive
from cvrp.formats.npz.snapshot import content_hash, format_snapshot, parse_snapshot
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


def test_a_schedule_lists_what_the_vehicle_does():
    depots, fleet = [Depot("West", loading=4), Depot("East")], [VehicleType(end="East")]
    instance = line(
        coordinates=[*LINE, (35, 0)],
        depots=depots,
        fleet=fleet,
        windows=[None, (0, 14), None, (50, 60)],
        service=3,
    )
    assert Solution(instance, [[1, 3]]).schedules[0].activities == (
        ("start", 0, 0, 0, 0, 4, 0, 0),
        ("customer", 1, 10, 14, 14, 17, 10, 0),
        ("customer", 3, 20, 37, 50, 53, 20, 0),
        ("end", 4, 5, 58, 58, 58, 5, 0),
    )


@pytest.mark.parametrize("rich", [{}, {"prizes": [None, 9, None, None]}])
@pytest.mark.parametrize(
    ("options", "fault"),
    [
        ({"shift": 80, "speed": 60, "service": 10}, "lasts 1:30; the shift is 1:20"),
        ({"max_length": 80, "service_times": 10}, "has length 90, which is 10 above the limit 80"),
        (
            {"demands": [0, 0.1, 0.2, 0.1], "capacity": 0.3},
            "carries 0.4, which is 0.1 above the capacity 0.3",
        ),
    ],
)
def test_a_violation_reads_the_same_with_and_without_features(options, fault, rich):
    assert Solution(line(**options, **rich), [[1, 2, 3]]).violations == (f"route 1 {fault}",)


@pytest.mark.parametrize(
    "options",
    [
        {"shift": 80, "max_length": 70},
        {"fleet": [VehicleType("van", 2, shift=80, max_distance=70)]},
    ],
)
def test_a_shift_beside_a_length_limit_is_not_called_a_mixed_fleet(options):
    result = cvrp.solve(line(speed=60, **options), "cw_parallel")
    assert result.error.endswith("does not handle a shift beside a length limit")


def pinned(**options):
    fleet = [VehicleType("van", skills="cold"), VehicleType("truck", labels="Ann")]
    return line(fleet=fleet, **{"pins": [(), (), "Ann", ()]} | options)


def test_a_pin_is_called_a_pin():
    assert Solution(pinned(), [Route([1, 2, 3], 1)]).feasible
    assert Solution(pinned(), [Route([1, 2, 3], 0)]).violations == (
        "route 1 serves customer 2, which is pinned to Ann; its vehicle is van",
    )
    skipped = cvrp.solve(pinned(), "cw_parallel")
    assert skipped.error.endswith("does not handle a mixed fleet or pinned orders")
    lost = pinned(pins=[(), "Bob", "Ann", ()], needs=[(), (), "cold", ()], unserved="allow")
    assert lost.unservable == {
        1: "it is pinned to Bob, and no such vehicle is available",
        2: "it is pinned to Ann, and no such vehicle has the skill (cold)",
    }


def test_a_snapshot_keeps_pins_under_the_hash_that_they_had_as_skills():
    marked = [VehicleType("van", skills="cold"), VehicleType("truck", skills="pinned to Ann")]
    as_skills = line(fleet=marked, needs=[(), (), "pinned to Ann", ()])
    for instance in (pinned(), as_skills):
        fields = parse_snapshot(parse_archive(format_snapshot(instance))).fields
        assert content_hash(fields)[:16] == "ecc68459e66feac7"
        again = Instance(**fields)
        assert (again.pins, again.needs[2], again.fleet) == (pinned().pins, (), pinned().fleet)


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
        ({"pins": [(), 7, (), ()]}, "pins must be names"),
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
