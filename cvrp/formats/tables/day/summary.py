"""What is told of a day beside its problem: how it was read, and what the plan shows."""

import re
import unicodedata
from collections.abc import Sequence

from cvrp.formats.tables import quantities
from cvrp.formats.tables.day.orders import Orders
from cvrp.formats.tables.day.places import Places
from cvrp.formats.tables.meanings import has_word
from cvrp.formats.tables.roles import AXES, FLEET, WINDOW_ROLES
from cvrp.formats.tables.table import Table
from cvrp.formats.tables.units import COUNTED, LOAD_UNITS
from cvrp.formats.tables.unused.times import notes_with_times
from cvrp.formats.tables.words import all_words, listed
from cvrp.formats.text import code_page_doubts
from cvrp.model.details import Details
from cvrp.model.fleet import VehicleType

# The plan has columns of its own for these roles, and copies all other columns.
_SHOWN = (*AXES, "demand", "pickup", "loading", *WINDOW_ROLES)
_FIRST = ("name", *AXES, "position", "demand")


def details(orders: Orders, places: Places, unit: str, shows_service: bool) -> Details:
    table, points = orders.table, places.points
    roles = (*_SHOWN, *["service"] * shows_service)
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
    fleet: Sequence[VehicleType],
) -> list[str]:
    """How each table was read."""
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
        *table.notes,
    ]
    for side in tables[1:]:
        what, counts = _counted(len(side.rows), "depot"), [own.count or 0 for own in fleet]
        if side.kind == FLEET:
            what = _counted(sum(counts), "vehicle") if all(counts) else "any number of vehicles"
            what += f" of {_counted(len(fleet), 'kind')}"
        found.append("; ".join([f"{side.key}: {what}", _roles(side), *side.notes]))
    return found


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _roles(table: Table) -> str:
    """The role of each column that was used, and the titles of the others."""
    roles = sorted(table.roles, key=lambda role: (*_FIRST, role).index(role))
    used = [
        (role, own) for role in roles for own in table.every(role)[: 1 if role == "name" else None]
    ]
    others = [str(own) for own in table.columns if own.title and all(own is not c for _, c in used)]
    told = ", ".join(f"{role.replace('_', ' ')} from {column}" for role, column in used)
    return f"{told}; other columns: {listed(others) or 'none'}"


def doubts(orders: Table) -> list[str]:
    return [
        *orders.doubts,
        *notes_with_times(orders),
        *code_page_doubts(orders.header.sheet.guessed),
    ]
