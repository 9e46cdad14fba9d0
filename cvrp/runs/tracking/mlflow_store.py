"""Where MLflow keeps runs, and opening that store quietly."""

import hashlib
import json
import logging
import os
import re
import sqlite3
import uuid
import zlib
from contextlib import closing, suppress
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import quote

from cvrp.cache import cache_folder
from cvrp.config.sweep import Destination
from cvrp.formats.text import write_whole
from cvrp.runs.layout import mlflow_database
from cvrp.runs.tracking.sqlite_store import output_folder_of, update_stores

# The user's own settings win over all of these but the first.
_QUIET = {
    "MLFLOW_DISABLE_AGENT_HINT": "1",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "1",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
    "MLFLOW_LOGGING_LEVEL": "ERROR",
    # MLflow's defaults wait for minutes on a server that is down.
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "2",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "30",
}

# The columns of the dashboard's table of runs.
COLUMNS = [
    *(f"metrics.`{name}`" for name in ("cost", "gap", "time", "vehicles")),
    *(f"params.`{name}`" for name in ("instance", "method", "seed")),
    "tags.`sweep`",
]
EXPERIMENT_TAGS = {
    # For a server that `cvrp ui` does not run: a saved view with these columns.
    "mlflow.sharedViewState.cvrp": json.dumps({"selectedColumns": COLUMNS}),
    # The dashboard then opens on runs, and not on its pages for LLM traces.
    "mlflow.experimentKind": "custom_model_development",
}


def mlflow_environment() -> dict[str, str]:
    """This process's environment, with MLflow's telemetry and chatter turned off."""
    return _QUIET | dict(os.environ) | {"MLFLOW_DISABLE_TELEMETRY": "true"}


def embedded_uri(output: Path, name: str | None = None) -> str:
    """The URI of an output folder's MLflow store, or of the named SQLite file in it."""
    path = output / name if name else mlflow_database(output)
    return "sqlite:///" + quote(path.absolute().as_posix(), safe="/:")


def create_embedded_store(output: Path) -> None:
    """Give an output folder an empty store, unless it has one. ``update_stores`` sets its paths.

    MLflow takes seconds to build its schema, so the cache keeps an empty store for each version.
    """
    if mlflow_database(output).exists():
        return
    kept = cache_folder() / "mlflow" / f"empty-{metadata.version('mlflow')}.zlib"
    try:
        empty = zlib.decompress(kept.read_bytes())  # Its checksum reveals a damaged file.
    except (OSError, zlib.error):
        empty = _build_empty_store(output)
        with suppress(OSError):
            write_whole(kept, zlib.compress(empty))
    write_whole(mlflow_database(output), empty)


def _build_empty_store(output: Path) -> bytes:
    """Build the schema aside, as a kill in the middle of that would spoil the store for good."""
    draft = output / f".mlflow-{uuid.uuid4().hex}.db"
    try:
        open_client(embedded_uri(output, draft.name))
        with closing(sqlite3.connect(draft, isolation_level=None)) as store:
            # MLflow's default experiment names the current folder, which other stores must not.
            store.execute("UPDATE experiments SET artifact_location = 'file:///'")
            store.execute("VACUUM")
        return draft.read_bytes()
    finally:
        with suppress(OSError):
            draft.unlink()


def without_password(text: str) -> str:
    """Hide the password of every URI in a text."""
    text = re.sub(r"(://[^/:\s]*):\S*@", r"\1:***@", text)
    return re.sub(r"(?i)([?&;](?:password|pwd)=)[^&;\s]*", r"\1***", text)


def open_client(uri: str) -> Any:
    """An ``MlflowClient``. This imports MLflow, which takes seconds."""
    if (output := output_folder_of(uri)) is not None:
        update_stores(output)
    os.environ.update(mlflow_environment())
    from mlflow import MlflowClient

    for name in ("mlflow", "alembic", "urllib3"):
        logging.getLogger(name).setLevel(logging.ERROR)
    return MlflowClient(tracking_uri=uri)


def brief(error: BaseException) -> str:
    """The start of an error's message, on one line and without passwords."""
    text = without_password(" ".join(str(error).split()))
    return "no connection" if "Max retries exceeded" in text else text[:200]


def store_name(destination: Destination, send_data: bool) -> str:
    """Tells one store and experiment from another, and gives away no password.

    ``send_data`` changes the name, so that a run that was logged without its data is completed.
    """
    place = (without_password(destination.uri or "embedded"), destination.experiment)
    return hashlib.sha256(repr(place).encode()).hexdigest()[:12] + "+data" * send_data
