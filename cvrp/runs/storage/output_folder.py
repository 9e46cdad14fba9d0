"""The output folder: a solution and a record for each run, and the table of all runs."""

import json
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from cvrp.formats.results.table import ResultsTable, is_held_open, may_replace
from cvrp.formats.text import write_whole
from cvrp.runs.jobs import Job
from cvrp.runs.layout import traceback_file
from cvrp.runs.record import Record, RunResult, record_from_json


def read_record(output: Path, key: str) -> Record | None:
    """The stored record of a run, unless it is missing or damaged."""
    return _read(output / "records" / f"{key}.json")


def _read(path: Path) -> Record | None:
    try:
        return record_from_json(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


class OutputFolder:
    """Writes the files and rows of runs. Files come first, so that no row names a missing file.

    A repeat that may not replace the stored run gets no row, and its files go under ``repeats/``.
    """

    def __init__(self, output: Path, warn: Callable[[str], None]) -> None:
        self.output, self._warn = output, warn
        self.table = ResultsTable(output, warn)
        self._warned_of_repeats = False

    def save(self, runs: Sequence[RunResult]) -> None:
        """Write each run's solution, stops, traceback, record and row."""
        rows = []
        for record, solution, stops in runs:
            aside = self._is_set_aside(record)
            if solution:
                record.solution = self._write(record, "solutions", ".sol", solution, aside)
            if stops:
                record.stops = self._write(record, "stops", ".csv", stops, aside)
            if record.traceback:
                write_whole(traceback_file(self.output, record.key), record.traceback)
            if aside:
                self._set_aside(record)
            else:
                path = self.output / "records" / f"{record.key}.json"
                write_whole(path, json.dumps(vars(record)))
                rows.append(vars(record))
        self.table.put(rows)

    def save_pictures(self, record: Record, pictures: dict[str, str | bytes]) -> None:
        """Write a run's pictures, given by names such as ``routes.png``, and note them in its
        record.
        """
        aside = self._is_set_aside(record)
        for name, content in pictures.items():
            record.pictures[Path(name).stem] = self._write(
                record, "pictures", f"-{name}", content, aside
            )

    def find_attempt(self, record: Record) -> Record | None:
        """The stored record of this same attempt, among the records or the repeats, or None."""
        found = (read_record(self.output, record.key), _read(self._repeat_file(record)))
        return next((r for r in found if r is not None and r.attempt == record.attempt), None)

    def load(self, record: Record) -> RunResult:
        paths = (record.solution, record.stops)
        texts = ((self.output / path).read_bytes().decode() if path else "" for path in paths)
        return RunResult(record, *texts)

    def _is_set_aside(self, record: Record) -> bool:
        """Whether this is a failed repeat of a completed run, which must not replace that run.

        Both the stored record and the row are checked, because either may have been lost.
        """
        if may_replace(record.status, "ok"):
            return False
        stored = read_record(self.output, record.key)
        earlier = (stored.status if stored else None, self.table.status(record.key))
        return not all(may_replace(record.status, status) for status in earlier)

    def _set_aside(self, record: Record) -> None:
        path = self._repeat_file(record)
        is_new = not path.exists()
        write_whole(path, json.dumps(vars(record)))
        if record.key not in self.table and (stored := read_record(self.output, record.key)):
            self.table.put([vars(stored)])
        if is_new and not self._warned_of_repeats:
            self._warned_of_repeats = True
            self._warn(
                f"a repeat of {record.pipeline} on {record.instance} ended as {record.status}, so "
                f"the earlier result stays. All such repeats go to {self.output / 'repeats'}."
            )

    def _repeat_file(self, record: Record) -> Path:
        return self.output / "repeats" / f"{_attempt_stem(record)}.json"

    def _write(
        self, record: Record, folder: str, ending: str, content: str | bytes, aside: bool
    ) -> str:
        """Write one of a run's files, and return its path in the output folder."""
        path = f"repeats/{_attempt_stem(record)}" if aside else f"{folder}/{_stem(record)}"
        try:
            write_whole(self.output / f"{path}{ending}", content)
        except OSError as error:
            if aside or not is_held_open(error):
                raise
            # Another program has the earlier run's file open.
            path = f"{folder}/{_attempt_stem(record)}"
            write_whole(self.output / f"{path}{ending}", content)
        return f"{path}{ending}"


def _stem(record: Record) -> str:
    name = f"{_slug(record.pipeline)}-seed{str(record.seed)[:40]}-{record.key[:10]}"
    return f"{_slug(record.instance)}/{name}"


def _attempt_stem(record: Record) -> str:
    return f"{_stem(record)}-{record.attempt[:8]}"


def _slug(name: str) -> str:
    """A part of a file name: at most 60 characters and 150 bytes, as file systems allow 255."""
    return re.sub(r"[^\w-]+", "_", name)[:60].encode()[:150].decode(errors="ignore")


def reusable_records(output: Path, jobs: Sequence[Job]) -> dict[str, Record]:
    """The stored results that these jobs would only repeat, by their keys."""
    found = {}
    for job in jobs:
        record = read_record(output, job.key)
        if (
            record is not None
            and record.status not in ("failed", "interrupted")
            and record.code == job.code
            and all((output / path).exists() for path in (record.solution, record.stops))
        ):
            found[job.key] = record
    return found
