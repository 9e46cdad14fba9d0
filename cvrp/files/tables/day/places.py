"""The places of a day in the order of an ``Instance``, and the ways between them."""

from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.files.tables.day import remarks
from cvrp.files.tables.day.orders import Orders
from cvrp.files.tables.keys import Keys
from cvrp.files.tables.matrices.labels import folded, namings
from cvrp.files.tables.matrices.travel import Sources, Travel
from cvrp.files.tables.matrices.ways import Stops, find_travel
from cvrp.files.tables.sheets import Row
from cvrp.model.globe import flattened


class Places:
    """The first depot, the customers, and then the other depots.

    Attributes
    ----------
    rows
        The row of the orders for each place, or -1 for a depot that is stated elsewhere.
    depots
        The place of each depot.
    listed
        Each place's position in a matrix without labels: such depots first, and then the rows.
    """

    def __init__(self, orders: Orders) -> None:
        self._orders, sites, table = orders, orders.depots.sites, orders.table
        own = [-1 if site.row is None else site.row for site in sites]
        self.rows = np.array([own[0], *orders.customers, *own[1:]], np.int64)
        self.nodes = 1 + len(orders.customers)
        self.depots = [0, *range(self.nodes, len(self.rows))]
        self.listed = np.argsort(np.argsort(self.rows, kind="stable"))
        self.names = [orders.names[k] or f"row {table.rows[k].line}" for k in self.rows.tolist()]
        self.points = None if orders.points is None else orders.points[self.rows]
        for place, site in zip(self.depots, sites, strict=True):
            is_taken = site.name in [self.names[other] for other in self.depots if other < place]
            self.names[place] = site.name + f" ({self.depots.index(place) + 1})" * is_taken
            if self.points is not None:
                self.points[place] = site.point or np.nan
        self.travel = Travel()

    def called(self, place: int) -> str:
        """A place as messages name it, such as ``'Dolo' (line 4)``."""
        name, row = f"'{' '.join(self.names[place].split())[:60]}'", self.rows[place]
        if row < 0:
            return name
        line = f"line {self._orders.table.rows[row].line}"
        return f"{name} ({line})" if self._orders.names[row] else line

    def read_ways(self, sources: Sources, keys: Keys, is_timed: bool) -> None:
        """Read the matrices, or ask the server for them, and warn of places that look wrong."""
        table, on_globe = self._orders.table, "lat" in self._orders.axes
        labels = []
        if sources.has_matrix:
            listed = [self._labelled_row(place) for place in np.argsort(self.listed).tolist()]
            numeric = [column for column, role in table.used.items() if role != "name"]
            labels = namings(table.header, listed, numeric)
        self._check_points(is_needed=not sources.has_matrix)
        if self.points is not None:
            table.doubts += remarks.far_points(self.points, on_globe, self.called)
        stops = Stops(self.called, self.depots, self.listed, labels, self.points)
        self.travel = find_travel(sources, stops, keys, is_timed)
        if self.travel.distances is None and self.points is not None and not on_globe:
            table.doubts += remarks.degree_doubts(self.points, table.header)
        if self.travel.column is not None:
            table.used.setdefault(self.travel.column, "labels")
        table.doubts += self.travel.doubts

    def _labelled_row(self, place: int) -> Row:
        """A place's row, in which a depot's name stands for any label that it lacks."""
        table, row = self._orders.table, self.rows[place]
        if place not in self.depots or (row >= 0 and len(self.depots) == 1):
            return table.rows[row]
        site = self._orders.depots.sites[self.depots.index(place)]
        given = {folded(title): text for title, text in site.cells}
        cells = [
            (table.rows[row].cell(k) if row >= 0 else given.get(folded(table.title(k))))
            or site.name
            for k in range(table.header.row.width)
        ]
        return Row(table.header.row.line, cells)

    def _check_points(self, is_needed: bool) -> None:
        """Beside a matrix, coordinates only serve pictures, and are dropped if any is missing."""
        table = self._orders.table
        if self.points is None or not (is_empty := np.isnan(self.points)).any():
            return
        if not is_needed:
            self.points = None
            roles = (*self._orders.axes, "position")
            table.used = {k: role for k, role in table.used.items() if role not in roles}
            return
        place, axis = np.argwhere(is_empty)[0]
        if self.rows[place] < 0:
            axes = " and ".join(self._orders.axes)
            raise InputError(f"the depot {self.called(place)} has no place; give its {axes}")
        columns = {role: column for column, role in table.used.items()}
        column = columns.get(self._orders.axes[axis], columns.get("position", 0))
        table.require_filled(column, np.arange(len(table.rows)) == self.rows[place])

    def fields(self) -> tuple[dict[str, Any], str, str]:
        """The instance's fields for the ways, the unit of distance, and how the summary says it."""
        travel, points, on_globe = self.travel, self.points, "lat" in self._orders.axes
        fields: dict[str, Any] = {} if travel.durations is None else {"durations": travel.durations}
        times = f"; durations {travel.told['durations']}" if fields else ""
        times += "".join(f"; {note}" for note in travel.notes)
        if travel.distances is None and points is not None:
            fields |= {"coordinates": points, "metric": "GREAT_CIRCLE" if on_globe else "EXACT_2D"}
            told = (
                "great-circle kilometres" if on_globe else "straight lines, in the unit of x and y"
            )
            return fields, "km" * on_globe, f"distances in {told}{times}"
        matrix = travel.durations if travel.distances is None else travel.distances
        points = flattened(points) if points is not None and on_globe else points
        fields |= {"coordinates": points, "metric": "EXPLICIT", "matrix": matrix}
        if travel.distances is None:
            return fields, "min", f"no distances, so the cost is minutes of driving{times}"
        return fields, travel.unit, f"distances {travel.told['distances']}{times}"
