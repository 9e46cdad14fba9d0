import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cvrp
from tests.examples import RAYS
from tests.shops import write_shops

QUICK = ("tracking.enabled=false", "budget.iterations=2000")
DAY = {"capacity": 10, "speed": 60, "shift": 100}


def table(header, *cells):
    rows = [
        f"name,x,y,demand,{header}",
        "Depot,0,0,0,",
        f"A,3,4,1,{cells[0]}",
        f"B,6,8,1,{cells[1]}",
    ]
    Path("t.csv").write_text("\n".join(rows))
    return "t.csv"


def kilometres(stops):
    """By the chords of a sphere, and so not by the product's formula."""
    lat, lon = np.radians(stops[["lat", "lon"]].to_numpy()).T
    space = np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    return 2 * 6371.0088 * np.arcsin(np.linalg.norm(np.diff(space, axis=0), axis=1) / 2)


def test_the_stops_file_alone_shows_that_every_route_fits(cli):
    ended = cli(f"instance={write_shops(40)}", "capacity=1500", "speed=25", "shift=8h", *QUICK)
    assert (ended.status, "warning" in ended.err) == (0, False), ended.err
    row = cvrp.load_results().iloc[0]
    stops = pd.read_csv(Path("runs", row.stops))
    assert list(stops) == [
        "route",
        "stop",
        "name",
        "demand",
        "load",
        "distance",
        "arrival",
        "departure",
        "lat",
        "lon",
        "address",
        "phone",
    ]
    given = pd.read_csv("shops.csv", index_col="name")
    assert sorted(stops.name[stops.name != "Depot"]) == sorted(given.index[1:])
    assert stops.address.tolist() == given.address[stops.name].tolist()
    for number, route in stops.groupby("route"):
        service = (route.departure - route.arrival).to_numpy()
        assert service == pytest.approx(given["service (min)"].fillna(0)[route.name], abs=0.011)
        minutes = 60 * kilometres(route).sum() / 25 + service.sum()
        assert route.arrival.iloc[-1] == pytest.approx(minutes, abs=0.1)
        assert route.arrival.iloc[-1] <= 480
        load, km = route.demand.sum(), route.distance.max()
        line = f"{number} {len(route) - 2} {load} of 1500 kg {km:.1f} km"
        assert line in " ".join(ended.out.split())

    features = json.loads(next(Path("runs").rglob("*.geojson")).read_text())["features"]
    first = stops[stops.route == 1]
    assert features[0]["geometry"]["coordinates"] == first[["lon", "lat"]].values.tolist()
    assert len(features) == row.vehicles + 41
    assert cli("check", "output=runs").status == 0
    assert cli("compare", "shift=8:00").status == 0


def test_the_result_has_the_same_stops_and_users_text_stays_text():
    orders = {
        "name": ["depot", "=A"],
        "x": [0, 3],
        "y": [0, 4],
        "demand": [0, 1],
        "load ": ["", "@x"],
    }
    result = cvrp.solve(
        cvrp.read(pd.DataFrame(orders), open_routes=True, service=7, **DAY), "cw_parallel"
    )
    expected = [[1, 0, "depot", 0, 0, 0, 0, 0, 0, 0, ""], [1, 1, "=A", 1, 1, 5, 5, 12, 3, 4, "@x"]]
    assert result.stops.values.tolist() == expected
    result.save("stops.csv")
    assert Path("stops.csv").read_text().splitlines()[::2] == [
        "route,stop,name,demand,load,distance,arrival,departure,x,y,load (table)",
        "1,1,'=A,1,1,5,5,12,3,4,'@x",
    ]


@pytest.mark.parametrize(
    ("header", "cells", "keys"),
    [
        ("service_min", (6, 30), {}),
        ("ServiceMinutes", (6, 30), {}),
        ("Unloading time [s]", (360, 1800), {}),
        ("stop time (h)", (0.1, 0.5), {}),
        ("stop time \uff08h\uff09", (0.1, 0.5), {}),
        ("minutes", (6, 30), {}),
        ("service", ("6 min", "0:30:00"), {}),
        ("Zeit vor Ort", (6, 30), {"columns": "service:Zeit vor Ort"}),
        ("service (min)", (6, ""), {"service": 30}),
    ],
)
def test_a_column_of_service_times_has_the_unit_of_its_header(header, cells, keys):
    assert cvrp.read(table(header, *cells), **DAY, **keys).service.tolist() == pytest.approx(
        [0, 6, 30]
    )


@pytest.mark.parametrize(
    ("header", "cells", "said"),
    [
        ("service time", (6, 30), "does not state its unit"),
        ("service (min)", (6, ""), "line 4: .* is empty"),
        ("service (min)", (6, -1), "negative"),
        ("service (min)", (6, "0:30"), "not a number"),
        ("service (min)", (6, 81), r"customer 2 \(B\) needs 101 minutes"),
        ("service (min),dwell (s)", ("1,1", "2,2"), "'dwell .s.' holds durations"),
    ],
)
def test_unclear_service_times_are_refused(header, cells, said):
    with pytest.raises(cvrp.InputError, match=said):
        cvrp.read(table(header, *cells), **DAY)


def test_service_times_without_a_shift_are_said_to_be_unused_and_add_to_no_length():
    for keys in ({}, {"speed": 60}):
        with pytest.warns(UserWarning, match="'service_min' are unused"):
            instance = cvrp.read(table("service_min", 500, 500), capacity=9, max_length=20, **keys)
        assert cvrp.solve(instance, "cw_parallel").routes == [[1, 2]]


def test_a_vrplib_file_takes_the_keys_and_may_state_open_routes(cli):
    Path("open.vrp").write_text(RAYS.replace("CVRP", "OVRP"))
    Path("best.sol").write_text("Route #1: 1 2\nRoute #2: 3 4\n")
    for keys, said in [
        ((), "feasible: cost 23,"),
        (("open_routes=false", "vehicle_cost=100", "max_length=26"), "feasible: cost 246,"),
        (("shift=0:20", "speed=60", "service=4"), "route 2 lasts 0:21; the shift is 0:20"),
    ]:
        assert said in cli("check", "open.vrp", "best.sol", *keys).out


def test_a_written_file_states_the_day_as_plain_distances():
    Path("rays.vrp").write_text(RAYS)
    day = cvrp.read("rays.vrp", open_routes=True, vehicle_cost=9, shift=20, speed=60, service=4)
    cvrp.write(day, "reduced.vrp")
    for routes, cost, fits in (([[1, 2], [3], [4]], 55, True), ([[1, 2], [3, 4]], 41, False)):
        for instance in (day, cvrp.read("reduced.vrp")):
            solution = cvrp.Solution(instance, routes)
            assert (solution.cost, solution.feasible) == (cost, fits)


def test_the_keys_are_part_of_the_method_and_take_away_the_best_known(cli, shared):
    run = ("instance=A-n32-k5", "pipeline=cw_parallel", "tracking.enabled=false", "plot=false")
    for keys in (
        "",
        "open_routes=true",
        "vehicle_cost=5",
        "max_length=400",
        "speed=60 shift=8h",
        "speed=60 shift=480",
    ):
        assert cli(*run, *keys.split()).status == 0
    runs = cvrp.load_results()
    assert runs.gap.notna().tolist() == [True, False, False, False, False]
    assert runs.method.iloc[-1] == "cw_parallel [shift=480, speed=60]"


@pytest.mark.slow
def test_an_instance_object_keeps_its_day_in_a_sweep():
    instance = cvrp.read(write_shops(8), capacity=999, speed=25, shift="5h", vehicle_cost=3)
    row = cvrp.sweep(["cw_parallel"], instance, seeds=0, tracking=False).iloc[0]
    cvrp.solve(instance, "cw_parallel").save("direct.csv")
    assert Path("runs", row.stops).read_text() == Path("direct.csv").read_text()
