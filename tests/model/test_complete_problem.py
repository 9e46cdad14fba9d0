"""Pairs, trips, breaks and their kin: schedules, violations and errors, worked out by hand."""

from dataclasses import replace

import pytest

import cvrp
from cvrp import Break, Depot, InputError, Instance, Route, Solution, VehicleType

LINE = [(0, 0), (10, 0), (20, 0), (30, 0)]
PAIR = {"demands": [0, 0, 4, 7], "pairs": [(1, 3)]}
WITH_DUMP = {"coordinates": [*LINE, (25, 0)], "depots": [Depot("Yard"), Depot("Dump")]}


def line(van=None, **options):
    """Three customers in a row, ten minutes apart. ``van`` has the vehicle type's parameters."""
    usual = {"coordinates": LINE, "demands": [0, 4, 4, 4], "capacity": 12, "speed": 60}
    fleet = {} if van is None else {"fleet": [VehicleType("van", **van)]}
    return Instance.from_coordinates(**usual | fleet | options)


def times(instance, route):
    (schedule,) = Solution(instance, [route]).schedules
    return [(own.kind, own.arrival, own.begin, own.departure) for own in schedule.activities]


def test_a_break_interrupts_driving_but_not_service():
    held = line({"breaks": Break(30, (18, 22))}, service=5, windows=[None, (0, 10), None, None])
    assert times(held, [1, 2, 3])[1:4] == [
        ("customer", 10, 10, 15),
        ("break", 18, 18, 48),
        ("customer", 55, 55, 60),
    ]
    # Where nothing holds the vehicle, it starts after its break, which is then no activity.
    free = line({"breaks": Break(30, (25, 28))}, service=5)
    (schedule,) = Solution(free, [[1, 2, 3]]).schedules
    assert (schedule.start, schedule.duration, schedule.breaks[0].begin) == (55, 75, 25)
    assert "break" not in [own.kind for own in schedule.activities]


def test_a_trip_waits_for_its_goods_and_is_loaded_again():
    options = {"depots": [Depot(loading=5)], "releases": [0, 0, 60, 0]}
    instance = line({"trips": 2}, windows=[None, (0, 15), None, None], **options)
    assert times(instance, [1, 0, 2, 3])[:4] == [
        ("start", 0, 0, 5),
        ("customer", 15, 15, 15),
        ("reload", 25, 60, 65),
        ("customer", 85, 85, 85),
    ]


def test_setup_is_saved_at_the_same_place_and_paid_for_as_service():
    points = [(0, 0), (10, 0), (10, 0), (30, 0)]
    instance = line({"service_cost": 120}, coordinates=points, setup=8, service=1)
    assert Solution(instance, [[1, 2, 3]]).cost == 60 + 2 * (9 + 1 + 9)
    assert Solution(instance, [[1, 3, 2]]).cost == 60 + 2 * (9 + 9 + 9)


@pytest.mark.parametrize(
    ("van", "options", "routes", "faults"),
    [
        (
            None,
            PAIR,
            [[3, 2, 1]],
            ["route 1 delivers to customer 3 without the pickup at customer 1"],
        ),
        (
            None,
            PAIR,
            [[1, 2], [3]],
            [
                "route 1 picks up at customer 1, but never reaches customer 3",
                "route 2 delivers to customer 3 without the pickup at customer 1",
            ],
        ),
        (
            {"trips": 2},
            PAIR,
            [[1, 0, 3], [2]],
            [
                "trip 1 of route 1 picks up at customer 1, but never reaches customer 3",
                "trip 2 of route 1 delivers to customer 3 without the pickup at customer 1",
            ],
        ),
        (
            None,
            PAIR | {"capacity": 10},
            [[1, 2, 3]],
            ["route 1 carries 11 after customer 1, which is 1 above the capacity 10"],
        ),
        ({"trips": 2}, {}, [[1, 0, 2, 0, 3]], ["route 1 makes 3 trips; the limit is 2"]),
        (
            {"trips": 2, "capacity": 7},
            {},
            [[1, 0, 2, 3]],
            ["trip 2 of route 1 carries 8, which is 1 above the capacity 7"],
        ),
        (
            {"trips": 2},
            WITH_DUMP,
            [[1, 2, 4, 3]],
            ["route 1 reloads at the depot Dump, where it may not"],
        ),
        (
            {"trips": 2, "reload_at": "Dump"},
            WITH_DUMP | {"depots": [Depot("Yard"), Depot("Dump", (0, 30))]},
            [[1, 3, 4, 2]],
            ["route 1 starts loading at 0:35; it must do so by 0:30"],
        ),
        (
            None,
            {"releases": [0, 0, 0, 50], "windows": [None, (0, 40), None, None]},
            [[1, 2, 3]],
            ["customer 1 is reached at 1:00; it closes at 0:40"],
        ),
        (
            None,
            {"windows": [None, [(0, 12), (40, 45)], None, None]},
            [[3, 2, 1]],
            ["customer 1 is reached at 0:50; it closes at 0:45"],
        ),
        (
            {"breaks": Break(30, (12, 15))},
            {"service": 20, "windows": [None, (10, 10), None, None]},
            [[1, 2, 3]],
            ["route 1 can start a break only at 0:30; it must by 0:15"],
        ),
        (
            {"breaks": Break(5, (15, 16), max_load=3)},
            {},
            [[1, 2, 3]],
            ["route 1 has more than a break's max_load aboard at 0:15"],
        ),
        (
            {"max_driving": 70},
            {},
            [[2, 1, 3]],
            ["route 1 drives for 1:20; the limit is 1:10"],
        ),
        ({"max_stops": 2}, {}, [[1, 2, 3]], ["route 1 has 3 stops; the limit is 2"]),
        (
            None,
            {"groups": ["", "Ann", "Ann", ""]},
            [[1, 2, 3]],
            ["customer 1 and customer 2 are served, but only one of the group Ann may be"],
        ),
        (
            None,
            {"groups": ["", "Ann", "Ann", ""]},
            [[3]],
            ["the group Ann is missing; one of its customers must be served"],
        ),
    ],
)
def test_each_violation_is_named(van, options, routes, faults):
    assert list(Solution(line(van, **options), routes).violations) == faults


def test_a_closed_road_of_a_profile_holds_only_for_its_vehicles():
    roads = [[0, 1, 1, 1], [1, 0, float("inf"), 1], [1, 1, 0, 1], [1, 1, 1, 0]]
    fleet = [VehicleType("van"), VehicleType("bike", profile="paths")]
    instance = line(fleet=fleet, profiles={"paths": {"matrix": roads}})
    assert Solution(instance, [Route([1, 2, 3], 0)]).feasible
    assert Solution(instance, [Route([1, 2, 3], 1)]).violations == (
        "route 1 drives from customer 1 to customer 2, but that road is closed",
    )


LATE = [None, None, None, (0, 45)]
SQUARE = [[1] * 4] * 4


@pytest.mark.parametrize(
    ("van", "options", "message"),
    [
        (None, {"pairs": [(1,)]}, "each pair needs a pickup and its delivery"),
        (None, {"pairs": [(1, 4)]}, "two customers from 1 to 3"),
        (None, PAIR | {"pairs": [(1, 2), (1, 3)]}, "customer 1 is named twice"),
        (None, {"pairs": [(1, 3)]}, "customer 1 and customer 3 are a pair, so they have one load"),
        (None, PAIR | {"backhauls": True}, "pairs and backhauls cannot be combined"),
        (None, PAIR | {"groups": ["", "a", "", "b"]}, "cannot be in different groups"),
        (None, PAIR | {"capacity": 6}, "customer 1: too heavy for any vehicle"),
        (
            None,
            PAIR | {"windows": [None, (30, 40), None, (0, 45)]},
            "customer 3: it closes before a vehicle can come from its pickup, customer 1; its time "
            "window ends at 0:45",
        ),
        ({"max_stops": 1}, PAIR, "a pair has two stops"),
        (
            None,
            {"releases": [0, 0, 0, 16], "windows": LATE},
            "customer 3: its goods are released too late, at 0:16; its time window ends at 0:45",
        ),
        (None, {"releases": [0, "soon", 0, 0]}, "the release of customer 1"),
        (None, {"releases": [0, 5]}, "releases needs an entry for each of the 4 nodes"),
        ({"trips": 0}, {}, "the trips of the vehicle type van"),
        ({"trips": 2, "reload_at": "Dumb"}, WITH_DUMP, "'Dumb'.*Dump"),
        ({"trips": 2}, {"backhauls": True}, "trips and backhauls cannot be combined"),
        ({"trips": 2, "count": 1, "capacity": 5}, {}, "the deliveries take 120% of what all"),
        (None, {"windows": [[(0, 9), (20, 99)], None, None, None]}, "depot can have only one"),
        (None, {"windows": [None, [(0, 9), (30, 20)], None, None]}, "customer 1 closes at 20"),
        ({"hours": (0, 100), "breaks": Break(30, (71, 90))}, {}, "breaks of .* van cannot fit"),
        (
            {"breaks": [Break(30, (10, 20)), Break(5, (0, 39))]},
            {"unserved": "allow"},
            "breaks of .* van cannot fit",
        ),
        ({"breaks": [45]}, {}, "breaks must be a list of one or more cvrp.Break"),
        ({"breaks": Break(5, (0, 9), (1, 2))}, {}, "a break's max_load needs a number for each"),
        ({"profile": "bike"}, {}, "the profile 'bike' has no roads"),
        ({"profile": "bike"}, {"profiles": {"bike": {}}}, "the profile 'bike' has no roads"),
        ({}, {"profiles": {"bike": {"duration": SQUARE}}}, "duration.*durations"),
        ({}, {"profiles": {"bike": {"tolls": [[1]]}}}, "the tolls of the profile 'bike'"),
        ({"speed_factor": 0}, {}, "the speed_factor of the vehicle type van"),
        ({"speed_factor": 0.5}, {"windows": LATE}, "customer 3: unreachable before it closes"),
        (
            None,
            {"speed": None, "fleet": [VehicleType("bike", speed=15), VehicleType("van")]},
            "the vehicle type van has no speed",
        ),
        (None, {"setup": [0, -1, 0, 0]}, "setup"),
        ({}, {"service_by_type": {"vans": 5}}, "'vans', which is no vehicle type.*van"),
        ({}, {"setup_by_type": [0, 1, 1, 1]}, "setup_by_type must be a dict"),
        ({"max_driving": 59}, {}, "customer 3: too far for any vehicle's limit on driving"),
        ({"max_stops": 0}, {}, "the max_stops of the vehicle type van"),
        (None, {"priorities": [0, 1.5, 0, 0]}, "a priority must be a whole number from 0"),
    ],
)
def test_bad_input_is_refused_with_its_reason(van, options, message):
    with pytest.raises(InputError, match=message):
        line(van, **options)


@pytest.mark.parametrize(
    ("van", "route", "message"),
    [
        ({"trips": 3}, [1, 0, 0, 2], "two reloads in a row"),
        ({"trips": 3}, [1, 2, 0], "a reload must lie between two customers"),
        ({"trips": 3}, [1, 4, 2], "4 is neither a customer nor a depot"),
        (None, Route([1, 2], reloads={1: 0}), "no vehicle may make several trips"),
    ],
)
def test_a_misplaced_reload_is_refused(van, route, message):
    with pytest.raises(InputError, match=message):
        Solution(line(van), [route])


def test_goods_that_are_released_late_can_be_loaded_at_a_nearer_depot():
    options = WITH_DUMP | {"releases": [0, 0, 0, 40], "windows": LATE}
    instance = line({"trips": 2, "reload_at": "Dump"}, **options)
    assert Solution(instance, [[1, 2, 4, 3]]).feasible  # It leaves the dump at 40, 5 away.


def test_a_group_that_is_left_out_counts_as_its_best_member():
    options = PAIR | {"groups": ["", "g", "g", ""], "max_vehicles": 1, "unserved": "allow"}
    by_pair = Solution(line(priorities=[0, 2, 3, 2], **options), [])
    by_single = Solution(line(priorities=[0, 2, 5, 2], **options), [])
    assert (by_pair._missed_priority, by_pair._missed) == (4, 2)
    assert (by_single._missed_priority, by_single._missed) == (5, 1)


CROSS = [(0, 0), (10, 0), (20, 0), (0, 10), (0, 20)]


def cross(**options):
    return cvrp.Instance.from_coordinates(CROSS, [0, 1, 1, 1, 1], 9, **options)


@pytest.mark.parametrize("own", [{"speed_factor": 2}, {"shift": 500}])
def test_a_length_with_service_times_is_refused_beside_a_type_s_own_times(own):
    with pytest.raises(cvrp.InputError, match="max_length counts service_times"):
        cross(max_length=45, service_times=1, fleet=[cvrp.VehicleType(**own)])


def test_a_profile_s_closed_roads_stay_open_for_other_types():
    times = [[float("inf") if j == 2 else 5 for j in range(5)] for _ in range(5)]
    fleet = [cvrp.VehicleType("truck", profile="t"), cvrp.VehicleType("bike", speed=15)]
    instance = cross(fleet=fleet, profiles={"t": {"durations": times}})
    assert cvrp.Solution(instance, [[1, 2], [3, 4]]).feasible


def test_a_new_fleet_keeps_nothing_of_the_listed_one():
    slow = cvrp.VehicleType(open_end=True, speed=10, hourly_cost=1)
    other = replace(cross(speed=60, fleet=[slow]), fleet=[cvrp.VehicleType(hourly_cost=60)])
    assert cvrp.Solution(other, [[1, 2], [3, 4]]).cost == pytest.approx(2 * (40 + 40))


def test_a_break_that_fits_exactly_is_no_rounding_error():
    own = cvrp.VehicleType(hours=(0, 480.7), breaks=cvrp.Break(30.1, (450.6, 450.6)))
    assert cvrp.Solution(cross(fleet=[own]), [[1, 2], [3, 4]]).feasible


def test_one_second_is_late_also_in_seconds_since_1970():
    now = 1_800_000_000
    windows = [(now, now + 999), None, (now, now + 20), None, None]
    late = cvrp.Solution(cross(windows=windows, service=1), [[1, 2], [3, 4]])
    assert len(late.violations) == 1
    assert cvrp.Solution(late.instance, [[2, 1], [3, 4]]).feasible
