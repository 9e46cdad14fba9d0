"""The places of a day in the order of an ``Instance``, and the ways between them."""

from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.tables.day.orders import Orders
from cvrp.formats.tables.day.profiles import Profiles
from cvrp.formats.tables.keys import Keys
from cvrp.formats.tables.matrices.checks import beyond_gap
from cvrp.formats.tables.matrices.labels import Naming, namings
from cvrp.formats.tables.matrices.travel import Sources
from cvrp.formats.tables.matrices.ways import Stops, find_travel
from cvrp.formats.tables.table import Column
from cvrp.formats.tables.words import folded, listed
from cvrp.model.globe import flattened
from cvrp.notation.numbers import plain

# A stop is far if its distance from the middle is this many times that of the next nearer stop. A
# depot may lie out of town, so its factor is higher. A failed geocoding often gives 0,0, so that
# place has a lower one.
_FAR, _FAR_DEPOT, _FAR_ZERO = 10, 50, 2
# For latitudes and longitudes, the lower factor _STRAY applies to a stop that is also
# _STRAY_OVER_MEDIAN times as far from the middle as the median stop.
_STRAY, _STRAY_OVER_MEDIAN = 3, 15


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
    travel, others
        The instance's own matrices, and those of each further profile.
    """

    def __init__(self, orders: Orders, profiles: Profiles, keys: Keys, is_timed: bool) -> None:
        sources = profiles.own
        self._orders, self._table, sites = orders, orders.table, orders.depots.sites
        own = [site.row if site.table is orders.table else -1 for site in sites]
        self.rows = np.array([own[0], *orders.customers, *own[1:]], np.int64)
        self.nodes = 1 + len(orders.customers)
        self.depots = [0, *range(self.nodes, len(self.rows))]
        self.listed = np.argsort(np.argsort(self.rows, kind="stable"))
        names, rows = orders.table.one("name").texts, orders.table.rows
        self.names = [names[k] or f"row {rows[k].line}" for k in self.rows.tolist()]
        self.points = None if orders.points is None else orders.points[self.rows]
        for place, site in zip(self.depots, sites, strict=True):
            is_taken = site.name in [self.names[other] for other in self.depots if other < place]
            self.names[place] = site.name + f" ({self.depots.index(place) + 1})" * is_taken
            if self.points is not None:
                self.points[place] = site.point or np.nan
        self._check_points(sources)
        labels = (
            self._namings()
            if any(s.has_matrix for s in (sources, *profiles.others.values()))
            else []
        )
        stops = Stops(self.called, self.depots, self.listed, labels, self.points)
        self.travel = find_travel(sources, stops, keys, is_timed)
        self.others = {
            k: find_travel(own, stops, keys, is_timed) for k, own in profiles.others.items()
        }
        for travel in (self.travel, *self.others.values()):
            self._table.doubts += travel.doubts
            self._table.notes += travel.notes

    def called(self, place: int) -> str:
        """A place as messages name it, such as ``'Dolo' (line 4)``."""
        name, row = f"'{' '.join(self.names[place].split())[:60]}'", self.rows[place]
        if row < 0:
            return name
        line = f"line {self._table.rows[row].line}"
        return f"{name} ({line})" if self._table.one("name").texts[row] else line

    def texts(self, column: Column) -> list[str]:
        """A column's text for each place. A table of depots may have it under the same header."""
        own = [column.texts[row] if row >= 0 else "" for row in self.rows.tolist()]
        for place, site in zip(self.depots, self._orders.depots.sites, strict=True):
            for other in site.table.columns if site.table and self.rows[place] < 0 else ():
                own[place] += other.texts[site.row] * (folded(other.title) == folded(column.title))
        return own

    def _namings(self) -> list[Naming]:
        """The columns that may label a matrix. A depot that lacks a label goes by its name."""
        table, order = self._table, np.argsort(self.listed).tolist()
        taken = {own for role, columns in table.roles.items() if role != "name" for own in columns}
        others = [own for own in table.columns if own not in (*taken, *table.every("name"))]
        found = []
        for column in table.every("labels") or [*table.every("name"), *others]:
            texts = self.texts(column)
            for place, site in zip(self.depots, self._orders.depots.sites, strict=True):
                if self.rows[place] < 0 or len(self.depots) > 1:
                    texts[place] = texts[place] or site.name
            is_name = column in (*table.every("name"), *table.every("labels"))
            found.append(Naming([texts[k] for k in order], column.number, column.title, is_name))
        return [] if table.is_off("labels") else namings(found, bool(table.one("labels")))

    def _check_points(self, sources: Sources) -> None:
        """Beside a matrix, coordinates only serve pictures, and are dropped if any is missing."""
        table, axes, points = self._table, self._orders.axes, self.points
        if points is None:
            return
        if not (is_empty := np.isnan(points)).any():
            if not sources.distances:
                self._check_far(points, "lat" in axes)
            if "x" in axes and not sources.distances:
                self._require_planar(points)
        elif sources.has_matrix:
            self.points = None
            table.dismissed += [own for k in (*axes, "position") for own in table.roles.pop(k, ())]
        elif self.rows[place := np.argwhere(is_empty)[0, 0]] >= 0:
            column = table.one(axes[is_empty[place].argmax()]) or table.one("position")
            table.require_filled(column, np.arange(len(table.rows)) == self.rows[place])
        else:
            site = self._orders.depots.sites[self.depots.index(place)]
            where = (
                f"{site.table.key} line {site.table.rows[site.row].line}: " if site.table else ""
            )
            raise InputError(
                f"{where}the depot {self.called(place)} has no place; give its {' and '.join(axes)}"
            )

    def _check_far(self, points: np.ndarray, on_globe: bool) -> None:
        """Ask about stops that lie far from all others, as after a failed geocoding."""
        space = points
        if on_globe:
            lat, lon = np.radians(points).T
            space = np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
        reach = np.linalg.norm(space - np.median(space, axis=0), axis=1)
        factors = np.where(on_globe & (reach > _STRAY_OVER_MEDIAN * np.median(reach)), _STRAY, _FAR)
        factors[self.depots] = _FAR_DEPOT
        is_zero = on_globe & ~points.any(axis=1)
        if not (far := beyond_gap(reach, np.where(is_zero, _FAR_ZERO, factors))):
            return
        stops = [f"{self.called(k)} at {plain(points[k, 0])},{plain(points[k, 1])}" for k in far]
        text = f"{listed(stops)} {'lies' if len(far) == 1 else 'lie'} far from all other stops"
        if not self._table.answer("far"):
            raise self._table.ask(f"{text}; correct the coordinates, or accept them", "far:keep")

    def _require_planar(self, points: np.ndarray) -> None:
        """Ask about x and y that look like degrees: fractions, close together, and in range."""
        table, extremes = self._table, np.sort(abs(points).max(axis=0))
        x, y, span = table.one("x"), table.one("y"), np.ptp(points, axis=0).max()
        digits = next((k for k in range(4) if 2 * (points == points.round(k)).mean() > 1), 4)
        is_close = digits > 1 and 0 < (2 if digits > 2 else 5) * span < extremes[1] <= 180
        if x and is_close and extremes[0] <= 90 and not (x.is_chosen or y.is_chosen):
            lat, lon = (x, y) if abs(points[:, 1]).max() > 90 else (y, x)
            planar = f"{table.part('x', x)},{table.part('y', y)}"
            raise table.ask(
                f"{x} and {y} look like degrees; if they are planar, say {planar}",
                f"{table.part('lat', lat)},{table.part('lon', lon)}",
                planar,
            )

    def profile_fields(self) -> dict[str, Any]:
        """The instance's ``profiles``, without the matrices that are its own."""
        own, found = self.travel, {}
        for name, other in self.others.items():
            if other.unit and own.unit and other.unit != own.unit:
                raise InputError(
                    f"the distances of '{name}' are in {other.unit}, and others in {own.unit}"
                )
            is_cost = own.distances is None and self.points is None  # The minutes are the cost.
            matrix = other.durations if is_cost else other.distances
            is_own = np.array_equal(matrix, own.distances) and other.durations is not None  # type: ignore[arg-type]
            found[name] = {"matrix": None if is_own else matrix, "durations": other.durations}
            told = "; ".join(f"{what} {source}" for what, source in other.told.items())
            self._table.notes.append(f"the profile '{name}': {told}")
        return {"profiles": found} if found else {}

    def fields(self) -> tuple[dict[str, Any], str, str]:
        """The instance's fields for the ways, the unit of distance, and how the summary says it."""
        travel, points, on_globe = self.travel, self.points, "lat" in self._orders.axes
        fields: dict[str, Any] = {} if travel.durations is None else {"durations": travel.durations}
        times = f"; durations {travel.told['durations']}" if fields else ""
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
