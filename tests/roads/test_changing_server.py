"""A stand-in whose map changes, which goes away, or which limits its requests."""

import os
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from urllib3.util import retry

import cvrp
from cvrp.instances.loading import load
from cvrp.instances.reading import Reading
from cvrp.instances.sources import Source
from tests import osrm


def street(count):
    """Shops from south to north, 0.001 degrees apart. That is 100 m on the stand-in's map."""
    names = [f"Shop {k}" for k in range(count)]
    lat = 45 + np.arange(count) / 1000
    return pd.DataFrame({"name": names, "lat": lat, "lon": 11.0, "demand": np.sign(range(count))})


def kilometres(count):
    return abs(np.arange(count) - np.arange(count)[:, None]) / 10


def read(count, url):
    return cvrp.read(street(count), capacity=999, roads=url)


class Map:
    """Answers by ``osrm.grid_reply``, unless ``fault`` gives something other than False."""

    def __init__(self, fault=lambda request: False):
        self.metres, self.fault, self.requests = 100_000, fault, 0

    def __call__(self, request):
        self.requests += 1
        reply = self.fault(request)
        return (200, osrm.grid_reply(request, self.metres)) if reply is False else reply


def test_kept_answers_cost_one_request_and_are_replaced_when_the_map_changes():
    with osrm.stand_in(roads := Map()) as url:
        read(150, url)
        assert np.allclose(read(150, url).matrix, kilometres(150))
        assert roads.requests == 4 + 1
        roads.metres *= 2
        assert np.allclose(read(150, url).matrix, 2 * kilometres(150))


def test_a_change_in_any_one_block_is_noticed():
    def detour(request):
        return roads.requests == 3 and (200, osrm.grid_reply(request, 150_000))

    with osrm.stand_in(roads := Map(detour)) as url:
        assert not np.allclose(read(150, url).matrix, kilometres(150))
        assert np.allclose(read(150, url).matrix, kilometres(150))


def test_without_the_server_the_age_of_kept_answers_is_told():
    with osrm.stand_in(Map()) as url:
        read(3, url)
    for path in Path("cache/roads").iterdir():
        os.utime(path, (time.time() - 40.5 * 86400,) * 2)
    with pytest.warns(UserWarning, match="kept answers of .*, 40 days old, .* cannot be reached"):
        assert np.allclose(read(3, url).matrix, kilometres(3))


def test_a_stored_run_s_instance_is_read_without_a_request():
    street(3).to_csv("day.csv", index=False)
    with osrm.stand_in(roads := Map()) as url:
        read(3, url)
        instance, _ = load(Source("day", Path("day.csv")), Reading(capacity=9, roads=url), True)
    assert (roads.requests, instance.distance(0, 2)) == (1, pytest.approx(0.2))


def test_a_zero_between_distant_places_is_refused_and_not_kept():
    with osrm.stand_in(roads := Map()) as url:
        roads.metres = 0
        with pytest.raises(
            cvrp.InputError, match=r"'Shop 0' .* to 'Shop 9' .* is 0, but .* 1\.0 km"
        ):
            read(12, url)
    assert not any(Path("cache/roads").iterdir())


def test_a_kept_zero_between_distant_places_is_not_used_without_the_server():
    with osrm.stand_in(Map()) as url:
        read(12, url)
    (path,) = Path("cache/roads").iterdir()
    np.savez(path, distances=np.zeros((12, 12)), durations=np.zeros((12, 12)), moved=np.zeros(12))
    with pytest.raises(cvrp.InputError, match="cannot be reached"):
        read(12, url)


def test_a_place_is_moved_to_the_same_road_in_every_block():
    """As in OSRM, the last shop stays on its island only in a request without the mainland."""

    def island(request):
        reply, on_island = osrm.grid_reply(request), osrm.asked_places(request)[:, 0] > 45.0995
        for source, is_on in zip(reply["sources"], on_island, strict=False):
            source["distance"] = 8800 * int(is_on and not on_island.all())
        alone.append(on_island.all())
        return 200, reply

    alone = []
    with osrm.stand_in(island) as url, pytest.raises(cvrp.InputError, match=r"'Shop 100' .* 8\.8"):
        read(101, url)
    assert not any(alone)


def test_the_order_without_a_road_is_named():
    def no_road(request):
        is_asked = (osrm.asked_places(request)[:, 0] == 45.123).any()
        return bool(is_asked) and (400, {"code": "NoSegment", "message": "No matching segment"})

    said = r"no road near 'Shop 123' \(line 125\) at 45\.123,11"
    with osrm.stand_in(Map(no_road)) as url, pytest.raises(cvrp.InputError, match=said):
        read(150, url)


@pytest.mark.parametrize("refusal", [None, (400, b"<html>"), (414, b""), (431, b"")])
def test_a_request_that_is_too_long_is_made_in_parts(refusal):
    with osrm.stand_in(Map(lambda request: len(request.path) > 600 and refusal)) as url:
        instance = read(40, url)
        cvrp.solve(instance, "nearest_neighbor").save("plan.geojson")  # No warning of its streets.
    assert np.allclose(instance.matrix, kilometres(40))


def test_the_streets_are_asked_for_again_on_a_new_map():
    with osrm.stand_in(roads := Map()) as url:
        counts = []
        for roads.metres in (100_000, 100_000, 200_000):
            result, before = cvrp.solve(read(3, url), "nearest_neighbor"), roads.requests
            result.save("plan.geojson")
            counts.append(roads.requests - before)
    assert counts == [1, 0, 1]


@pytest.mark.parametrize(("header", "pauses"), [("7", [7]), ("soon", [])])
def test_retry_after_is_waited_for(header, pauses, monkeypatch):
    waited = []
    monkeypatch.setattr(retry, "time", SimpleNamespace(sleep=waited.append, time=time.time))
    roads = Map(lambda request: roads.requests == 1 and (429, b"", ("Retry-After", header)))
    with osrm.stand_in(roads) as url:
        assert np.allclose(read(3, url).matrix, kilometres(3))
    assert waited == pauses


def test_a_long_retry_after_ends_the_run_without_another_request():
    roads = Map(lambda request: (503, b"", ("Retry-After", "3600")))
    with osrm.stand_in(roads) as url, pytest.raises(cvrp.InputError, match="pause of 60 minutes"):
        read(3, url)
    assert roads.requests == 1
