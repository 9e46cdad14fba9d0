"""``roads=``: against a real OSRM server, and against a stand-in for its failures."""

import json
import threading
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cvrp
from cvrp.notation.clock import working_hours
from cvrp.roads import server
from tests import osrm
from tests.servers import free_port

TWO = pd.DataFrame({"lat": [45.40, 45.41], "lon": [11.80, 11.81], "demand": [0, 1]})
TABLE = {"code": "Ok", "distances": [[0, 1000], [2000, 0]], "durations": [[0, 60], [120, 0]]}


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    folder = tmp_path_factory.mktemp("town")
    # With this option, a place on the island stays there.
    osrm.prepare(programs := osrm.install(folder / "programs"), folder, "--small-component-size=1")
    return programs, folder


@pytest.mark.slow
def test_a_day_of_200_orders_holds_when_it_is_timed_again_from_its_stops(cli, town):
    cli("generate", "output=day.csv", "customers=200")
    orders, fleet = (pd.read_csv(f"day{own}.csv", index_col="name") for own in ("", ".fleet"))
    with osrm.routed(*town) as url:
        instance = cvrp.read("day.csv", fleet="day.fleet.csv", depots="day.depots.csv", roads=url)
        result = cvrp.solve(instance, iterations=100_000)
        for name in ("stops.csv", "plan.geojson"):
            result.save(name)
        stops, total = pd.read_csv("stops.csv", keep_default_na=False), 0
        assert sorted(stops.name[stops.demand > 0]) == sorted(orders.index)
        for vehicle, route in stops.groupby("vehicle"):
            kind, own = fleet.loc[vehicle.rpartition(" ")[0]], orders.loc[route.name[1:-1]]
            assert int(vehicle.rpartition(" ")[2]) <= kind["count"]
            assert route.name.iloc[0] == route.name.iloc[-1] == kind.depot
            assert own["weight (kg)"].sum() <= kind["capacity (kg)"]
            assert own["volume (m3)"].sum() <= kind["capacity (m3)"] + 1e-9
            assert own.needs.isna().all() or kind.skills == "cold"
            start = route.arrival.iloc[0]
            time, distance = start + 20, 0
            for last, stop in pairwise(route.itertuples()):
                kilometres, minutes = osrm.leg(url, (last.lat, last.lon), (stop.lat, stop.lon))
                opens, closes = working_hours(stop.window) or (0, 18 * 60)
                time, distance = max(time + minutes, opens), distance + kilometres
                assert time <= closes + 0.01  # The file rounds the start to a hundredth.
                time += orders["service (min)"].get(stop.name, 0)
            assert (start >= 7 * 60, time - start <= 8 * 60 + 0.01) == (True, True)
            total += kind["fixed cost"] + kind["cost per km"] * distance
            total += kind["cost per hour"] * (time - start) / 60
    assert total == pytest.approx(result.cost, rel=1e-3)
    line = json.loads(Path("plan.geojson").read_text("utf-8"))["features"][0]["geometry"]
    # The town's corners are about 0.004 degrees apart, and a straight leg would be longer.
    assert np.abs(np.diff(line["coordinates"], axis=0)).max() < 0.007

    with pytest.warns(UserWarning, match="kept answers of .* less than an hour old"):
        again = cvrp.read("day.csv", fleet="day.fleet.csv", depots="day.depots.csv", roads=url)
    assert np.array_equal(again.durations, instance.durations)
    result.save("map.html")
    with pytest.warns(UserWarning, match="drawn as straight lines"):
        cvrp.solve(again, iterations=0).save("other.html")


@pytest.mark.slow
def test_a_server_with_a_small_limit_gives_the_same_table(town):
    points = np.random.default_rng(0).uniform((45.32, 11.75), (45.5, 12.0), (30, 2))
    orders = pd.DataFrame({"lat": points[:, 0], "lon": points[:, 1], "demand": [0] + [1] * 29})
    with osrm.routed(*town) as usual, osrm.routed(*town, "--max-table-size=8") as small:
        first, second = (cvrp.read(orders, capacity=9, roads=url) for url in (usual, small))
        assert first.durations[3, 17] == pytest.approx(
            osrm.leg(usual, *points.round(6)[[3, 17]])[1]
        )
    assert np.array_equal(first.durations, second.durations)


@pytest.mark.slow
def test_a_stop_far_from_a_road_or_without_a_way_is_named(town):
    places = {
        "Depot": (45.40, 11.80),
        "Inn": (45.41, 11.81),
        "Field": (45.293, 11.8),
        "Isle": osrm.ISLAND,
    }
    orders = pd.DataFrame(places.values(), pd.Index(places, name="name"), ["lat", "lon"])
    orders["demand"] = [0, 1, 1, 1]
    with osrm.routed(*town) as url:
        with pytest.raises(cvrp.InputError, match=r"\(Isle\): no road leads there and back"):
            cvrp.read(orders, capacity=9, roads=url)
        with pytest.warns(
            UserWarning, match=r"'Field' \(line 4\) is 0\.\d km from the nearest road"
        ):
            instance = cvrp.read(orders, capacity=9, roads=url, unserved="allow")
    assert cvrp.solve(instance, iterations=500).solution.unserved == (3,)


@pytest.mark.slow
def test_a_stop_on_an_island_is_noticed_when_it_is_alone_in_its_block(town, tmp_path):
    osrm.prepare(town[0], tmp_path)
    lat, lon = np.r_[in_town(100), [osrm.ISLAND]].T
    orders = pd.DataFrame({"lat": lat, "lon": lon, "demand": [0] + [1] * 100})
    with (
        osrm.routed(town[0], tmp_path) as url,
        pytest.raises(cvrp.InputError, match=r"line 102 is 8\.8 km from the nearest road"),
    ):
        cvrp.read(orders, capacity=9, roads=url)


@pytest.mark.slow
def test_a_real_server_s_short_headers_and_small_radius_are_understood(town):
    lat, lon = in_town(150).T
    orders = pd.DataFrame({"lat": lat, "lon": lon, "demand": [0] + [1] * 149})
    with osrm.routed(*town, "--max-header-size=3000", "--default-radius=500") as url:
        instance = cvrp.read(orders, capacity=9, roads=url)
        assert instance.durations[3, 17] == pytest.approx(osrm.leg(url, *in_town(150)[[3, 17]])[1])
        kept = {path: path.stat().st_mtime_ns for path in Path("cache/roads").iterdir()}
        cvrp.read(orders, capacity=9, roads=url)
        assert kept == {path: path.stat().st_mtime_ns for path in kept}
        orders.loc[77, "lat"] = 45.28
        with pytest.raises(cvrp.InputError, match=r"no road near line 79 at 45\.28,"):
            cvrp.read(orders, capacity=9, roads=url)


def in_town(count):
    return np.random.default_rng(0).uniform((45.32, 11.75), (45.5, 12.0), (count, 2)).round(6)


def test_each_profile_asks_its_own_server():
    slow = TABLE | {"distances": [[0, 500], [500, 0]], "durations": [[0, 600], [600, 0]]}
    fleet = pd.DataFrame({"name": ["van", "trike"], "capacity": 9, "profile": ["car", "bike"]})
    with (
        osrm.stand_in(lambda request: (200, TABLE)) as car,
        osrm.stand_in(lambda request: (200, slow)) as bike,
    ):
        instance = cvrp.read(TWO, fleet=fleet, roads=f"car:{car},bike:{bike}")
    routes = [cvrp.Solution(instance, [cvrp.Route([1], k)]).schedules[0] for k in (0, 1)]
    assert [(own.distance, own.duration) for own in routes] == [(3, 3), (1, 20)]


def test_a_failed_request_is_repeated_and_a_damaged_answer_is_asked_for_again():
    replies = iter([(503, b""), (429, b""), (200, TABLE), (200, TABLE)])
    with osrm.stand_in(lambda request: next(replies)) as url:
        assert cvrp.read(TWO, capacity=9, roads=url).matrix.tolist() == [[0, 1], [2, 0]]
        (kept,) = Path("cache/roads").iterdir()
        kept.write_bytes(kept.read_bytes()[:99])
        assert cvrp.read(TWO, capacity=9, roads=url).durations.tolist() == [[0, 1], [2, 0]]
    assert next(replies, None) is None


@pytest.mark.parametrize(
    ("reply", "said"),
    [
        ((200, b"<html>"), "is not that of OSRM"),
        ((500, b""), r"\(HTTP 500\)"),
        (
            (400, {"code": "NoSegment", "message": "No road"}),
            r"no road near line 2 .*\(NoSegment\)",
        ),
        ((400, {"code": "NoTable", "message": "No table"}), "NoTable: No table"),
        ((400, {"code": "TooBig"}), "refuses a request for 2 places"),
        ((200, {"code": "Ok", "durations": TABLE["durations"]}), "lacks distances or durations"),
        ((200, TABLE | {"distances": [["x"]]}), "rows of numbers"),
    ],
)
def test_a_wrong_answer_is_refused_and_not_kept(reply, said):
    with osrm.stand_in(lambda request: reply) as url, pytest.raises(cvrp.InputError, match=said):
        cvrp.read(TWO, capacity=9, roads=url)
    assert not Path("cache/roads").exists()


def test_a_silent_or_absent_server_ends_in_an_error(monkeypatch):
    monkeypatch.setattr(server, "TIME_OUTS", (1, 0.05))
    released = threading.Event()
    with osrm.stand_in(lambda request: (released.wait(30), b"")) as url:
        with pytest.raises(cvrp.InputError, match="does not answer in time, after 4 tries"):
            cvrp.read(TWO, capacity=9, roads=url)
        released.set()
    with pytest.raises(cvrp.InputError, match="cannot be reached"):
        cvrp.read(TWO, capacity=9, roads=f"http://127.0.0.1:{free_port()}")


@pytest.mark.parametrize("url", ["127.0.0.1:1", "file:///x", "http://me:secret@127.0.0.1:1"])
def test_only_a_plain_web_address_is_taken(url):
    with pytest.raises(cvrp.InputError, match="must be the address of an OSRM server"):
        cvrp.read(TWO, capacity=9, roads=url)
