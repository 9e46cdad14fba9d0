"""Keeping every finished run, in the output folder and in MLflow, whatever fails on the way."""

import time
from collections.abc import Sequence
from contextlib import suppress

from filelock import FileLock

from cvrp.config.sweep import Destination
from cvrp.errors import InputError
from cvrp.files.results_table import may_replace
from cvrp.runner.illustrations import illustrate
from cvrp.runner.jobs import Job
from cvrp.runner.journal import Journal
from cvrp.runner.layout import mlflow_database
from cvrp.runner.mlflow_store import brief, store_name
from cvrp.runner.observer import Observer
from cvrp.runner.record import Finished, Record
from cvrp.runner.relocation import relocate_artifacts
from cvrp.runner.store import Store, read_record
from cvrp.runner.tracking import Tracker

_RETRY_SECONDS = 120


class Keeper:
    """Commands that share an output folder take turns, so each run is logged exactly once."""

    def __init__(
        self, destination: Destination, observer: Observer, to_draw: Sequence[Job]
    ) -> None:
        self._to_draw = {job.key: job for job in to_draw}
        self._destination, self._observer = destination, observer
        self.output = output = destination.output
        try:
            output.mkdir(parents=True, exist_ok=True)
            self._store = Store(output, observer.warn)
        except OSError as error:
            raise InputError(f"cannot write to output={output}: {error.strerror}") from error
        self.journal, self._lock = Journal(output), FileLock(output / ".keeper.lock")
        self._tracker: Tracker | None = None
        self._failed_at: float | None = None
        self._name = store_name(destination)
        self._store_is_new = destination.uri is None and not mlflow_database(output).exists()

    def recover(self) -> None:
        """Follow a move of the folder, and store the runs that an earlier command left in the
        journal. MLflow's turn comes later."""
        with self._lock:
            relocate_artifacts(self.output, self._destination.uri)
            self._store.save([run for run in self.journal.entries() if self._is_latest(run)])

    def reusable(self, jobs: Sequence[Job]) -> dict[str, Record]:
        """The stored results that these jobs would only repeat, by their keys."""
        found = {}
        for job in jobs:
            record = read_record(self.output, job.key)
            if (
                record is not None
                and record.status not in ("failed", "interrupted")
                and record.code == job.code
                and all((self.output / path).exists() for path in (record.solution, record.stops))
            ):
                found[job.key] = record
        with self._lock:
            self._store.table.put(
                [vars(r) for r in found.values() if r.key not in self._store.table]
            )
            undrawn = [r for r in found.values() if r.key in self._to_draw and not r.pictures]
            drawn = {
                run.record.key: run for run in map(self._store.load, undrawn) if self._draw(run)
            }
            self._store.save(list(drawn.values()))
            for record in found.values() if self._destination.tracking else ():
                unlogged = (
                    self._store_is_new or self._name not in record.tracked or record.key in drawn
                )
                if unlogged and record.attempt not in self.journal:
                    if self._store_is_new:
                        record.tracked.pop(self._name, None)
                    self.journal.write(self._store.load(record))
        return found

    def connect(self) -> None:
        """Open MLflow. A store that is only busy is tried again later; any other fault raises."""
        if self._destination.tracking:
            try:
                with self._lock:
                    self._tracker = Tracker(self._destination)
            except InputError as error:
                if "database is locked" not in str(error):
                    raise
                self._note_failure(error.__cause__ or error)

    def keep(self, run: Finished) -> None:
        """Store a run that has just ended."""
        try:
            with self._lock:
                if stored := self._store.find_attempt(run.record):
                    # Another command found it in the journal first.
                    vars(run.record).update(vars(stored))
                    return
                self.journal.write(run)
                self._draw(run)
                settled = self._log(run, maybe_begun=False)
                self._store.save([run])
                if settled:
                    self.journal.remove(run)
        except OSError as error:
            raise self._rescue(run, error) from error
        if self._failed_at is not None and time.monotonic() > self._failed_at + _RETRY_SECONDS:
            self.catch_up()

    def catch_up(self) -> None:
        """Log to MLflow all that waits in the journal."""
        if not self._destination.tracking:
            return
        with self._lock:
            logged, failed_before, self._failed_at = [], self._failed_at, None
            for run in self.journal.entries():
                if not self._log(run, maybe_begun=True, quiet=failed_before is not None):
                    break
                logged.append(run)
            self._store.save([run for run in logged if self._is_latest(run)])
            for run in logged:
                self.journal.remove(run)

    def flush(self) -> None:
        """Write the rows that waited while ``results.csv`` was held open."""
        self._store.table.flush()

    @property
    def behind(self) -> bool:
        """Whether MLflow has failed, and lacks some runs."""
        return self._failed_at is not None

    def _draw(self, run: Finished) -> bool:
        """Save the run's pictures, if they are wanted. A run is never lost over them."""
        if run.record.key not in self._to_draw or not run.solution:
            return False
        try:
            self._store.save_pictures(run.record, illustrate(self._to_draw[run.record.key], run))
        except Exception as error:
            self._observer.warn(f"cannot draw {run.record.instance}: {brief(error)}")
        return bool(run.record.pictures)

    def _is_latest(self, run: Finished) -> bool:
        stored = read_record(self.output, run.record.key)
        if stored is not None and stored.attempt == run.record.attempt:
            run.record.run_id = stored.run_id or run.record.run_id
        if stored is None or stored.started <= run.record.started:
            return True
        # A completed run also counts if only a failed repeat of it was stored.
        return not may_replace(stored.status, run.record.status)

    def _log(self, run: Finished, maybe_begun: bool, quiet: bool = False) -> bool:
        """Returns whether MLflow needs nothing more of this run."""
        if not self._destination.tracking:
            return True
        if self._failed_at is not None:
            return False
        try:
            self._tracker = self._tracker or Tracker(self._destination)
            run_id = self._tracker.log(run, maybe_begun)
        except Exception as error:
            self._note_failure(error, quiet)
            return False
        run.record.tracked[self._name] = run_id
        run.record.run_id = run.record.run_id or run_id
        return True

    def _note_failure(self, error: BaseException, quiet: bool = False) -> None:
        self._failed_at = time.monotonic()
        if not quiet:
            self._observer.warn(
                f"MLflow failed ({brief(error)}). Runs go on, and are stored in {self.output}; "
                "they will be logged when it answers again."
            )

    def _rescue(self, run: Finished, error: OSError) -> OSError:
        with suppress(OSError):
            self.journal.write(run, self.journal.refuge)
        return OSError(
            f"cannot write to {self.output}: {error.strerror}. Make room or mend that, and run "
            "the same command again: it stores what has finished and does the rest."
        )
