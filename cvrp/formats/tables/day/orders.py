"""The rows of a table of orders: their places and loads, and which of them are depots."""

from typing import NamedTuple

import numpy as np

from cvrp.formats.stated import blaming
from cvrp.formats.tables import quantities
from cvrp.formats.tables.day.depots import Depots
from cvrp.formats.tables.day.fleet import counts
from cvrp.formats.tables.day.loads import all_capacities, match_loads, pickup_rows, read_loads
from cvrp.formats.tables.keys import Keys
from cvrp.formats.tables.matrices.travel import Sources
from cvrp.formats.tables.table import Table
from cvrp.formats.tables.words import listed


class Base(NamedTuple):
    """How many vehicles start at a depot, or None for any number; and where they end."""

    vehicles: int | None
    start: int
    end: int | None = None

    @property
    def last(self) -> int:
        return self.start if self.end is None else self.end


class Orders:
    """A table of orders with its depots. Each array has an entry for each of its rows.

    Attributes
    ----------
    is_order
        A mask of the rows that are no depots.
    homes
        For each row: the depot that must serve it, or None.
    bases
        One for each row of the fleet; or, without a fleet, one for each depot.
    """

    def __init__(
        self, table: Table, fleet: Table | None, depots: Table | None, sources: Sources, keys: Keys
    ) -> None:
        self.table, self.fleet, self.axes = table, fleet, quantities.axes_of(table)
        self._require_places(sources)
        with blaming(fleet and fleet.key):
            capacities = all_capacities(fleet, keys.capacity, table.doubts)
        self.loads = match_loads(table, capacities)
        self.deliveries, self.pickups = read_loads(table, self.loads)
        self.points = quantities.points(table, self.axes)
        has_loads = any(own.column or own.pickup for own in self.loads)
        is_loaded = (np.nan_to_num(self.deliveries) != 0) | (self.pickups != 0)
        idle = np.flatnonzero(~is_loaded.any(axis=1) | (not has_loads))
        self.depots = Depots(table, self.points, set(idle.tolist()))
        self.depots.take_stated(depots, keys.depot)
        labels = sources.labels() if table.one("depot") or not self.depots.sites else set()
        self.homes = self.depots.of_orders(labels)
        with blaming(fleet and fleet.key):
            self.bases = self._bases_of(fleet, sources.has_matrix) if fleet else []
        if not self.depots.sites:
            first = abs(np.nan_to_num(self.deliveries[0])).max() or self.pickups[0].max()
            self.depots.guess(labels, first if has_loads else None)
        if not fleet:
            stated = counts(depots) if depots and depots.one("count") else []
            self.bases = [Base([*stated[k:], None][0], k) for k in range(len(self.depots.sites))]
        self.is_order = ~np.isin(np.arange(len(table.rows)), self.depots.rows + self.depots.dropped)

    def _bases_of(self, fleet: Table, has_matrix: bool) -> list[Base]:
        ends, sites = self.depots.of_fleet(fleet, has_matrix), self.depots.sites
        for row, (start, _) in zip(fleet.rows, ends, strict=True):
            if start is None and len(sites) > 1:
                names = listed([site.name for site in sites])
                raise row.error(f"say in a column 'depot' where this vehicle starts: {names}")
        return [
            Base(n, start or 0, end) for n, (start, end) in zip(counts(fleet), ends, strict=True)
        ]

    def _require_places(self, sources: Sources) -> None:
        if sources.server and "lat" not in self.axes:
            raise self.table.header.row.error(
                "roads= needs columns headed lat,lon; name them with columns=lat:HEADER,lon:HEADER"
            )
        if not self.axes and not sources.has_matrix:
            raise self.table.header.row.error(
                "no columns are headed lat,lon or x,y; name degrees with columns=lat:HEADER,"
                "lon:HEADER and planar coordinates with x: and y:, or give a matrix with distances="
            )

    def settle(self, customers: list[int]) -> None:
        """Check the loads of the rows that are to be planned, and tell pickups from deliveries."""
        table, rows, self.customers = self.table, self.depots.rows, customers
        self.is_order = np.isin(np.arange(len(table.rows)), customers)
        for own, load in zip(self.deliveries.T, self.loads, strict=True):
            own[rows] = np.nan_to_num(own[rows]) if load.column else 0
            if load.column:
                table.require_filled(load.column, np.isnan(own) & self.is_order)
        for row in (row for row in rows[1:] if self.deliveries[row].any()):
            raise table.rows[row].error("this is a depot, so its demand must be 0")
        is_pickup = pickup_rows(table, self.is_order)
        moved = is_pickup[:, None] & [bool(load.column or not load.pickup) for load in self.loads]
        self.pickups = np.where(moved & (self.pickups == 0), abs(self.deliveries), self.pickups)
        self.deliveries[is_pickup] = 0

    def prizes(self) -> np.ndarray | None:
        column = self.table.one("prize")
        prizes = quantities.amounts(self.table, column)
        if not column.is_chosen and (prizes[self.customers] == 0).any():
            raise self.table.ask(
                f"a prize of 0 in {column} lets an order be left out for nothing; leave the cell "
                "empty for an order that must be served",
                self.table.part("prize", column),
            )
        return None if np.isnan(prizes[self.customers]).all() else prizes
