"""The built-in rules with pairs, trips and several windows, against hand calculations."""

from dataclasses import replace

import numpy as np
import pytest

import cvrp
import cvrp_rules as rules
from cvrp import Depot, InputError, Instance, Route, Solution, VehicleType
from tests import variants

# The route (1, 2), reload, (3, 4) is loaded at 0 and at 55. It arrives at 15, 30, 90 and 105.
TRIPS = {"fleet": [VehicleType(trips=2)], "depots": [Depot(loading=5)]}
PAIR = {"demands": [0, 0, 2, 3, 4], "pairs": [(1, 3)]}
SPLIT = {"windows": [None, (0, 10), [(0, 12), (40, 50), (70, 90)], (0, 99), None]}


def line(rule, **options):
    """Four customers in a row, ten minutes apart, with five minutes of service each."""
    usual = {"demands": [0, 1, 2, 3, 4], "capacity": 10, "speed": 60, "service": 5}
    return Instance.from_coordinates(
        [(x, 0) for x in range(0, 50, 10)], rule=rule, **usual | options
    )


@pytest.mark.parametrize(
    ("rule", "options", "route", "excess", "cost"),
    [
        (rules.Fuel(), TRIPS, [1, 2, 0, 3, 4], 0, (10 * 3 + 10 * 2 + 30 * 7 + 10 * 4) / 10),
        (rules.Fuel(), PAIR, [1, 2, 3, 4], 0, 10 * (6 + 9 + 7 + 4) / 10),
        (rules.OnBoard(30), TRIPS, [1, 2, 0, 3, 4], (35 - 30) + (40 - 30) + (55 - 30), 0),
        # The pickup at customer 1 is aboard from 20 to 55.
        (rules.OnBoard(30), TRIPS | {"pickups": [0, 1, 0, 0, 0]}, [1, 2, 0, 3, 4], 40 + 5, 0),
        # The pair is aboard from 15 to 45, and the other two until 30 and 60.
        (rules.OnBoard(25), PAIR, [1, 2, 3, 4], 5 + 5 + 35, 0),
        # They are reached at 10, 25 and 55. Customer 2 has been closed since 12.
        (rules.Waiting(), SPLIT, [1, 2, 3], 0, 10 + 12 + 55),
        (rules.Waiting(), SPLIT, [1, 3, 2], 0, 10 + 35 + (12 + 10)),
        (rules.SoftWindows(2, [0, 10, 30, 50, 0]), SPLIT, [1, 2, 3], 0, 2 * ((40 - 30) + 5)),
        (rules.SoftWindows(2, [0, 10, 30, 50, 0]), SPLIT, [1, 3, 2], 0, 2 * (50 - 30)),
        (rules.Apart([0, 1, 1, 2, 2]), TRIPS, [1, 2, 0, 3, 4], 0, 0),
        (rules.Apart([0, 1, 2, 2, 1]), TRIPS, [1, 2, 0, 3, 4], 2, 0),
        (rules.Apart([0, 1, 1, 2, 2], by_trip=False), TRIPS, [1, 2, 0, 3, 4], 2, 0),
        (rules.InOrder([0, 1, 2, 1, 2]), TRIPS, [1, 2, 0, 3, 4], 1, 0),
        (rules.InOrder([0, 1, 2, 1, 2], by_trip=True), TRIPS, [1, 2, 0, 3, 4], 0, 0),
        (rules.Overtime("2h", 0.5), TRIPS, [1, 2, 0, 3, 4], 0, 0.5 * (150 - 120)),
        (rules.Overtime(150), TRIPS, [1, 2, 0, 3, 4], 0, 0),
    ],
)
def test_a_rule_scores_a_route_as_worked_out_by_hand(rule, options, route, excess, cost):
    (score,) = Solution(line(rule, **options), [route]).schedules[0].rules
    assert (score.excess, score.cost) == pytest.approx((excess, cost))


TWO_TYPES = [VehicleType("van"), VehicleType("truck", labels="Ann")]


@pytest.mark.parametrize(
    ("rule", "costs"),
    [
        (rules.Overtime([60, 90], [1, 3]), [40, 30]),
        (rules.Overtime({"van": "1h"}, 2), [80, 0]),
        (rules.Overtime(0, {"Ann": 0.1}), [0, 10]),
    ],
)
def test_overtime_differs_by_vehicle_type(rule, costs):
    routes = [Route([1, 2, 3, 4], kind) for kind in (0, 1)]  # Each lasts 100 minutes.
    schedules = Solution(line(rule, fleet=TWO_TYPES), routes).schedules
    assert [own.rules[0].cost for own in schedules] == costs


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (
            rules.Overtime({"vans": 60}),
            "'vans', which is no vehicle type. They are Ann, truck, van",
        ),
        (rules.Overtime([60]), "one for each of 2 vehicle types"),
        (rules.Overtime("long"), "after must be a time"),
        (rules.Overtime(price=-1), "price must be a number of at least 0"),
        (rules.Balance(day=0), "day must be above 0"),
    ],
)
def test_a_bad_field_is_refused(rule, message):
    with pytest.raises(InputError, match=message):
        line(rule, fleet=TWO_TYPES)


def test_overtime_costs_what_it_does_in_pyvrp():
    pyvrp = pytest.importorskip("pyvrp")
    model = pyvrp.Model()
    places = [model.add_location(x, 0) for x in range(0, 50, 10)]
    model.add_depot(places[0])
    for place in places[1:]:
        model.add_client(place, service_duration=5)
    for a in places:
        for b in places:
            model.add_edge(a, b, int(abs(a.x - b.x)), int(abs(a.x - b.x)))
    model.add_vehicle_type(
        shift_duration=70, max_overtime=30, unit_overtime_cost=3, unit_duration_cost=2
    )
    theirs = pyvrp.Solution(model.data(), [[0, 1, 2, 3]])
    instance = line(rules.Overtime(70, 3), fleet=[VehicleType(shift=70 + 30, hourly_cost=120)])
    ours = Solution(instance, [[1, 2, 3, 4]])
    assert (ours.feasible, ours.cost) == (True, pyvrp.CostEvaluator([], 0, 0).cost(theirs))


def town(**options):
    rng = np.random.default_rng(1)
    points, demands = rng.normal(0, 6, (61, 2)), [0, *rng.integers(1, 20, 60)]
    return Instance.from_coordinates(points, demands, speed=30, service=10, **options)


@pytest.mark.parametrize("limits", [{"capacity": 180}, {"capacity": 2000, "shift": "6h"}])
def test_balance_evens_out_the_same_number_of_routes_for_little_distance(limits):
    usual, even = (
        cvrp.solve(town(rule=rule, **limits), iterations=4000).solution.schedules
        for rule in (None, rules.Balance())
    )
    before, after = (np.ptp([own.duration for own in plan]) for plan in (usual, even))
    assert (len(even), after < 30, before > 60) == (len(usual), True, True)
    assert sum(own.distance for own in even) < 1.1 * sum(own.distance for own in usual)


def test_a_shorter_day_shares_the_work_among_more_vehicles():
    instance = town(capacity=2000, rule=rules.Balance(day="2h30"))
    durations = [own.duration for own in cvrp.solve(instance, iterations=4000).solution.schedules]
    assert durations == pytest.approx([150] * len(durations), abs=25)


def test_the_cost_of_balance_is_its_formula():
    # A minute of driving costs 1, and the route lasts 100 minutes.
    (schedule,) = Solution(line(rules.Balance(3, day=50)), [[1, 2, 3, 4]]).schedules
    assert schedule.rules[0].cost == 3 * 50 * (2**8 + 7) / 8


def test_compiled_rules_agree_with_the_referee_on_pairs_trips_windows_and_breaks():
    """The search fails a run in which a rule's two values differ."""
    traits = ("pairs", "pickups", "trips", "several_windows", "break", "releases")
    data, nodes = variants.problem(traits, 3, 12) | {"unserved": "allow"}, np.arange(13)
    chosen = [
        *(rules.Fuel(), rules.OnBoard(30), rules.Waiting(0.1), rules.SoftWindows(0.1, 3 * nodes)),
        *(rules.Apart(nodes % 3 * (nodes > 8)), rules.InOrder(nodes // 11, by_trip=True)),
        *(rules.Overtime(40), rules.Balance()),
    ]
    instance = replace(variants.instance_of(data), rule=chosen, max_vehicles=2)
    result = cvrp.solve(instance, iterations=1500)
    assert result.status == "ok"
    assert any(route.reloads for route in result.solution.routes)
