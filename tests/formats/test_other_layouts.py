import math
from pathlib import Path

import numpy as np
import pytest

import cvrp

# The instance RAYS, whose best routes cost 20 + 26.
OR_LIBRARY = " 4 10 999999 0\n 0 0\n 3 4 4\n 6 8 6\n -5 0 5\n -13 0 5\n"
SOLOMON_ROWS = "0 40 50 0 0 900 0\n1 45 68 10 200 260 15\n"
LI_LIM = "5 90 1\n0 0 0 0 0 900 0 0 0\n1 1 1 4 0 50 0 0 2\n2 1 0 -4 20 60 3 1 0\n"
SOLOMON_HEADING = "CUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME  DUE DATE  SERVICE TIME\n"


def read(text, name="it.txt", **options):
    Path(name).write_bytes(text.encode())
    return cvrp.read(name, **options)


@pytest.mark.parametrize("name", ["it.txt", "it.vrp", "it"])
@pytest.mark.parametrize(
    "text",
    [
        OR_LIBRARY,
        OR_LIBRARY.replace(" ", "\t").replace("\n", "\t\r\n\r\n") + "\x1a",
        OR_LIBRARY.replace("\n 0 0\n", "\n 0 0 0\n") + "EOF\n",
        "# rays\n\n" + OR_LIBRARY.replace("999999", "0").replace("3 4 4", "3.0 4e0 4 # near"),
    ],
)
def test_or_library_files_are_known_by_their_content(text, name):
    instance = read(text, name)
    assert (instance.capacity, instance.demands.tolist()) == (10, [0, 4, 6, 5, 5])
    assert instance.max_length is None
    assert cvrp.Solution(instance, [[1, 2], [3, 4]]).cost == 46


def test_the_drop_time_counts_towards_the_route_time_but_not_the_cost():
    for limit, feasible in ((30, True), (29, False)):
        instance = read(OR_LIBRARY.replace("999999 0", f"{limit} 2"))
        solution = cvrp.Solution(instance, [[1, 2], [3, 4]])
        assert (solution.cost, solution.feasible) == (46, feasible)


def test_or_library_distances_are_unrounded_unless_asked():
    text = "1 5 999999 0\n0 0\n1 1 1\n"
    assert read(text).distance(0, 1) == math.sqrt(2)
    assert read(text, rounding="round").distance(0, 1) == 1


def test_a_cmt_instance_is_the_same_in_both_layouts(shared):
    theirs = cvrp.read("CMT6")
    rows = np.c_[theirs.coordinates, theirs.demands][1:]
    ours = read("50 160 200 10\n30 40\n" + "".join(f"{x:g} {y:g} {d:g}\n" for x, y, d in rows))
    assert np.array_equal(ours.problem.metric.matrix, theirs.problem.metric.matrix)
    assert np.array_equal(ours.service_times, theirs.service_times)
    assert (ours.capacity, ours.max_length) == (theirs.capacity, theirs.max_length)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (" 4 10", " 5 10", "line 1: .* announces 5 customers, but lists 4"),
        (" 4 10", " 3 10", "announces 3 customers, but lists 4"),
        (" 4 10", " 4 0", "line 1: the capacity must be above 0"),
        ("-13 0 5", "4 -13 0 0 5 1 2 1 2", "Cordeau's layout"),
        ("\n 0 0\n", "\n 0 0 2\n", "line 2: the depot's demand must be 0"),
        ("6 8 6", "6 8", "line 4: .* needs 3 numbers"),
        ("6 8 6", "6 x 6", "line 4: 'x' .* is not a number"),
        (" 6 8 6", "\n 6 8 11", "line 5: customer 2 has demand 11, above the capacity 10"),
    ],
)
def test_a_broken_or_library_file_is_refused_with_the_cause(old, new, words):
    with pytest.raises(cvrp.InputError, match=words):
        read(OR_LIBRARY.replace(old, new))


@pytest.mark.parametrize("name", ["it.txt", "it.vrp"])
@pytest.mark.parametrize(
    "text",
    [
        f"T1\n\nVEHICLE\nNUMBER  CAPACITY\n 5  90\n\nCUSTOMER\n{SOLOMON_HEADING}\n{SOLOMON_ROWS}",
        f"t1\r\nvehicle\r\nnumber\tcapacity\r\n5\t90\r\n{SOLOMON_ROWS}",
        f"T1\n5 90\n{SOLOMON_ROWS}",
    ],
)
def test_solomon_files_are_read_with_or_without_headings(text, name):
    instance = read(text, name)
    assert (instance.capacity, instance.max_vehicles) == (90, 5)
    assert instance.windows.tolist() == [[0, 900], [200, 260]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SOLOMON_HEADING + SOLOMON_ROWS, "needs the number of vehicles and their capacity"),
        (LI_LIM.replace("0 0 2\n", "0 0 0\n"), "line 3: node 1 must name either its pickup or its"),
        (LI_LIM.replace("0 0 2\n", "0 0 7\n"), "line 3: node 1 names 7 as its delivery, which"),
        (LI_LIM.replace("-4", "-3"), "line 3: node 1 picks up 4, but its delivery has the load -3"),
        (LI_LIM.replace(" 1 0\n", "\n"), "line 4: .* needs 9 numbers, not 7"),
    ],
)
def test_a_relative_of_solomon_s_layout_is_refused_with_the_cause(text, words):
    with pytest.raises(cvrp.InputError, match=words):
        read(text)


def test_li_and_lim_s_layout_has_pairs_and_asks_for_the_fewest_vehicles():
    instance = read(LI_LIM)
    assert (instance.pairs, instance.demands.tolist()) == (((1, 2),), [0, 0, 4])
    assert (instance.max_vehicles, instance.minimize_vehicles) == (5, True)
    assert cvrp.Solution(instance, [[1, 2]]).cost == pytest.approx(2 + math.sqrt(2))
    assert not read(LI_LIM, max_vehicles="free").minimize_vehicles
