"""Updating MLflow's absolute paths to artifacts after an output folder is moved or copied."""

import os
import sqlite3
from pathlib import Path
from urllib.parse import urlsplit


def relocate_artifacts(store: sqlite3.Connection, artifacts: Path, is_own: bool) -> None:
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
