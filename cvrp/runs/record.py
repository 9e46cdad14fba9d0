"""``Record``: everything that is stored about one run."""

import math
import time
import uuid
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from importlib import metadata
from numbers import Real
from platform import python_version
from typing import Any, NamedTuple

import numpy as np

from cvrp.check.solution import Solution
from cvrp.errors import InputError
from cvrp.formats.results.notes import OTHER_FLEET, joined, notes_in_text, notes_of_stages
from cvrp.formats.results.table import FORMAT
from cvrp.instances.loading import Reference
from cvrp.notation.numbers import plain
from cvrp.registry import provider
from cvrp.runs.jobs import Job
from cvrp.runs.own_code import own_plugins, rule_identity, source_path

# In a gap, one unit of a run's aims counts as so many percent of cost.
AIM_PERCENT = 100


@dataclass(kw_only=True)
class Record:
    """A finished run as plain data. ``docs/reference/results.md`` describes the fields."""

    format: int = FORMAT
    key: str
    instance: str
    pipeline: str
    method: str
    configuration: str = ""
    origin: str = ""
    seed: int
    status: str = "failed"
    error: str = ""
    note: str = ""
    notes: dict[str, str] = field(default_factory=dict)
    cost: float | None = None
    vehicles: int | None = None
    unserved: int | None = None
    aims: dict[str, int] = field(default_factory=dict)
    time: float | None = None
    reported_time: float | None = None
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
    rule: str = ""
    sources: dict[str, str] = field(default_factory=dict)
    stages: list[dict[str, Any]] = field(default_factory=list)
    curve: list[tuple[float, float]] = field(default_factory=list)
    route_table: list[list[str]] = field(default_factory=list)
    left_out: list[list[str]] = field(default_factory=list)
    changes: list[list[str]] | None = None
    traceback: str = ""

    @property
    def succeeded(self) -> bool:
        return self.status in ("ok", "skipped")

    def score(self, solution: Solution, reference: Reference) -> None:
        """Set the cost, the vehicles and the gap, and add the notes on the gap and the stages."""
        self.cost, self.vehicles = plain(round(solution.cost, 9)), solution.vehicles
        if solution.feasible and (gap := reference.gap(solution.cost)) is not None:
            self.gap = round(gap, 6) + 0.0
            self.add_notes({OTHER_FLEET: reference.note(solution.vehicles)})
        self.unserved, self.aims = len(solution.unserved), aims_of(solution)
        self.add_notes(notes_of_stages(stage["records"] for stage in self.stages))

    def add_notes(self, notes: dict[str, str]) -> None:
        """Add a text for each kind. ``note`` has all of them as one line."""
        self.notes |= {kind: text for kind, text in notes.items() if text}
        self.note = joined(self.notes.values())


def aims_of(solution: Solution) -> dict[str, int]:
    """The counts that rank above the cost in this problem, the most important first."""
    instance = solution.instance
    aims = {
        "missed_priority": ("priorities" in instance.features, solution._missed_priority),
        "missed": (instance.unserved, solution._missed),
        "vehicles": (instance.minimize_vehicles, solution.vehicles),
    }
    return {name: count for name, (applies, count) in aims.items() if applies}


class RunResult(NamedTuple):
    """A record, and the texts of its solution and its table of stops, where it has them."""

    record: Record
    solution: str
    stops: str = ""


def record_from_json(fields: dict[str, Any]) -> Record:
    if fields.get("format", 0) > FORMAT:
        raise InputError("this record was written by a newer cvrp")
    earlier: dict[str, Any] = {"notes": notes_in_text(fields.get("note", ""))}
    return Record(**earlier | fields)


def new_record(job: Job) -> Record:
    """A record for a job, with the status ``failed`` until the run sets another."""
    method = job.method
    own = own_plugins(method.plugins, job.source.rules)
    installed = [p for p in method.plugins if p.given is None]
    return Record(
        key=job.key,
        instance=job.source.name,
        pipeline=method.pipeline,
        method=method.label,
        configuration=method.configuration,
        seed=job.seed,
        error=job.fault,
        started=time.time(),
        sha256=job.sha256,
        code=job.code,
        path=job.source.address,
        rule=rule_identity(method),
        sources={place: source_path(stage) for place, stage in own.items()},
        config=as_data(
            {"pipeline": method.pipeline, "instance": str(job.source), "seed": job.seed}
            | method.config
        ),
        versions=package_versions() | {str(p): provider(p.kind, p.name) for p in installed},
    )


@cache
def package_versions() -> dict[str, str]:
    packages = {name: metadata.version(name) for name in ("cvrp-lab", "numba", "numpy", "highspy")}
    return packages | {"python": python_version()}


def as_data(value: Any) -> Any:
    """Convert a value that a plugin recorded to one that JSON can hold."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): as_data(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_data(item) for item in value]
    if isinstance(value, int) and abs(value) >= 10**300:  # MLflow and JSON need it as a float.
        return f"{Decimal(value):.6e}"
    if value is None or isinstance(value, str | int):
        return value
    return float(value) if isinstance(value, Real) and math.isfinite(value) else str(value)
