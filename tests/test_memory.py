"""An input that does not fit in memory is refused before the memory is taken."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import cvrp
from cvrp import memory
from tests import osrm


def write_orders(count):
    rows = (f"{45 + k / 1e5},11,{min(k, 1)}\n" for k in range(count))
    Path("day.csv").write_text("lat,lon,demand\n" + "".join(rows))


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_20000_orders_under_ulimit_are_refused_before_any_request():
    write_orders(20_000)
    asked = []
    with osrm.stand_in(asked.append) as url:
        words = [sys.executable, "-m", "cvrp", "instance=day.csv", "capacity=9", f"roads={url}"]
        limited = ["sh", "-c", 'ulimit -v 6000000 && exec "$@"', "sh", *words]
        ended = subprocess.run(limited, capture_output=True, text=True)
    assert (ended.returncode, asked, "Traceback" in ended.stderr) == (2, [], False)
    assert "20,000 places need about" in ended.stderr


@pytest.mark.parametrize(
    "source",
    [{"distances": "km.csv"}, {"durations": np.zeros((1, 1))}, {"distances": "reply.json"}],
)
def test_a_matrix_that_does_not_fit_is_refused_before_it_is_parsed(source, monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 30e6)
    write_orders(2000)
    Path("km.csv").write_text("0,1\n1,0")
    Path("reply.json").write_text('{"durations": []}')
    with pytest.raises(cvrp.InputError, match=r"2,000 places need .* only 0\.03 GB are available"):
        cvrp.read("day.csv", capacity=9, **source)


def test_a_file_that_does_not_fit_is_refused_unread(monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 30e6)
    with Path("large.vrp").open("wb") as file:
        file.truncate(25_000_000)
    with pytest.raises(cvrp.InputError, match=r"reading \S*large\.vrp needs about"):
        cvrp.read("large.vrp")


@pytest.mark.parametrize(
    ("line", "folder", "limit", "usage", "cache"),
    [
        ("0::/job/step", "", "max", "current", "inactive_file"),
        ("4:memory:/job/step", "memory", "limit_in_bytes", "usage_in_bytes", "total_inactive_file"),
    ],
)
def test_the_limit_of_a_control_group_above_counts(line, folder, limit, usage, cache, monkeypatch):
    monkeypatch.setattr(memory, "_OWN_GROUPS", Path("own"))
    monkeypatch.setattr(memory, "_GROUPS", Path("groups"))
    Path("own").write_text(f"1:cpu:/\n{line}\n")
    for group, most in (("job", 9000), ("job/step", "max")):
        (own := Path("groups", folder, group)).mkdir(parents=True)
        (own / f"memory.{limit}").write_text(f"{most}\n")
        (own / f"memory.{usage}").write_text("5000\n")
        (own / "memory.stat").write_text(f"anon 1\n{cache} 300\n")
    assert memory.available_bytes() == 9000 - 5000 + 300


def test_a_matrix_of_a_vrplib_file_or_an_array_that_does_not_fit_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 30e6)
    Path("it.vrp").write_text("DIMENSION: 2000\nEDGE_WEIGHT_SECTION\n0\nDEMAND_SECTION\n1 0\n")
    with pytest.raises(cvrp.InputError, match="2,000 places need"):
        cvrp.read("it.vrp")
    with pytest.raises(cvrp.InputError, match="copying the matrices needs"):
        cvrp.Instance.from_matrix(np.broadcast_to(1.0, (2000, 2000)), np.zeros(2000), 1)
