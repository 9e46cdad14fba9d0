"""A day's tables of orders, vehicles and depots, put together as the fields of an ``Instance``."""

from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.questions import OpenQuestionsError
from cvrp.formats.stated import Stated, blaming
from cvrp.formats.tables.day import skills, summary
from cvrp.formats.tables.day.calendar import ALWAYS, day_name
from cvrp.formats.tables.day.fleet import common_speed, ends_at_customers
from cvrp.formats.tables.day.loads import take_named_loads
from cvrp.formats.tables.day.orders import Orders
from cvrp.formats.tables.day.places import Places
from cvrp.formats.tables.day.service import read_loading, read_service, require_no_service
from cvrp.formats.tables.day.timetable import Timetable
from cvrp.formats.tables.day.vehicles import fleet_fields
from cvrp.formats.tables.keys import Keys
from cvrp.formats.tables.matrices.travel import Sources
from cvrp.formats.tables.roles import WINDOW_ROLES
from cvrp.formats.tables.table import Table
from cvrp.formats.tables.unused.asking import unused_questions
from cvrp.formats.tables.words import folded
from cvrp.model.fleet import Depot


def parse_day(
    table: Table, fleet: Table | None, depots: Table | None, sources: Sources, keys: Keys
) -> Stated:
    """Read a table of orders, with the tables and matrices that go with it."""
    tables = [own for own in (table, fleet, depots) if own]
    _settle_columns(table, fleet, depots, keys)
    orders = Orders(table, fleet, depots, sources, keys)
    times = Timetable(orders, tables, keys)
    orders.settle(times.customers)
    has_clock = times.has_clock
    is_timed = has_clock or keys.shift is not None
    is_timed |= bool(fleet and (fleet.one("shift") or fleet.one("hourly_cost")))
    places = Places(orders, sources, keys, is_timed)
    fields, unit, ways = places.fields()
    length_unit = unit * (unit != "min")
    with blaming(fleet and fleet.key):
        if fleet and (speed := common_speed(fleet, length_unit, keys.speed, "durations" in fields)):
            fields["speed"] = speed
        if fleet and ends_at_customers(fleet):
            fields["open_routes"] = True
    fields |= _time_fields(orders, places, times, keys, fields, is_timed)
    fields |= _customer_fields(orders, places)
    names = [places.names[place] for place in places.depots]
    of_fleet, vehicles = fleet_fields(orders, times, names, length_unit)
    day = day_name(times.days.first) if times.days.first else ""
    details = summary.details(orders, places, unit, is_timed or keys.speed is not None)
    fields["details"] = details._replace(
        vehicles=vehicles,
        date=day * (has_clock and day[:1].isdigit()),
        roads=sources.server.url if sources.server else "",
    )
    told = summary.lines(orders, places, tables, day, ways, of_fleet.get("fleet", ()))
    lines = [table.rows[row].line for row in places.rows[: places.nodes].tolist()]
    return Stated(fields | of_fleet, lines.__getitem__, told, summary.doubts(table))


def _settle_columns(orders: Table, fleet: Table | None, depots: Table | None, keys: Keys) -> None:
    """Give the roles that two tables state together, and ask about the columns that are left."""
    names: dict[str, str] = {}
    if fleet:
        skills.take_flags(orders, fleet)
        take_named_loads(orders, fleet)
        names |= {name: "vehicle" for own in fleet.aliases() for name in own}
        names |= {name: "needs" for own in skills.skills_of(fleet, "skills") for name in own}
        names |= dict.fromkeys(map(folded, fleet.one("depot").entries), "depot")
    names |= {name: "depot" for own in (depots.aliases() if depots else ()) for name in own}
    questions = []
    for table in filter(None, (orders, fleet, depots)):
        questions += unused_questions(table, names, keys)
    if questions:
        raise OpenQuestionsError(*questions)
    if not fleet:
        skills.require_no_needs(orders)


def _customer_fields(orders: Orders, places: Places) -> dict[str, Any]:
    nodes = places.rows[: places.nodes]
    fields: dict[str, Any] = {"names": tuple(places.names[: places.nodes])}
    for name, loads in (("demands", orders.deliveries), ("pickups", orders.pickups)):
        own = np.where(nodes[:, None] < 0, 0, loads[nodes])
        if name == "demands" or own.any():
            fields[name] = own[:, 0] if own.shape[1] == 1 else own
    prizes = orders.prizes()
    return fields if prizes is None else fields | {"prizes": prizes[nodes]}


def _time_fields(
    orders: Orders, places: Places, times: Timetable, keys: Keys, ways: dict, is_timed: bool
) -> dict[str, Any]:
    """The service times, the windows, and the depots with their hours. ``ways`` has the roads."""
    table, fields, service = orders.table, dict[str, Any](), None
    has_times = keys.speed is not None or bool({"speed", "durations"} & ways.keys())
    if is_timed and not has_times and keys.shift is None:
        raise _needs_times(table)
    if (column := table.one("service")) and not is_timed:
        effect = "for the limits, and only count in the plan's times" if has_times else "here"
        table.doubts.append(
            f"the service times in {column} are unused {effect}; to limit a route's duration, "
            f"add keys such as shift=8h{' speed=25' * (not has_times)}"
        )
    if is_timed and not column and keys.service is None:
        require_no_service(table)
    if column and has_times:
        service = read_service(orders, keys.service)
        fields["service"] = np.r_[0, service[orders.customers]]
    is_single = len(places.depots) == 1
    windows = np.vstack([times.depots[0] if is_single else ALWAYS, times.windows])
    if table.one("finish"):
        windows[1:, 1] -= (keys.service or 0) if service is None else service[orders.customers]
    if (windows != ALWAYS).any():
        fields["windows"] = windows
    is_plain = is_single and not (times.has_clock or orders.fleet)
    loading = read_loading(orders, service, is_plain) if is_timed else [0.0] * len(places.depots)
    if not is_single or loading[0]:
        fields["depots"] = [
            Depot(places.names[k], None if hours == ALWAYS else hours, time, int(places.listed[k]))
            for k, hours, time in zip(places.depots, times.depots, loading, strict=True)
        ]
    return fields


def _needs_times(table: Table) -> InputError:
    remedy = "give speed= in distance units an hour, or driving times with durations= or roads="
    for column in filter(None, map(table.one, (*WINDOW_ROLES, "finish"))):
        return table.header.row.error(
            f"the column {column} means time windows, so {remedy}; to plan without them, add "
            "columns=window:none"
        )
    return InputError(f"the vehicles or depots have hours, shifts or hourly costs, so {remedy}")
