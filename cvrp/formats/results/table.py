"""``results.csv``: a row for each run."""

import csv
import errno
import io
import json
import math
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cvrp.errors import InputError
from cvrp.formats.results.cells import stored_cell, typed_column, without_control_characters
from cvrp.formats.results.notes import notes_in_text
from cvrp.formats.text import decode, write_whole

if TYPE_CHECKING:
    import pandas as pd

# The version of all that a run stores: its row, its record and its MLflow tags.
# Version 2 has rows that are no runs of ours: see ``origin``. Version 3 has solutions that leave
# customers out: see ``unserved``. Version 4 gives notes their kinds, which ``notes_in_text`` finds
# for earlier ones, and changes MLflow's runs: see ``migrate_runs``.
FORMAT = 4
# The values of ``origin``: routes from elsewhere that were checked, and costs without routes.
IMPORTED, REPORTED = "imported", "reported"

COLUMNS = {
    "instance": "str",
    "pipeline": "str",
    "method": "str",
    "seed": "Int64",
    "cost": "float64",
    "vehicles": "Int64",
    "time": "float64",
    "gap": "float64",
    "status": "str",
    "solution": "str",
    "error": "str",
    "run_id": "str",
    "note": "str",
    "peak_memory_mb": "float64",
    "key": "str",
    "format": "Int64",
    "stops": "str",
    "path": "str",
    "sha256": "str",
    "lower_bound": "float64",
    "configuration": "str",
    "origin": "str",
    "reported_time": "float64",
    "unserved": "Int64",
    "note_kinds": "str",
}

_REQUIRED = list(COLUMNS)[: list(COLUMNS).index("run_id") + 1]
# The statuses of a run that solved its instance to the end.
_COMPLETED = ("ok", "infeasible")

# A table of up to this many bytes is rewritten at once whenever a row is replaced.
_SMALL_TABLE = 64_000
# A larger table is rewritten once the pending rows reach this share of its size, or after one
# second for each so many of its bytes. Both keep the total time linear in the number of rows.
_PENDING_SHARE, _BYTES_PER_SECOND = 0.25, 400_000
Row = dict[str, str]


def is_held_open(error: OSError) -> bool:
    """Windows denies access to a file that Excel has open, and a network share calls it busy."""
    return isinstance(error, PermissionError) or error.errno in (errno.EBUSY, errno.ETXTBSY)


class PendingRows:
    """Rows that wait for the next rewrite of ``results.csv``. Every reader of the table adds them.

    The file has a line of JSON for each row, oldest first.
    """

    def __init__(self, output: Path) -> None:
        self.path = output / "pending" / "rows.jsonl"

    def read(self) -> list[Row]:
        try:
            lines = self.path.read_bytes().splitlines()
        except FileNotFoundError:
            return []
        rows = []
        for line in lines:
            with suppress(ValueError):
                rows.append(json.loads(line))
        return rows

    def add(self, rows: Iterable[Row]) -> None:
        self.path.parent.mkdir(exist_ok=True)
        with self.path.open("a", encoding="ascii") as file:
            # The line break comes first, so a write that was cut short spoils no later row.
            file.writelines(f"\n{json.dumps(row)}" for row in rows)

    def clear(self) -> None:
        self.path.unlink(missing_ok=True)


def may_replace(status: str | None, earlier: str | None) -> bool:
    """Whether a repeat with ``status`` replaces a run with the status ``earlier``.

    A completed run, ``ok`` or ``infeasible``, is replaced only by another completed run.
    """
    return status in _COMPLETED or earlier not in _COMPLETED


class ResultsTable:
    """The table of one output folder, which several commands may write to at once.

    New rows are appended. A row that replaces another needs a rewrite of the file, so in a large
    table such rows first collect in ``PendingRows``; call :meth:`flush` after the last one. Rows
    also wait there while another program holds the file open, and ``warn`` is then called once.
    """

    def __init__(self, output: Path, warn: Callable[[str], None] | None = None) -> None:
        from filelock import FileLock

        self.path = output / "results.csv"
        self._pending, self._warn = PendingRows(output), warn
        self._lock = FileLock(output / ".results.lock")
        self._header, self._statuses = list(COLUMNS), dict[str, str]()
        self._seen: object = None  # The state of both files that `_statuses` describes.
        self._appendable = self._held_open = False
        self._rewritten_at = -math.inf
        self.flush()

    def __contains__(self, key: str) -> bool:
        return key in self._statuses

    def status(self, key: str) -> str | None:
        """The status in a run's row, or None if it has no row."""
        with self._lock:
            self._refresh()
        return self._statuses.get(key)

    def put(self, rows: Iterable[Mapping[str, Any]]) -> None:
        """Add each run's row, or replace the row that has its key if ``may_replace`` allows it."""
        if not (new := _merge([], [format_row(row) for row in rows])):
            return
        with self._lock:
            is_current = self._signatures() == self._seen
            if (is_current and self._can_append(new)) or self._rewrite_is_due():
                self._refresh()
                self._write(new)
            else:
                self._pending.add(new)
                self._note_statuses(new)
                self._seen, self._appendable = self._signatures() if is_current else None, False

    def flush(self) -> None:
        """Move the pending rows into the file, unless it is held open."""
        with self._lock:
            self._refresh()
            if self._pending.path.exists():
                self._write([])

    def _can_append(self, rows: list[Row]) -> bool:
        return self._appendable and not any(row["key"] in self for row in rows)

    def _rewrite_is_due(self) -> bool:
        size, pending = _size(self.path), _size(self._pending.path)
        return (
            size <= _SMALL_TABLE
            or pending >= _PENDING_SHARE * size
            or time.monotonic() - self._rewritten_at >= 1 + size / _BYTES_PER_SECOND
        )

    def _write(self, rows: list[Row]) -> None:
        try:
            if self._held_open:
                # This fails sooner than a rewrite of the whole table would.
                with suppress(FileNotFoundError):
                    self.path.open("r+b").close()
            if self._can_append(rows):
                self._append(self._format(rows).encode(errors="replace"))
            else:
                self._rewrite(rows)
            self._appendable, self._held_open = True, False
        except OSError as error:
            if not is_held_open(error):
                raise
            self._pending.add(rows)
            self._appendable, self._held_open = False, True
            self._warn_once(error)
        self._note_statuses(rows)
        self._seen = self._signatures()

    def _rewrite(self, rows: list[Row]) -> None:
        self._header, kept = _parse(self.path)
        merged = _merge(kept, [*self._pending.read(), *rows])
        write_whole(self.path, self._format([{name: name for name in self._header}, *merged]))
        self._pending.clear()
        self._statuses = {row["key"]: row["status"] for row in merged}
        self._rewritten_at = time.monotonic()

    def _warn_once(self, error: OSError) -> None:
        if self._warn is not None:
            self._warn(
                f"cannot write {self.path} ({error.strerror or error}); is it open in Excel? "
                "No run is lost: once it is closed, the next run or compare adds the missing rows."
            )
        self._warn = None

    def _append(self, content: bytes) -> None:
        """On a full disk, take back the part of a row that was written."""
        with self.path.open("ab", buffering=0) as file:
            size = file.tell()
            try:
                while content:
                    content = content[file.write(content) :]
            except OSError:
                file.truncate(size)
                raise

    def _signatures(self) -> object:
        return _signature(self.path), _signature(self._pending.path)

    def _refresh(self) -> None:
        """Read the rows again if someone else has written. The next write then is a whole one."""
        if (signatures := self._signatures()) == self._seen:
            return
        try:
            self._statuses = {row["key"]: row["status"] for row in _parse(self.path)[1]}
        except OSError as error:
            if not is_held_open(error):
                raise
        self._note_statuses(self._pending.read())
        self._seen, self._appendable = signatures, False

    def _note_statuses(self, rows: list[Row]) -> None:
        for row in rows:
            if may_replace(row["status"], self._statuses.get(row["key"])):
                self._statuses[row["key"]] = row["status"]

    def _format(self, rows: Iterable[Mapping[str, str]]) -> str:
        text = io.StringIO()
        csv.DictWriter(text, self._header, extrasaction="ignore", lineterminator="\n").writerows(
            rows
        )
        return text.getvalue()


def format_row(fields: Mapping[str, Any]) -> Row:
    """The cells of a run's row, from the fields of its record."""
    row = {name: stored_cell(fields.get(name)) for name in COLUMNS}
    return row | {"format": str(FORMAT), "note_kinds": " ".join(fields.get("notes", ()))}


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def _signature(path: Path) -> tuple[int, int, int] | None:
    """A value that changes whenever the file does, or None for a missing or empty file."""
    if not path.exists():
        return None
    status = path.stat()
    return (status.st_ino, status.st_size, status.st_mtime_ns) if status.st_size else None


def _merge(kept: list[Row], new: list[Row]) -> list[Row]:
    """Add new rows to kept ones.

    A replaced row keeps its place and any columns that the user added.
    """
    rows = list(kept)
    places = {row["key"]: place for place, row in enumerate(rows)}
    for row in new:
        place = places.setdefault(row["key"], len(rows))
        if place == len(rows):
            rows.append(row)
        elif may_replace(row["status"], rows[place]["status"]):
            rows[place] = rows[place] | row
    return rows


def _parse(path: Path) -> tuple[list[str], list[Row]]:
    if _signature(path) is None:
        return list(COLUMNS), []
    content = path.read_bytes()
    if content.startswith(b"instance,") and b"\n" in content:  # Not saved again in another form.
        content = without_control_characters(content)
    csv.field_size_limit(max(csv.field_size_limit(), min(len(content), 2**31 - 1)))
    reader = csv.DictReader(io.StringIO(decode(content)), restval="")
    header = list(reader.fieldnames or ())
    if missing := [name for name in _REQUIRED if name not in header]:
        raise InputError(
            f"{path} is not a table of cvrp's: it has no column '{missing[0]}'. "
            "Move it, or choose another output=."
        )
    later = [name for name in COLUMNS if name not in header]
    header, rows = header + later, [row | dict.fromkeys(later, "") for row in reader]
    if any(row["format"].isdigit() and int(row["format"]) > FORMAT for row in rows):
        raise InputError(f"{path} was written by a newer cvrp; upgrade, or choose another output=")
    return header, rows


def read_frame(output: Path) -> "pd.DataFrame":
    """The table and its pending rows, with typed columns and without the guarding quotes."""
    path, pending = output / "results.csv", PendingRows(output)
    if not (path.is_file() or pending.path.is_file()):
        raise InputError(f"there are no results in {output}; give the output= folder of a run")
    try:
        # In this order, a flush between the two reads hides no row.
        waiting = pending.read()
        header, rows = _parse(path)
    except OSError as error:
        remedy = "; close any program that has it open" if is_held_open(error) else ""
        raise InputError(f"cannot read {path}: {error.strerror or error}{remedy}") from error
    return as_frame(_merge(rows, waiting), header)


def as_frame(rows: list[Row], header: Iterable[str] = COLUMNS) -> "pd.DataFrame":
    """Rows of cells as a DataFrame with typed columns. Columns that a user added stay text."""
    import pandas as pd

    rows = [
        row | {"note_kinds": " ".join(notes_in_text(row["note"]))}
        if row.get("note") and not row.get("note_kinds")
        else row
        for row in rows
    ]
    frame = pd.DataFrame(rows, columns=list(header), dtype="str")
    for name, kind in COLUMNS.items():
        frame[name] = typed_column(name, frame[name].fillna("").tolist(), kind)
    return frame
