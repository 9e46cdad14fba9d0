"""A table of vehicles: a row for each vehicle, or for each kind with its count."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cvrp.formats.tables import cells, quantities
from cvrp.formats.tables.meanings import has_word, header_words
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


def vehicle_types(
    table: Table, capacities: np.ndarray, speed: np.ndarray, unit: str
) -> list[VehicleType]:
    """The name, capacity, costs and limits of each row. ``unit`` is that of the distances."""
    numbers = {
        "fixed_cost": quantities.amounts(table, table.one("fixed_cost")),
        "distance_cost": _in_unit(table, "distance_cost", unit),
        "max_distance": _in_unit(table, "max_length", unit),
        "hourly_cost": _hourly_costs(table),
        "shift": quantities.minutes(table, "shift"),
        "max_driving": quantities.minutes(table, "max_driving"),
        "max_stops": quantities.amounts(table, table.one("max_stops")),
        "speed": speed,
    }
    if column := table.one("distance_cost"):
        table.require_filled(column, np.isnan(numbers["distance_cost"]))
    types, names, kinds = [], table.one("name").texts, table.one("type").texts
    for k, row in enumerate(table.rows):
        own: dict[str, Any] = {key: plain(v[k]) for key, v in numbers.items() if not np.isnan(v[k])}
        with row.blamed():
            types.append(
                VehicleType(names[k] or kinds[k] or "vehicle", 1, capacities[k].tolist(), **own)
            )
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


def trips(table: Table) -> list[float | None]:
    """The most trips of each row, or None where it does not say."""
    column = table.one("trips")
    numbers = quantities.amounts(table, column) + has_word(column.title, "reload, reloads")
    for k in np.flatnonzero((numbers % 1 > 0) | (numbers == 0))[:1]:
        raise table.rows[k].error(f"{column} must be a whole number from 1, or 'unlimited'")
    numbers[[bool(cells.UNLIMITED.fullmatch(text)) for text in column.texts]] = np.inf
    return [None if np.isnan(most) else plain(most) for most in numbers]


def open_ends(table: Table, role: str, flag: str) -> list[bool]:
    """Whether each row says ``anywhere`` in the role of a depot, or ``no`` in that of a flag."""
    column, answers = table.one(role), table.one(flag).texts
    if not column.is_chosen and "none" in map(str.casefold, column.texts):
        raise table.ask(
            f"{column} says 'none'; write 'anywhere' for a vehicle that has no such depot, and "
            "nothing for the usual one",
            table.part(role, column),
            table.part("other", column),
        )
    return [
        bool(cells.ANYWHERE.fullmatch(text)) or answer.casefold() in cells.NO - {"", "-"}
        for text, answer in zip(column.texts, answers, strict=True)
    ]


def speeds(table: Table, unit: str, given: float | None, has_durations: bool) -> np.ndarray:
    """The speed of each row in ``unit`` an hour, or NaN. ``given`` is that of ``speed=``."""
    words = {*header_words(quantities.with_unit(column := table.one("speed")))}
    own = "mi" * ("mph" in words) or "km" * bool({"kmh", "kph"} & words)
    found = quantities.amounts(table, column) * length_ratio(
        own or length_unit_in(column.stated), unit
    )
    if column and not (given or has_durations):
        table.require_filled(column, np.isnan(found))
    if has_durations and not (column.is_chosen or np.isnan(found).any()):
        raise table.ask(
            f"{column} gives each vehicle a speed, but there are driving times too; to use the "
            f"speeds, say {table.part('speed', column)}",
            table.part("other", column),
        )
    if given and not (np.isnan(found).any() or np.allclose(found, given)):
        table.doubts.append("speed= is unused, as each vehicle has a speed of its own")
    return np.asarray(found)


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
