"""Bringing MLflow's SQLite files up to date before they are used.

MLflow's client can change neither paths nor names, and takes seconds to import, so this uses
SQLite itself.
"""

import os
import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import unquote, urlsplit

from cvrp.runs.layout import artifacts_folder, mlflow_database
from cvrp.runs.tracking.fields import CURVE, INFEASIBLE_COST, safe_key

_LOCK_WAIT_SECONDS = 1
# The tags tell cvrp's runs from others in the same store.
_OLD_RUNS = """
SELECT run_uuid FROM tags WHERE key = 'format' AND value IN ('1', '2', '3')
AND run_uuid IN (SELECT run_uuid FROM tags WHERE key = 'attempt')
"""
_INFEASIBLE_COSTS = f"""
key = 'cost' AND NOT is_nan AND run_uuid IN ({_OLD_RUNS})
AND run_uuid IN (SELECT run_uuid FROM tags WHERE key = 'status' AND value != 'ok')
AND run_uuid NOT IN (SELECT run_uuid FROM latest_metrics WHERE key = '{CURVE}')
"""


def update_stores(output: Path, uri: str | None = None) -> None:
    """Update the paths and the format of the folder's own store, and of a SQLite store at ``uri``.

    A store that is read-only, locked or damaged is left for a later command.
    """
    _update(mlflow_database(output), artifacts_folder(output), is_own=True)
    if (other := sqlite_file(uri or "")) is not None:
        _update(other, artifacts_folder(output), is_own=False)


def output_folder_of(uri: str) -> Path | None:
    """The output folder whose own store a URI names, if it does."""
    database = sqlite_file(uri)
    if database is None or database != mlflow_database(database.parent):
        return None
    runs = artifacts_folder(database.parent).glob("[0-9a-f]" * 32)
    with suppress(OSError):
        return database.parent if any(runs) else None
    return None


def sqlite_file(uri: str) -> Path | None:
    """The file that a URI names, or None if it is no SQLite URI."""
    scheme, _, rest = uri.partition(":///")
    return Path(unquote(rest.partition("?")[0])) if scheme.split("+")[0] == "sqlite" else None


def connect(database: Path) -> sqlite3.Connection:
    """Open a store that exists. Its statements wait only briefly for another command's lock."""
    return sqlite3.connect(f"{database.absolute().as_uri()}?mode=rw", _LOCK_WAIT_SECONDS, uri=True)


def _update(database: Path, artifacts: Path, is_own: bool) -> None:
    with suppress(sqlite3.Error), closing(connect(database)) as store, store:
        relocate_artifacts(store, artifacts, is_own)
        migrate_runs(store)


def relocate_artifacts(store: sqlite3.Connection, artifacts: Path, is_own: bool) -> None:
    """Rewrite a store's artifact paths so that they point to the folder ``artifacts``.

    MLflow's paths are absolute, and an output folder may be moved or copied. Its own store is
    always updated, even in a copy. Another store is updated only if its old paths no longer exist.
    """
    root = artifacts.as_uri()
    has_runs_here: dict[int, bool] = {}
    runs = store.execute("SELECT run_uuid, experiment_id, artifact_uri FROM runs").fetchall()
    for run_id, experiment_id, old in runs:
        new = f"{root}/{run_id}/artifacts"
        moved = old != new and os.path.isdir(artifacts / run_id) and (is_own or _is_gone(old))
        if moved:
            store.execute("UPDATE runs SET artifact_uri = ? WHERE run_uuid = ?", (new, run_id))
        has_runs_here[experiment_id] = has_runs_here.get(experiment_id) or moved or old == new

    experiments = store.execute("SELECT experiment_id, artifact_location FROM experiments")
    for experiment_id, old in experiments.fetchall():
        if old == root or local_path(old) is None:
            continue
        if is_own:
            # An experiment without runs belongs here, and so does one whose artifacts were deleted.
            deleted = old.endswith(f"/{artifacts.name}") and _is_gone(old)
            moved = has_runs_here.get(experiment_id, True) or deleted
        else:
            moved = has_runs_here.get(experiment_id, False) and _is_gone(old)
        if moved:
            update = "UPDATE experiments SET artifact_location = ? WHERE experiment_id = ?"
            store.execute(update, (root, experiment_id))


def local_path(location: str | None) -> str | None:
    """The path that an artifact location names, or None if it is on a server."""
    from urllib.request import url2pathname

    parts = urlsplit(location or "")
    return url2pathname(parts.path) if location and parts.scheme in ("", "file") else None


def _is_gone(location: str | None) -> bool:
    return (path := local_path(location)) is not None and not os.path.exists(path)


def migrate_runs(store: sqlite3.Connection) -> None:
    """Change the runs of formats 1 to 3 into those of format 4.

    This renames the param ``constructor``, and moves the costs of infeasible solutions aside.
    """
    if store.execute(_OLD_RUNS).fetchone() is None:
        return  # Any write would wait for other commands.
    store.execute(
        f"UPDATE OR REPLACE params SET key = '{safe_key('constructor')}' "
        f"WHERE key = 'constructor' AND run_uuid IN ({_OLD_RUNS})"
    )
    for table in ("metrics", "latest_metrics"):
        others = "value, timestamp, step, is_nan, run_uuid"
        store.execute(
            f"INSERT INTO {table} (key, {others}) "
            f"SELECT '{INFEASIBLE_COST}', {others} FROM {table} WHERE {_INFEASIBLE_COSTS}"
        )
        # This is how MLflow stores NaN.
        store.execute(f"UPDATE {table} SET value = 0, is_nan = 1 WHERE {_INFEASIBLE_COSTS}")
    store.execute(f"UPDATE tags SET value = '4' WHERE key = 'format' AND run_uuid IN ({_OLD_RUNS})")
