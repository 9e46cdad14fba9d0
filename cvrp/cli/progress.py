"""The progress bar, on standard error and only in a terminal."""

from rich import progress
from rich.console import Console
from rich.table import Column

from cvrp.cli.summary import format_cost
from cvrp.runner.jobs import Job
from cvrp.runner.observer import Observer
from cvrp.runner.record import Record


class Progress(Observer):
    """Shows what is running and its best cost so far, and collects the finished runs."""

    def __init__(self, total: int) -> None:
        self.records: list[Record] = []
        self.reused_count = 0
        self._said_compiling = False
        self._console = Console(stderr=True, markup=False, highlight=False, emoji=False)
        self._bar = progress.Progress(
            progress.BarColumn(bar_width=16),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.fields[best]}", style="bold", markup=False),
            progress.TextColumn(
                "{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)
            ),
            console=self._console,
            expand=True,
            transient=True,
            refresh_per_second=4,
            disable=not self._console.is_terminal,
        )
        self._task = self._bar.add_task("starting", total=total, best="")

    def reused(self, records: list[Record]) -> None:
        self.records += records
        self.reused_count = len(records)
        self._bar.advance(self._task, len(records))
        if not self._bar.disable:
            self._bar.start()

    def close(self) -> None:
        if not self._bar.disable:
            self._bar.stop()

    def started(self, job: Job) -> None:
        running = f"{job.source.name}  seed {job.seed}  {job.method.label}"
        self._bar.update(self._task, description=running, best="")

    def compiling(self) -> None:
        if not self._said_compiling:
            self._said_compiling = True
            self.say("Compiling. This takes under a minute, once for each method and install.")

    def improved(self, cost: float) -> None:
        self._bar.update(self._task, best=f"best {format_cost(cost)}")

    def finished(self, record: Record) -> None:
        self.records.append(record)
        self._bar.advance(self._task)

    def warn(self, message: str) -> None:
        self.say(f"warning: {message}")

    def say(self, message: str) -> None:
        self._console.print(message, soft_wrap=True)
