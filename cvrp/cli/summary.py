"""The table that ends a run or sweep."""

import sys
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING

from cvrp.cli.console import print_table
from cvrp.data.sources import distinct_name
from cvrp.pipeline.budget import OVERRUN
from cvrp.runner.layout import traceback_file

if TYPE_CHECKING:
    from cvrp.runner.record import Record

_MOST_ROWS = 40
_MOST_REASONS = 8


def format_cost(cost: float) -> str:
    """A cost to two decimals, or as a whole number."""
    if abs(cost) < 1:
        return f"{cost:.3g}"
    return f"{cost:.0f}" if float(cost).is_integer() else f"{cost:.2f}"


_SCORES: dict[str, Callable[[float], str]] = {
    "cost": format_cost,
    "vehicles": lambda vehicles: f"{round(vehicles, 1):g}",
    "time": lambda seconds: f"{seconds:.3f}s" if seconds < 1 else f"{seconds:.2f}s",
    "lower_bound": format_cost,
    "gap": lambda gap: f"{round(gap, 2) + 0.0:.2f}%",
}


def print_summary(records: Sequence["Record"], output: Path, reused: int) -> None:
    """A row for each instance and method, or only for each method where those are too many."""
    groups: dict[tuple[str, ...], list[Record]] = {}
    pairs = {(record.sha256, record.instance, record.method) for record in records}
    detailed = len(pairs) <= _MOST_ROWS
    files = Counter(name for _, name in {pair[:2] for pair in pairs})
    for record in records:
        name = record.instance
        name = distinct_name(name, record.sha256) if files[name] > 1 and record.sha256 else name
        key = (record.sha256, name) if detailed else ("",)
        groups.setdefault((*key, record.method), []).append(record)
    names = ["instance", "method"] if detailed else ["method"]
    bounded = [record for record in records if record.lower_bound is not None]
    scores = [name for name in _SCORES if bounded or name != "lower_bound"]
    rows = [[*key[1:], *_scores(group, scores)] for key, group in groups.items()]
    print_table([*names, "runs", *scores], rows, numeric=["runs", *scores])

    print()
    if any(len(group) > 1 for group in groups.values()):
        print(f"Means over {'seeds' if detailed else 'instances and seeds'}.")
    if bounded:
        proved = sum(r.status == "ok" and r.lower_bound == r.cost for r in bounded)
        print(f"Proved optimal: {proved} of {len(bounded)} runs with a lower bound.")
    if any(map(_other_fleet, records)):
        print("* The best known cost assumes another number of vehicles.")
    if late := [record for record in records if OVERRUN in record.note]:
        more = f" and {len(late) - 1} more" if len(late) > 1 else ""
        note = late[0].note[late[0].note.index(OVERRUN) :]
        print(f"{late[0].pipeline} on {late[0].instance}{more} {note}.")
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
        for path in records[0].pictures.values():
            print(f"Picture:   {output / path}")
        return
    if any(record.stops for record in records):
        print(f"Stops:     {output / 'stops'}")
    if any(record.pictures for record in records):
        print(f"Pictures:  {output / 'pictures'}")


def _other_fleet(record: "Record") -> bool:
    return bool(record.note) and not record.note.startswith(OVERRUN)


def _scores(group: Sequence["Record"], names: Sequence[str]) -> list[str]:
    good = [record for record in group if record.status == "ok"]
    # A lone run shows what it has, such as its best cost at Ctrl-C.
    shown = group if len(group) == 1 else good
    cells = [str(len(group)) if len(good) == len(group) else f"{len(good)}/{len(group)} ok"]
    for name in names:
        values = [value for record in shown if (value := getattr(record, name)) is not None]
        cells.append(_SCORES[name](fmean(values)) if values else "-")
    cells[-1] += "*" if any(map(_other_fleet, shown)) else ""
    return cells


def _print_reasons(records: Sequence["Record"]) -> None:
    bad = [record for record in records if record.status != "ok"]
    counts = Counter((record.status, record.error) for record in bad)
    first = {(record.status, record.error): record for record in reversed(bad)}
    sys.stdout.flush()
    for (status, error), count in list(counts.items())[:_MOST_REASONS]:
        more = f" and {count - 1} more" if count > 1 else ""
        print(f"{status} ({first[status, error].instance}{more}): {error}", file=sys.stderr)
    if len(counts) > _MOST_REASONS:
        print(f"{len(counts) - _MOST_REASONS} more reasons are in results.csv", file=sys.stderr)
