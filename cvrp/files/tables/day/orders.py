"""The rows of a table of orders: their places, loads and times, and which of them are depots."""

import numpy as np

from cvrp.files.tables.day import service
from cvrp.files.tables.day.dates import keep_one_day
from cvrp.files.tables.day.depots import Depots, Site
from cvrp.files.tables.day.fleet import Fleet
from cvrp.files.tables.day.hours import date_in, read_hours
from cvrp.files.tables.day.loads import (
    Capacity,
    filled_in,
    given_capacities,
    match_loads,
    pickup_rows,
    read_loads,
)
from cvrp.files.tables.day.window_columns import take_windows
from cvrp.files.tables.keys import Keys
from cvrp.files.tables.matrices.travel import Sources
from cvrp.files.tables.spellings import all_words
from cvrp.files.tables.table import Table
from cvrp.model.durations import UNITS


class Orders:
    """A table of orders, as far as it can be read without its matrices.

    Each array has an entry for each row of the table, depots included.

    Attributes
    ----------
    customers
        The rows that are to be planned.
    is_order
        A mask of those rows.
    """

    def __init__(self, table: Table, fleet: Fleet | None, sources: Sources, keys: Keys) -> None:
        self.table, self._keys, header = table, keys, table.header
        self.axes = header.coordinate_roles()
        self._require_places(sources)
        axes = [header.only(axis) for axis in self.axes if axis in header.columns]
        table.used |= dict(zip(axes, self.axes, strict=False))
        self.loads = match_loads(table, self._capacities(fleet))
        loads = [load.column for load in self.loads if load.column is not None]
        table.learn_mark(*((loads, axes) if "lat" in self.axes else (loads + axes, [])))
        self.deliveries, self.pickups = read_loads(table, self.loads)
        self._drop_total(bool(loads))
        self._read_hours()
        names = [k for k in header.every("name") if k not in table.used][:1]
        table.used |= dict.fromkeys(names, "name")
        self.names = table.texts(names[0] if names else None)
        self.points = table.points(self.axes)
        self._has_loads = bool(loads) or any(own.pickup is not None for own in self.loads)
        is_loaded = (np.nan_to_num(self.deliveries) != 0) | (self.pickups != 0)
        idle = np.flatnonzero(~is_loaded.any(axis=1) | (not self._has_loads))
        self.depots = Depots(table, self.names, self.points, set(idle.tolist()))

    def _require_places(self, sources: Sources) -> None:
        if sources.server and "lat" not in self.axes:
            raise self.table.header.row.error(
                "roads= needs columns headed lat,lon; name them with columns=lat:HEADER,lon:HEADER"
            )
        if not self.axes and not sources.has_matrix:
            raise self.table.header.row.error(
                "no columns are headed x,y or lat,lon; name them with columns=x:HEADER,y:HEADER, "
                "or give a matrix with distances="
            )

    def _capacities(self, fleet: Fleet | None) -> list[Capacity]:
        own = [] if fleet is None else fleet.capacities
        return filled_in(own, given_capacities(self._keys.capacity), self.table.doubts)

    def _drop_total(self, has_loads: bool) -> None:
        """Drop a last row that is called Total, if its load is empty or the sum of the others."""
        *others, last = self.deliveries[:, 0]
        is_sum = not has_loads or np.isnan(last) or np.isclose(last, np.nansum(others))
        if is_sum and self.table.drop_total():
            self.deliveries, self.pickups = self.deliveries[:-1], self.pickups[:-1]

    def _read_hours(self) -> None:
        table = self.table
        for column in table.header.every("date")[:1]:
            if all(map(date_in, entries := table.entries(column))) and entries:
                table.used[column] = "date"
        take_windows(table)
        self.hours = read_hours(table)

    def settle(self, sources: Sources) -> None:
        """Find the customers, once the keys and the other tables have given their depots."""
        table, depots = self.table, self.depots
        if not depots.sites:
            first = np.nan_to_num(self.deliveries[0]).max() or self.pickups[0].max()
            depots.guess(sources.labels, first if self._has_loads else None)
        rows = [site.row for site in depots.sites if site.row is not None]
        self.is_order = ~np.isin(np.arange(len(table.rows)), rows + depots.dropped)
        self.is_order &= keep_one_day(table, self.hours, self.is_order, self._keys.date)
        self.customers: list[int] = np.flatnonzero(self.is_order).tolist()
        for kind, load in enumerate(self.loads):
            own = self.deliveries[:, kind]
            own[rows] = 0 if load.column is None else np.nan_to_num(own[rows])
            if load.column is not None:
                table.require_filled(load.column, np.isnan(own) & self.is_order)
        for row in (row for row in rows[1:] if self.deliveries[row].any()):
            raise table.rows[row].error("this is a depot, so its demand must be 0")
        is_pickup = pickup_rows(table, self.is_order)
        moved = is_pickup[:, None] & [
            load.column is not None or load.pickup is None for load in self.loads
        ]
        self.pickups = np.where(moved & (self.pickups == 0), abs(self.deliveries), self.pickups)
        self.deliveries[is_pickup] = 0
        depots.sites = [self._with_hours(site) for site in depots.sites]

    def _with_hours(self, site: Site) -> Site:
        return site if site.row is None else site._replace(hours=self.hours.of(site.row))

    def read_loading(self) -> None:
        """Give the depots the times of a column headed loading with a unit, if no order has one."""
        table, sites = self.table, self.depots.sites
        columns = table.header.every("loading") or [
            column
            for column in ([] if "loading" in table.header.off else table.undecided)
            if service.names_loading(table.title(column)) and table.entries(column)
            if not table.is_numeric(column) or UNITS.keys() & all_words(table.title(column))
            if {table.texts(column)[k] for k in self.customers[:100]} <= {"", "0"}
        ]
        for column in columns[:1]:
            table.used[column] = "loading"
            minutes = np.nan_to_num(table.minutes(column))
            sites[:] = [s if s.row is None else s._replace(loading=minutes[s.row]) for s in sites]

    def read_prizes(self) -> np.ndarray | None:
        column = self.table.take("prize") if self._holds_prizes() else None
        if np.isnan(prizes := self.table.amounts(column))[self.customers].all():
            return None
        for k in np.flatnonzero((prizes == 0) & self.is_order)[:1]:
            self.table.doubts.append(
                f"line {self.table.rows[k].line}: a prize of 0 lets an order be left out for "
                "nothing; leave the cell empty for an order that must be served"
            )
        return prizes

    def _holds_prizes(self) -> bool:
        entries = (self.table.entries(column) for column in self.table.header.every("prize"))
        return any(any(letter.isdigit() for letter in text) for own in entries for text in own)
