"""The local launcher: warm worker processes, watched so that a bad run harms no other."""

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

from cvrp.runner.child import GONE, Child
from cvrp.runner.jobs import Job
from cvrp.runner.observer import Observer
from cvrp.runner.record import Finished, new_record

# On top of the hard limit, for reading, imports and compilation.
_START_SECONDS = 300
# How long an interrupted search has for handing in its best solution.
_GRACE_SECONDS = 5


@dataclass
class _Duty:
    """What a worker is doing."""

    job: Job
    deadline: float
    stage: str = "the start"
    timed: bool = False


class Workers:
    """Runs jobs in order on a number of processes. One that dies or hangs is replaced."""

    def __init__(self, count: int, scratch: Path, may_fork: bool = False) -> None:
        self._scratch, self._count = scratch, count
        self._inbox: SimpleQueue[Any] = SimpleQueue()
        self._duties: dict[Child, _Duty] = {}
        self._stacks: dict[Child, Path] = {}
        self._idle = [Child("cvrp.runner.worker", may_fork) for _ in range(count)]
        for child in self._idle:
            self._adopt(child)
        self._waiting: deque[Job] = deque()
        self._stopping = False

    def _adopt(self, child: Child) -> Child:
        self._stacks[child] = self._scratch / f".stack-{uuid.uuid4().hex}"
        child.listen(self._inbox)
        return child

    def run(self, jobs: Sequence[Job], observer: Observer) -> Iterator[Finished]:
        """Start on the jobs at once, and return their results in the order in which they end."""
        self._waiting += jobs
        self._assign(observer)
        return self._collect(observer)

    def stop(self) -> None:
        """Start no more jobs, and interrupt those that run. A signal handler may call this."""
        self._stopping = True
        self._inbox.put((None, "stop"))

    def close(self) -> None:
        for child in list(self._stacks):
            self._retire(child)

    def _assign(self, observer: Observer) -> None:
        while self._waiting and len(self._duties) < self._count and not self._stopping:
            job = self._waiting.popleft()
            child = self._idle.pop() if self._idle else self._adopt(Child("cvrp.runner.worker"))
            self._duties[child] = _Duty(job, time.monotonic() + _START_SECONDS + job.hard_seconds)
            child.send((job, self._stacks[child]))
            observer.started(job)

    def _collect(self, observer: Observer) -> Iterator[Finished]:
        while self._duties:
            child = min(self._duties, key=lambda child: self._duties[child].deadline)
            try:
                # Waiting in steps lets signal handlers run on every platform.
                wait = min(0.5, max(0.0, self._duties[child].deadline - time.monotonic()))
                finished = self._take(observer, *self._inbox.get(timeout=wait))
            except Empty:
                overdue = time.monotonic() >= self._duties[child].deadline
                finished = self._give_up(child, hung=True) if overdue else None
            if finished is not None:
                yield from self._hand_over(finished, observer)

    def _hand_over(self, finished: Finished, observer: Observer) -> Iterator[Finished]:
        """The worker gets its next job before a good result is stored; after a bad one, the
        caller may first want to stop."""
        if finished.record.succeeded:
            self._assign(observer)
        yield finished
        self._assign(observer)

    def _take(self, observer: Observer, child: Child, kind: str, *values: Any) -> Finished | None:
        if kind == "stop":
            for busy, running in self._duties.items():
                busy.signal("SIGINT")
                running.deadline = min(running.deadline, time.monotonic() + _GRACE_SECONDS)
        elif (duty := self._duties.get(child)) is None:
            if kind == GONE and child in self._idle:
                self._idle.remove(child)
                self._retire(child)
        elif kind == GONE:
            return self._give_up(child, hung=False)
        elif kind == "done":
            del self._duties[child]
            self._idle.append(child)
            return values[0]
        elif kind == "stage":
            if values[1] and not duty.timed and not self._stopping:
                duty.deadline = time.monotonic() + duty.job.hard_seconds
            duty.stage, duty.timed = values
        elif kind == "best":
            observer.improved(values[0])
        elif kind == "compiling":
            observer.compiling()
        return None

    def _give_up(self, child: Child, hung: bool) -> Finished:
        duty = self._duties.pop(child)
        if hung:
            child.signal("SIGUSR1")
            time.sleep(0.2)
        record, (status, stack) = new_record(duty.job), self._retire(child)
        if self._stopping:
            record.status, record.error = "interrupted", f"interrupted in {duty.stage}"
        elif hung:
            limit = f"budget.hard_seconds={duty.job.hard_seconds:g}"
            record.error = f"{duty.stage} was stopped at the hard time limit ({limit})"
        else:
            record.error = f"{duty.stage} killed its process ({_cause(status)})"
        record.traceback = stack or record.error
        return Finished(record, "")

    def _retire(self, child: Child) -> tuple[int, str]:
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
