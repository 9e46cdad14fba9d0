"""The rows of a table of orders: their places and loads, and which of them are depots."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cvrp.formats.stated import blaming
from cvrp.formats.tables import quantities
from cvrp.formats.tables.day import pairs
from cvrp.formats.tables.day.depots import Depots, own_points
from cvrp.formats.tables.day.fleet import counts, open_ends, trips
from cvrp.formats.tables.day.loads import all_capacities, match_loads, pickup_rows, read_loads
from cvrp.formats.tables.keys import Keys
from cvrp.formats.tables.matrices.travel import Sources
from cvrp.formats.tables.roles import PICKUP
from cvrp.formats.tables.table import Table
from cvrp.formats.tables.words import folded, listed


class Base(NamedTuple):
    """How many vehicles start at a depot, or None for any number; and where they reload and end."""

    vehicles: int | None
    start: int
    end: int | None = None
    open_start: bool = False
    open_end: bool = False
    trips: float = 1
    reloads: Sequence[int] = ()

    @property
    def last(self) -> int:
        return self.start if self.end is None else self.end


class Orders:
    """A table of orders with its depots. Each array has an entry for each of its rows.

    Attributes
    ----------
    is_order
        A mask of the rows that are no depots.
    pairs
        The rows of each pickup and its delivery.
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
        split = pairs.split_rows(table, sources.has_matrix)
        with blaming(fleet and fleet.key):
            capacities = all_capacities(fleet, keys.capacity, table.doubts)
        self.loads = match_loads(table, capacities)
        self.deliveries, self.pickups = read_loads(table, self.loads)
        self.points = quantities.points(table, self.axes)
        if split and self.points is not None:
            origins = own_points(table, self.axes, PICKUP)
            for row, _ in split:
                self.points[row] = origins[row] or np.nan
        is_returned = self.pickups.any(axis=1) & ~np.nan_to_num(self.deliveries).any(axis=1)
        self.pairs = sorted(split + pairs.shipments(table, split, is_returned))
        self._added = [pickup for pickup, _ in split]  # The order's prize and priority count once.
        self._paired = [row for pair in self.pairs for row in pair]
        has_loads = any(own.column or own.pickup for own in self.loads)
        is_loaded = (np.nan_to_num(self.deliveries) != 0) | (self.pickups != 0)
        idle = np.flatnonzero(~is_loaded.any(axis=1) | (not has_loads))
        self.depots = Depots(table, self.points, set(idle.tolist()) - set(self._paired))
        self.depots.take_stated(depots, keys.depot)
        labels = sources.labels() if table.one("depot") or not self.depots.sites else set()
        self.homes = self.depots.of_orders(labels)
        with blaming(fleet and fleet.key):
            self.bases = self._bases_of(fleet, sources.has_matrix) if fleet else []
        if not self.depots.sites and self._needs_no_depot():
            self.depots.find("", tuple(self.points[0].tolist()))  # type: ignore[index]
        elif not self.depots.sites:
            first = abs(np.nan_to_num(self.deliveries[0])).max() or self.pickups[0].max()
            self.depots.guess(labels, first if has_loads else None)
        if not fleet:
            stated = counts(depots) if depots and depots.one("count") else []
            self.bases = [Base([*stated[k:], None][0], k) for k in range(len(self.depots.sites))]
        with blaming(fleet and fleet.key):
            self._add_trips(keys.trips)
        self.is_order = ~np.isin(np.arange(len(table.rows)), self.depots.rows + self.depots.dropped)
        for row in (row for row in self._paired if not self.is_order[row]):
            raise table.rows[row].error("this row is a depot, so it cannot be one end of a pair")

    def _bases_of(self, fleet: Table, has_matrix: bool) -> list[Base]:
        is_open = open_ends(fleet, "depot", "starts"), open_ends(fleet, "end", "returns")
        ends, sites, bases = self.depots.of_fleet(fleet, has_matrix), self.depots.sites, []
        for k, (count, (start, end)) in enumerate(zip(counts(fleet), ends, strict=True)):
            if start is None and is_open[0][k]:
                start = 0 if is_open[1][k] else end
            if start is None and len(sites) > 1:
                names, verb = (
                    listed([site.name for site in sites]),
                    "ends" if is_open[0][k] else "starts",
                )
                column = "end" if is_open[0][k] else "depot"
                raise fleet.rows[k].error(
                    f"say in a column '{column}' where this vehicle {verb}: {names}"
                )
            bases.append(Base(count, start or 0, end, is_open[0][k], is_open[1][k]))
        return bases

    def _needs_no_depot(self) -> bool:
        """Whether vehicles without a start and an end carry only pairs between coordinates."""
        are_open = bool(self.bases) and all(own.open_start and own.open_end for own in self.bases)
        return are_open and self.points is not None and len(self._paired) == len(self.table.rows)

    def _add_trips(self, given: int | str | None) -> None:
        """``given`` is the value of ``trips=``. By default, a vehicle reloads at its start."""
        default = np.inf if isinstance(given, str) else given
        stated = trips(self.fleet) if self.fleet else [None] * len(self.bases)
        depots = self.depots.of_reloads(self.fleet) if self.fleet else [[]] * len(self.bases)
        for k, (base, most, own) in enumerate(zip(self.bases, stated, depots, strict=True)):
            if (most := most or default or (np.inf if own else 1)) != 1:
                self.bases[k] = base._replace(trips=most, reloads=own or [base.start])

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
        self.pairs = [pair for pair in self.pairs if self.is_order[pair[0]]]
        pairs.join_loads(table, self.pairs, self.deliveries, self.pickups)
        for own, load in zip(self.deliveries.T, self.loads, strict=True):
            own[rows] = np.nan_to_num(own[rows]) if load.column else 0
            if load.column:
                table.require_filled(load.column, np.isnan(own) & self.is_order)
        for row in (row for row in rows[1:] if self.deliveries[row].any()):
            raise table.rows[row].error("this is a depot, so its demand must be 0")
        is_pickup = pickup_rows(table, self.is_order, self._paired)
        moved = is_pickup[:, None] & [bool(load.column or not load.pickup) for load in self.loads]
        self.pickups = np.where(moved & (self.pickups == 0), abs(self.deliveries), self.pickups)
        self.deliveries[is_pickup] = 0

    def prizes(self) -> np.ndarray | None:
        column = self.table.one("prize")
        prizes = quantities.amounts(self.table, column)
        prizes[self._added] = np.nan
        if not column.is_chosen and (prizes[self.customers] == 0).any():
            raise self.table.ask(
                f"a prize of 0 in {column} lets an order be left out for nothing; leave the cell "
                "empty for an order that must be served",
                self.table.part("prize", column),
            )
        return None if np.isnan(prizes[self.customers]).all() else prizes

    def priorities(self) -> np.ndarray:
        table, column = self.table, self.table.one("priority")
        for text in (
            own
            for own in column.entries
            if not folded(own).isdecimal() or int(folded(own)) > 10_000
        ):
            raise table.ask(
                f"{column} says '{text[:40]}' in line {table.rows[column.texts.index(text)].line}, "
                "but a priority is a whole number from 0 to 10,000, and the largest comes first",
                table.part("other", column),
            )
        table.notes.append(f"the largest {column} is served first")
        priorities = np.nan_to_num(quantities.amounts(table, column))
        priorities[self._added] = 0
        return priorities
