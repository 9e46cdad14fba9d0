"""The runner: do each job, then store and track its result."""

import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Protocol

from cvrp.compiled.decorator import on_compile
from cvrp.config.sweep import Destination
from cvrp.model.solution import Solution
from cvrp.runner.jobs import Job
from cvrp.runner.record import Record, run_job
from cvrp.runner.store import Store
from cvrp.runner.tracking import Tracker, brief


class Observer(Protocol):
    """Whoever shows a sweep's progress."""

    def started(self, job: Job) -> None: ...
    def compiling(self) -> None: ...
    def improved(self, solution: Solution) -> None: ...
    def finished(self, record: Record) -> None: ...
    def warn(self, message: str) -> None: ...


def run_jobs(jobs: Sequence[Job], destination: Destination, observer: Observer) -> None:
    """Run jobs in order. After Ctrl-C, the run that it hit is stored before the sweep ends."""
    store = Store(destination.output)
    tracker = Tracker(destination) if destination.tracking else None
    for job in jobs:
        observer.started(job)
        with on_compile(observer.compiling):
            record, solution = run_job(job, observer.improved)
        with _interrupt_deferred():
            store.save_solution(record, solution)
            if tracker is not None:
                try:
                    tracker.log(record)
                except Exception as error:
                    tracker = None
                    observer.warn(
                        f"MLflow failed ({brief(error)}); "
                        "this and the remaining runs are stored in the output folder only"
                    )
            store.save(record)
            observer.finished(record)
        if record.status == "interrupted":
            raise KeyboardInterrupt


@contextmanager
def _interrupt_deferred() -> Iterator[None]:
    """Hold Ctrl-C back, so that a finished run is stored whole."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed = threading.Event()
    usual = signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if pressed.is_set():
        signal.raise_signal(signal.SIGINT)
