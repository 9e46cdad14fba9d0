"""The depots of a day, wherever they are stated: in a table, in a key, or beside the vehicles."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.files.tables.day import depot_rows
from cvrp.files.tables.day.fleet import Fleet
from cvrp.files.tables.day.hours import read_hours
from cvrp.files.tables.day.remarks import listed
from cvrp.files.tables.matrices.labels import folded
from cvrp.files.tables.matrices.travel import Sources
from cvrp.files.tables.spellings import POSITION, WINDOW_ROLES, coordinates_of
from cvrp.files.tables.table import Table
from cvrp.model.arrays import plain

Point = tuple[float, ...]
_SHIPMENT = re.compile(r"origin|pick", re.IGNORECASE)


class Site(NamedTuple):
    """A depot. ``row`` is its index among the orders' rows, if it is one of them.

    ``cells`` has the other texts that a table of depots gives for it, by their headers.
    """

    name: str
    point: Point | None = None
    row: int | None = None
    hours: tuple[float, float] | None = None
    loading: float = 0.0
    cells: tuple[tuple[str, str], ...] = ()


def listed_depots(table: Table, axes: Sequence[str]) -> list[Site]:
    """Read a table of depots. ``axes`` are the coordinates of the orders."""
    table.drop_total()
    names, points = table.texts(table.take("name")), own_points(table, axes)
    for role in WINDOW_ROLES:
        table.take(role)
    hours, loading = read_hours(table), np.nan_to_num(table.minutes(table.take("loading")))
    others = {table.title(column): table.texts(column) for column in table.unused}
    return [
        Site(
            name or "Depot" + f" {k + 1}" * (len(names) > 1),
            points[k],
            None,
            hours.of(k),
            loading[k],
            tuple((title, cells[k]) for title, cells in others.items()),
        )
        for k, name in enumerate(names)
    ]


def own_points(table: Table, axes: Sequence[str], prefix: str = "") -> list[Point | None]:
    """The place that each row gives, in the coordinates of the orders."""
    own = () if prefix else table.header.coordinate_roles()
    if own and axes and own != tuple(axes):
        raise table.header.row.error(
            f"these places are in {','.join(own)}, but the orders are in {','.join(axes)}"
        )
    if (points := table.points(axes, prefix)) is None:
        return [None] * len(table.rows)
    return [None if np.isnan(point).any() else tuple(point) for point in points.tolist()]


class Depots:
    """Collects the depots of a table of orders, and finds the depot that a name or a place means.

    ``idle`` are the orders' rows without a load, and ``points`` has the places of all its rows.
    """

    def __init__(
        self, orders: Table, names: list[str], points: np.ndarray | None, idle: set[int]
    ) -> None:
        self.sites: list[Site] = []
        self.dropped: list[int] = []  # Rows of depots that another source replaces.
        self._orders, self._names, self._points, self._idle = orders, names, points, idle

    def _of_row(self, row: int) -> Site:
        point = None if self._points is None else tuple(self._points[row].tolist())
        return Site(self._names[row] or f"row {self._orders.rows[row].line}", point, row)

    def take_stated(self, given: list[Site], key: str | None) -> None:
        """Begin with a table of depots, the value of ``depot=``, and the rows marked as depots."""
        self.sites = [*given]
        marked = depot_rows.marked_depots(self._orders, self._idle)
        if key is not None and given:
            raise InputError("depot= and depots= both give the depot; leave one of them out")
        if key is not None and (place := POSITION.fullmatch(key)):
            self.find("", coordinates_of(place))
        elif key is not None:
            self.find(key, may_be_label=True)
        known = {folded(site.name) for site in self.sites}
        for row in (row for row in marked if row not in [site.row for site in self.sites]):
            if key is None and folded(self._names[row]) not in known:
                self.sites.append(self._of_row(row))
            else:
                self.dropped.append(row)
                line, source = self._orders.rows[row].line, "depot=" if key else "depots="
                self._orders.doubts.append(f"{source} replaces the depot of line {line}")

    def find(self, name: str, point: Point | None = None, may_be_label: bool = False) -> int:
        """The number of the depot with this name, or else at this place. A new one is added."""
        names, rows = [folded(site.name) for site in self.sites], range(len(self._names))
        if name and folded(name) in names:
            return names.index(folded(name))
        if not name and point in (points := [site.point for site in self.sites]):
            return points.index(point)
        named = (k for k in rows if name and folded(self._names[k]) == folded(name))
        if (row := next((k for k in named if k in self._idle), None)) is not None:
            self.sites.append(self._of_row(row))
        elif point is not None or may_be_label:
            number = f" {len(self.sites) + 1}" * bool(self.sites)
            self.sites.append(Site(name or f"Depot{number}", point))
        else:
            known = listed([f"'{site.name}'" for site in self.sites])
            hint = f"the depots are {known}" if known else "give its place in depots="
            raise InputError(f"there is no depot '{name}'; {hint}")
        return len(self.sites) - 1

    def of_orders(self, axes: Sequence[str], sources: Sources) -> list[int | None]:
        """The depot that each row of the orders names or places, if it does."""
        orders, header = self._orders, self._orders.header
        column = next(
            (k for k in header.every("is_depot") if not depot_rows.is_flag(orders, k)), None
        )
        is_placed = any(role.startswith("depot_") for role in header.columns)
        if column is None and not is_placed:
            return [None] * len(orders.rows)
        if self.sites and len(set(orders.texts(column)) - {""}) < 2 > len(self.sites):
            return [None] * len(orders.rows)
        points, names = own_points(orders, axes, "depot_"), orders.texts(column)
        titles = [orders.title(k) for k, role in orders.used.items() if role.startswith("depot_")]
        if len(set(points) - {None}) > 1 and _SHIPMENT.search(titles[0]):
            raise header.row.error(
                f"'{titles[0]}' differs between the orders, which means paired pickups and "
                "deliveries; cvrp does not model those. If all goods are at a depot, give it as "
                f"depot= and add 'columns=other:{titles[0]}'"
            )
        named = {folded(name) for name in names if name}
        are_labels = bool(named) and named <= set(map(folded, sources.labels()))
        if not (self.sites or are_labels or any(points)) and len(named) < 2:
            return [None] * len(orders.rows)
        orders.used |= {} if column is None else {column: "depot"}
        return self._find_each(orders, names, points, are_labels)

    def of_fleet(
        self, fleet: Fleet, axes: Sequence[str], has_matrix: bool
    ) -> list[tuple[int | None, int | None]]:
        """The depots at which each row of the fleet starts and ends, if it says so."""
        starts, ends = (
            self._find_each(fleet.table, names, own_points(fleet.table, axes, prefix), has_matrix)
            for names, prefix in ((fleet.starts, ""), (fleet.ends, "end_"))
        )
        return list(zip(starts, ends, strict=True))

    def _find_each(
        self, table: Table, names: list[str], points: list[Point | None], may_be_label: bool
    ) -> list[int | None]:
        known: dict[tuple[str, Point | None], int | None] = {("", None): None}
        for row, name, point in zip(table.rows, names, points, strict=True):
            if (name, point) not in known:
                try:
                    known[name, point] = self.find(name, point, may_be_label)
                except InputError as error:
                    raise row.error(str(error)) from None
        return [known[own] for own in zip(names, points, strict=True)]

    def guess(self, labels: Callable[[], set[str]], first_load: float | None) -> None:
        """Without any stated depot, take a row by its name, the first row, or a matrix's label.

        ``first_load`` is that of the first row, or None if the table has no loads.
        """
        orders, idle = self._orders, self._idle
        named = depot_rows.named_depots(orders, idle)
        label = None if named or first_load == 0 else depot_rows.depot_label(labels(), orders.rows)
        if label is not None:
            orders.doubts.append(
                f"no row is the depot, so it is taken to be '{label}' of the distances"
            )
            self.sites = [Site(label)]
            return
        if not named and first_load:
            raise orders.rows[0].error(
                "no row is named depot, so this first one is the depot, but it has demand "
                f"{plain(first_load)}; give the depot's place as depot=45.41,11.88, its label in "
                "the distances as depot=WH, or a table as depots=, or add a row named depot"
            )
        self.sites = [self._of_row(row) for row in named or [0]]
        if first_load is not None or len(named) > 1:
            orders.doubts += depot_rows.guess_doubts(orders, named or [0], idle, bool(named))
        elif not named:
            line = orders.rows[0].line
            orders.doubts.append(
                f"line {line} is taken for the depot; if it is an order, add depot="
            )
