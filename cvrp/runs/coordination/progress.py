"""The progress bar: on standard error in a terminal, and below the cell in a notebook."""

import time
from collections.abc import Sequence
from html import escape
from importlib import import_module
from typing import Any

from rich import progress
from rich.console import Console
from rich.table import Column

from cvrp.notation.clock import with_times_of_day
from cvrp.notation.numbers import format_clock, format_cost
from cvrp.pipeline.stretch_notice import stretch_notice
from cvrp.runs.jobs import Job
from cvrp.runs.observer import Observer
from cvrp.runs.record import Record


class TimeLeft:
    """The jobs' expected seconds, corrected by how long the finished ones have taken."""

    def __init__(self, jobs: Sequence[Job], workers: int) -> None:
        self._waiting = {job.key: job.expected_seconds for job in jobs}
        self._left = sum(self._waiting.values())
        self._done, self._pace = 0.0, 1 / min(workers, len(jobs) or 1)
        self._first: float | None = None
        self._last = time.monotonic()

    def drop(self, key: str) -> float:
        seconds = self._waiting.pop(key, 0.0)
        self._left -= seconds
        return seconds

    def extend(self, key: str, seconds: float) -> None:
        self._waiting[key] = self._waiting.get(key, 0.0) + seconds
        self._left += seconds

    def finish(self, key: str) -> None:
        """Mark a job as done.

        The pace is measured from the first result on, to leave out compiling.
        """
        seconds, self._last = self.drop(key), time.monotonic()
        if self._first is None:
            self._first = self._last
            return
        self._done += seconds
        if self._last - self._first > 1 and self._done:
            self._pace = (self._last - self._first) / self._done

    def __str__(self) -> str:
        seconds = self._left * self._pace - (time.monotonic() - self._last)
        return f"{format_clock(max(0.0, seconds))} left"


class Progress(Observer):
    """Shows what is running and its best cost so far, and collects the finished runs."""

    def __init__(self, jobs: Sequence[Job], workers: int = 1, shown: bool = True) -> None:
        self.records: list[Record] = []
        self.reused_count = self._compiled = 0
        self._places = {job.key: place for place, job in enumerate(jobs)}
        self._left, self._may_explain = TimeLeft(jobs, workers), shown
        self._may_explain_stretch = shown
        self._cell = _Cell() if shown and Console().is_jupyter else None
        self._console = Console(
            stderr=True, markup=False, highlight=False, emoji=False, force_jupyter=False
        )
        self._bar = progress.Progress(
            progress.BarColumn(bar_width=16),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.fields[left]}", style="progress.remaining"),
            progress.TextColumn("{task.fields[best]}", style="bold", markup=False),
            progress.TextColumn(
                "{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)
            ),
            console=self._console,
            expand=True,
            transient=True,
            refresh_per_second=4,
            disable=not (shown and self._console.is_terminal) or self._cell is not None,
        )
        self._task = self._bar.add_task("starting", total=len(jobs), best="", left=self._left)

    def reused(self, records: list[Record]) -> None:
        self.records += records
        self.reused_count = len(records)
        for record in records:
            self._left.drop(record.key)
        self._advance(len(records))
        if not self._bar.disable:
            self._bar.start()

    def close(self) -> None:
        """Take the bar away, and put the records in the order of the jobs."""
        self.records.sort(key=lambda record: self._places[record.key])
        if not self._bar.disable:
            self._bar.stop()
        if self._cell is not None:
            reused = f"{self.reused_count} reused" if self.reused_count else ""
            self._cell.show(len(self.records), len(self._places), reused, at_once=True)

    def started(self, job: Job) -> None:
        running = f"{job.source.name}  seed {job.seed}  {with_times_of_day(job.method.label)}"
        self._bar.update(self._task, description=running, best="")

    def compiling(self) -> None:
        self._compiled += 1
        self._bar.update(self._task, best=f"compiling function {self._compiled}")
        if self._may_explain:
            self._may_explain = False
            self.say("Compiling. This takes under a minute, once for each method and install.")

    def improved(self, cost: float) -> None:
        self._bar.update(self._task, best=f"best {format_cost(cost)}")

    def stretched(self, job: Job, old: float, new: float) -> None:
        self._left.extend(job.key, new - old)
        self._bar.update(self._task, best="no feasible plan yet")
        if self._may_explain_stretch:
            self._may_explain_stretch = False
            self.say(stretch_notice(job.source.name, job.method))

    def finished(self, record: Record) -> None:
        self.records.append(record)
        self._left.finish(record.key)
        self._advance(1)

    def _advance(self, runs: int) -> None:
        self._bar.advance(self._task, runs)
        if self._cell is not None:
            self._cell.show(len(self.records), len(self._places), str(self._left))

    def warn(self, message: str) -> None:
        self.say(f"warning: {message}")

    def say(self, message: str) -> None:
        self._console.print(message, soft_wrap=True)


class _Cell:
    """A bar in a notebook that needs no widgets."""

    def __init__(self) -> None:
        self._display: Any = import_module("IPython.display").DisplayHandle()
        self._shown: float | None = None

    def show(self, done: int, total: int, remark: str, at_once: bool = False) -> None:
        if at_once or self._shown is None or time.monotonic() - self._shown > 0.25:
            text = f"{done}/{total} runs" + f", {remark}" * bool(remark)
            html = f'<progress value="{done}" max="{total}"></progress> {escape(text)}'
            draw = self._display.display if self._shown is None else self._display.update
            draw({"text/html": html, "text/plain": text}, raw=True)
            self._shown = time.monotonic()
