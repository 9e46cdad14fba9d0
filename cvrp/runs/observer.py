"""The events of a sweep, for whatever shows its progress."""

from cvrp.runs.jobs import Job
from cvrp.runs.record import Record


class Observer:
    """Receives the events of a sweep and ignores them. The progress bar overrides these methods."""

    def reused(self, records: list[Record]) -> None:
        """These runs were already done. This is called once, before any other run ends."""

    def started(self, job: Job) -> None:
        """A worker has been given a job."""

    def compiling(self) -> None:
        """A worker is compiling a kernel."""

    def improved(self, cost: float) -> None:
        """A running job has a new best solution."""

    def stretched(self, job: Job, old: float, new: float) -> None:
        """A running job has no feasible plan, so its default budget grows to ``new`` seconds."""

    def finished(self, record: Record) -> None:
        """A run has ended."""

    def warn(self, message: str) -> None:
        """Something went wrong, and the sweep goes on."""
