"""The journal: finished runs that are not yet stored in both the output folder and MLflow.

A run is first written here as one file, and removed once it is stored everywhere. If the command
dies in between, the next command finds the run here and stores it.
"""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from cvrp.cache import cache_folder
from cvrp.errors import InputError
from cvrp.formats.text import write_whole
from cvrp.runs.record import RunResult, record_from_json


class Journal:
    """The folder ``pending/`` of an output folder, with a JSON file for each waiting run."""

    def __init__(self, output: Path) -> None:
        self.folder = output / "pending"
        name = hashlib.sha256(bytes(output.resolve())).hexdigest()[:16]
        # For when the output's disk is full.
        self.fallback_folder = cache_folder() / "pending" / name

    def __contains__(self, attempt: str) -> bool:
        folders = (self.folder, self.fallback_folder)
        return any(os.path.exists(folder / f"{attempt}.json") for folder in folders)

    def write(self, result: RunResult, folder: Path | None = None) -> None:
        text = json.dumps(result._asdict() | {"record": vars(result.record)})
        write_whole((folder or self.folder) / f"{result.record.attempt}.json", text)

    def remove(self, result: RunResult) -> None:
        name = f"{result.record.attempt}.json"
        (self.folder / name).unlink(missing_ok=True)
        with suppress(OSError):  # The cache need not be writable.
            (self.fallback_folder / name).unlink()

    def entries(self, known: frozenset[str] | set[str] = frozenset()) -> list[RunResult]:
        """The runs that wait here, oldest first, apart from the known attempts."""
        found = {entry.record.attempt: entry for entry in self._read(known)}
        return sorted(found.values(), key=lambda entry: entry.record.started)

    def _read(self, known: frozenset[str] | set[str]) -> Iterator[RunResult]:
        fallback = (
            self.fallback_folder.glob("*.json") if os.path.isdir(self.fallback_folder) else ()
        )
        for path in (*fallback, *self.folder.glob("*.json")):
            if path.stem not in known:
                with suppress(OSError, ValueError, KeyError, TypeError, InputError):
                    entry = json.loads(path.read_bytes())
                    yield RunResult(record_from_json(entry.pop("record")), **entry)
