"""Rows that wait for the next rewrite of ``results.csv``. Every reader of the table adds them."""

import errno
import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

Row = dict[str, str]


def is_held_open(error: OSError) -> bool:
    """Windows denies access to a file that Excel has open, and a network share calls it busy."""
    return isinstance(error, PermissionError) or error.errno in (errno.EBUSY, errno.ETXTBSY)


class PendingRows:
    """A line of JSON for each row, oldest first."""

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
