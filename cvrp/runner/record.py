"""Doing one job, and all that is kept of it."""

import math
import time
import traceback
import uuid
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from importlib import metadata
from numbers import Real
from platform import python_version
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.files.results_table import FORMAT
from cvrp.files.solution_file import format_solution
from cvrp.files.tables.stops import format_stops
from cvrp.model.arrays import plain
from cvrp.model.solution import Solution
from cvrp.pipeline.execute import execute
from cvrp.pipeline.registry import provider
from cvrp.runner.jobs import Job, load_again
from cvrp.runner.memory import peak_megabytes, reset_peak


@dataclass(kw_only=True)
class Record:
    """A finished run as plain data. ``docs/results.md`` describes the fields."""

    format: int = FORMAT
    key: str
    instance: str
    pipeline: str
    method: str
    seed: int
    status: str = "failed"
    error: str = ""
    note: str = ""
    cost: float | None = None
    vehicles: int | None = None
    time: float | None = None
    gap: float | None = None
    lower_bound: float | None = None
    peak_memory_mb: float | None = None
    best_known: float | None = None
    customers: int | None = None
    solution: str = ""
    stops: str = ""
    run_id: str = ""
    attempt: str = field(default_factory=lambda: uuid.uuid4().hex)
    tracked: dict[str, str] = field(default_factory=dict)
    code: str
    started: float
    sha256: str
    path: str = ""
    pictures: dict[str, str] = field(default_factory=dict)
    config: dict[str, Any]
    versions: dict[str, str]
    stages: list[dict[str, Any]] = field(default_factory=list)
    curve: list[tuple[float, float]] = field(default_factory=list)
    traceback: str = ""

    @property
    def succeeded(self) -> bool:
        return self.status in ("ok", "skipped")


class Finished(NamedTuple):
    """A record, and the texts of its solution and its table of stops, where it has them."""

    record: Record
    solution: str
    stops: str = ""


def record_from_json(fields: dict[str, Any]) -> Record:
    if fields.get("format", 0) > FORMAT:
        raise InputError("this record was written by a newer cvrp")
    return Record(**fields)


def new_record(job: Job) -> Record:
    """The record of a job that has failed, until it is told otherwise."""
    method = job.method
    return Record(
        key=job.key,
        instance=job.source.name,
        pipeline=method.pipeline,
        method=method.label,
        seed=job.seed,
        error=job.fault,
        started=time.time(),
        sha256=job.sha256,
        code=job.code,
        path=str(job.source.path.absolute()) if job.source.path else "",
        config=_as_data(
            {"pipeline": method.pipeline, "instance": str(job.source), "seed": job.seed}
            | method.config
        ),
        versions=_versions() | {str(s): provider(s.kind, s.name) for s in method.stages},
    )


def run_job(
    job: Job,
    on_best: Callable[[Solution], None] | None = None,
    on_stage: Callable[[str, bool], None] | None = None,
) -> Finished:
    """Do a job in this process. The callbacks are those of ``execute``."""
    record, method = new_record(job), job.method
    if job.fault:
        return Finished(record, "")
    reset_peak()
    try:
        instance, reference = load_again(job.source, method.reading, job.sha256)
    except InputError as error:
        record.error = str(error)
        return Finished(record, "")
    result = execute(instance, method, job.seed, on_best, on_stage)
    record.status, record.error = result.status, " ".join(result.error.split())[:2000]
    record.customers, record.best_known = instance.num_customers, reference.best_known
    record.stages = [_as_data(stage._asdict()) for stage in result.stages]
    record.curve = [(round(seconds, 6), plain(cost)) for seconds, cost in result.curve]
    if result.exception is not None:
        record.traceback = "".join(traceback.format_exception(result.exception))
    if result.status != "skipped":
        record.time, record.peak_memory_mb = round(result.time, 6), peak_megabytes()
    if result.lower_bound is not None:
        record.lower_bound = plain(round(result.lower_bound, 9))
    if (best := result.solution) is None:
        return Finished(record, "")
    record.cost, record.vehicles = plain(round(best.cost, 9)), best.vehicles
    notes = [method.budget.overrun(instance.num_customers, result.time)]
    if best.feasible and (gap := reference.gap(best.cost)) is not None:
        record.gap = round(gap, 6) + 0.0
        notes.insert(0, reference.note(best.vehicles))
    record.note = "; ".join(filter(None, notes))
    return Finished(record, format_solution(best), format_stops(best))


@cache
def _versions() -> dict[str, str]:
    packages = {name: metadata.version(name) for name in ("cvrp-lab", "numba", "numpy", "highspy")}
    return packages | {"python": python_version()}


def _as_data(value: Any) -> Any:
    """Whatever a plugin recorded, in a form that JSON holds."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): _as_data(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_data(item) for item in value]
    if value is None or isinstance(value, str | int):
        return value
    return float(value) if isinstance(value, Real) and math.isfinite(value) else str(value)
