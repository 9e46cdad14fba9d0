"""Columns without a role that hold coordinates."""

import re
from itertools import pairwise

import numpy as np

from cvrp.formats.tables import cells, quantities
from cvrp.formats.tables.meanings import has_word, suggested
from cvrp.formats.tables.quantities import Point
from cvrp.formats.tables.roles import AXES, DEPOTS, FLEET, INFORMATION, ORDERS, PICKUP
from cvrp.formats.tables.table import Column, Table
from cvrp.formats.tables.unused.concern import Concern, example

_DEGREES = re.compile(r"[-+]?\d{1,3}[.,]\d+")
# A second place lies within so many degrees of the first.
_NEAR = 3
_SECOND = {ORDERS: "depot_", FLEET: "end_", DEPOTS: ""}


def further_places(table: Table, depot: str | None) -> dict[Column, Concern]:
    """The concern about each column of coordinates without a role.

    If the table has no place yet, the last such pair is offered for it. ``depot`` is the value of
    ``depot=``, whose place shows which column is the latitude.
    """
    found, axes, near = {}, quantities.axes_of(table), cells.POSITION.fullmatch(depot or "")
    for place in _places(table, axes, quantities.coordinates_of(near) if near else ())[::-1]:
        differs = len({*zip(*(column.texts for column in place), strict=True)}) > 1
        is_depot = not differs or has_word(next(iter(place)).title, "depot, warehouse, hub, dc")
        for column, role in place.items():
            if not axes:
                found[column] = Concern(f"holds coordinates, {example(column)}", role)
            else:
                is_pickup = table.kind == ORDERS and not is_depot
                prefix = PICKUP if is_pickup else _SECOND[table.kind]
                text = "is a second place" + ", such as the pickup of a pair" * is_pickup
                found[column] = Concern(
                    text, prefix + role if role in (*axes, "position") else "other"
                )
        axes = axes or tuple(place.values())
    return found


def _places(table: Table, axes: tuple[str, ...], depot: Point) -> list[dict[Column, str]]:
    """The columns of each place, with the axis of each."""
    places = [
        {column: "position"}
        for column in table.unused
        if cells.places(column.entries) and all(re.search(r"\d[.,]\d", t) for t in column.entries)
    ]
    numeric = [column for column in table.unused if cells.numbers(column.entries)]
    hinted = {axis: [own for own in numeric if _axis(table, own) == axis] for axis in AXES}
    for first, second in (AXES[:2], AXES[2:]):
        both = zip(hinted[first], hinted[second], strict=False)
        places += [{a: first, b: second} for a, b in both]
    for a, b in pairwise(own for own in numeric if not _axis(table, own)):
        is_free = not any(a in place for place in places)
        if is_free and (order := _as_degrees(table, a, b, axes, depot)):
            places.append(dict(zip((a, b), order, strict=True)))
    return places


def _axis(table: Table, column: Column) -> str | None:
    return next((r.name for r in suggested(column.title, table.kind) if r.name in AXES), None)


def _as_degrees(
    table: Table, a: Column, b: Column, axes: tuple[str, ...], depot: Point
) -> tuple[str, ...]:
    """The axes of two columns that hold degrees, or nothing."""
    if any(has_word(own.title, INFORMATION) for own in (a, b)):
        return ()
    if not all(map(_DEGREES.fullmatch, [*a.entries, *b.entries])):
        return ()
    place = np.array([_middle(a), _middle(b)])
    if "lat" in axes and table.one("lat"):
        own = np.array([_middle(table.one(axis)) for axis in axes])
        return next((axes[::k] for k in (1, -1) if abs(place - own[::k]).max() < _NEAR), ())
    is_precise = any(re.search(r"[.,]\d{3}", text) for text in a.entries)
    is_close = all(0 < np.ptp(_degrees(own)) < 1 < abs(_middle(own)) for own in (a, b))
    if "x" in axes or not (is_precise or is_close):
        return ()
    is_nearer = depot and abs(place[::-1] - depot).sum() < abs(place - depot).sum()
    return ("lon", "lat") if is_nearer or abs(place[0]) > 90 else ("lat", "lon")


def _degrees(column: Column) -> list[float]:
    return [float(t.replace(",", ".")) for t in column.entries if _DEGREES.fullmatch(t)] or [0]


def _middle(column: Column) -> float:
    return float(np.median(_degrees(column)))
