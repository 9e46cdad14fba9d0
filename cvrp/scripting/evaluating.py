"""Scoring candidate operators one after another, on worker processes that stay warm."""

import hashlib
import os
import weakref
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple, Self

from cvrp.config.arguments import destination_from
from cvrp.config.sweep import Arm, Execution, Sweep
from cvrp.errors import InputError, require_whole
from cvrp.formats.results.notes import IDLE_RUIN
from cvrp.formats.text import decode, read_bytes
from cvrp.pipeline.candidate import Candidate
from cvrp.pipeline.method import Method
from cvrp.runs.coordination.planning import plan_jobs
from cvrp.runs.coordination.run import run_jobs
from cvrp.runs.execution.workers import Workers
from cvrp.runs.observer import Observer
from cvrp.runs.plugin_hashes import code_fingerprint, forget_fingerprints
from cvrp.runs.record import AIM_PERCENT, Record
from cvrp.scripting.sweeping import Instances, method_of, seeds_of, sources_of

OUTPUT = "runs/candidates"
# Compiled code is never unloaded, so workers are replaced after this many candidates.
_CANDIDATES_PER_WORKER = 200
# What ranks below an aim counts up to this in a gap, either way, so it never makes up for the aim.
_BELOW_AIM = 49


class Score(NamedTuple):
    """How well a candidate did.

    Attributes
    ----------
    valid
        Whether it compiled, and all of its runs were ``ok``.
    gap
        The mean gap in percent, where lower is better; or None if it is not valid. It is the gap to
        the best known cost, or where there is none, to the cost that the stock operators reach.
        Each required customer that is left out beyond theirs adds 100, and so does each further
        vehicle if those are minimised. A lower sum of priorities adds 100 for each point.
    error
        Why it is not valid, with the line at fault; or None.
    """

    valid: bool
    gap: float | None
    error: str | None


class Scorer:
    """Runs candidates in place of the stock operators of a sweep's one method."""

    def __init__(self, sweep: Sweep) -> None:
        if len(sweep.arms) > 1:
            raise InputError("a candidate is scored in one method; give each key one value")
        self._stock = sweep.arms[0].method
        if self._stock.operators or "ruin" not in self._stock.config:
            raise InputError(
                "a candidate brings its own operators, so it needs auto or sisr, and no key such "
                "as ruin="
            )
        self._sweep, self._jobs = sweep, plan_jobs(sweep).jobs
        if fault := next((job.fault for job in self._jobs if job.fault), None):
            raise InputError(fault)
        self._workers: Workers | None = None
        self._candidates, self._stock_runs = 0, dict[tuple[str, int], Record]()

    def score(self, filename: str, source: str) -> Score:
        """Run a candidate on all instances and seeds, up to its first run that is not ``ok``."""
        digest = hashlib.sha256(source.encode(errors="replace")).hexdigest()[:8]
        label = f"{Path(filename).stem}#{digest}"
        self._candidates += 1
        if self._candidates % _CANDIDATES_PER_WORKER == 0:
            self.close()
        records = self._run(Candidate(filename, source).applied_to(self._stock, label))
        if error := next(filter(None, map(_fault, records)), None):
            return Score(False, None, error)
        return Score(True, round(fmean(map(self._gap, records)), 6) + 0.0, None)

    def _gap(self, record: Record) -> float:
        """The gap in cost, in which each aim that ranks above the cost counts for more."""
        if (gap := record.gap) is None:
            stock = self._stock_run(record).cost or 0
            gap = 100 * ((record.cost or 0) - stock) / (abs(stock) or 1)
        if record.aims:
            stock_aims = self._stock_run(record).aims
            for name, count in reversed(record.aims.items()):
                below = min(max(gap, -_BELOW_AIM), _BELOW_AIM)
                gap = AIM_PERCENT * (count - stock_aims[name]) + below
        return gap

    def _stock_run(self, record: Record) -> Record:
        """The stock operators' run with the same instance and seed."""
        for own in () if self._stock_runs else self._run(self._stock):
            if own.status != "ok":
                self._stock_runs.clear()
                raise InputError(f"the stock operators give no cost to compare with: {_fault(own)}")
            self._stock_runs[own.sha256, own.seed] = own
        return self._stock_runs[record.sha256, record.seed]

    def _run(self, method: Method) -> list[Record]:
        code, destination = code_fingerprint(method), self._sweep.destination
        execution = replace(self._sweep.execution, fail_fast=False, plot=False)
        jobs = [replace(job, method=method, code=code) for job in self._jobs]
        if self._workers is None:
            count = min(execution.workers, len(jobs))
            self._workers = Workers(count, destination.output, execution.may_fork)
        observer = _UntilFailure(self._workers)
        try:
            run_jobs(jobs, destination, execution, observer, self._workers)
        except BaseException:
            self.close()
            raise
        return observer.records

    def close(self) -> None:
        """End the worker processes. The next candidate starts new ones."""
        if self._workers is not None:
            self._workers.close()
            self._workers = None


def _fault(record: Record) -> str:
    """Why a run makes its candidate invalid, or nothing."""
    if record.status == "ok":
        return record.notes.get(IDLE_RUIN, "")
    return f"{record.error} (on {record.instance}, seed {record.seed})"


class _UntilFailure(Observer):
    """Collects the records. It interrupts no run, because that could leave a worker unfit."""

    def __init__(self, workers: Workers) -> None:
        self.records: list[Record] = []
        self._workers = workers

    def reused(self, records: list[Record]) -> None:
        self.records += records

    def finished(self, record: Record) -> None:
        self.records.append(record)
        if _fault(record):
            self._workers.drop_waiting()


class Evaluator:
    """Scores candidate operators, for a loop that designs them. Call it with each candidate.

    A candidate runs only in worker processes, so one that crashes or hangs harms nothing. The
    workers stay alive until :meth:`close`, which the end of a ``with`` block calls. They are no
    sandbox: a candidate can do all that your own program can.

    Parameters
    ----------
    instances
        A name, set, path or glob, an :class:`Instance`, or a list of these.
    seeds
        One seed, or several.
    output
        The folder that keeps each candidate's runs and source. A candidate is never run twice.
    workers
        The number of runs to do in parallel.
    tracking
        As for :func:`sweep`.
    **method
        The budget, such as ``seconds=0.5``, and any other argument of a method of :func:`sweep`
        but the operators.

    Raises
    ------
    InputError
        If an instance, a seed or the method is not valid.
    """

    def __init__(
        self,
        instances: Instances | Iterable[Instances] = "demo",
        *,
        seeds: int | Iterable[int] = 0,
        output: str | os.PathLike[str] = OUTPUT,
        workers: int = 1,
        tracking: bool | Mapping[str, Any] = False,
        **method: Any,
    ) -> None:
        require_whole("workers", workers, least=1)
        forget_fingerprints()
        destination = destination_from(output, tracking)
        sources = sources_of(instances, destination.output)
        arm = Arm(method_of("stock", method, {}), sources, seeds_of(seeds))
        self._scorer = Scorer(Sweep([arm], destination, Execution(workers, may_fork=False)))
        weakref.finalize(self, self._scorer.close)

    def __call__(self, candidate: str | os.PathLike[str]) -> Score:
        """Score the operators that some Python source defines, with their default fields.

        Parameters
        ----------
        candidate
            The source as text, or the path of a ``.py`` file. Several ruins make a mixture.

        Returns
        -------
        Score
            The mean gap, or the first error. A faulty candidate raises nothing here.

        Raises
        ------
        InputError
            If the file cannot be read.
        """
        if not isinstance(candidate, str | os.PathLike):
            raise InputError("a candidate is Python source or a path; cvrp.sweep takes objects")
        if isinstance(candidate, str) and ("\n" in candidate or not candidate.endswith(".py")):
            return self._scorer.score("candidate.py", candidate)
        path = Path(candidate).expanduser()
        return self._scorer.score(path.name, decode(read_bytes(path)))

    def close(self) -> None:
        """End the worker processes."""
        self._scorer.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
