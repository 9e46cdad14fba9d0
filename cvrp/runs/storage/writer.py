"""Storing each run in the journal, then MLflow, then the output folder, so that none is lost."""

from collections.abc import Sequence
from contextlib import suppress

from filelock import FileLock

from cvrp.config.sweep import Destination
from cvrp.errors import InputError
from cvrp.formats.results.table import may_replace
from cvrp.runs.jobs import Job
from cvrp.runs.observer import Observer
from cvrp.runs.record import Record, RunResult
from cvrp.runs.storage.journal import Journal
from cvrp.runs.storage.output_folder import OutputFolder, read_record
from cvrp.runs.storage.plots import Plotter
from cvrp.runs.tracking.retrying import RetryingTracker
from cvrp.runs.tracking.sqlite_store import update_stores

# Every version of cvrp that may share an output folder must lock the same file.
_LOCK_FILE = ".keeper.lock"


class ResultWriter:
    """Stores runs under the output folder's lock, so that parallel commands log each run once."""

    def __init__(
        self, destination: Destination, observer: Observer, to_plot: Sequence[Job]
    ) -> None:
        self._destination = destination
        self._output = output = destination.output
        try:
            output.mkdir(parents=True, exist_ok=True)
            self._folder = OutputFolder(output, observer.warn)
        except OSError as error:
            raise InputError(f"cannot write to output={output}: {error.strerror}") from error
        self.journal, self._lock = Journal(output), FileLock(output / _LOCK_FILE)
        self.tracker = RetryingTracker(destination, observer.warn)
        self._plotter = Plotter(to_plot, self._folder, observer.warn)

    def recover(self) -> None:
        """Update MLflow's SQLite stores, and store the runs left in the journal.

        :meth:`catch_up` then logs those runs to MLflow.
        """
        with self._lock:
            update_stores(self._output, self._destination.uri)
            self._folder.save([run for run in self.journal.entries() if self._is_latest(run)])

    def complete(self, reused: Sequence[Record]) -> None:
        """Give stored runs the rows and plots that they lack, and queue those that MLflow lacks."""
        folder, plotter = self._folder, self._plotter
        with self._lock:
            folder.table.put([vars(r) for r in reused if r.key not in folder.table])
            unplotted = [folder.load(r) for r in reused if plotter.wants(r.key) and not r.pictures]
            plotted = {run.record.key: run for run in unplotted if plotter.plot(run)}
            folder.save(list(plotted.values()))
            for record in reused if self._destination.tracking else ():
                self.tracker.claim(record)
                unlogged = self.tracker.lacks(record) or record.key in plotted
                if unlogged and record.attempt not in self.journal:
                    self.tracker.drop_stale_id(record)
                    self.journal.write(folder.load(record))

    def connect(self) -> None:
        """Open MLflow, so that a wrong URI is reported before any run starts."""
        if self._destination.tracking:
            with self._lock:
                self.tracker.connect()

    def write(self, run: RunResult) -> None:
        """Store a run that has just ended."""
        self.tracker.claim(run.record)
        try:
            with self._lock:
                if stored := self._folder.find_attempt(run.record):
                    # Another command found it in the journal first.
                    vars(run.record).update(vars(stored))
                    return
                self.journal.write(run)
                self._plotter.plot(run)
                logged = self.tracker.log(run, maybe_begun=False)
                self._folder.save([run])
                if logged:
                    self.journal.remove(run)
        except OSError as error:
            with suppress(OSError):
                self.journal.write(run, self.journal.fallback_folder)
            raise OSError(
                f"cannot write to {self._output}: {error.strerror}. Make room or mend that, and "
                "run the same command again: it stores what has finished and does the rest."
            ) from error
        if self.tracker.retry_is_due:
            self.catch_up()

    def catch_up(self) -> None:
        """Log to MLflow all that waits in the journal."""
        if not self._destination.tracking:
            return
        with self._lock:
            self.tracker.retry()
            logged = []
            for run in self.journal.entries():
                if not self.tracker.log(run, maybe_begun=True):
                    break
                logged.append(run)
            self._folder.save([run for run in logged if self._is_latest(run)])
            for run in logged:
                self.journal.remove(run)
            self.flush()

    def flush(self) -> None:
        """Move the rows that are still pending into ``results.csv``."""
        self._folder.table.flush()

    def _is_latest(self, run: RunResult) -> bool:
        stored = read_record(self._output, run.record.key)
        if stored is not None and stored.attempt == run.record.attempt:
            run.record.run_id = stored.run_id or run.record.run_id
        if stored is None or stored.started <= run.record.started:
            return True
        # A completed run also counts if only a failed repeat of it was stored.
        return not may_replace(stored.status, run.record.status)
