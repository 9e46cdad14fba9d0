"""Logging finished runs to MLflow, and what a remote store may get of the user's own data."""

import hashlib
import os
import platform
import shutil
import tempfile
import time
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import yaml

from cvrp.config.sweep import Destination
from cvrp.errors import InputError
from cvrp.formats.results.notes import OVERRUN
from cvrp.formats.results.table import FORMAT
from cvrp.instances.public.catalog import identify
from cvrp.runs.layout import artifacts_folder, mlflow_database
from cvrp.runs.record import Record, RunResult
from cvrp.runs.tracking.fields import run_metrics, run_params, safe_key
from cvrp.runs.tracking.mlflow_store import (
    EXPERIMENT_TAGS,
    brief,
    create_embedded_store,
    embedded_uri,
    open_client,
    without_password,
)
from cvrp.runs.tracking.sqlite_log import Entry, add_run, open_experiment
from cvrp.runs.tracking.sqlite_store import local_path, sqlite_file, update_stores

_ENDINGS = {"ok": "FINISHED", "skipped": "FINISHED", "interrupted": "KILLED"}
# All runs that one command logs share this tag.
_SWEEP = time.strftime("%Y-%m-%d %H:%M:%S")
# Finds runs of formats 1 to 3 on a server, which cannot rename a param. Beside those, new runs get
# that param too, because MLflow's plots fail if only some runs have it.
_OLD_NAME = "params.constructor LIKE '%'"
# The value of the tag ``withheld``.
WITHHELD = (
    "Stops, maps, messages and tracebacks stay in the output folder. "
    "tracking.send_data=true sends them."
)


class Tracker:
    """One MLflow experiment. A run is logged whole once it has ended, off the run's clock.

    Hold the output folder's lock: two processes that create one store race on its schema.
    """

    def __init__(self, destination: Destination) -> None:
        self.output = destination.output
        self.uri = destination.uri or embedded_uri(self.output)
        place = f"{platform.node()}:{self.output.resolve()}"
        self._folder = hashlib.sha256(os.fsencode(place)).hexdigest()[:16]
        # Whether both the runs and their artifacts are files on this machine.
        self._is_local = True
        self._has_old_name = False
        try:
            if destination.uri is None:
                create_embedded_store(self.output)
            update_stores(self.output, destination.uri)
            self.experiment_id = self._open_own(destination) or self._open(destination.experiment)
        except InputError:
            raise
        except Exception as error:
            raise InputError(
                f"cannot open MLflow at {without_password(self.uri)} ({brief(error)}). "
                "Check tracking.uri=, or run with tracking.enabled=false."
            ) from error

    @cached_property
    def _client(self) -> Any:
        return open_client(self.uri)

    def _open_own(self, destination: Destination) -> str | None:
        """The id of an experiment in the output folder's own store, if that needs no client."""
        if destination.uri is not None:
            return None
        database, artifacts = mlflow_database(self.output), artifacts_folder(self.output).as_uri()
        return open_experiment(database, destination.experiment, artifacts, EXPERIMENT_TAGS)

    def _open(self, name: str) -> str:
        """The id of an experiment in any store."""
        experiment, is_file = self._experiment(name), bool(sqlite_file(self.uri))
        number: str = experiment.experiment_id
        self._is_local = is_file and bool(local_path(experiment.artifact_location))
        self._has_old_name = not is_file and bool(
            self._client.search_runs([number], _OLD_NAME, max_results=1)
        )
        self._end_orphans(number)
        return number

    def _experiment(self, name: str) -> Any:
        experiment = self._client.get_experiment_by_name(name)
        if experiment is None:
            # A server chooses the place for artifacts; a database would choose ./mlruns.
            served = self.uri.startswith(("http", "databricks"))
            artifacts = None if served else artifacts_folder(self.output).as_uri()
            created = self._client.create_experiment(name, artifacts, EXPERIMENT_TAGS)
            return self._client.get_experiment(created)
        if experiment.lifecycle_stage != "active":
            raise InputError(
                f"the MLflow experiment '{name}' is deleted; restore it, "
                "or choose another with tracking.experiment="
            )
        return experiment

    def _end_orphans(self, experiment_id: str) -> None:
        """End the runs that a killed command left open. Those in the journal get finished later."""
        query = f"attributes.status = 'RUNNING' and tags.folder = '{self._folder}'"
        for run in self._client.search_runs([experiment_id], query):
            self._client.set_terminated(run.info.run_id, "KILLED")

    def log(self, run: RunResult, maybe_begun: bool, send_data: bool) -> str:
        """Log a run and return its id. One that was begun before is completed, not repeated."""
        withholds = not (send_data or self._is_local or is_public(run.record))
        run = without_data(run) if withholds else run
        entry = self._entry(run.record, withholds)
        database = sqlite_file(self.uri) if self._is_local and not maybe_begun else None
        if database and (added := add_run(database, self.experiment_id, entry)):
            # After a kill at this point the run is still in the journal, and is completed.
            run_id, artifacts = added
            self._write_artifacts(run, Path(str(local_path(artifacts))))
            return run_id
        return self._log_by_client(run, entry, maybe_begun)

    def _entry(self, record: Record, withholds: bool) -> Entry:
        params, started = run_params(record), round(record.started * 1000)
        if self._has_old_name:
            params["constructor"] = params[safe_key("constructor")]
        return Entry(
            f"{record.instance} · {record.pipeline} · seed {record.seed} · {record.method}"[:250],
            _ENDINGS.get(record.status, "FAILED"),
            started,
            started + round(1000 * (record.time or 0)),
            self._tags(record) | ({"withheld": WITHHELD} if withholds else {}),
            params,
            run_metrics(record),
        )

    def _log_by_client(self, run: RunResult, entry: Entry, maybe_begun: bool) -> str:
        client, tags, started = self._client, entry.tags, entry.started
        from mlflow.entities import Metric, Param, RunTag  # After the client has set it quiet.

        query = f"tags.attempt = '{run.record.attempt}'"
        begun = client.search_runs([self.experiment_id], query) if maybe_begun else []
        own = (
            begun[0] if begun else client.create_run(self.experiment_id, started, tags, entry.name)
        )
        run_id: str = own.info.run_id
        if "withheld" in own.data.tags and "withheld" not in tags:
            messages = [
                RunTag(key, tags[key]) for key in ("error", "note", "note_kinds") if key in tags
            ]
            client.log_batch(run_id, tags=messages)
            client.delete_tag(run_id, "withheld")
        if not (own.data.params and (own.data.metrics or run.record.time is None)):
            client.log_batch(
                run_id,
                [Metric(key, value, started + ms, ms) for key, value, ms in entry.metrics],
                [Param(key, value) for key, value in entry.params.items()],
            )
        with tempfile.TemporaryDirectory(prefix=".upload-", dir=self.output) as folder:
            self._write_artifacts(run, Path(folder))
            client.log_artifacts(run_id, folder)
        client.set_terminated(run_id, entry.status, entry.ended)
        return run_id

    def _tags(self, record: Record) -> dict[str, str]:
        names = ("status", "error", "note", "key", "code", "configuration", "origin", "rule")
        tags = {name: getattr(record, name) for name in names}
        tags |= {"format": FORMAT, "instance_sha256": record.sha256, "sweep": _SWEEP}
        tags |= {
            "attempt": record.attempt,
            "folder": self._folder,
            "note_kinds": " ".join(record.notes),
        }
        tags |= {f"version.{safe_key(name)}": version for name, version in record.versions.items()}
        return {key: str(value)[:2000] for key, value in tags.items() if value != ""}

    def _write_artifacts(self, run: RunResult, folder: Path) -> None:
        record = run.record
        files = {
            "config.yaml": yaml.safe_dump(record.config, sort_keys=False, allow_unicode=True),
            "solution.sol": run.solution,
            "solution.txt": run.solution,  # The dashboard has no preview for a .sol file.
            "stops.csv": run.stops,
            "traceback.txt": record.traceback,
        }
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            if text:
                (folder / name).write_text(text, encoding="utf-8")
        for kind, path in record.pictures.items():
            with suppress(FileNotFoundError):
                shutil.copyfile(self.output / path, folder / (kind + Path(path).suffix))

    def log_summary(
        self, name: str, params: dict[str, Any], metrics: dict[str, float], file: Path
    ) -> None:
        """Log the outcome of a whole study as one more run."""
        tags = {"folder": self._folder}
        run = self._client.create_run(self.experiment_id, tags=tags, run_name=name)
        from mlflow.entities import Metric, Param  # After the client has set it quiet.

        self._client.log_batch(
            run.info.run_id,
            [Metric(key, value, run.info.start_time, 0) for key, value in metrics.items()],
            [Param(safe_key(key), str(value)) for key, value in params.items()],
        )
        self._client.log_artifact(run.info.run_id, file)
        self._client.set_terminated(run.info.run_id)


def is_public(record: Record) -> bool:
    """Whether a run's instance is built in or in the catalog. An unreadable file is neither."""
    return bool(record.sha256) and (not record.path or identify(record.sha256) is not None)


def without_data(run: RunResult) -> RunResult:
    """A copy with only settings, scores, and routes as numbers.

    Any message or traceback may quote a cell, and any picture shows the customers' places.
    """
    record = replace(run.record, error="", notes={}, traceback="", pictures={})
    # ``compare`` counts the runs with this note, which holds nothing but two times.
    record.add_notes({OVERRUN: run.record.notes.get(OVERRUN, "")})
    return RunResult(record, run.solution)
