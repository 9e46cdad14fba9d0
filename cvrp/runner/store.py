"""The output folder: a solution and a record for each run, and the table of all runs."""

import json
import re
from pathlib import Path

from cvrp.errors import InputError
from cvrp.files.results_table import ResultsTable
from cvrp.files.text import write_whole
from cvrp.runner.record import Record


class Store:
    """Writes a run's files before its row, so that a row never points at nothing."""

    def __init__(self, output: Path) -> None:
        self.output = output
        try:
            output.mkdir(parents=True, exist_ok=True)
            self._table = ResultsTable(output)
        except OSError as error:
            raise InputError(f"cannot write to output={output}: {error.strerror}") from error

    def save_solution(self, record: Record, text: str) -> None:
        """Write the solution, if there is one, and note its path in the record."""
        name = f"{_slug(record.pipeline)}-seed{record.seed}-{record.key[:10]}.sol"
        if text:
            record.solution = f"solutions/{_slug(record.instance)}/{name}"
            write_whole(self.output / record.solution, text)

    def save(self, record: Record) -> None:
        """Write the record and its row."""
        write_whole(self.output / "records" / f"{record.key}.json", json.dumps(vars(record)))
        self._table.put(vars(record))


def _slug(name: str) -> str:
    return re.sub(r"[^\w-]+", "_", name)[:60]
