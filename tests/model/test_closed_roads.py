"""Closed roads in the model: how they are stated, and what the referee says of them."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import cvrp
from cvrp import Depot, InputError, Instance, Route, Solution
from cvrp.formats.npz.snapshot import content_hash, stored_fields

NAMES = ["Depot", "Alder", "Brook"]


def roads(entry):
    return [[0, 5, 6], [5, 0, entry], [6, 3, 0]]


def pairs(instance):
    return [] if instance.closed_roads is None else np.argwhere(instance.closed_roads).tolist()


@pytest.mark.parametrize("entry", [math.inf, 999, 9999, 99999.9, 65535, 1e6, 2147483647, 1e30])
@pytest.mark.parametrize("where", ["matrix", "durations"])
@pytest.mark.parametrize("options", [{}, {"max_vehicles": 1}, {"windows": [(0, 99)] * 3}])
def test_the_referee_names_both_ends_of_a_closed_road(entry, where, options):
    given = {"matrix": roads(1), where: roads(entry)}
    instance = Instance.from_matrix(demands=[0, 1, 1], capacity=5, names=NAMES, **given, **options)
    assert pairs(instance) == pairs(replace(instance, capacity=6)) == [[1, 2]]
    assert Solution(instance, [[1, 2]]).violations == (
        "route 1 drives from customer 1 (Alder) to customer 2 (Brook), but that road is closed",
    )
    assert Solution(instance, [[2, 1]]).feasible
    assert Solution(instance, [[2, 1]]).cost == 14


@pytest.mark.parametrize(
    ("matrix", "closed"),
    [
        (roads(1234), []),
        ([[0, 30000, 6], [5, 0, 99999], [6, 3, 0]], [[1, 2]]),
        ([[0, 90000, 6], [5, 0, 99999], [6, 3, 0]], []),
        ([[0, 3000, 6], [5, 0, 10000], [6, 3, 0]], []),
        ([[0, 5, 6], [5, 0, 9999], [6, math.inf, 0]], [[1, 2], [2, 1]]),
        ([[0, 5, 999], [5, 0, 999], [999, 999, 0]], []),
    ],
)
def test_a_number_that_may_be_a_real_distance_closes_no_road(matrix, closed):
    assert pairs(Instance.from_matrix(matrix, [0, 1, 1], 5)) == closed


def test_huge_numbers_can_be_declared_real():
    instance = Instance.from_matrix(roads(99999), [0, 1, 1], 5, all_roads_open=True)
    assert (Solution(instance, [[1, 2]]).feasible, instance.distance(1, 2)) == (True, 99999)


def test_durations_close_a_road_between_coordinates():
    points = [(0, 0), (3, 4), (6, 8)]
    instance = Instance.from_coordinates(points, [0, 1, 1], 5, durations=roads(math.inf))
    assert not Solution(instance, [[1, 2]]).feasible
    assert Solution(instance, [[2, 1]]).cost == 20


def test_a_vrplib_matrix_closes_roads():
    Path("roads.vrp").write_text(
        "TYPE: ACVRP\nDIMENSION: 3\nCAPACITY: 5\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
        "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 5 6\n5 0 99999\n6 3 0\n"
        "DEMAND_SECTION\n1 0\n2 1\n3 1\nDEPOT_SECTION\n1\n-1\nEOF\n"
    )
    assert pairs(cvrp.read("roads.vrp")) == [[1, 2]]


def test_a_closed_road_to_a_further_depot_names_that_depot():
    depots, matrix = [Depot("North"), Depot("South")], roads(math.inf)
    instance = Instance.from_matrix(matrix, [0, 1], 5, depots=depots)
    (fault,) = Solution(instance, [Route([1], 1)]).violations
    assert "from customer 1 to the depot South" in fault
    assert Solution(instance, [[1]]).feasible


@pytest.mark.parametrize("closed", [[(0, 2), (1, 2)], [(2, 0), (2, 1)]])
def test_a_stop_that_open_roads_do_not_reach_is_refused_or_left_out(closed):
    matrix = np.array(roads(1), float)
    matrix[tuple(zip(*closed, strict=True))] = 99999
    with pytest.raises(InputError, match=r"\(Brook\): no road leads there and back.*unserved"):
        Instance.from_matrix(matrix, [0, 1, 1], 5, names=NAMES)
    instance = Instance.from_matrix(matrix, [0, 1, 1], 5, unserved="allow")
    assert Solution(instance, [[1]]).reasons == {2: "no road leads there and back"}


def test_an_open_route_needs_no_road_back():
    matrix = [[0, 5, 6], [5, 0, 1], [99999, 99999, 0]]
    instance = Instance.from_matrix(matrix, [0, 1, 1], 5, open_routes=True)
    assert Solution(instance, [[1, 2]]).feasible


def test_the_hash_of_a_stored_instance_is_that_of_the_last_release():
    instance = Instance.from_matrix(roads(1), [0, 1, 1], 5)
    assert content_hash(stored_fields(instance))[:16] == "737e07b293225ccf"
