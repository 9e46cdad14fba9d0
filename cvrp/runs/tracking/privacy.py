"""What a remote store may get of a run on the user's own data, such as a table of orders."""

from dataclasses import replace

from cvrp.formats.results.notes import OVERRUN
from cvrp.instances.public.catalog import identify
from cvrp.runs.record import Record, RunResult

# The value of the tag ``withheld``.
WITHHELD = (
    "Stops, maps, messages and tracebacks stay in the output folder. "
    "tracking.send_data=true sends them."
)


def is_public(record: Record) -> bool:
    """Whether a run's instance is built in or in the catalog. An unreadable file is neither."""
    return bool(record.sha256) and (not record.path or identify(record.sha256) is not None)


def without_data(run: RunResult) -> RunResult:
    """A copy with only settings, scores, and routes as numbers.

    Any message or traceback may quote a cell, and any picture shows the customers' places.
    """
    record = replace(run.record, error="", notes={}, traceback="", pictures={})
    # ``compare`` counts the runs with this note, which holds nothing but two times.
    record.add_notes({OVERRUN: run.record.notes.get(OVERRUN, "")})
    return RunResult(record, run.solution)
