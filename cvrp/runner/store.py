"""The output folder: a solution and a record for each run, and the table of all runs."""

import json
import re
from collections.abc import Sequence
from pathlib import Path

from cvrp.files.results_table import ResultsTable
from cvrp.files.text import write_whole
from cvrp.runner.record import Finished, Record, record_from_json


def read_record(output: Path, key: str) -> Record | None:
    """The stored record of a run, unless it is missing or damaged."""
    try:
        return record_from_json(json.loads((output / "records" / f"{key}.json").read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


class Store:
    """Writes a run's files before its row, so that a row never points at nothing."""

    def __init__(self, output: Path) -> None:
        self.output = output
        self.table = ResultsTable(output)

    def save(self, runs: Sequence[Finished]) -> None:
        """Write each run's solution, stops, record and row."""
        for record, solution, stops in runs:
            if solution:
                record.solution = f"solutions/{_stem(record)}.sol"
                write_whole(self.output / record.solution, solution)
            if stops:
                record.stops = f"stops/{_stem(record)}.csv"
                write_whole(self.output / record.stops, stops)
            write_whole(self.output / "records" / f"{record.key}.json", json.dumps(vars(record)))
        self.table.put([vars(run.record) for run in runs])

    def save_pictures(self, record: Record, pictures: dict[str, bytes]) -> None:
        for kind, png in pictures.items():
            record.pictures[kind] = f"pictures/{_stem(record)}-{kind}.png"
            write_whole(self.output / record.pictures[kind], png)

    def load(self, record: Record) -> Finished:
        paths = (record.solution, record.stops)
        texts = ((self.output / path).read_bytes().decode() if path else "" for path in paths)
        return Finished(record, *texts)


def _stem(record: Record) -> str:
    return f"{_slug(record.instance)}/{_slug(record.pipeline)}-seed{record.seed}-{record.key[:10]}"


def _slug(name: str) -> str:
    return re.sub(r"[^\w-]+", "_", name)[:60]
