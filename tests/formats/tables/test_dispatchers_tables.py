"""Tables in the forms that dispatchers bring: read rightly, or refused with the cause."""

import csv
import shlex
import warnings
from pathlib import Path

import numpy as np
import pytest

import cvrp
from cvrp.config.sweep import compose_sweep
from tests import oracles
from tests.tables import answered

SHOPS = "name,demand\nBase depot,0\nInn,1\nMill,1"
ROADS = ",Base depot,Inn,Mill\nBase depot,0,3,7\nInn,3,0,5\nMill,7,5,0"
PAIRS = "from,to,km\nBase depot,Inn,3\nBase depot,Mill,7\nInn,Mill,5"
MATRIX = [[0, 3, 7], [3, 0, 5], [7, 5, 0]]


def read(table, roads=None, **options):
    """The instance, and all warnings as one text."""
    Path("it.csv").write_text(table, encoding="utf-8")
    if roads is not None:
        Path("km.csv").write_text(roads, encoding="utf-8")
        options["distances"] = "km.csv"
    with warnings.catch_warnings(record=True, action="always") as told:
        instance = cvrp.read("it.csv", capacity=9, **options)
    return instance, "\n".join(str(warning.message) for warning in told)


def test_every_shared_table_gives_its_optimum_or_names_its_fault(shared, monkeypatch):
    monkeypatch.chdir(shared / "days")
    with open("expected-reading.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        words = [f"instance={row['file']}", *shlex.split(row["overrides"])]
        reading = compose_sweep(words, multirun=False).arms[0].method.reading
        options = {key: value for key, value in vars(reading).items() if value is not None}
        with warnings.catch_warnings(record=True, action="always") as told:
            try:
                instance = cvrp.read(row["file"], **options)
            except cvrp.InputError as error:
                instance, said = None, str(error)
            else:
                said = " ".join(str(warning.message) for warning in told[1:])
        if row["cost"]:
            optimum = oracles.optimum_by_subsets(oracles.Plain(instance))
            assert optimum == pytest.approx(float(row["cost"]), abs=1e-4), row
        else:
            assert row["mentions"].lower() in said.lower(), row


@pytest.mark.parametrize("padding", ["999", "99999", "1e9", "2147483647", "inf"])
def test_a_triangle_may_be_padded_with_a_huge_number(padding):
    instance, told = read(SHOPS, "0,3,7\nP,0,5\nP,P,0".replace("P", padding))
    assert (instance.matrix.tolist(), "one way standing for both" in told) == (MATRIX, True)


@pytest.mark.parametrize(
    ("roads", "matrix"),
    [
        ("0,1,3\n0,2,7\n1,2,5", MATRIX),
        ("2,1,3\n3,1,7\n2,3,5", MATRIX),
        ("0,1,3\n2,0,7\n1,2,0", [[0, 1, 3], [2, 0, 7], [1, 2, 0]]),
    ],
)
def test_three_pairs_are_told_from_a_matrix_by_the_diagonal(roads, matrix):
    assert read(SHOPS, roads)[0].matrix.tolist() == matrix


@pytest.mark.parametrize(
    ("table", "roads"),
    [
        (f"{SHOPS}\nINN,2", ROADS),
        (f"{SHOPS}\nInn,2", ROADS),
        (f"{SHOPS}\nInn,2", PAIRS),
        (
            "name,zip,demand\ndepot,10,0\nA,20,1\nB,30,1\nC,20,2",
            ",30,10,20\n30,0,7,5\n10,7,0,3\n20,5,3,0",
        ),
        ("name,demand\nInn,1\nMill,1\nInn,2", ROADS),
        ("name,demand\nInn,1\nMill,1\nInn,2", PAIRS),
    ],
)
def test_orders_at_one_place_share_its_distances_and_the_depot_needs_no_row(table, roads):
    instance, _ = read(table, roads)
    assert instance.demands.tolist() == [0, 1, 1, 2]
    assert instance.matrix.tolist() == [[0, 3, 7, 3], [3, 0, 5, 0], [7, 5, 0, 5], [3, 0, 5, 0]]


def test_with_orders_at_one_place_the_error_names_the_missing_place():
    with pytest.raises(cvrp.InputError, match="'Mill' is missing"):
        read(f"{SHOPS}\nInn,2", ROADS.replace("Mill", "Barn"))
    with pytest.raises(cvrp.InputError, match="no row is named depot"):
        read("name,demand\nInn,1\nMill,1", ROADS.replace("Base depot", "Barn"))


@pytest.mark.parametrize("roads", ["0,3,C\n3,0,C\n7,5,0", "0,3,7\n3,0,5\nC,C,0"])
@pytest.mark.parametrize("closed", ["9999", "2147483647", "1e30"])
def test_a_stop_without_a_road_is_refused_by_name(roads, closed):
    with pytest.raises(cvrp.InputError, match=r"\(Mill\): no road leads there and back"):
        read(SHOPS, roads.replace("C", closed))


def test_closed_roads_that_leave_a_way_are_accepted():
    assert read(SHOPS, "0,3,9999\n3,0,5\n7,5,0")[0].num_customers == 2
    assert read(SHOPS, "0,3,7\n3,0,5\n9999,9999,0", open_routes=True)[0].num_customers == 2


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("delivery_start,delivery_end", "480,540"),
        ("Delivery From,Delivery To", "2031-01-02 08:00,2031-01-02 09:00"),
        ("visit_start_s,visit_end_s", "10800,14400"),
        ("franja_inicio,franja_fin", "8,12"),
        ("when,note", "\"('16:00', '21:00')\",a"),
    ],
)
def test_the_two_ends_of_a_window_need_travel_times(titles, cells):
    with pytest.raises(cvrp.InputError, match=f"'{titles.split(',')[0]}' means time windows"):
        read(f"x,y,demand,{titles}\n0,0,0,,\n1,1,1,{cells}")


@pytest.mark.parametrize("titles", ["price from,price to", "floor,room"])
def test_other_intervals_are_no_windows(titles):
    assert read(f"x,y,demand,{titles}\n0,0,0,,\n1,1,1,3,4")[0].windows is None


@pytest.mark.parametrize(
    ("title", "first", "second"),
    [
        ("type", "customer", "pickup"),
        ("order_type", "Delivery", "Pick-up"),
        ("job type", "drop", "collect"),
    ],
)
def test_a_row_of_the_type_pickup_sends_its_load_back(title, first, second):
    instance, _ = read(f"x,y,demand,{title}\n0,0,0,\n1,1,1,{first}\n2,2,3,{second}")
    assert (instance.demands.tolist(), instance.pickups.tolist()) == ([0, 1, 0], [0, 0, 3])


def test_a_day_of_only_pickups_is_planned_and_told():
    assert "every order is a pickup" in read("x,y,demand,type\n0,0,0,depot\n1,1,1,pickup")[1]


def test_a_load_may_be_abbreviated():
    assert read("x,y,order_wt\n0,0,0\n1,1,2")[0].demands[1] == 2


@pytest.mark.parametrize(
    "points", ["11.8768,45.4064,0\n11.7896,45.3605", "-0.12,51.51,0\n0.05,51.48"]
)
def test_planar_coordinates_that_look_like_degrees_are_a_question(points):
    table = f"x,y,demand\n{points},1"
    assert answered(table, capacity=9)[0].metric == "GREAT_CIRCLE"
    assert read(table, columns="x:x,y:y")[0].metric == "EXACT_2D"
    assert read("x,y,demand\n0.8768,0.4064,0\n0.1896,0.3605,1")[0].metric == "EXACT_2D"


@pytest.mark.parametrize("capacity", [{"capacity": [50]}, {"capacity": [1]}, {}])
def test_float16_shares_fill_a_vehicle_exactly(capacity):
    whole = np.array([[7, 9, 3, 7, 9, 7, 8, 1]])
    places = {"depot": np.zeros((1, 2)), "locs": np.ones((1, 8, 2))}
    np.savez("half.npz", demand=np.float16(whole / 50), **places, **capacity)
    with warnings.catch_warnings(action="ignore"):
        instance = cvrp.read("half.npz")
    assert cvrp.Solution(instance, [range(1, 8), [8]]).feasible
    assert not cvrp.Solution(instance, [range(1, 9)]).feasible


def test_a_name_that_starts_with_an_apostrophe_keeps_only_that_one():
    instance, _ = read("name,x,y,demand\ndepot,0,0,0\n's-Hertogenbosch,1,1,1\n=1+1,2,2,1")
    cvrp.solve(instance, "cw_parallel").save("stops.csv")
    with open("stops.csv", encoding="utf-8") as file:
        assert {row["name"] for row in csv.DictReader(file)} == {
            "depot",
            "'s-Hertogenbosch",
            "'=1+1",
        }


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r"C:\data\new\roads.csv", r"C:\data\new\roads.csv"),
        (r"C:\\data\\roads.csv", r"C:\data\roads.csv"),
        (r"\\server\share\roads.csv", r"\\server\share\roads.csv"),
        (r"'C:\my data\roads.csv'", r"C:\my data\roads.csv"),
        (r"my\ roads.csv", "my roads.csv"),
    ],
)
def test_an_experiment_keeps_the_backslashes_of_a_path(written, meant):
    Path("conf/experiment").mkdir(parents=True)
    Path("conf/experiment/mine.yaml").write_text(f"methods:\n  - pipeline=ga distances={written}")
    (arm,) = compose_sweep(["experiment=mine"], multirun=False, config_dirs=[Path("conf")]).arms
    assert arm.method.reading.distances == meant
