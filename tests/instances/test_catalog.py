import csv
import shutil
from pathlib import Path

import pytest

from cvrp import InputError
from cvrp.instances.loading import load
from cvrp.instances.public.catalog import identify, listings, named
from cvrp.instances.reading import Reading
from cvrp.instances.sources import find_source, find_sources
from tests.examples import RAYS


def test_the_catalog_holds_the_published_facts(shared):
    rows = []
    for name in ("catalog.csv", "catalog-variants.csv", "catalog-complete.csv"):
        with (shared / "data" / name).open() as file:
            rows += csv.DictReader(file)
    assert len(rows) == len(listings())
    for row in rows:
        ours = listings()[row["name"]]
        assert (ours.url, ours.sha256, ours.rounding) == (
            row["url"],
            row["sha256"],
            row["rounding"],
        )
        assert (ours.set_name, ours.customers) == (row["set"], int(row["customers"]))
        assert ours.stated == (row["checked"] == "stated")
        assert (ours.cost or 0) == float(row["best_known"] or 0)
        assert (ours.fleet or 0) == int(row["best_known_fleet"] or 0)


def test_an_instance_is_found_by_its_whole_name_its_set_or_its_hash():
    golden = named("Golden")
    assert [one.name for one in golden] == [f"Golden_{k}" for k in range(1, 21)]
    assert named("Golden_1") == [identify(golden[0].sha256)] == golden[:1]
    assert named("A034-02f")[0].url.endswith("/A034-02f.dat")
    assert [one.name for one in named("R201R0.5")] == ["R201R0.5"]
    assert named("Golden_") == named("") == named("url") == []
    assert identify(golden[0].sha256[:9]) is None


def test_a_best_known_follows_the_content_but_not_other_settings(shared):
    shutil.copy(shared / "data/A/A-n32-k5.vrp", "mine.vrp")
    source = find_source("mine.vrp")
    assert load(source, Reading())[1].best_known == 784
    assert load(source, Reading(max_vehicles="reference"))[0].max_vehicles == 5
    assert load(source, Reading(rounding="exact"))[1].best_known is None
    assert load(source, Reading(capacity=200))[1].best_known is None


def test_files_folders_globs_and_lists_are_found():
    Path("set").mkdir()
    for name in ("set/a.vrp", "set/b.vrp", "set/b.sol", "c, [é].vrp"):
        Path(name).write_text(RAYS)

    def names(value):
        return [source.name for source in find_sources(value)]

    assert names("set") == names("set/*") == ["a", "b"]
    assert names("c, [é].vrp,demo-n31,set/a.vrp") == ["c, [é]", "demo-n31", "a"]
    Path("demo").write_text(RAYS)
    assert names("demo") == ["demo"]


def test_a_mistyped_name_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'X-n101-k25'"):
        find_sources("X-n101-k26")
