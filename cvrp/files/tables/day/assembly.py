"""A day's tables of orders, vehicles and depots, put together as the fields of an ``Instance``."""

from collections import defaultdict
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.files.stated import Stated, blaming
from cvrp.files.tables.day import remarks, service
from cvrp.files.tables.day.dates import into_the_night, on_one_clock
from cvrp.files.tables.day.depots import listed_depots
from cvrp.files.tables.day.fleet import Fleet, grouped
from cvrp.files.tables.day.orders import Orders
from cvrp.files.tables.day.other_columns import check_other_columns
from cvrp.files.tables.day.places import Places
from cvrp.files.tables.day.skills import read_needs
from cvrp.files.tables.header import Header
from cvrp.files.tables.keys import Keys
from cvrp.files.tables.matrices.travel import Sources
from cvrp.files.tables.spellings import AXES, WINDOW_ROLES, load_unit
from cvrp.files.tables.table import Table
from cvrp.files.text import code_page_doubts
from cvrp.model.clock import working_hours
from cvrp.model.details import Details
from cvrp.model.fleet import Depot, VehicleType
from cvrp.model.servable import PINNED

# The plan has columns of its own for these roles, and copies all other columns.
_SHOWN = ("name", *AXES, "demand", "pickup", "service", "loading", *WINDOW_ROLES)


class Side(NamedTuple):
    """A table of vehicles or of depots, with its key as messages show it."""

    key: str
    header: Header


def parse_day(
    header: Header, fleet: Side | None, depots: Side | None, sources: Sources, keys: Keys
) -> Stated:
    """Read the orders below ``header``, with the tables and matrices that go with them."""
    return _Day(header, {"fleet": fleet, "depots": depots}, sources, keys).stated()


class _Day:
    def __init__(
        self, header: Header, sides: dict[str, Side | None], sources: Sources, keys: Keys
    ) -> None:
        self._sides = {name: side for name, side in sides.items() if side}
        self._sources, self._keys, self._tables = sources, keys, dict[str, Table]()
        self._fleet: Fleet | None = None
        for name, side in self._sides.items():
            with self._in(name):
                self._tables[name] = table = Table(side.header, keys.decimal)
                self._fleet = Fleet(table) if name == "fleet" else self._fleet
        self._table = Table(header, keys.decimal, sources.has_matrix or bool(sources.server))
        self._orders = Orders(self._table, self._fleet, sources, keys)
        self._find_depots()
        self._places = Places(self._orders)
        self._fields: dict[str, Any] = {}

    def _in(self, name: str) -> AbstractContextManager[None]:
        return blaming(self._sides[name].key)

    def _find_depots(self) -> None:
        """Ask each source of depots in turn, and note which orders and vehicles belong to each."""
        orders, has_matrix, listed = self._orders, self._sources.has_matrix, []
        if "depots" in self._tables:
            with self._in("depots"):
                listed = listed_depots(self._tables["depots"], orders.axes)
        orders.depots.take_stated(listed, self._keys.depot)
        self._homes = orders.depots.of_orders(orders.axes, self._sources)
        if self._fleet is not None:
            with self._in("fleet"):
                self._ends = orders.depots.of_fleet(self._fleet, orders.axes, has_matrix)
        orders.settle(self._sources)

    def stated(self) -> Stated:
        orders, places, fields = self._orders, self._places, self._fields
        nodes = places.rows[: places.nodes]
        is_timed = self._add_windows()
        if is_timed:
            orders.read_loading()
        prizes = orders.read_prizes()
        services = service.find_service(self._table)
        self._table.used |= dict.fromkeys(services, "service")  # They are no labels.
        places.read_ways(self._sources, self._keys, is_timed)
        ways, unit, told = places.fields()
        fields |= ways | {"names": tuple(places.names[: places.nodes])}
        self._add_service(services, nodes, is_timed)
        for name, loads in (("demands", orders.deliveries), ("pickups", orders.pickups)):
            own = np.where(nodes[:, None] < 0, 0, loads[nodes])
            if name == "demands" or own.any():
                fields[name] = own[:, 0] if own.shape[1] == 1 else own
        if prizes is not None:
            fields["prizes"] = prizes[nodes]
        self._add_depots()
        vehicles = self._add_fleet(nodes, unit if unit != "min" else "")
        fields["details"] = self._details(nodes, unit)._replace(vehicles=vehicles)
        lines = [self._table.rows[row].line for row in nodes.tolist()]
        return Stated(fields, lines.__getitem__, self._summary(told), self._doubts())

    def _add_windows(self) -> bool:
        """Add the windows, and return whether time limits anything on this day."""
        orders, sites, shift = self._orders, self._orders.depots.sites, self._keys.shift
        own = orders.hours.take(orders.customers)
        self._date = min(filter(None, own.dates), default=None)
        windows = on_one_clock(own, self._date)
        hours = [site.hours for site in sites] + [working_hours(shift)]
        if self._fleet is not None:
            hours += [self._fleet.hours.of(k) for k in range(len(self._fleet.names))]
        if moved := into_the_night(windows, [own for own in hours if own]):
            self._table.doubts.append(
                f"windows that close before work begins are taken to be after midnight: {moved}"
            )
        first = sites[0].hours if len(sites) == 1 else None
        if first or (windows != (0, np.inf)).any():
            self._fields["windows"] = np.vstack([first or (0, np.inf), windows])
        self._has_clock = "windows" in self._fields or any(hours)
        return self._has_clock or shift is not None or bool(self._fleet and self._fleet.is_timed)

    def _add_service(self, columns: list[int], nodes: np.ndarray, is_timed: bool) -> None:
        """Add the times at the stops, if the driving times are known. A timed day needs those."""
        table, keys, sites = self._table, self._keys, self._orders.depots.sites
        has_times = keys.speed is not None or "durations" in self._fields
        if is_timed and not has_times and keys.shift is None:
            raise self._needs_times()
        table.used = {k: role for k, role in table.used.items() if k not in columns}
        if not is_timed:
            table.doubts += service.unused_doubts([*map(table.title, columns)], has_times)
        if not (columns and has_times):
            return
        try:
            minutes = service.read_service(table, columns, self._orders.is_order, keys)
        except InputError:
            if is_timed or keys.speed is not None:
                raise
            table.used.pop(columns[0], None)
            return
        self._fields["service"] = minutes[nodes] * (np.arange(len(nodes)) > 0)
        if keys.speed is None and not is_timed:
            table.used[columns[0]] = "service time"  # The plan then keeps this column too.
        for k, site in enumerate(sites):
            if site.row is None or site.loading or not minutes[site.row]:
                continue
            # Loading would keep the classical methods from a day that has only a shift.
            if self._has_clock or self._fleet is not None or len(sites) > 1:
                sites[k] = site._replace(loading=minutes[site.row])
                table.doubts.append(f"a depot's '{table.title(columns[0])}' is taken for loading")
            else:
                table.doubts.append(
                    f"the depot's '{table.title(columns[0])}' is ignored; for a time of loading, "
                    "add a column 'loading (min)'"
                )

    def _needs_times(self) -> InputError:
        remedy = "give speed= in distance units an hour, or driving times with durations= or roads="
        for column in (k for k, role in self._table.used.items() if role in WINDOW_ROLES):
            return self._table.header.row.error(
                f"the column '{self._table.title(column)}' means time windows, so {remedy}; "
                "to plan without them, add columns=window:none"
            )
        return InputError(f"the vehicles or depots have hours, shifts or hourly costs, so {remedy}")

    def _add_depots(self) -> None:
        places, sites = self._places, self._orders.depots.sites
        if len(sites) > 1 or sites[0].loading:
            self._fields["depots"] = [
                Depot(places.names[place], site.hours, site.loading, int(places.listed[place]))
                for place, site in zip(places.depots, sites, strict=True)
            ]

    def _add_fleet(self, nodes: np.ndarray, unit: str) -> list[tuple[str, list[str]]]:
        """Add the capacity, the vehicle types and the needs. Returns the vehicles' names."""
        orders, fleet, sites = self._orders, self._fleet, self._orders.depots.sites
        capacities, needs = self._capacities(), defaultdict[int, set[str]](set)
        types: list[VehicleType] = []
        if fleet is None:
            self._fields["capacity"] = capacities[0].tolist()
        else:
            needs.update(enumerate(read_needs(self._table, fleet, orders.customers)))
            with self._in("fleet"):
                types = fleet.types(capacities, self._starts_and_ends(), unit)
        homes = [self._homes[k] if len(sites) > 1 else None for k in orders.customers]
        if any(home is not None for home in homes):
            types = types or [VehicleType(depot=depot) for depot in range(len(sites))]
            pins = [PINNED + self._places.names[place] for place in self._places.depots]
            types = [replace(own, skills=(*own.skills, pins[int(own.depot)])) for own in types]
            for row, home in zip(orders.customers, homes, strict=True):
                needs[row].update([] if home is None else [pins[home]])
        if any(map(needs.get, orders.customers)):
            self._fields["needs"] = [(), *(needs[row] for row in orders.customers)]
        names: list[tuple[str, list[str]]] = []
        if fleet is not None:
            types, names = grouped(types, fleet.kinds, max(1, len(orders.customers)))
        self._fields |= {"fleet": types} if types else {}
        return names

    def _capacities(self) -> np.ndarray:
        """A row for each row of the fleet, or one in all, with a column for each kind of load."""
        columns, count = [], 1 if self._fleet is None else len(self._fleet.names)
        for load in self._orders.loads:
            if load.capacity is None and (load.column, load.pickup) != (None, None):
                where = ", or a column 'capacity' in the fleet" * (self._fleet is not None)
                raise InputError(
                    f"a customer table needs capacity=, the load that one vehicle carries{where}"
                )
            stops = max(1, len(self._orders.customers))
            sizes = np.full(count, stops if load.capacity is None else load.capacity.sizes, float)
            if self._fleet is not None and load.capacity and load.capacity.column is not None:
                sizes = np.nan_to_num(sizes, nan=stops) if load.column is None else sizes
                with self._in("fleet"):
                    self._fleet.table.require_filled(load.capacity.column, np.isnan(sizes))
            columns.append(sizes)
        return np.column_stack(columns)

    def _starts_and_ends(self) -> list[tuple[int, int | None]]:
        assert self._fleet is not None
        table, sites = self._fleet.table, self._orders.depots.sites
        for row, (start, _) in zip(table.rows, self._ends, strict=True):
            if start is None and len(sites) > 1:
                names = remarks.listed([site.name for site in sites])
                raise row.error(f"say in a column 'depot' where this vehicle starts: {names}")
        used = {depot for own in self._ends for depot in (own[0] or 0, own[1])}
        table.doubts += [
            f"no vehicle uses the depot '{site.name}'"
            for k, site in enumerate(sites)
            if k not in used
        ]
        return [(start or 0, end) for start, end in self._ends]

    def _details(self, nodes: np.ndarray, unit: str) -> Details:
        table, points, server = self._table, self._places.points, self._sources.server
        own = dict(self._orders.depots.sites[0].cells)
        columns = []
        for k in range(table.header.row.width):
            if (title := table.title(k)) and table.used.get(k) not in _SHOWN:
                texts = table.texts(k)
                cells = [texts[row] if row >= 0 else own.get(title, "") for row in nodes.tolist()]
                columns.append((title, cells))
        titles = [
            "" if column is None else table.title(column)
            for load in self._orders.loads
            for column in [load.pickup if load.column is None else load.column]
        ]
        has_matrix = self._fields["metric"] == "EXPLICIT"
        is_on_globe = has_matrix and points is not None and "lat" in self._orders.axes
        return Details(
            columns,
            points.tolist() if points is not None and is_on_globe else (),
            load_unit(titles[0]),
            [(title, load_unit(title)) if title else ("stops", "stops") for title in titles[1:]],
            unit * has_matrix,
            date=str(self._date or "") * self._has_clock,
            roads=server.url if server else "",
        )

    def _summary(self, ways: str) -> list[str]:
        places, table, count = self._places, self._table, len(self._orders.customers)
        depots = remarks.listed([places.called(place) for place in places.depots])
        verb = "depots are" if len(places.depots) > 1 else "depot is"
        date = f" on {self._date}" * bool(self._date and (self._has_clock or self._keys.date))
        loads = [
            f"{'each stop' if own.column is None else repr(table.title(own.column))} "
            f"against {own.capacity.shown}"
            for own in self._orders.loads
            if own.capacity and (own.capacity.title or own.column is None)
        ]
        lines = [
            f"{count:,} customer{'s' * (count != 1)}{date}{remarks.sheet_of(table)}; "
            f"the {verb} {depots}",
            remarks.column_roles(table),
            f"{ways}; {', '.join(loads) or 'demand in the unit of capacity='}",
        ]
        for name, side in self._tables.items():
            what = f"{len(side.rows)} depot{'s' * (len(side.rows) > 1)}"
            if self._fleet is not None and name == "fleet":
                counts, kinds = self._fleet.counts, len(self._fields["fleet"])
                total = sum(filter(None, counts)) if all(counts) else "any number of"
                what = f"{total} vehicle{'s' * (total != 1)} of {kinds} kind{'s' * (kinds > 1)}"
            lines.append(f"{self._sides[name].key}: {what}; {remarks.column_roles(side)}")
        return lines

    def _doubts(self) -> list[str]:
        check_other_columns(self._table)
        doubts = self._table.doubts + code_page_doubts(self._table.header.sheet.guessed)
        for name, table in self._tables.items():
            with self._in(name):
                check_other_columns(table)
            doubts += [f"{self._sides[name].key}: {doubt}" for doubt in table.doubts]
        return list(dict.fromkeys(doubts))
