"""The local launcher: worker processes that are reused, and replaced if a run crashes or hangs."""

import signal
import time
import uuid
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from cvrp.runs.execution.child import EXITED, Child
from cvrp.runs.jobs import Job
from cvrp.runs.observer import Observer
from cvrp.runs.record import RunResult, new_record

_WORKER = "cvrp.runs.execution.worker"
# On top of the hard limit, for reading, imports and compilation.
_START_SECONDS = 300
# How long an interrupted search has for returning its best solution.
_GRACE_SECONDS = 5


@dataclass
class _Assignment:
    """What a worker is doing."""

    job: Job
    deadline: float
    stage: str = "the start"
    timed: bool = False


class Workers:
    """Runs jobs in order on a number of processes. One that dies or hangs is replaced."""

    def __init__(self, count: int, stack_folder: Path, may_fork: bool = False) -> None:
        self._stack_folder, self._count = stack_folder, count
        self._inbox: SimpleQueue[Any] = SimpleQueue()
        self._busy: dict[Child, _Assignment] = {}
        self._stacks: dict[Child, Path] = {}
        self._idle = [Child(_WORKER, may_fork) for _ in range(count)]
        for child in self._idle:
            self._register(child)
        self._waiting: deque[Job] = deque()
        self._stopping = False

    def _register(self, child: Child) -> Child:
        self._stacks[child] = self._stack_folder / f".stack-{uuid.uuid4().hex}"
        child.listen(self._inbox.put)
        return child

    def run(self, jobs: Sequence[Job], observer: Observer) -> Iterator[RunResult]:
        """Start on the jobs at once, and return their results in the order in which they end."""
        self._waiting += jobs
        self._assign(observer)
        return self._collect(observer)

    def stop(self) -> None:
        """Start no more jobs, and interrupt those that run. A signal handler may call this."""
        self._stopping = True
        self._inbox.put((None, "stop"))

    def drop_waiting(self) -> None:
        """Let the jobs that run come to their end, and start none of the others."""
        self._waiting.clear()

    def close(self) -> None:
        for child in list(self._stacks):
            self._terminate(child)

    def _assign(self, observer: Observer) -> None:
        while self._waiting and len(self._busy) < self._count and not self._stopping:
            job = self._waiting.popleft()
            child = self._idle.pop() if self._idle else self._register(Child(_WORKER))
            self._busy[child] = _Assignment(
                job, time.monotonic() + _START_SECONDS + job.hard_seconds
            )
            child.send((job, self._stacks[child]))
            observer.started(job)

    def _collect(self, observer: Observer) -> Iterator[RunResult]:
        while self._busy:
            child = min(self._busy, key=lambda child: self._busy[child].deadline)
            try:
                # Waiting in steps lets signal handlers run on every platform.
                wait = min(0.5, max(0.0, self._busy[child].deadline - time.monotonic()))
                result = self._receive(observer, *self._inbox.get(timeout=wait))
            except Empty:
                overdue = time.monotonic() >= self._busy[child].deadline
                result = self._abort(child, hung=True) if overdue else None
            if result is not None:
                yield from self._deliver(result, observer)

    def _deliver(self, result: RunResult, observer: Observer) -> Iterator[RunResult]:
        """Pass on a finished run, and give its worker the next job.

        After a successful run the next job starts first. After a failed one the result goes first,
        so that ``fail_fast`` can stop the sweep.
        """
        if result.record.status == "ok":
            self._assign(observer)
        yield result
        self._assign(observer)

    def _receive(
        self, observer: Observer, child: Child, kind: str, *values: Any
    ) -> RunResult | None:
        if kind == "stop":
            for busy, current in self._busy.items():
                busy.signal("SIGINT")
                current.deadline = min(current.deadline, time.monotonic() + _GRACE_SECONDS)
        elif (assignment := self._busy.get(child)) is None:
            if kind == EXITED and child in self._idle:
                self._idle.remove(child)
                self._terminate(child)
        elif kind == EXITED:
            return self._abort(child, hung=False)
        elif kind == "done":
            del self._busy[child]
            self._idle.append(child)
            return values[0]
        elif kind == "stage":
            if values[1] and not assignment.timed and not self._stopping:
                assignment.deadline = time.monotonic() + assignment.job.hard_seconds
            elif assignment.timed and not values[1] and not self._stopping:
                assignment.deadline += _START_SECONDS
            assignment.stage, assignment.timed = values
        elif kind == "best":
            observer.improved(values[0])
        elif kind == "stretch":
            observer.stretched(assignment.job, *values)
        elif kind == "compiling":
            observer.compiling()
        return None

    def _abort(self, child: Child, hung: bool) -> RunResult:
        assignment = self._busy.pop(child)
        if hung:
            child.signal("SIGUSR1")
            time.sleep(0.2)
        record, (status, stack) = new_record(assignment.job), self._terminate(child)
        if self._stopping:
            record.status, record.error = "interrupted", f"interrupted in {assignment.stage}"
        elif hung:
            limit = f"budget.hard_seconds={assignment.job.hard_seconds:g}"
            record.error = f"{assignment.stage} was stopped at the hard time limit ({limit})"
            # A stack dump does not show compiled code, so name the operators.
            stages = [s for s in assignment.job.method.stages if str(s) == assignment.stage]
            if operators := [str(operator) for stage in stages for operator in stage.operators]:
                record.error += f"; look for an endless loop in {' or '.join(operators)}"
        else:
            record.error = f"{assignment.stage} killed its process ({_cause(status)})"
        record.traceback = stack or record.error
        return RunResult(record, "")

    def _terminate(self, child: Child) -> tuple[int, str]:
        status, path, stack = child.end(), self._stacks.pop(child), ""
        with suppress(OSError):
            stack = path.read_text(errors="replace")
            path.unlink()
        return status, stack


def _cause(status: int) -> str:
    if status >= 0:
        return f"exit status {status}"
    name = signal.strsignal(-status) or f"signal {-status}"
    return f"{name}: perhaps it ran out of memory" if status == -9 else name
