"""Updating MLflow's absolute paths to artifacts after an output folder is moved or copied.

MLflow's client cannot change these paths and takes seconds to import, so this uses SQLite itself.
"""

import os
import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import unquote, urlsplit

from cvrp.runner.layout import artifacts_folder, mlflow_database

_LOCK_WAIT_SECONDS = 1


def relocate_artifacts(output: Path, uri: str | None = None) -> None:
    """Point the folder's own store, and a SQLite store at ``uri``, to the artifacts in it.

    A store that is read-only, locked or damaged is left for a later command.
    """
    _relocate(mlflow_database(output), artifacts_folder(output), is_own=True)
    if (other := _sqlite_file(uri or "")) is not None:
        _relocate(other, artifacts_folder(output), is_own=False)


def output_folder_of(uri: str) -> Path | None:
    """The output folder whose own store a URI names, if it does."""
    database = _sqlite_file(uri)
    if database is None or database != mlflow_database(database.parent):
        return None
    runs = artifacts_folder(database.parent).glob("[0-9a-f]" * 32)
    with suppress(OSError):
        return database.parent if any(runs) else None
    return None


def _sqlite_file(uri: str) -> Path | None:
    scheme, _, rest = uri.partition(":///")
    return Path(unquote(rest.partition("?")[0])) if scheme.split("+")[0] == "sqlite" else None


def _relocate(database: Path, artifacts: Path, is_own: bool) -> None:
    address = f"{database.absolute().as_uri()}?mode=rw"  # This mode creates no file.
    with (
        suppress(sqlite3.Error),
        closing(sqlite3.connect(address, _LOCK_WAIT_SECONDS, uri=True)) as store,
        store,
    ):
        _update_paths(store, artifacts, is_own)


def _update_paths(store: sqlite3.Connection, artifacts: Path, is_own: bool) -> None:
    """Rewrite a store's artifact paths so that they point to the folder ``artifacts``.

    An output folder's own store is always updated, even in a copy. Another store is updated only if
    its old paths no longer exist.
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
        if old == root or _local_path(old) is None:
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


def _local_path(location: str | None) -> str | None:
    """The path that an artifact location names, or None if it is on a server."""
    from urllib.request import url2pathname

    parts = urlsplit(location or "")
    return url2pathname(parts.path) if location and parts.scheme in ("", "file") else None


def _is_gone(location: str | None) -> bool:
    return (path := _local_path(location)) is not None and not os.path.exists(path)
