"""``results.csv``: a row for each run."""

import csv
import io
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cvrp.errors import InputError
from cvrp.files.text import decode, read_bytes, write_whole

if TYPE_CHECKING:
    import pandas as pd

# The version of all that a run stores: its row, its record and its MLflow tags.
FORMAT = 1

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
}

_REQUIRED = list(COLUMNS)[: list(COLUMNS).index("run_id") + 1]

# A spreadsheet would run text that starts with one of these, so it gets a quote in front.
_GUARDED = ("=", "+", "-", "@", "\t", "\r", "'")


class ResultsTable:
    """The table of one output folder, which several commands may write to at once."""

    def __init__(self, output: Path) -> None:
        from filelock import FileLock

        self.path = output / "results.csv"
        self._lock = FileLock(output / ".results.lock")
        self._header, self._keys = list(COLUMNS), set[str]()
        self._seen: tuple[int, int, int] | None = None
        self._appendable = False
        with self._lock:
            self._refresh()

    def __contains__(self, key: str) -> bool:
        return key in self._keys

    def put(self, rows: Iterable[Mapping[str, Any]]) -> None:
        """Add each run's row, or replace the row that has its key."""
        new = {
            row["key"]: {name: spreadsheet_cell(row.get(name)) for name in COLUMNS}
            | {"format": str(FORMAT)}
            for row in rows
        }
        if not new:
            return
        with self._lock:
            self._refresh()
            if self._appendable and self._keys.isdisjoint(new):
                self._append(self._format(new.values()).encode(errors="replace"))
            else:
                kept, added = _parse(self.path)[1] if self._seen else [], dict(new)
                merged = [row | added.pop(row["key"], {}) for row in kept]
                header = {name: name for name in self._header}
                write_whole(self.path, self._format([header, *merged, *added.values()]))
            self._keys.update(new)
            self._seen, self._appendable = self._signature(), True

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

    def _signature(self) -> tuple[int, int, int] | None:
        if not self.path.exists():
            return None
        status = self.path.stat()
        return (status.st_ino, status.st_size, status.st_mtime_ns) if status.st_size else None

    def _refresh(self) -> None:
        """Read the keys again if someone else has written. The next write then is a whole one."""
        if (signature := self._signature()) != self._seen:
            self._header, rows = _parse(self.path) if signature else (list(COLUMNS), [])
            self._keys = {row["key"] for row in rows}
            self._seen, self._appendable = signature, False

    def _format(self, rows: Iterable[Mapping[str, str]]) -> str:
        text = io.StringIO()
        csv.DictWriter(text, self._header, extrasaction="ignore", lineterminator="\n").writerows(
            rows
        )
        return text.getvalue()


def spreadsheet_cell(value: Any) -> str:
    """A value as CSV text that no spreadsheet will run."""
    if isinstance(value, str):
        return f"'{value}" if value.startswith(_GUARDED) else value
    return "" if value is None else str(value)


def _parse(path: Path) -> tuple[list[str], list[dict[str, str]]]:
    reader = csv.DictReader(io.StringIO(decode(read_bytes(path))), restval="")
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
    """The table with typed columns, and text as it was before it was guarded."""
    import pandas as pd

    path = output / "results.csv"
    if not path.is_file():
        raise InputError(f"there are no results in {output}; give the output= folder of a run")
    header, rows = _parse(path)
    frame = pd.DataFrame(rows, columns=header, dtype="str")
    for name, kind in COLUMNS.items():
        column = frame[name].mask(frame[name] == "")
        frame[name] = column.str.removeprefix("'") if kind == "str" else column.astype(kind)
    return frame
