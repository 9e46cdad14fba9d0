"""A matrix that leaves the plan uncertain stops the run, and its answer settles it."""

import json
from pathlib import Path

import numpy as np
import pytest

import cvrp
from cvrp.formats.tables.keys import Keys
from cvrp.formats.tables.matrices.answers import parse_answers
from cvrp.formats.tables.matrices.labels import Naming
from cvrp.formats.tables.matrices.travel import Given, Sources
from cvrp.formats.tables.matrices.ways import Stops, find_travel
from cvrp.formats.tables.sheets import read_sheets
from cvrp.instances.loading import load
from cvrp.instances.reading import Reading
from cvrp.instances.sources import Source

NAMES = ["Depot", "Inn", "Mill"]
CLOSED = 999_999
TIMED = "from,to,km,minutes\nDepot,Inn,1,6\nDepot,Mill,2,15\nInn,Mill,2,9"
ONE_WAY = "from,to,km\nDepot,Inn,1\nInn,Depot,2\nDepot,Mill,3\nMill,Depot,4\nInn,Mill,5"
UNKNOWN = "0,1,5\n1,0,0\n5,4,0"
FAR = "0,1,900\n1,0,900\n900,900,0"
WAYS = [[0, 1000, 2000], [1000, 0, 1500], [2000, 1500, 0]]
MOVED = {"durations": WAYS, "distances": WAYS, "sources": [{"distance": d} for d in (3, 9, 5159e3)]}


def read(roads, key="distances", **options):
    Path("it.csv").write_text("name,demand\nDepot,0\nInn,1\nMill,1")
    Path("roads").write_text(roads if isinstance(roads, str) else json.dumps(roads))
    return cvrp.read("it.csv", capacity=2, **{key: "roads"}, **options)


def travel(roads, chosen, speed=None):
    given = Given("roads", read_sheets(roads.encode()) if isinstance(roads, str) else roads)
    sources = Sources(given, answers=parse_answers(chosen))
    stops = Stops(NAMES.__getitem__, [0], np.arange(3), [Naming(NAMES, 0, "name")])
    return find_travel(sources, stops, Keys(speed=speed), is_timed=False)


@pytest.mark.parametrize(
    ("roads", "options", "words", "answer"),
    [
        (TIMED, {"speed": 50}, "both speed= and 'minutes'", "durations:none"),
        (UNKNOWN, {}, "distance from 'Inn' .* to 'Mill' .* is zero", "zero:closed"),
        ("min\n" + UNKNOWN, {"key": "durations"}, "duration from 'Inn' .* zero", "zero:closed"),
        ("0,0,0\n0,0,0\n0,0,0", {}, "every distance is zero", "zero:free"),
        (ONE_WAY, {}, "no row leads from 'Mill' to 'Inn'", "missing:mirror"),
        (FAR, {}, r"'Mill' \(line 4\) lies far from all other stops", "far:keep"),
        (MOVED, {}, r"'Mill' \(line 4\) is 5,159\.0 km from the nearest road", "snap:5159km"),
    ],
)
def test_an_uncertain_matrix_stops_and_names_its_key(roads, options, words, answer):
    with pytest.raises(cvrp.InputError, match=f"(?s){words}.*\ncolumns=.*{answer}$"):
        read(roads, **options)


def test_all_questions_come_at_once():
    with pytest.raises(cvrp.InputError, match=r"columns=missing:mirror,zero:closed$"):
        read(ONE_WAY.replace("Inn,1", "Inn,0"))


@pytest.mark.parametrize(
    ("roads", "chosen", "ways"),
    [
        (UNKNOWN, {"zero": ["closed"]}, [[0, 1, 5], [1, 0, CLOSED], [5, 4, 0]]),
        (UNKNOWN, {"zero": ["free"]}, [[0, 1, 5], [1, 0, 0], [5, 4, 0]]),
        (ONE_WAY, {"missing": ["mirror"]}, [[0, 1, 3], [2, 0, 5], [4, 5, 0]]),
        (ONE_WAY, {"missing": ["closed"]}, [[0, 1, 3], [2, 0, 5], [4, CLOSED, 0]]),
        (FAR, {"far": ["keep"]}, [[0, 1, 900], [1, 0, 900], [900, 900, 0]]),
        (MOVED, {"snap": ["5159km"]}, [[0, 1, 2], [1, 0, 1.5], [2, 1.5, 0]]),
    ],
)
def test_the_answer_settles_it(roads, chosen, ways):
    found = travel(roads, chosen)
    assert (found.distances.tolist(), found.doubts) == (ways, [])


def test_speed_replaces_listed_times_only_on_request():
    assert travel(TIMED, {"durations": []}, speed=50).durations is None
    assert travel(TIMED, {}).durations[0, 2] == 15


def test_the_matrix_of_a_stored_run_is_read_as_it_was():
    with pytest.raises(cvrp.InputError, match="zero:closed"):
        read(UNKNOWN)
    instance, _ = load(Source("it", Path("it.csv")), Reading(capacity=2, distances="roads"))
    assert instance.matrix[1, 2] == 0


@pytest.mark.parametrize(
    "ways",
    [
        [[0, 3, 3], [3, 0, 0], [3, 0, 0]],
        [[0, 3, 4], [3, 0, 0], [4, 0, 0]],
        [[0, 3, 999], [3, 0, 2], [999, 2, 0]],
    ],
    ids=["one address", "rounded neighbours", "one closed road"],
)
def test_an_ordinary_matrix_raises_no_question(ways):
    assert read("\n".join(",".join(map(str, row)) for row in ways)).matrix.tolist() == ways


def test_a_false_zero_is_found_behind_the_zeros_of_one_address():
    places = np.array([0, 10, 10, 10, 10, 20])
    ways = abs(places - places[:, None])
    ways[1:5, 5] = 0
    Path("it.csv").write_text("demand\n0" + "\n1" * 5)
    with pytest.raises(cvrp.InputError, match="from line 3 to line 7 is zero"):
        cvrp.read("it.csv", capacity=9, distances=ways)


@pytest.mark.parametrize("answer", ["zero:maybe", "snap:3", "snap:3kg"])
def test_an_answer_that_is_not_understood_is_refused(answer):
    with pytest.raises(cvrp.InputError, match="in columns="):
        read(UNKNOWN, columns=answer)
