"""The vehicle types of a day with their capacities, and which of them may serve each order."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.stated import blaming
from cvrp.formats.tables.day import skills
from cvrp.formats.tables.day.calendar import day_name
from cvrp.formats.tables.day.fleet import grouped, speeds, vehicle_types
from cvrp.formats.tables.day.orders import Orders
from cvrp.formats.tables.day.places import Places
from cvrp.formats.tables.day.profiles import Profiles
from cvrp.formats.tables.day.timetable import Timetable
from cvrp.formats.tables.table import Table
from cvrp.model.fleet import VehicleType

Names = list[tuple[str, list[str]]]


class Ways(NamedTuple):
    """For each row of the fleet: its speed or NaN, its profile, and its names for service."""

    speeds: np.ndarray
    profiles: Sequence[str | None]
    labels: Sequence[set[str]]


def fleet_fields(
    orders: Orders, times: Timetable, depots: Sequence[str], unit: str, ways: Ways
) -> tuple[dict[str, Any], Names]:
    """The instance's ``capacity``, ``fleet``, ``needs`` and ``pins``, and the vehicles' names.

    ``depots`` has the name of each depot, and ``unit`` is that of the distances.
    """
    fleet, sizes, fields = orders.fleet, _capacities(orders), dict[str, Any]()
    if fleet:
        pins, labels = skills.read_pins(orders.table, fleet, times.customers)
        with blaming(fleet.key):
            rows = vehicle_types(fleet, sizes, ways.speeds, unit)
        for k, own_skills in enumerate(skills.skills_of(fleet, "skills")):
            rows[k] = replace(rows[k], skills=own_skills, profile=ways.profiles[k])
            labels[k] |= ways.labels[k]
    else:
        pins, labels = [set() for _ in orders.table.rows], [set() for _ in depots]
        rows, fields["capacity"] = [VehicleType()] * len(depots), sizes[0].tolist()
    days_of = {}
    for row, days in zip(times.customers, times.days_of_customers(), strict=True):
        if (home := orders.homes[row]) is not None and len(depots) > 1:
            pins[row].add(depots[home])
        if days:
            days_of[pin := " or ".join(map(day_name, days))] = days
            pins[row].add(pin)
    wanted = set().union(*(pins[row] for row in times.customers))
    shifts, types = [own for own in times.shifts if orders.bases[own.base].vehicles != 0], []
    for k, day, hours, breaks in shifts:
        count, start, end, open_start, open_end, trips, reloads = orders.bases[k]
        met = {pin for pin, days in days_of.items() if day in days} | {depots[start]}
        own: dict[str, Any] = {"count": count, "hours": hours, "depot": start, "end": end}
        own |= {"open_start": open_start, "open_end": open_end, "breaks": breaks}
        own |= {"trips": trips, "reload_at": reloads}
        types.append(replace(rows[k], labels=labels[k] | (met & wanted), **own))
    if not types:
        raise InputError("no vehicle is available")
    for name, by_row in (("needs", skills.skills_of(orders.table, "needs")), ("pins", pins)):
        if any(by_row[row] for row in times.customers):
            fields[name] = [(), *(by_row[row] for row in times.customers)]
    if fleet:
        kinds = [fleet.one("type").texts[shift.base] for shift in shifts]
        fields["fleet"], names = grouped(types, kinds, max(1, len(times.customers)))
        return fields, names
    is_plain = [(own.count, own.depot) for own in types] == [(None, k) for k in range(len(depots))]
    is_plain &= not (
        wanted or times.has_daily_depots or any(t.breaks or t.reload_at for t in types)
    )
    return fields | ({} if is_plain else {"fleet": types}), []


def row_speeds(
    fleet: Table, places: Places, profiles: Profiles, unit: str, given: float | None
) -> np.ndarray:
    """The speed of each row of the fleet, or NaN where ``speed=`` or its driving times hold."""
    travels = [places.others.get(name or "", places.travel) for name in profiles.of_rows]
    lacks_times = np.array([own.durations is None for own in travels])
    found = speeds(fleet, unit, given, not lacks_times.all())
    if not lacks_times.all():
        found[lacks_times & np.isnan(found)] = given
        for k in np.flatnonzero(lacks_times & np.isnan(found))[:1]:
            raise fleet.rows[k].error("this vehicle has no speed, and its profile no driving times")
    return found


def _capacities(orders: Orders) -> np.ndarray:
    """A row for each row of the fleet, or one in all, with a column for each kind of load."""
    columns, fleet, stops = [], orders.fleet, max(1, len(orders.customers))
    for load, capacity, pickup in orders.loads:
        if capacity is None and (load or pickup):
            where = ", or a column 'capacity' in the fleet" * bool(fleet)
            raise InputError(
                f"a customer table needs capacity=, the load that one vehicle carries{where}"
            )
        sizes = np.full(
            len(fleet.rows) if fleet else 1, capacity.sizes if capacity else stops, float
        )
        if fleet and capacity and capacity.column:
            sizes = sizes if load else np.nan_to_num(sizes, nan=stops)
            with blaming(fleet.key):
                fleet.require_filled(capacity.column, np.isnan(sizes))
        columns.append(sizes)
    return np.column_stack(columns)
