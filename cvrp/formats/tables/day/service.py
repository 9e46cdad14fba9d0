"""The time that a vehicle spends at each stop, and at its depot before it leaves."""

import re
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from cvrp.formats.stated import blaming
from cvrp.formats.tables import quantities
from cvrp.formats.tables.day.orders import Orders
from cvrp.formats.tables.day.timetable import Timetable
from cvrp.formats.tables.meanings import understood
from cvrp.formats.tables.roles import ORDERS, PICKUP
from cvrp.formats.tables.table import Column, Table
from cvrp.formats.tables.unused.concern import is_information
from cvrp.formats.tables.words import all_words

BY_TYPE = {"service": "service_by_type", "setup": "setup_by_type"}


def take_times_by_type(orders: Table, fleet: Table) -> None:
    """A header such as ``service truck (min)`` states times for the vehicles with that name."""
    for column, role in product(orders.unused, BY_TYPE):
        _, title = _vehicle_in(column, fleet)
        meant = {
            own.role.name for own in understood(title, ORDERS) if own.role.fits(column.entries)
        }
        if title != column.stated and role in meant:
            orders.roles.setdefault(BY_TYPE[role], []).append(column)


def _vehicle_in(column: Column, fleet: Table | None) -> tuple[str, str]:
    """The longest name or type of a vehicle that a header has, and the header without it."""
    words = f" {' '.join(all_words(column.stated))} "
    names = set().union(*fleet.aliases()) if fleet else set()
    for name in sorted(names, key=lambda name: (-len(name), name)):
        if (
            found := re.search(rf"( for| by| with)? {' '.join(all_words(name))}s? ", words)
        ) and not name.isdigit():
            return name, words.replace(found[0], " ", 1)
    return "", column.stated


def _times_by_type(orders: Orders, role: str) -> dict[str, np.ndarray]:
    """The minutes at each row under each vehicle's name, with NaN where the usual ones hold."""
    table, found = orders.table, {}
    for column in table.every(role):
        name, title = _vehicle_in(column, orders.fleet)
        if not name:
            raise table.header.row.error(f"{column} has no name or type of a vehicle in the fleet")
        found[name] = quantities.minutes(table, role, replace(column, stated=title))
    return found


def _of_both_ends(table: Table, role: str) -> np.ndarray:
    """The minutes at each row, also at the pickup of a pair that one row states; or NaN."""
    return np.asarray(np.fmax(*(quantities.minutes(table, own) for own in (role, PICKUP + role))))


def read_service(orders: Orders, given: float | None) -> np.ndarray:
    """The minutes at each row. ``given`` is the value of ``service=``, which fills empty cells."""
    table, minutes = orders.table, _of_both_ends(orders.table, "service")
    column = table.one("service") or table.one(f"{PICKUP}service")
    empty = np.flatnonzero(np.isnan(minutes) & orders.is_order)
    if len(empty) and given is None:
        fault = (
            "an end of this pair has no service time" if table.of_pickups else f"{column} is empty"
        )
        raise table.rows[empty[0]].error(f"{fault}; fill it in, or give service= for such stops")
    if given is not None and not len(empty):
        table.doubts.append(f"service= is unused, as {column} gives a time for every stop")
    minutes[empty] = given
    return np.nan_to_num(minutes)


def stay_fields(orders: Orders, times: Timetable) -> dict[str, Any]:
    """The setup, and the times for those kinds of vehicle that work."""
    rows, fields = [0, *orders.customers], dict[str, Any]()
    if (setup := np.nan_to_num(_of_both_ends(orders.table, "setup"))[rows])[1:].any():
        fields["setup"] = setup
    aliases = orders.fleet.aliases() if orders.fleet else []
    working = {own.base for own in times.shifts if orders.bases[own.base].vehicles != 0}
    for role in BY_TYPE.values():
        for name, minutes in _times_by_type(orders, role).items():
            if any(name in aliases[k] for k in working):
                fields.setdefault(role, {})[name] = minutes[rows]
    return fields


def longest_stays(fields: dict[str, Any], service: float, nodes: int) -> np.ndarray:
    """The longest setup plus the longest service that any vehicle has at each node."""
    total = np.zeros(nodes)
    for role, default in (("service", service), ("setup", 0)):
        usual = fields.get(role, np.full(nodes, default))
        total += np.fmax.reduce([usual, *fields.get(BY_TYPE[role], {}).values()])
    return total


def require_no_service(table: Table) -> None:
    """On a timed day without service times, ask about numbers that are usual for those."""
    for column in [] if table.answer("rest") or table.is_off("service") else table.unused:
        is_usual = all(re.fullmatch(r"(1?\d)?[05]", text) for text in column.entries)
        if is_usual and not is_information(column):
            raise table.ask(
                f"{column} could be the minutes at each stop; if there are none, say service:none",
                table.part("service", column, "min"),
                table.part("other", column),
            )


def read_loading(orders: Orders, service: np.ndarray | None, is_plain: bool) -> list[float]:
    """The minutes of loading at each depot. A depot's service time counts as those.

    Loading keeps the classical methods from a day that ``is_plain``, so there that is asked.
    """
    table, column, stay = orders.table, orders.table.one("loading"), orders.table.one("service")
    minutes = {}
    for own in {table, *(site.table for site in orders.depots.sites if site.table)}:
        with blaming(own.key):
            minutes[own] = np.nan_to_num(quantities.minutes(own, "loading"))
    if minutes[table][orders.customers].any() and not column.is_chosen:
        raise table.ask(
            f"{column} has times for orders, and not only for depots",
            table.part("other" if stay else "service", column),
            table.part("other", column),
        )
    if service is not None and service[orders.depots.rows].any() and not column:
        if is_plain and not table.is_off("loading"):
            raise table.ask(
                f"the depot has a time in {stay}; if it is no time of loading, say loading:none",
                f"{table.part('loading', stay)},{table.part('service', stay)}",
                "loading:none",
            )
        if not table.is_off("loading"):
            minutes[table] = service
            table.notes.append(f"a depot's {stay} is its time of loading")
    return [minutes[site.table][site.row] if site.table else 0.0 for site in orders.depots.sites]
