"""Logging to MLflow's SQLite file without MLflow's client.

The client takes over a second to import, and seven transactions for each run. This module writes
the same rows, as ``tests/runs/tracking/test_sqlite_log.py`` checks. Where it cannot, as when the
file is locked or its tables have changed, it writes nothing and returns None. The client then does
the step, or says why it cannot.
"""

import math
import sqlite3
import sys
import time
import uuid
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from cvrp.runs.tracking.sqlite_store import connect, local_path

_RUN = """
INSERT INTO runs (
    run_uuid, name, status, start_time, end_time, artifact_uri, experiment_id,
    source_type, source_name, entry_point_name, user_id, source_version, lifecycle_stage
)
SELECT :id, :name, :status, :started, :ended,
    rtrim(artifact_location, '/') || '/' || :id || '/artifacts', experiment_id,
    'UNKNOWN', '', '', 'unknown', '', 'active'
FROM experiments WHERE experiment_id = :experiment AND lifecycle_stage = 'active'
"""
_EXPERIMENT = """
INSERT INTO experiments (name, artifact_location, lifecycle_stage, creation_time, last_update_time)
VALUES (:name, :artifacts, 'active', :now, :now)
"""
_OPEN_RUNS = "SELECT 1 FROM runs WHERE experiment_id = ? AND status = 'RUNNING'"


class Entry(NamedTuple):
    """A run as MLflow holds it. Times are in milliseconds.

    A metric is a name, a value and a step, and the steps of one name rise.
    """

    name: str
    status: str
    started: int
    ended: int
    tags: Mapping[str, str]
    params: Mapping[str, str]
    metrics: Sequence[tuple[str, float, int]]


def open_experiment(
    database: Path, name: str, artifacts: str, tags: Mapping[str, str]
) -> str | None:
    """The id of an experiment, which is created with ``artifacts`` and ``tags`` if it is new.

    It is also None if the experiment is deleted, has its artifacts on a server, or has open runs.
    """
    query = (
        "SELECT experiment_id, lifecycle_stage, artifact_location FROM experiments WHERE name = ?"
    )
    try:
        with closing(connect(database)) as store, store:
            if found := store.execute(query, [name]).fetchone():
                number, stage, location = found
                is_plain = stage == "active" and local_path(location)
                has_open_runs = store.execute(_OPEN_RUNS, [number]).fetchone()
                return str(number) if is_plain and not has_open_runs else None
            values = {"name": name, "artifacts": artifacts, "now": round(1000 * time.time())}
            number = store.execute(_EXPERIMENT, values).lastrowid
            store.executemany(
                "INSERT INTO experiment_tags (key, value, experiment_id) VALUES (?, ?, ?)",
                [(key, value, number) for key, value in tags.items()],
            )
            return str(number)
    except sqlite3.Error:
        return None


def add_run(database: Path, experiment_id: str, entry: Entry) -> tuple[str, str] | None:
    """Return the new run's id and the URI of its artifacts."""
    run_id = uuid.uuid4().hex
    values = entry._asdict() | {"id": run_id, "experiment": experiment_id}
    try:
        with closing(connect(database)) as store, store:
            if not store.execute(_RUN, values).rowcount:
                return None
            _add_fields(store, run_id, entry)
            query = "SELECT artifact_uri FROM runs WHERE run_uuid = ?"
            return run_id, store.execute(query, [run_id]).fetchone()[0]
    except sqlite3.Error:
        return None


def _add_fields(store: sqlite3.Connection, run_id: str, entry: Entry) -> None:
    texts = {"tags": {**entry.tags, "mlflow.runName": entry.name}, "params": entry.params}
    for table, own in texts.items():
        store.executemany(
            f"INSERT INTO {table} (key, value, run_uuid) VALUES (?, ?, ?)",
            [(key, value, run_id) for key, value in own.items()],
        )
    points = [
        (key, _finite(value), math.isnan(value), entry.started + step, step, run_id)
        for key, value, step in entry.metrics
    ]
    latest = {point[0]: point for point in points}
    for table, rows in (("metrics", points), ("latest_metrics", list(latest.values()))):
        store.executemany(
            f"INSERT INTO {table} (key, value, is_nan, timestamp, step, run_uuid) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            rows,
        )


def _finite(value: float) -> float:
    """MLflow stores NaN as 0, and an infinity as the float of the largest size."""
    return 0.0 if math.isnan(value) else max(-sys.float_info.max, min(value, sys.float_info.max))
