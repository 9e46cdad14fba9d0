"""Runs on tables with closed roads."""

import json
from pathlib import Path

import pytest

import cvrp

QUICK = ("budget.iterations=2000", "tracking.enabled=false", "plot=false")


def result():
    (row,) = cvrp.load_results("runs").itertuples()
    return row


@pytest.mark.parametrize(
    ("keys", "status", "cost"),
    [
        ("capacity=8 distances={}.km.csv", "infeasible", None),
        ("capacity=8 distances={}.km.csv unserved=allow", "ok", 22),
        ("capacity=20 distances={}.open-km.csv durations={}.minutes.csv", "ok", 23),
    ],
)
def test_no_plan_over_a_closed_road_is_ok(cli, shared, keys, status, cost):
    stem = str(shared / "days" / "closed-roads")
    cli(f"instance={stem}.csv", *(key.replace("{}", stem) for key in keys.split()), *QUICK)
    assert result().status == status
    assert cost in (None, result().cost)


def test_a_stored_run_that_is_ok_over_a_closed_road_is_run_again(cli):
    Path("day.csv").write_text("name,demand\nDepot,\nInn,1\nMill,1\n")
    Path("km.csv").write_text("0,5,6\n5,0,99999\n6,3,0\n")
    words = ("instance=day.csv", "distances=km.csv", "capacity=5", "pipeline=cw_parallel", *QUICK)
    cli(*words)
    assert "Reused 1 of 1" in cli(*words).out
    (record,) = Path("runs/records").glob("*.json")
    Path("runs", json.loads(record.read_text())["solution"]).write_text("Route #1: 1 2\n")
    assert "Reused" not in cli(*words).out
    assert (result().status, result().cost) == ("ok", 14)
