"""What is told of a day beside its problem: how it was read, and what the plan shows."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from cvrp.formats.tables import quantities
from cvrp.formats.tables.day.orders import Orders
from cvrp.formats.tables.day.places import Places
from cvrp.formats.tables.day.timetable import shown_hours
from cvrp.formats.tables.meanings import has_word
from cvrp.formats.tables.roles import AXES, FLEET, PICKUP, WINDOW_ROLES
from cvrp.formats.tables.table import Table
from cvrp.formats.tables.units import COUNTED, LOAD_UNITS
from cvrp.formats.tables.unused.times import notes_with_times
from cvrp.formats.tables.words import all_words, listed
from cvrp.formats.text import code_page_doubts
from cvrp.model.details import Details
from cvrp.model.fleet import VehicleType

# The plan has columns of its own for these roles, and copies all other columns.
_SHOWN = (*AXES, "demand", "pickup", "loading", "release", "one_of", *WINDOW_ROLES)
_FIRST = ("name", *AXES, "position", "demand")


def details(orders: Orders, places: Places, unit: str, also_shown: list[str]) -> Details:
    """``also_shown`` has the further roles for which this day's plan has columns of its own."""
    table, points = orders.table, places.points
    roles = [prefix + role for role in (*_SHOWN, *also_shown) for prefix in ("", PICKUP)]
    shown = {table.one("name"), *(column for role in roles for column in table.every(role))}
    others = [own for own in table.columns if own.title and own not in shown]
    loads = [
        column and (column.title, _unit(quantities.with_unit(column)))
        for load in orders.loads
        for column in [load.column or load.pickup]
    ]
    has_matrix = places.travel.distances is not None or points is None
    return Details(
        [(own.title, places.texts(own)[: places.nodes]) for own in others],
        points.tolist() if points is not None and has_matrix and "lat" in orders.axes else (),
        loads[0][1] if loads[0] else "",
        [own or ("stops", "stops") for own in loads[1:]],
        unit * has_matrix,
    )


def _unit(header: str) -> str:
    """The unit that a load's header states, as in 'Weight (kg)' or 'Pallets'; else nothing."""
    if found := re.search(
        r"[(\[]\s*([^\s)\]]{1,12})\s*[)\]]", unicodedata.normalize("NFKC", header)
    ):
        return found[1]
    unit = next((word for word in all_words(header)[::-1] if word in (*LOAD_UNITS, *COUNTED)), "")
    return unit or "volume" * has_word(header, "volume, vol, cube, volumen")


def lines(
    orders: Orders,
    places: Places,
    tables: list[Table],
    day: str,
    ways: str,
    fields: dict[str, Any],
) -> list[str]:
    """How each table was read. ``fields`` are those of the instance."""
    fleet: list[VehicleType] = fields.get("fleet", [])
    table, count, title = orders.table, len(orders.customers), orders.table.header.sheet.title
    sheet = f" from the sheet '{title}'" * (title not in ("", "frame"))
    depots = listed([places.called(place) for place in places.depots])
    loads = [
        f"{own.column or 'each stop'} against {own.capacity}"
        for own in orders.loads
        if own.capacity and (own.capacity.title or not own.column)
    ]
    found = [
        f"{_counted(count, 'customer')}{f' on {day}' * bool(day)}{sheet}; the "
        f"{'depots are' if len(places.depots) > 1 else 'depot is'} {depots}",
        _roles(table),
        f"{ways}; {', '.join(loads) or 'demand in the unit of capacity='}",
        *filter(None, [_features(fields, fleet)]),
        *dict.fromkeys(table.notes),
    ]
    for side in tables[1:]:
        what, counts = _counted(len(side.rows), "depot"), [own.count or 0 for own in fleet]
        if side.kind == FLEET:
            what = _counted(sum(counts), "vehicle") if all(counts) else "any number of vehicles"
            what += f" of {_counted(len(fleet), 'kind')}"
        found.append("; ".join([f"{side.key}: {what}", _roles(side), *side.notes]))
    return found


def _features(fields: dict[str, Any], fleet: list[VehicleType]) -> str:
    """How many orders, and which vehicles, have what the roles alone do not show."""
    windows = fields["windows"] if np.ndim(fields.get("windows", 0)) == 3 else np.zeros((1, 1, 2))
    counts = {
        "{} of a pickup and its delivery": ("pair", len(fields.get("pairs", ()))),
        "{} with several windows": ("order", np.ptp(windows[..., 0], axis=1).astype(bool).sum()),
        "{} with a release time": ("order", np.count_nonzero(fields.get("releases", 0))),
        "{} of which one order is served": ("group", len({*fields.get("groups", ())[1:]} - {""})),
    }
    told = [
        text.format(_counted(int(count), noun)) for text, (noun, count) in counts.items() if count
    ]
    names = defaultdict[str, list[str]](list)
    for own in fleet:
        for text in _of_vehicle(own):
            names[text] += [own.name] * (own.name not in names[text])
    return "; ".join(
        told + [f"{text} for {listed(own) or 'each vehicle'}" for text, own in names.items()]
    )


def _of_vehicle(own: VehicleType) -> Iterator[str]:
    if own.trips > 1:
        yield "any number of trips" if own.trips == np.inf else f"up to {own.trips} trips"
    for pause in own.breaks:
        starts = " or ".join(map(shown_hours, pause.window))
        yield f"a break of {pause.duration:g} minutes that starts in {starts}"
    yield from ["no start"] * own.open_start + ["no return"] * own.open_end


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _roles(table: Table) -> str:
    """The role of each column that was used, and the titles of the others."""
    roles = sorted(
        [own for own in table.roles if own != "labels" or not table.of_pickups],
        key=lambda role: (*_FIRST, role).index(role),
    )
    used = [
        (role, own) for role in roles for own in table.every(role)[: 1 if role == "name" else None]
    ]
    others = [str(own) for own in table.columns if own.title and all(own is not c for _, c in used)]
    told = ", ".join(
        f"{role.replace('_', ' ')} from {column}"
        for role, column in used
        if role != "name" or column.title or column.number == 0
    )
    return f"{told}; other columns: {listed(others) or 'none'}"


def doubts(tables: list[Table]) -> list[str]:
    orders = tables[0]
    return [
        *dict.fromkeys(doubt for table in tables for doubt in table.doubts),
        *notes_with_times(orders),
        *code_page_doubts(orders.header.sheet.guessed),
    ]
