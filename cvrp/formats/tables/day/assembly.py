"""A day's tables of orders, vehicles and depots, put together as the fields of an ``Instance``."""

from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.questions import OpenQuestionsError
from cvrp.formats.stated import Stated, blaming
from cvrp.formats.tables import cells
from cvrp.formats.tables.day import skills, summary
from cvrp.formats.tables.day.calendar import day_name
from cvrp.formats.tables.day.loads import take_named_loads
from cvrp.formats.tables.day.orders import Orders
from cvrp.formats.tables.day.places import Places
from cvrp.formats.tables.day.profiles import find_profiles
from cvrp.formats.tables.day.service import (
    BY_TYPE,
    longest_stays,
    read_loading,
    read_service,
    require_no_service,
    stay_fields,
    take_times_by_type,
)
from cvrp.formats.tables.day.timetable import Timetable
from cvrp.formats.tables.day.vehicles import Ways, fleet_fields, row_speeds
from cvrp.formats.tables.keys import Keys, with_profiles
from cvrp.formats.tables.matrices.travel import Sources
from cvrp.formats.tables.roles import PICKUP, WINDOW_ROLES
from cvrp.formats.tables.table import Table
from cvrp.formats.tables.unused.asking import unused_questions
from cvrp.formats.tables.words import folded
from cvrp.model.fleet import Depot
from cvrp.model.hours import ALWAYS
from cvrp.notation.numbers import plain


def parse_day(
    table: Table, fleet: Table | None, depots: Table | None, sources: dict[str, Sources], keys: Keys
) -> Stated:
    """Read a table of orders, with the tables that go with it and the matrices of each profile."""
    tables = [*filter(None, (table, fleet, depots))]
    _settle_columns(table, fleet, depots, keys)
    profiles = find_profiles(fleet, sources)
    orders = Orders(table, fleet, depots, profiles.own, keys)
    times = Timetable(orders, tables, keys)
    orders.settle(times.customers)
    has_clock = times.has_clock
    is_timed = has_clock or keys.shift is not None
    is_timed |= bool(fleet and any(map(fleet.one, ("shift", "hourly_cost", "max_driving"))))
    places = Places(orders, profiles, keys, is_timed)
    fields, unit, ways = places.fields()
    fields |= places.profile_fields()
    length_unit = unit * (unit != "min")
    with blaming(fleet and fleet.key):
        own = row_speeds(fleet, places, profiles, length_unit, keys.speed) if fleet else np.zeros(0)
    if "durations" not in fields and not np.isnan(own).all():
        fields["speed"] = plain(own[~np.isnan(own)][0])
    fields |= _time_fields(orders, places, times, keys, fields, is_timed)
    fields |= _customer_fields(orders, places, keys)
    names = [places.names[place] for place in places.depots]
    named = {name for role in BY_TYPE.values() for name in fields.get(role, ())}
    of_rows = Ways(own, profiles.of_rows, [row & named for row in fleet.aliases()] if fleet else [])
    of_fleet, vehicles = fleet_fields(orders, times, names, length_unit, of_rows)
    day = day_name(times.days.first) if times.days.first else ""
    shown = ["service", "setup"] * (is_timed or keys.speed is not None)
    details = summary.details(orders, places, unit, shown + ["priority"] * ("priorities" in fields))
    servers = {name: one.server for name, one in {"": profiles.own, **profiles.others}.items()}
    fields["details"] = details._replace(
        vehicles=vehicles,
        date=day * (has_clock and day[:1].isdigit()),
        roads=with_profiles({name: one.url for name, one in servers.items() if one}),
    )
    told = summary.lines(orders, places, tables, day, ways, fields | of_fleet)
    lines = [table.rows[row].line for row in places.rows[: places.nodes].tolist()]
    return Stated(fields | of_fleet, lines.__getitem__, told, summary.doubts(tables))


def _settle_columns(orders: Table, fleet: Table | None, depots: Table | None, keys: Keys) -> None:
    """Give the roles that two tables state together, and ask about the columns that are left."""
    names: dict[str, str] = {}
    if fleet:
        skills.take_flags(orders, fleet)
        take_named_loads(orders, fleet)
        take_times_by_type(orders, fleet)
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


def _customer_fields(orders: Orders, places: Places, keys: Keys) -> dict[str, Any]:
    table, nodes = orders.table, places.rows[: places.nodes]
    fields: dict[str, Any] = {"names": tuple(places.names[: places.nodes])}
    for name, loads in (("demands", orders.deliveries), ("pickups", orders.pickups)):
        own = np.where(nodes[:, None] < 0, 0, loads[nodes])
        if name == "demands" or own.any():
            fields[name] = own[:, 0] if own.shape[1] == 1 else own
    if orders.pairs:
        fields["pairs"] = 1 + np.searchsorted(orders.customers, orders.pairs)
    if column := table.one("one_of"):
        texts = [column.texts[row] for row in nodes]
        first = {folded(own): own for own in reversed(texts) if not cells.NOTHING.fullmatch(own)}
        fields["groups"] = [first.get(folded(own), "") for own in texts]
    if keys.unserved and len({*table.one("priority").texts}) > 1:
        fields["priorities"] = orders.priorities()[nodes]
    prizes = orders.prizes()
    return fields if prizes is None else fields | {"prizes": prizes[nodes]}


def _time_fields(
    orders: Orders, places: Places, times: Timetable, keys: Keys, ways: dict, is_timed: bool
) -> dict[str, Any]:
    """The stops' times and windows, and the depots with their hours. ``ways`` has the roads."""
    table, fields, service = orders.table, dict[str, Any](), None
    has_times = keys.speed is not None or bool({"speed", "durations"} & ways.keys())
    if is_timed and not has_times and keys.shift is None:
        raise _needs_times(table)
    stays = [
        own for role in BY_TYPE for own in (role, PICKUP + role, BY_TYPE[role]) if table.one(own)
    ]
    if stays and not is_timed:
        effect = "for the limits, and only count in the plan's times" if has_times else "here"
        table.doubts.append(
            f"the service times in {table.one(stays[0])} are unused {effect}; to limit a route's "
            f"duration, add keys such as shift=8h{' speed=25' * (not has_times)}"
        )
    has_service = bool(table.one("service") or table.one(f"{PICKUP}service"))
    if is_timed and not has_service and keys.service is None:
        require_no_service(table)
    if has_service and has_times:
        service = read_service(orders, keys.service)
        fields["service"] = np.r_[0, service[orders.customers]]
    if has_times:
        fields |= stay_fields(orders, times)
    is_single = len(places.depots) == 1
    first = [times.depots[0] if is_single else ALWAYS] * times.windows.shape[1]
    windows = np.vstack([[first], times.windows])
    if table.one("finish"):
        windows[1:, :, 1] -= longest_stays(fields, keys.service or 0, places.nodes)[1:, None]
    if (windows != ALWAYS).any():
        fields["windows"] = windows if len(first) > 1 else windows[:, 0]
    if times.releases.any():
        fields["releases"] = np.r_[0, times.releases]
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
    return InputError(f"the day has hours, breaks, or limits or costs of time, so {remedy}")
