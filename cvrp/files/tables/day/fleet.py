"""A table of vehicles: a row for each vehicle, or for each kind with its count."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.files.tables.day.hours import Hours, read_hours
from cvrp.files.tables.day.loads import Capacity
from cvrp.files.tables.day.window_columns import holds_spans
from cvrp.files.tables.matrices.labels import folded
from cvrp.files.tables.spellings import WINDOW_ROLES, all_words
from cvrp.files.tables.table import NO, YES, Table
from cvrp.files.tables.units import length_ratio, length_unit_in
from cvrp.model.arrays import plain
from cvrp.model.clock import parse_moment
from cvrp.model.durations import UNITS
from cvrp.model.fleet import VehicleType

_IN_USE = YES | {"", "available", "active", "ok"}
_OUT_OF_USE = (NO - {""}) | {"unavailable", "not available", "inactive", "maintenance", "repair"}
_NUMERIC = ("capacity", "fixed_cost", "distance_cost", "hourly_cost", "max_length")


class Fleet:
    """The vehicles of a table. Rows of vehicles that are not available are dropped.

    Attributes
    ----------
    names, kinds, starts, ends
        For each row: its name, its type, and the names of its depots. Any may be empty.
    counts
        For each row: the number of vehicles, or None for no limit.
    """

    def __init__(self, table: Table) -> None:
        self.table, header = table, table.header
        table.drop_total()
        _settle_roles(table)
        table.learn_mark(column for role in _NUMERIC for column in header.every(role))
        self.counts = _counts(table)
        if absent := self.counts.count(0):
            table.doubts.append(f"rows that are not available, and are left out: {absent}")
            table.rows = [row for row, n in zip(table.rows, self.counts, strict=True) if n != 0]
            self.counts = [count for count in self.counts if count != 0]
        if not table.rows:
            raise InputError("no vehicle is available")
        self.kinds = table.texts(table.take("type"))
        named = zip(table.texts(table.take("name")), self.kinds, strict=True)
        self.names = [name or kind or "vehicle" for name, kind in named]
        self.starts, self.ends = (table.texts(table.take(role)) for role in ("depot", "end"))
        for role in WINDOW_ROLES:
            table.take(role)
        self.hours: Hours = read_hours(table)
        self.shifts = table.minutes(table.take("shift"))
        self.skills = [split_skills(text) for text in table.texts(table.take("skills"))]
        self.hourly_costs = _hourly_costs(table)
        self.capacities = [
            Capacity(header.stated(column), table.amounts(column), column)
            for column in header.every("capacity")
            if table.entries(column)
        ]
        table.used |= {own.column or 0: "capacity" for own in self.capacities}

    @property
    def is_timed(self) -> bool:
        """Whether any vehicle has hours, a shift or a cost of time."""
        has_hours = (self.hours.times != (0, np.inf)).any()
        return bool(has_hours or np.nansum(self.shifts) or np.nansum(self.hourly_costs))

    def types(
        self, capacities: np.ndarray | None, depots: Sequence[tuple[int, int | None]], unit: str
    ) -> list[VehicleType]:
        """A vehicle type for each row.

        ``capacities`` and ``depots`` have a row for each, and ``unit`` is that of the distances.
        """
        table, types = self.table, []
        numbers = {
            "fixed_cost": table.amounts(table.take("fixed_cost")),
            "distance_cost": _in_unit(table, "distance_cost", unit),
            "max_distance": _in_unit(table, "max_length", unit),
            "hourly_cost": self.hourly_costs,
            "shift": self.shifts,
        }
        if "distance_cost" in table.used.values():
            table.require_filled(
                table.header.only("distance_cost"), np.isnan(numbers["distance_cost"])
            )
        for k, row in enumerate(table.rows):
            own: dict[str, Any] = {
                name: plain(values[k])
                for name, values in numbers.items()
                if not np.isnan(values[k])
            }
            own["capacity"] = None if capacities is None else capacities[k].tolist()
            own |= {"hours": self.hours.of(k), "depot": depots[k][0], "end": depots[k][1]}
            try:
                types.append(
                    VehicleType(self.names[k], self.counts[k], skills=self.skills[k], **own)
                )
            except InputError as error:
                raise row.error(str(error)) from None
        return types


def split_skills(text: str) -> set[str]:
    """The names in a cell such as ``cold; lift``, in lower case."""
    names = (folded(part) for part in re.split(r"[,;|/+]", text))
    if text.casefold() == "n/a":
        return set()
    return {name.strip("[]{}'\" ") for name in names} - {"", "-", "none", "no"}


def _settle_roles(table: Table) -> None:
    """Let the cells decide whether ``start`` is a time or a place, and ``shift`` a span or not."""
    columns = table.header.columns
    for role, other in (("opens", "depot"), ("closes", "end"), ("shift", "window")):
        for entry in [*columns.get(role, ())]:
            entries, words = table.entries(entry[1]), all_words(table.title(entry[1]))
            if role == "shift":
                is_other = holds_spans(entries)
            elif table.header.is_chosen(entry[1]) or {"time", "shift", *UNITS} & {*words}:
                is_other = False
            else:
                is_other = not any(map(parse_moment, entries)) and not (
                    table.is_numeric(entry[1]) and max(map(len, entries), default=0) > 2
                )
            if is_other:
                columns[role].remove(entry)
                columns.setdefault(other, []).append(entry)
        if not columns.get(role, True):
            del columns[role]


def _counts(table: Table) -> list[int | None]:
    """The vehicles in each row that are available."""
    counts = np.ones(len(table.rows))
    for role in ("count", "available"):
        if (column := table.take(role)) is None:
            continue
        texts = [text.casefold() for text in table.texts(column)]
        if role == "available" and set(texts) <= _IN_USE | _OUT_OF_USE:
            counts[[text in _OUT_OF_USE for text in texts]] = 0
            continue
        numbers = table.amounts(column)
        for k in np.flatnonzero(numbers % 1 > 0)[:1]:
            raise table.rows[k].error(f"'{table.title(column)}' must be a whole number")
        counts = np.where([text == "" for text in texts], counts, numbers)
    return [None if np.isnan(count) else int(count) for count in counts]


def _in_unit(table: Table, role: str, unit: str) -> np.ndarray:
    """A column of lengths, or of costs for a length, for distances in this unit."""
    values = table.amounts(column := table.take(role))
    own = "" if column is None else length_unit_in(table.header.stated(column))
    if column is None or (ratio := length_ratio(own, unit)) == 1:
        return values
    table.doubts.append(f"'{table.title(column)}' is converted from {own} to {unit}")
    return values * ratio if role == "max_length" else values / ratio


def _hourly_costs(table: Table) -> np.ndarray:
    values = table.amounts(column := table.take("hourly_cost"))
    if column is None:
        return values
    words = all_words(table.header.stated(column))
    if UNITS.keys().isdisjoint(words) and ("hourly" in words or table.header.is_chosen(column)):
        return values
    return values * 60 / table.time_unit(column)


def grouped(
    types: Sequence[VehicleType], kinds: Sequence[str], customers: int
) -> tuple[list[VehicleType], list[tuple[str, list[str]]]]:
    """Merge equal vehicles into one type, which the search handles faster than many.

    Returns the types, and for each its name and those of its vehicles. Vehicles that share a name
    are numbered.
    """
    groups: dict[VehicleType, list[tuple[str, str, int | None]]] = {}
    for own, kind in zip(types, kinds, strict=True):
        groups.setdefault(replace(own, name="", count=None), []).append((own.name, kind, own.count))
    totals, numbers = Counter[str](), Counter[str]()
    for own in types:
        totals[own.name] += own.count or 2
    merged, names = [], []
    for shared, rows in groups.items():
        vehicles = []
        for name, _, count in rows:
            for _ in range(min(count or customers, customers)):
                numbers[name] += 1
                vehicles.append(f"{name} {numbers[name]}" if totals[name] > 1 else name)
        counts, (name, kind, _) = [count or 0 for *_, count in rows], rows[0]
        name = kind if len(rows) > 1 and {row[1] for row in rows} == {kind} != {""} else name
        merged.append(replace(shared, name=name, count=sum(counts) if all(counts) else None))
        names.append((name, vehicles))
    return merged, names
