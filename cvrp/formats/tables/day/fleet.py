"""A table of vehicles: a row for each vehicle, or for each kind with its count."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.tables import cells, quantities
from cvrp.formats.tables.meanings import header_words
from cvrp.formats.tables.roles import OPEN_ENDS, SPEEDS
from cvrp.formats.tables.table import Table
from cvrp.formats.tables.units import length_ratio, length_unit_in
from cvrp.model.fleet import VehicleType
from cvrp.notation.durations import UNITS
from cvrp.notation.numbers import plain


def counts(table: Table) -> list[int | None]:
    """The vehicles in each row, or None for no limit."""
    column = table.one("count")
    numbers = quantities.amounts(table, column)
    for k in np.flatnonzero(numbers % 1 > 0)[:1]:
        raise table.rows[k].error(f"{column} must be a whole number")
    numbers[[text == "" for text in column.texts]] = 1
    return [None if np.isnan(count) else int(count) for count in numbers]


def vehicle_types(table: Table, capacities: np.ndarray, unit: str) -> list[VehicleType]:
    """The name, capacity, costs and limits of each row. ``unit`` is that of the distances."""
    numbers = {
        "fixed_cost": quantities.amounts(table, table.one("fixed_cost")),
        "distance_cost": _in_unit(table, "distance_cost", unit),
        "max_distance": _in_unit(table, "max_length", unit),
        "hourly_cost": _hourly_costs(table),
        "shift": quantities.minutes(table, "shift"),
    }
    if column := table.one("distance_cost"):
        table.require_filled(column, np.isnan(numbers["distance_cost"]))
    types, names, kinds = [], table.one("name").texts, table.one("type").texts
    for k, row in enumerate(table.rows):
        own: dict[str, Any] = {key: plain(v[k]) for key, v in numbers.items() if not np.isnan(v[k])}
        try:
            types.append(
                VehicleType(names[k] or kinds[k] or "vehicle", 1, capacities[k].tolist(), **own)
            )
        except InputError as error:
            raise row.error(str(error)) from None
    return types


def _in_unit(table: Table, role: str, unit: str) -> np.ndarray:
    """A column of lengths, or of costs for a length, for distances in this unit."""
    values = quantities.amounts(table, column := table.one(role))
    if (ratio := length_ratio(own := length_unit_in(quantities.with_unit(column)), unit)) == 1:
        return values
    table.notes.append(f"{column} is converted from {own} to {unit}")
    return values * ratio if role == "max_length" else values / ratio


def _hourly_costs(table: Table) -> np.ndarray:
    values = quantities.amounts(table, column := table.one("hourly_cost"))
    units = [UNITS[word] for word in header_words(column.stated) if word in UNITS]
    return values * 60 / [*units, 60][0]


def ends_at_customers(table: Table) -> bool:
    """Whether a column says of every vehicle that it does not return to a depot."""
    column = table.one("returns")
    if len(answers := {text.casefold() in cells.NO - {""} for text in column.texts}) > 1:
        text = f"{column} states {OPEN_ENDS}, which cvrp cannot plan"
        raise table.ask(text, table.part("other", column))
    return answers.pop()


def common_speed(table: Table, unit: str, given: float | None, has_durations: bool) -> float | None:
    """The speed that all vehicles share, in ``unit`` an hour. ``given`` is that of ``speed=``."""
    if not (column := table.one("speed")):
        return None
    words = header_words(quantities.with_unit(column))
    own = (
        "mi"
        if "mph" in words
        else "km"
        if {"kmh", "kph"} & {*words}
        else length_unit_in(column.stated)
    )
    speeds = set(
        np.nan_to_num(quantities.amounts(table, column) * length_ratio(own, unit), nan=given or 0)
    )
    if len(speeds) > 1 or has_durations:
        text = f"{column} states {SPEEDS}, which cvrp cannot plan"
    elif given and not np.isclose(given, *speeds):
        text = f"{column} differs from speed={plain(given)}; leave out one of them"
    else:
        return plain(speeds.pop())
    raise table.ask(text, table.part("other", column))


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
