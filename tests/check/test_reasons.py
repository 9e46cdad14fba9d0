"""The reasons for leaving a customer out, and the blame for a broken rule."""

from dataclasses import dataclass

import pytest

from cvrp import Depot, InputError, Instance, Solution, VehicleType
from cvrp.check.reasons import impossible_rules
from cvrp.model.details import Details

POINTS = [(0, 0), (1, 0), (2, 0), (3, 0)]


def line(demands=(0, 1, 1, 1), capacity=9, **options):
    return Instance.from_coordinates(POINTS, demands, capacity, **options)


@pytest.mark.parametrize(
    ("load", "second", "reason"),
    [
        ((900, 1), ("volume", "m3"), "too heavy for any vehicle"),
        ((1, 14), ("v", "m3"), "too bulky for any vehicle: 14 m3, and the most that fits is 10"),
        (
            (1, 14),
            ("rolls", ""),
            "too large for any vehicle: rolls 14, and the most that fits is 10",
        ),
    ],
)
def test_the_reason_names_the_load_that_does_not_fit(load, second, reason):
    details = Details(load_unit="kg", loads=[second])
    instance = line([(0, 0), (1, 1), load, (1, 1)], (500, 10), details=details, unserved="allow")
    assert instance.unservable == {2: reason}


def test_a_lone_volume_is_too_bulky():
    with pytest.raises(InputError, match="too bulky for any vehicle"):
        line([0, 1, 14, 1], details=Details(load_unit="m3"))


def test_an_order_may_be_too_heavy_for_one_vehicle_and_too_bulky_for_the_other():
    fleet = [VehicleType(capacity=(9, 2)), VehicleType(capacity=(2, 9))]
    instance = line([(0, 0), (1, 1), (5, 5), (1, 1)], None, fleet=fleet, unserved="allow")
    assert "none has room for all its kinds of load at once" in instance.unservable[2]


def test_an_order_that_another_vehicle_would_not_help_is_not_short_of_room():
    km = [[0, 5, 99999], [5, 0, 3], [5, 3, 0]]
    reason = Solution(Instance.from_matrix(km, [0, 6, 3], 8, unserved="allow"), [[1]]).reasons[2]
    assert reason == (
        "no route was found for it: a route of its own drives from the depot to customer 2, "
        "but that road is closed"
    )
    options = {"pickups": [0, 0, 0, 1], "backhauls": True, "unserved": "allow"}
    assert "only pickups" in Solution(line([0, 1, 1, 0], **options), []).reasons[3]


def test_waiting_that_no_vehicle_can_avoid_counts_towards_the_shift():
    instance = line(
        windows=[None, None, None, (300, 400)],
        depots=[Depot(hours=(0, 60))],
        open_routes=True,
        speed=60,
        shift=120,
        unserved="allow",
    )
    assert Solution(instance, [[1, 2]]).reasons == {3: "too far for any vehicle's shift"}


@dataclass(frozen=True)
class Pairs:
    def excess(self, route):
        return abs(len(route) - 2)


def test_a_customer_that_keeps_a_rule_beside_others_is_not_blamed_for_it():
    assert impossible_rules(Solution(line(rule=Pairs()), [[1, 2], [3]])) == []
    assert impossible_rules(Solution(line(rule=Pairs()), [[1], [2], [3]])) == []
    reasons = Solution(line(rule=Pairs(), unserved="allow"), [[1, 2]]).reasons
    assert reasons == {3: "no route was found for it: a route of its own breaks rule Pairs by 1"}
