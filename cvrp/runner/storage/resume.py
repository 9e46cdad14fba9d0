"""Which jobs need not run, because their results are stored."""

from collections.abc import Sequence
from pathlib import Path

from cvrp.runner.jobs import Job
from cvrp.runner.record import Record
from cvrp.runner.storage.output_folder import read_record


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
