"""MLflow's own client is the reference for what is written to its SQLite file without it."""

import math
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from cvrp.config.sweep import Destination
from cvrp.runs.record import Record, RunResult
from cvrp.runs.tracking import tracker
from cvrp.runs.tracking.mlflow_store import create_embedded_store, embedded_uri, open_client

SHARED = {"key": "k", "instance": "é", "pipeline": "p", "method": "m", "seed": 1, "code": "c"}
SHARED |= {"started": 1e9, "sha256": "s", "config": {"seed": 1}, "versions": {}, "attempt": "a"}
SOLVED = Record(**SHARED, status="ok", cost=5, time=0.5, curve=[(0.1, 9), (0.3, 5)])
INFEASIBLE = Record(**SHARED, status="infeasible", cost=4, lower_bound=math.inf, error="full")


def logged(output, record):
    Path(output).mkdir(exist_ok=True)
    own = tracker.Tracker(Destination(Path(output), True, None, "study"))
    return own.log(RunResult(record, "Route #1: 1\n"), maybe_begun=False, send_data=False)


def content(output, run_id):
    """Every row of every table and every artifact, without ids, paths and the present time."""
    with closing(sqlite3.connect(f"{output}/mlflow.db")) as store:
        store.execute("UPDATE experiments SET creation_time = 0, last_update_time = 0")
        store.execute("DELETE FROM tags WHERE key = 'folder'")
        rows = [row for row in store.iterdump() if row.startswith("INSERT")]
    files = sorted(path for path in Path(output, "artifacts").rglob("*") if path.is_file())
    lines = [*rows, *(f"{path.absolute()} {path.read_text()}" for path in files)]
    return sorted(re.sub(f"{run_id}|/{output}/", "", line) for line in lines)


@pytest.mark.parametrize("record", [SOLVED, INFEASIBLE], ids=["solved", "infeasible"])
def test_the_store_is_the_same_as_if_the_client_had_written_it(monkeypatch, record):
    with monkeypatch.context() as patch:
        patch.setattr(tracker, "open_client", pytest.fail)
        direct = content("direct", logged("direct", record))
    for name in ("open_experiment", "add_run"):
        monkeypatch.setattr(tracker, name, lambda *_: None)
    assert direct == content("client", logged("client", record))


def test_the_client_logs_a_run_that_the_tables_refuse_halfway():
    Path("runs").mkdir()
    create_embedded_store(Path("runs"))
    with closing(sqlite3.connect("runs/mlflow.db")) as store:
        store.execute(  # The client adds params only to a run that is still open.
            "CREATE TRIGGER refuse BEFORE INSERT ON params "
            "WHEN (SELECT status FROM runs WHERE run_uuid = NEW.run_uuid) != 'RUNNING' "
            "BEGIN SELECT RAISE(ABORT, 'refused'); END"
        )
    run_id = logged("runs", SOLVED)
    (run,) = open_client(embedded_uri(Path("runs"))).search_runs(["1"])
    assert (run.info.run_id, run.data.params["seed"], run.data.metrics["cost"]) == (run_id, "1", 5)
