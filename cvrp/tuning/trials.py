"""Running candidate settings of a method on instances, and scoring them against its defaults."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np

from cvrp.config.interpolation import Resolver
from cvrp.config.sweep import compose_sweep
from cvrp.errors import InputError
from cvrp.pipeline.method import Method
from cvrp.runs.coordination.planning import plan_jobs
from cvrp.runs.jobs import Job
from cvrp.runs.plugin_hashes import code_fingerprint
from cvrp.runs.record import AIM_PERCENT, Record

Settings = dict[str, Any]
RunAll = Callable[[list[Job]], list[Record]]


class Trials:
    """Every trial is made of ordinary runs, so it is stored, tracked and never done twice."""

    def __init__(
        self, words: Sequence[str], folders: Sequence[Path], holdout: float, resolver: Resolver
    ) -> None:
        self._words = list(words)
        self._compose = partial(
            compose_sweep, multirun=True, config_dirs=folders, resolver=resolver
        )
        self.sweep = self._compose(words)
        if len(self.sweep.arms) > 1:
            raise InputError("tune takes one method; name one pipeline")
        self.baseline = self.sweep.arms[0].method
        jobs = plan_jobs(self.sweep).jobs
        if fault := next((job.fault for job in jobs if job.fault), None):
            raise InputError(fault)
        sources = list(dict.fromkeys(j.source for j in sorted(jobs, key=lambda j: j.customers)))
        if len(sources) < 2:
            raise InputError("tune needs at least two instances: some to tune on, some to test on")
        # The held-out instances are spread evenly over the sizes.
        count = min(len(sources) - 1, max(1, round(holdout * len(sources))))
        held = {sources[int(k)] for k in (np.arange(count) + 0.5) * len(sources) / count}
        self.training = [job for job in jobs if job.source not in held]
        self.held_out = [job for job in jobs if job.source in held]

    def method(self, settings: Settings) -> Method:
        words = [f"{key}={json.dumps(value)}" for key, value in settings.items()]
        return self._compose([*self._words, *words]).arms[0].method

    def run(self, methods: list[Method], on: list[Job], run_all: RunAll) -> list[list[Record]]:
        """Each method's records, in the order of the jobs."""
        grid = [[replace(job, method=m, code=code_fingerprint(m)) for job in on] for m in methods]
        unique = {job.key: job for jobs in grid for job in jobs}
        records = {record.key: record for record in run_all(list(unique.values()))}
        return [[records[job.key] for job in jobs] for jobs in grid]


def changes(records: list[Record], baseline: list[Record]) -> dict[str, float] | None:
    """For each instance, the mean cost in percent above the baseline's. None if a run is not ok.

    Runs that the baseline itself did not solve are left out. A run that is worse in what ranks
    above the cost, such as the customers served, counts 100 more, and a better one 100 less.
    """
    found: dict[str, list[tuple[float, float, int]]] = {}
    for record, base in zip(records, baseline, strict=True):
        if base.status == "ok" and base.cost:
            if record.status != "ok" or record.cost is None:
                return None
            own, usual = [*record.aims.values()], [*base.aims.values()]
            rank = (own > usual) - (own < usual) if own and usual else 0
            found.setdefault(record.instance, []).append((record.cost, base.cost, rank))
    means = {name: [*map(fmean, zip(*own, strict=True))] for name, own in found.items()}
    return {
        name: 100 * (new / old - 1) + AIM_PERCENT * rank for name, (new, old, rank) in means.items()
    }
