"""Bringing MLflow's SQLite files up to date before they are used.

MLflow's client can change neither paths nor names, and takes seconds to import, so this uses
SQLite itself.
"""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import unquote

from cvrp.runs.layout import artifacts_folder, mlflow_database
from cvrp.runs.tracking.migration import migrate_runs
from cvrp.runs.tracking.relocation import relocate_artifacts

_LOCK_WAIT_SECONDS = 1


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


def _update(database: Path, artifacts: Path, is_own: bool) -> None:
    address = f"{database.absolute().as_uri()}?mode=rw"  # This mode creates no file.
    with (
        suppress(sqlite3.Error),
        closing(sqlite3.connect(address, _LOCK_WAIT_SECONDS, uri=True)) as store,
        store,
    ):
        relocate_artifacts(store, artifacts, is_own)
        migrate_runs(store)
