"""Expanding a sweep into jobs, with every instance checked before any work starts."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path

from cvrp.config.sweep import Sweep
from cvrp.data.loading import Reference, Remarks, load, load_with_remarks
from cvrp.data.reading import Reading
from cvrp.data.sources import Source, distinct_name, find_sources
from cvrp.errors import InputError
from cvrp.model.instance import Instance
from cvrp.pipeline.budget import Budget
from cvrp.pipeline.method import Method
from cvrp.pipeline.referee import BadOutputError, Referee
from cvrp.runner.fingerprint import code_fingerprint


@dataclass(frozen=True)
class Job:
    """One run to be done. It holds no arrays, so it is cheap to send to another process."""

    source: Source
    method: Method
    seed: int
    sha256: str  # Empty if the file could not be read.
    fault: str = ""  # Why this run cannot start.
    customers: int = 0
    code: str = ""  # The fingerprint of its plugins' source.

    @property
    def hard_seconds(self) -> float:
        """When the run is killed, if it has not ended."""
        limit = self.method.budget.time_limit(self.customers)
        usual = 24 * 3600 if limit is None else 60 + 5 * limit + self.customers // 100
        return self.method.hard_seconds or usual

    @property
    def expected_seconds(self) -> float:
        """A guess. Under the default budget, a method with no improver is taken to be instant."""
        budget, stages = self.method.budget, self.method.stages
        if budget == Budget() and all(stage.kind != "improver" for stage in stages):
            return 0.1
        return budget.time_limit(self.customers) or 10

    @property
    def files(self) -> list[Path]:
        """The files that this job reads."""
        paths = () if self.fault else (self.source.path, self.method.reading.matrix_path)
        return [path for path in paths if path is not None]

    def carrying(self, contents: Mapping[Path, bytes]) -> "Job":
        """This job with its files inside, for a machine that may not have them."""
        carried = {path: contents[path] for path in self.files}
        return replace(self, source=replace(self.source, carried=carried))

    @cached_property
    def key(self) -> str:
        """A repeat has the same key and replaces the stored result, even after a plugin's edit."""
        # Unreadable files have no hash, so their paths keep them apart.
        content = self.sha256 or str(self.source)
        identity = (self.source.name, content, self.method.label, self.seed)
        return hashlib.sha256(repr(identity).encode()).hexdigest()[:20]


@dataclass
class Plan:
    """The jobs of a sweep, and what the user should know before they start."""

    jobs: list[Job] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    summaries: list[str] = field(default_factory=list)  # How each table was read.


@lru_cache(maxsize=1)
def load_again(source: Source, reading: Reading, sha256: str) -> tuple[Instance, Reference]:
    """Read a job's instance. Jobs of one instance follow each other, so one is remembered."""
    instance, reference = load(source, reading)
    if reference.sha256 != sha256:
        raise InputError(f"{source} changed while the sweep was running")
    return instance, reference


def plan_jobs(sweep: Sweep) -> Plan:
    """List the jobs instance by instance. A bad instance is an error only if all are bad."""
    find = cache(find_sources)
    wanted = [(arm, _without_matrix(find(arm.instance), arm.method)) for arm in sweep.arms]
    sources = list(dict.fromkeys(source for _, found in wanted for source in found))
    jobs: dict[str, Job] = {}
    warnings: list[str] = []
    remarks: list[Remarks] = []
    for source in sources:
        inspect = _Inspector(source)
        for arm in (arm for arm, found in wanted if source in found):
            sha256, fault, customers = inspect(arm.method)
            code = code_fingerprint(arm.method)
            for seed in arm.seeds:
                job = Job(source, arm.method, seed, sha256, fault, customers, code)
                first = jobs.setdefault(job.key, job).method
                if first.pipeline != arm.method.pipeline:
                    twins = f"{first.pipeline} and {arm.method.pipeline}"
                    warnings.append(f"{twins} are the same method here, so it runs once")
        remarks += inspect.remarks
    faults = [job.fault for job in jobs.values() if job.fault]
    if len(faults) == len(jobs):
        raise InputError(faults[0])
    warnings += _namesakes(jobs.values())
    warnings += [doubt for own in remarks for doubt in own.doubts]
    summaries = dict.fromkeys(own.summary for own in remarks if own.summary)
    return Plan(list(jobs.values()), list(dict.fromkeys(faults + warnings)), list(summaries))


def _without_matrix(sources: list[Source], method: Method) -> list[Source]:
    """A folder or glob may also hold the road matrix."""
    if (matrix := method.reading.matrix_path) is None:
        return sources
    return [s for s in sources if not s.path or s.path.resolve() != matrix.resolve()] or sources


def _namesakes(jobs: Iterable[Job]) -> list[str]:
    """A warning for each name that different files share."""
    files: dict[str, dict[str, Source]] = {}
    for job in jobs:
        if job.sha256:
            files.setdefault(job.source.name, {}).setdefault(job.sha256, job.source)
    return [
        f"several files are called {name}, and the columns path and sha256 tell their rows apart: "
        + ", ".join(f"{distinct_name(name, sha)} is {source}" for sha, source in own.items())
        for name, own in files.items()
        if len(set(own.values())) > 1
    ]


class _Inspector:
    """Reads one source, once for each way in which the methods read it."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.remarks: list[Remarks] = []
        self._load = cache(lambda reading: load_with_remarks(source, reading))

    def __call__(self, method: Method) -> tuple[str, str, int]:
        """The file's hash, why the method cannot start on it if so, and its customers."""
        sha256 = ""
        try:
            instance, reference, remarks = self._load(method.reading)
            self.remarks.append(remarks)
            sha256 = reference.sha256
            if method.start is not None:
                Referee(instance, None).check(method.start.routes)
        except InputError as error:
            return sha256, str(error), 0
        except BadOutputError as error:
            return sha256, f"start={method.config['start']} does not fit {self.source}: {error}", 0
        return sha256, "", instance.num_customers
