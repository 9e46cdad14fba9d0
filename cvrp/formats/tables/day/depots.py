"""The depots of a day, wherever they are stated: in a table, in a key, or beside the vehicles."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.stated import blaming
from cvrp.formats.tables import cells, quantities
from cvrp.formats.tables.day import depot_rows
from cvrp.formats.tables.quantities import Point
from cvrp.formats.tables.table import Table
from cvrp.formats.tables.words import folded, listed
from cvrp.notation.numbers import plain


class Site(NamedTuple):
    """A depot. If a row states it, ``table`` and ``row`` say which. ``aliases`` has its ids."""

    name: str
    point: Point | None = None
    table: Table | None = None
    row: int = 0
    aliases: Collection[str] = ()

    def is_called(self, name: str) -> bool:
        return folded(name) in (folded(self.name), *self.aliases)


def own_points(table: Table, axes: Sequence[str], prefix: str = "") -> list[Point | None]:
    """The place that each row gives, in the coordinates of the orders."""
    if (own := quantities.axes_of(table, prefix)) and axes and own != tuple(axes):
        if not table.one(prefix + own[0]) or table.one(prefix + own[0]).is_chosen:
            raise InputError(f"these places are in {','.join(own)}, the orders in {','.join(axes)}")
        swapped = zip(axes, own[::-1], strict=True)
        raise table.ask(
            f"these places are in {','.join(own)}, but the orders are in {','.join(axes)}",
            ",".join(table.part(prefix + axis, table.one(prefix + old)) for axis, old in swapped),
        )
    if (points := quantities.points(table, axes, prefix)) is None:
        return [None] * len(table.rows)
    return [None if np.isnan(point).any() else tuple(point) for point in points.tolist()]


class Depots:
    """Collects the depots of a table of orders, and finds the depot that a name or a place means.

    ``idle`` are the orders' rows without a load, and ``points`` has the places of all its rows.
    """

    def __init__(self, orders: Table, points: np.ndarray | None, idle: set[int]) -> None:
        self.sites: list[Site] = []
        self.dropped: list[int] = []  # Rows of depots that another source replaces.
        self._orders, self._points, self._idle = orders, points, idle
        self._axes, self._names = quantities.axes_of(orders), orders.one("name").texts

    @property
    def rows(self) -> list[int]:
        """The rows of the orders that are depots."""
        return [site.row for site in self.sites if site.table is self._orders]

    def _of_row(self, row: int) -> Site:
        point = None if self._points is None else tuple(self._points[row].tolist())
        name = self._names[row] or f"row {self._orders.rows[row].line}"
        ids = {folded(own.texts[row]) for own in self._orders.every("name")}
        return Site(name, point, self._orders, row, ids - {""})

    def take_stated(self, table: Table | None, key: str | None) -> None:
        """Begin with a table of depots, the value of ``depot=``, and the rows marked as depots."""
        if key is not None and table:
            raise InputError("depot= and depots= both give the depot; leave one of them out")
        if table:
            with blaming(table.key):
                self.sites = _listed(table, self._axes)
        elif key is not None and (place := cells.POSITION.fullmatch(key)):
            self.find("", quantities.coordinates_of(place))
        elif key is not None:
            self.find(key, may_be_label=True)
        for row in depot_rows.marked_depots(self._orders, self._idle):
            if row in self.rows:
                continue
            if key is None and not any(site.is_called(self._names[row]) for site in self.sites):
                self.sites.append(self._of_row(row))
            else:
                self.dropped.append(row)
                line, source = self._orders.rows[row].line, "depot=" if key else "depots="
                self._orders.notes.append(f"{source} replaces the depot of line {line}")

    def find(self, name: str, point: Point | None = None, may_be_label: bool = False) -> int:
        """The number of the depot with this name, or else at this place. A new one is added."""
        known = [k for k, site in enumerate(self.sites) if name and site.is_called(name)]
        known = [k for k in known if folded(self.sites[k].name) == folded(name)] or known
        if known or (known := [k for k, s in enumerate(self.sites) if point and s.point == point]):
            return known[0]
        rows = (site for row in sorted(self._idle) if (site := self._of_row(row)).is_called(name))
        if name and (found := next(rows, None)):
            self.sites.append(found)
        elif point is not None or may_be_label:
            number = f" {len(self.sites) + 1}" * bool(self.sites)
            self.sites.append(Site(name or f"Depot{number}", point))
        else:
            names = listed([f"'{site.name}'" for site in self.sites])
            hint = f"the depots are {names}" if names else "give its place in depots="
            raise InputError(f"there is no depot '{name}'; {hint}")
        return len(self.sites) - 1

    def of_orders(self, labels: set[str]) -> list[int | None]:
        """The depot that each row of the orders names or places, if it does."""
        orders, column = self._orders, self._orders.one("depot")
        is_id = any(site.is_called(text) for site in self.sites for text in column.entries)
        is_flag = depot_rows.is_flag(column) and not (is_id and "0" not in column.entries)
        names = [""] * len(orders.rows) if is_flag else column.texts
        named, points = (
            {folded(name) for name in set(names) - {""}},
            own_points(orders, self._axes, "depot_"),
        )
        are_labels = bool(named) and named <= set(map(folded, labels))
        is_listed = any(site.table not in (None, orders) for site in self.sites)
        # One name for all orders only says what the one depot is called.
        is_single = max(len(named), len(set(points) - {None}), len(self.sites)) < 2
        if is_single and not is_listed and (self.sites or not (are_labels or any(points))):
            return [None] * len(orders.rows)
        return self._find_each(orders, names, points, are_labels)

    def of_fleet(self, fleet: Table, has_matrix: bool) -> list[tuple[int | None, int | None]]:
        """The depots at which each row of the fleet starts and ends, if it says so."""
        found = []
        for role, prefix in (("depot", ""), ("end", "end_")):
            names = ["" if cells.ANYWHERE.fullmatch(own) else own for own in fleet.one(role).texts]
            points = own_points(fleet, self._axes, prefix)
            found.append(self._find_each(fleet, names, points, has_matrix))
        return list(zip(*found, strict=True))

    def of_reloads(self, fleet: Table) -> list[list[int]]:
        """Where each row of the fleet may reload, from cells such as ``North; Dump``."""
        found = []
        for row, text in zip(fleet.rows, fleet.one("reload_at").texts, strict=True):
            is_one = any(site.is_called(text) for site in self.sites)
            names = [text] if is_one else map(str.strip, re.split("[;,|]", text))
            with row.blamed():
                found.append(
                    [
                        self.find(own, None, self._points is None)
                        for own in names
                        if not cells.NOTHING.fullmatch(own)
                    ]
                )
            if cells.UNLIMITED.fullmatch(text):
                found[-1] = [*range(len(self.sites))]
        return found

    def _find_each(
        self, table: Table, names: list[str], points: list[Point | None], may_be_label: bool
    ) -> list[int | None]:
        known: dict[tuple[str, Point | None], int | None] = {("", None): None}
        for row, name, point in zip(table.rows, names, points, strict=True):
            if (name, point) not in known:
                with row.blamed():
                    known[name, point] = self.find(name, point, may_be_label)
        return [known[own] for own in zip(names, points, strict=True)]

    def guess(self, labels: set[str], first_load: float | None) -> None:
        """Without any stated depot, take a row by its name, the first row, or a matrix's label.

        ``first_load`` is that of the first row, or None if the table has no loads.
        """
        orders = self._orders
        named = depot_rows.named_depots(orders, self._idle)
        label = (
            None
            if named or (first_load == 0 and 0 in self._idle)
            else depot_rows.depot_label(labels, orders)
        )
        if label is None and not named and 0 not in self._idle:
            load = f"has demand {plain(first_load)}" if first_load else "belongs to a pair"
            raise orders.rows[0].error(
                f"no row is named depot, so this first one is the depot, but it {load}; "
                "give the depot's place as depot=45.41,11.88, its label in "
                "the distances as depot=WH, or a table as depots=, or add a row named depot"
            )
        self.sites = [Site(label)] if label else [self._of_row(row) for row in named or [0]]
        loads = orders.one("demand").texts
        is_like_others = first_load is None or any(loads[k] == loads[0] for k in self._idle - {0})
        if not label and (len(named) > 1 and first_load is None if named else is_like_others):
            raise orders.ask(
                f"no row is named depot, so '{self.sites[0].name}' may be it or an order; if the "
                "depot is in no row, give its place as depot=45.41,11.88",
                f"depot={self.sites[0].name}",
            )


def _listed(table: Table, axes: Sequence[str]) -> list[Site]:
    names, points, aliases = table.one("name").texts, own_points(table, axes), table.aliases()
    return [
        Site(name or "Depot" + f" {k + 1}" * (len(names) > 1), points[k], table, k, aliases[k])
        for k, name in enumerate(names)
    ]
