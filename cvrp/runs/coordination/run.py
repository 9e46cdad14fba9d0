"""The runner: drop the jobs that are done, launch the rest, and store each result as it comes."""

import math
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext
from pathlib import Path

from cvrp.config.sweep import Destination, Execution
from cvrp.errors import InputError
from cvrp.formats.results.table import FORMAT
from cvrp.runs.execution.launcher import HydraLauncher
from cvrp.runs.execution.workers import Workers
from cvrp.runs.jobs import Job, stored_solution
from cvrp.runs.observer import Observer
from cvrp.runs.record import Record, RunResult
from cvrp.runs.storage.output_folder import reusable_records
from cvrp.runs.storage.sources import own_code_of, store_sources
from cvrp.runs.storage.writer import ResultWriter


def run_jobs(
    jobs: Sequence[Job],
    destination: Destination,
    execution: Execution,
    observer: Observer,
    warm: Workers | None = None,
) -> None:
    """Run a sweep's jobs and store them. ``warm`` are workers that the caller keeps.

    After Ctrl-C or SIGTERM, interrupted runs are stored too.
    """
    plot = len(jobs) == 1 if execution.plot is None else execution.plot
    writer = ResultWriter(destination, observer, to_plot=jobs if plot else ())
    writer.recover()
    store_sources(own_code_of(jobs), destination.output, observer.warn)
    reused = _finished(jobs, destination.output) if execution.resume else {}
    writer.complete(list(reused.values()))
    jobs = [job for job in jobs if job.key not in reused]
    launcher: HydraLauncher | Workers
    if warm is not None:
        launcher = warm
    elif execution.launcher:
        launcher = HydraLauncher(execution.launcher, writer.journal)
    else:
        launcher = Workers(
            min(execution.workers, len(jobs)), destination.output, execution.may_fork
        )
    with nullcontext() if warm else closing(launcher):
        observer.reused(list(reused.values()))
        if jobs:
            writer.connect()
        writer.catch_up()
        with _stopping(launcher.stop) as interrupted:
            _write_all(launcher.run(jobs, observer), launcher.stop, writer, execution, observer)
    writer.flush()
    if interrupted.is_set():
        raise KeyboardInterrupt
    if writer.tracker.behind and jobs:
        writer.catch_up()
    if writer.tracker.behind:
        observer.warn("MLflow lacks some runs. The next command with this output= logs them.")


def _finished(jobs: Sequence[Job], output: Path) -> dict[str, Record]:
    """The stored results that can be reused."""
    records = reusable_records(output, jobs)
    for job in (own for own in jobs if own.is_checked_again and own.key in records):
        if not _still_holds(job, records[job.key], output):
            del records[job.key]
    return records


def _still_holds(job: Job, record: Record, output: Path) -> bool:
    """A release may have read a table or a closed road differently, from the same files."""
    if record.status != "ok":
        return record.status != "infeasible" or record.format == FORMAT
    try:
        solution = stored_solution(job, output / record.solution)
    except InputError:
        return False
    return solution.feasible and bool(job.rules or math.isclose(solution.cost, record.cost or 0))


def _write_all(
    runs: Iterator[RunResult],
    stop: Callable[[], None],
    writer: ResultWriter,
    execution: Execution,
    observer: Observer,
) -> None:
    """Store each run as it ends. After a disk error, stop the sweep but try to store the rest."""
    fault: OSError | None = None
    for run in runs:
        if run.record.status == "failed" and execution.fail_fast:
            stop()
        try:
            writer.write(run)
        except OSError as error:
            fault = fault or error
            stop()
        observer.finished(run.record)
    if fault is not None:
        raise fault


@contextmanager
def _stopping(stop: Callable[[], None]) -> Iterator[threading.Event]:
    """Turn Ctrl-C and SIGTERM into an orderly stop. A second one ends the command at once."""
    interrupted = threading.Event()

    def handle(*_: object) -> None:
        if interrupted.is_set():
            raise KeyboardInterrupt
        interrupted.set()
        stop()

    main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if main else ()
    usual = [signal.signal(number, handle) for number in numbers]
    try:
        yield interrupted
    finally:
        for number, handler in zip(numbers, usual, strict=True):
            signal.signal(number, handler)
