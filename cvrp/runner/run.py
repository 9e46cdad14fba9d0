"""The runner: drop the jobs that are done, launch the rest, and keep each result as it comes."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager

from cvrp.config.sweep import Destination, Execution
from cvrp.runner.jobs import Job
from cvrp.runner.keeper import Keeper
from cvrp.runner.launcher import HydraLauncher
from cvrp.runner.observer import Observer
from cvrp.runner.record import Finished
from cvrp.runner.workers import Workers


def run_jobs(
    jobs: Sequence[Job], destination: Destination, execution: Execution, observer: Observer
) -> None:
    """Run a sweep. After Ctrl-C or SIGTERM, the runs that were hit are stored before it ends."""
    plot = len(jobs) == 1 if execution.plot is None else execution.plot
    keeper = Keeper(destination, observer, to_draw=jobs if plot else ())
    keeper.recover()
    reused = keeper.reusable(jobs) if execution.resume else {}
    jobs = [job for job in jobs if job.key not in reused]
    launcher: HydraLauncher | Workers
    if execution.launcher:
        launcher = HydraLauncher(execution.launcher, keeper.journal)
    else:
        launcher = Workers(min(execution.workers, len(jobs)), keeper.output, may_fork=True)
    with closing(launcher):
        observer.reused(list(reused.values()))
        if jobs:
            keeper.connect()
        keeper.catch_up()
        with _stopping(launcher.stop) as interrupted:
            _keep_all(launcher.run(jobs, observer), launcher.stop, keeper, execution, observer)
    keeper.flush()
    if interrupted.is_set():
        raise KeyboardInterrupt
    if keeper.behind and jobs:
        keeper.catch_up()
    if keeper.behind:
        observer.warn("MLflow lacks some runs. The next command with this output= logs them.")


def _keep_all(
    runs: Iterator[Finished],
    stop: Callable[[], None],
    keeper: Keeper,
    execution: Execution,
    observer: Observer,
) -> None:
    """If the disk fails, stop, but still try to save each run that has ended meanwhile."""
    fault: OSError | None = None
    for run in runs:
        if run.record.status == "failed" and execution.fail_fast:
            stop()
        try:
            keeper.keep(run)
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
