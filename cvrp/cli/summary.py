"""The table that ends a run or sweep."""

import math
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import fmean

from cvrp.check.reasons import UNPROVED
from cvrp.cli.console import print_table
from cvrp.formats.results.notes import EDIT, OF_STAGES, OTHER_FLEET, OVERRUN, joined
from cvrp.instances.sources import distinct_name
from cvrp.notation.clock import with_times_of_day
from cvrp.notation.numbers import format_column
from cvrp.pipeline.method import LIMITS, LONGER_SECONDS
from cvrp.runs.layout import traceback_file
from cvrp.runs.record import Record

_MOST_ROWS = 40
_MOST_REASONS = 8
_FILE_TITLES = {"map": "Map:", "drivers": "Drivers:", "plan": "GeoJSON:", "workbook": "Workbook:"}
_OTHER_FLEET = "other fleet"


_SCORES: dict[str, Callable[[Sequence[float | None]], list[str]]] = {
    "cost": format_column,
    "vehicles": lambda means: _each(
        means, "{:.1f}" if any(m and m % 1 for m in means) else "{:.0f}"
    ),
    "unserved": lambda means: _each(means, "{:.4g}"),
    "time": lambda means: _each(means, "{:.3f}s" if any(m and m < 1 for m in means) else "{:.2f}s"),
    "lower_bound": format_column,
    "gap": lambda means: _each(means, "{:z.2f}%"),
}


def _each(values: Sequence[float | None], form: str) -> list[str]:
    return ["-" if value is None else form.format(value) for value in values]


def print_summary(records: Sequence[Record], output: Path, reused: int) -> None:
    """A row for each instance and method, or only for each method where those are too many."""
    groups: dict[tuple[str, ...], list[Record]] = {}
    pairs = {(record.sha256, record.instance, record.method) for record in records}
    detailed = len(pairs) <= _MOST_ROWS
    files = Counter(name for _, name in {pair[:2] for pair in pairs})
    for record in records:
        name = record.instance
        name = distinct_name(name, record.sha256) if files[name] > 1 and record.sha256 else name
        key = (record.sha256, name) if detailed else ("",)
        groups.setdefault((*key, with_times_of_day(record.method)), []).append(record)
    names = ["instance", "method"] if detailed else ["method"]
    bounded = [record for record in records if record.lower_bound is not None]
    scores = [name for name in _SCORES if bounded or name != "lower_bound"]
    if not any(record.unserved for record in records):
        scores.remove("unserved")
    columns = {"runs": [_count(group) for group in groups.values()]}
    for score in scores:
        columns[score] = _SCORES[score]([_mean(group, score) for group in groups.values()])
    if any(map(_other_fleet, records)):
        columns["note"] = [_OTHER_FLEET * any(map(_other_fleet, own)) for own in groups.values()]
    rows = [[*key[1:], *cells] for key, *cells in zip(groups, *columns.values(), strict=True)]
    print_table([*names, *columns], rows, numeric=["runs", *scores])

    print()
    if len(records) == 1 and records[0].route_table[1:]:
        _print_routes(*records[0].route_table)
    if len(records) == 1 and records[0].left_out:
        _print_left_out(records[0])
    if len(records) == 1 and records[0].changes is not None:
        print_changes(records[0].changes)
    if len(records) == 1 and (edit := records[0].notes.get(EDIT)):
        print(f"In start=, {edit}.")
    if any(len(group) > 1 for group in groups.values()):
        print(f"Means over {'seeds' if detailed else 'instances and seeds'}.")
    if bounded:
        proved = sum(r.status == "ok" and r.lower_bound == r.cost for r in bounded)
        print(f"Proved optimal: {proved} of {len(bounded)} runs with a lower bound.")
        if len(records) == 1 and records[0].status == "ok" and not proved:
            _print_possible_saving(records[0])
    if any(map(_other_fleet, records)):
        print(
            f"{_OTHER_FLEET.capitalize()}: the best known cost assumes another number of vehicles."
        )
    if late := [record for record in records if OVERRUN in record.notes]:
        print(f"{_first_and_count(late)} {late[0].notes[OVERRUN]}.")
    if noted := [record for record in records if _stage_notes(record)]:
        print(f"{_first_and_count(noted)}: {_stage_notes(noted[0])}.")
    if reused:
        print(f"Reused {reused} of {len(records)} runs from before; resume=false repeats them.")
    _print_reasons(records)
    print(f"Results:   {output / 'results.csv'}")
    if crashed := next((record for record in records if record.traceback), None):
        print(f"Traceback: {traceback_file(output, crashed.key)}")
    if len(records) == 1 and records[0].solution:
        before = " (the best before the failure)" * (records[0].status == "failed")
        print(f"Solution:  {output / records[0].solution}{before}")
        if records[0].stops:
            print(f"Stops:     {output / records[0].stops}")
        for kind, path in records[0].pictures.items():
            print(f"{_FILE_TITLES.get(kind, 'Picture:'):11}{output / path}")
        return
    if any(record.stops for record in records):
        print(f"Stops:     {output / 'stops'}")
    if any(record.pictures for record in records):
        print(f"Pictures:  {output / 'pictures'}")


def _print_routes(header: list[str], *rows: list[str]) -> None:
    texts = {"vehicle", "breaks", *["load"] * (";" in rows[0][header.index("load")])}
    print_table(header, rows[:_MOST_ROWS], numeric=set(header) - texts)
    if len(rows) > _MOST_ROWS:
        print(f"and {len(rows) - _MOST_ROWS} more routes, in the file of stops")
    if "distance" in header and not rows[0][header.index("distance")][-1].isalpha():
        print("Distances are in the unit of the coordinates or the matrix.")
    print()


def _print_possible_saving(record: Record) -> None:
    """The percentage is rounded up, so that the sentence stays true."""
    if record.cost and record.lower_bound is not None and 0 <= record.lower_bound < record.cost:
        saving = math.ceil(10_000 * (1 - record.lower_bound / record.cost)) / 100
        print(f"No plan can be more than {saving:.2f}% cheaper.")


def _print_left_out(record: Record) -> None:
    print_table(["left out", "reason"], record.left_out)
    if (more := (record.unserved or 0) - len(record.left_out)) > 0:
        print(f"and {more} more, in the file of stops")
    has_searched = any(stage["kind"] == "improver" for stage in record.stages)
    is_default = all(record.config["budget"].get(name) is None for name in LIMITS)
    if has_searched and is_default and any(why.startswith(UNPROVED) for _, why in record.left_out):
        print(f"A longer search may serve more: add budget.seconds={LONGER_SECONDS}")
    print()


def print_changes(changes: Sequence[Sequence[str]]) -> None:
    """What each driver must be told after ``now=``."""
    if changes:
        print_table(["vehicle", "order", "change"], changes)
    print("" if changes else "Nothing changes for any driver.")


def _other_fleet(record: Record) -> bool:
    return OTHER_FLEET in record.notes


def _stage_notes(record: Record) -> str:
    return joined(record.notes.get(kind, "") for kind in OF_STAGES)


def _first_and_count(records: Sequence[Record]) -> str:
    more = f" and {len(records) - 1} more" if len(records) > 1 else ""
    return f"{records[0].pipeline} on {records[0].instance}{more}"


def _count(group: Sequence[Record]) -> str:
    good = sum(record.status == "ok" for record in group)
    return str(good) if good == len(group) else f"{good}/{len(group)} ok"


def _mean(group: Sequence[Record], score: str) -> float | None:
    """A lone run shows what it has, such as its best cost at Ctrl-C."""
    shown = [record for record in group if record.status == "ok" or len(group) == 1]
    values = [value for record in shown if (value := getattr(record, score)) is not None]
    return fmean(values) if values else None


def _print_reasons(records: Sequence[Record]) -> None:
    bad = [record for record in records if record.status != "ok"]
    counts = Counter((record.status, record.error) for record in bad)
    first = {(record.status, record.error): record for record in reversed(bad)}
    sys.stdout.flush()
    for (status, error), count in list(counts.items())[:_MOST_REASONS]:
        more = f" and {count - 1} more" if count > 1 else ""
        print(f"{status} ({first[status, error].instance}{more}): {error}", file=sys.stderr)
    if len(counts) > _MOST_REASONS:
        print(f"{len(counts) - _MOST_REASONS} more reasons are in results.csv", file=sys.stderr)
