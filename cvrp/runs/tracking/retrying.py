"""Logging to an MLflow that may be down for a while."""

import time
from collections.abc import Callable

from cvrp.config.sweep import Destination
from cvrp.errors import InputError
from cvrp.runs.layout import mlflow_database
from cvrp.runs.record import Record, RunResult
from cvrp.runs.tracking.mlflow_store import brief, store_name
from cvrp.runs.tracking.tracker import Tracker

_RETRY_SECONDS = 120


class RetryingTracker:
    """After a failure it warns once, and logs nothing until ``retry`` is called.

    Hold the output folder's lock, as for a ``Tracker``.
    """

    def __init__(self, destination: Destination, warn: Callable[[str], None]) -> None:
        self._destination, self._warn = destination, warn
        self._tracker: Tracker | None = None
        self._failed_at: float | None = None
        self._is_retry = False
        self._claimed: set[str] = set()
        self._is_new = destination.uri is None and not mlflow_database(destination.output).exists()

    @property
    def behind(self) -> bool:
        """Whether MLflow has failed, and lacks some runs."""
        return self._failed_at is not None

    @property
    def retry_is_due(self) -> bool:
        return self._failed_at is not None and time.monotonic() > self._failed_at + _RETRY_SECONDS

    def connect(self) -> None:
        """Open MLflow. A store that is only busy is tried again later; any other fault raises."""
        try:
            self._tracker = Tracker(self._destination)
        except InputError as error:
            if "database is locked" not in str(error):
                raise
            self._note_failure(error.__cause__ or error)

    def retry(self) -> None:
        self._is_retry, self._failed_at = self.behind, None

    def claim(self, record: Record) -> None:
        """Count a run as this command's own.

        ``tracking.send_data`` applies only to those, and not to what other commands left pending.
        """
        self._claimed.add(record.attempt)

    def lacks(self, record: Record) -> bool:
        """Whether a stored run was never logged here, or only to a store since deleted."""
        return self._is_new or self._name(record) not in record.tracked

    def drop_stale_id(self, record: Record) -> None:
        if self._is_new:
            record.tracked.pop(self._name(record), None)

    def log(self, run: RunResult, maybe_begun: bool) -> bool:
        """Returns whether MLflow needs nothing more of this run."""
        if not self._destination.tracking:
            return True
        if self.behind:
            return False
        try:
            self._tracker = self._tracker or Tracker(self._destination)
            run_id = self._tracker.log(run, maybe_begun, self._sends_data(run.record))
        except Exception as error:
            self._note_failure(error, quiet=maybe_begun and self._is_retry)
            return False
        run.record.tracked[self._name(run.record)] = run_id
        run.record.run_id = run.record.run_id or run_id
        return True

    def _sends_data(self, record: Record) -> bool:
        return self._destination.send_data and record.attempt in self._claimed

    def _name(self, record: Record) -> str:
        return store_name(self._destination, self._sends_data(record))

    def _note_failure(self, error: BaseException, quiet: bool = False) -> None:
        self._failed_at = time.monotonic()
        if not quiet:
            self._warn(
                f"MLflow failed ({brief(error)}). Runs go on, and are stored in "
                f"{self._destination.output}; they will be logged when it answers again."
            )
