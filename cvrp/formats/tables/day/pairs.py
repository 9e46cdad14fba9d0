"""Pairs of a pickup and its delivery: two rows of one shipment, or one row with two places."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cvrp.formats.tables import cells
from cvrp.formats.tables.meanings import has_word
from cvrp.formats.tables.roles import AXES, CLOSED_ROLES, DELIVERIES, PICKUP, WINDOW_ROLES
from cvrp.formats.tables.table import Column, Table
from cvrp.formats.tables.words import folded, listed

Pair = tuple[int, int]

_PLACE = (*AXES, "position")
# Each of these is the delivery's if its header says so, or if the pickup has columns of its own.
_KINDS = ((*WINDOW_ROLES, "finish"), CLOSED_ROLES, ("date",), ("service",), ("setup",))
_PICKUP = re.compile(rf"{cells.PICKUP.pattern}|p|pu|load(ing)?|origin|from", re.IGNORECASE)


def split_rows(table: Table, has_matrix: bool) -> list[Pair]:
    """Make two rows of each row that has a pickup's place. Each keeps the cells that concern it."""
    if not (own := table.of_pickups):
        return []
    if not table.has_pairs:
        raise table.header.row.error(
            f"{own[0]} is for the pickup of a pair, but no columns give its place; head them "
            "'pickup lat' and 'pickup lon', or name its label in a matrix as columns=pickup_place:"
        )
    is_pair = _rows_with_pickups(table, has_matrix)
    table.keep(rows := np.repeat(np.arange(len(is_pair)), 1 + is_pair).tolist())
    is_pickup = np.r_[np.diff(rows) == 0, False]
    is_delivery, origins = np.roll(is_pickup, 1), table.every(f"{PICKUP}place")
    if origins and has_matrix:
        table.roles["labels"] = _labels(table, origins, is_pickup)
    _name_ends(table, is_pickup, is_delivery)
    for column in {*own} - {*origins}:
        _blank(column, ~is_pickup)
    for kind in (_PLACE, *_KINDS):
        has_own = kind is _PLACE or any(table.one(PICKUP + role) for role in kind)
        for column in (column for role in kind for column in table.every(role)):
            if has_own or (has_word(column.title, DELIVERIES) and kind != ("date",)):
                _blank(column, is_pickup)
            else:
                table.notes.append(f"{column} holds for both ends of a pair")
    return [(k, k + 1) for k in np.flatnonzero(is_pickup).tolist()]


def _rows_with_pickups(table: Table, has_matrix: bool) -> np.ndarray:
    roles = [role for role in (*_PLACE, "place") if table.one(PICKUP + role)]
    place = [table.one(PICKUP + role) for role in roles if role != "place" or len(roles) == 1]
    is_shared = len(table.rows) > 1 and all(len({*own.texts}) == 1 for own in place)
    if is_shared and not place[0].is_chosen:
        pairs, depots = (
            ",".join(table.part(prefix + r, own) for r, own in zip(roles, place, strict=False))
            for prefix in (PICKUP, "depot_")
        )
        text = (
            f"{place[0]} is the same in every row, so it may be the depot; for pairs, say {pairs}"
        )
        raise table.ask(text, depots.replace("depot_place:", "depot:"))
    times = [own for role in WINDOW_ROLES for own in table.every(PICKUP + role)]
    is_pair = np.any([_is_filled(own) for own in (*place, *times, table.one(f"{PICKUP}place"))], 0)
    for column in [] if has_matrix and table.has_place(PICKUP) else place:
        table.require_filled(column, is_pair & ~_is_filled(column))
    return np.asarray(is_pair)


def _is_filled(column: Column) -> np.ndarray:
    return np.array([not cells.NOTHING.fullmatch(text) for text in column.texts])


def _blank(column: Column, is_other: np.ndarray) -> None:
    column.fill(["" if blank else own for own, blank in zip(column.cells, is_other, strict=True)])


def _name_ends(table: Table, is_pickup: np.ndarray, is_delivery: np.ndarray) -> None:
    """Call the two stops of the order ``A`` ``A pickup`` and ``A delivery``."""
    if not (column := table.one("name")):
        table.columns.append(
            column := Column(len(table.columns), "", "", table.one("shipment").cells)
        )
        table.roles["name"] = [column]
    names, origins = [*column.texts], table.one(f"{PICKUP}place").texts
    is_of_delivery = has_word(column.title, DELIVERIES)
    for k in np.flatnonzero(is_pickup | is_delivery).tolist():
        name = origins[k] if is_pickup[k] and is_of_delivery and origins[k] else names[k]
        names[k] = (
            f"{name or f'row {table.rows[k].line}'} {'pickup' if is_pickup[k] else 'delivery'}"
        )
    column.fill([*names])


def _labels(table: Table, origins: list[Column], is_pickup: np.ndarray) -> list[Column]:
    """Columns that may label a matrix. Each joins one of the pickups with one of the deliveries."""
    others = [*table.unused, *table.every("name")]
    ends = table.every("labels") or [c for c in others if has_word(c.title, f"{DELIVERIES}, to")]
    return [
        replace(end, cells=np.where(is_pickup, origin.texts, end.texts).tolist())
        for origin in origins
        for end in ends or others
    ]


def shipments(table: Table, split: Sequence[Pair], is_returned: np.ndarray) -> list[Pair]:
    """The pairs of rows with one shipment. ``is_returned`` marks the rows with only a pickup."""
    column, taken = table.one("shipment"), {row for pair in split for row in pair}
    rows = defaultdict[str, list[int]](list)
    for k in np.flatnonzero(_is_filled(column)).tolist() if column else ():
        if k not in taken:
            rows[folded(column.texts[k])].append(k)
    marks = [own.texts for own in table.every("type")]
    pickups = {
        k for own in rows.values() for k in own if any(_PICKUP.fullmatch(m[k]) for m in marks)
    }
    pickups = pickups or {k for own in rows.values() for k in own if is_returned[k]}
    twos = [(own[0], own[1]) for own in rows.values() if len(own) == 2]
    if not pickups and column.is_chosen:
        pickups = _first_rows(table, twos)
    elif not pickups:
        if any(_are_apart(table, *own) for own in twos) and max(map(len, rows.values())) == 2:
            raise table.ask(
                f"{column} ties rows together, but no column 'type' says pickup; with this answer, "
                "the row with the positive load or else the first one is the pickup",
                table.part("shipment", column),
                table.part("other", column),
            )
        table.dismissed += table.roles.pop("shipment", [])
        return []
    has_pairs = any(len(pickups.intersection(own)) == 1 for own in twos)
    return [
        _pair(table, own, pickups, has_pairs)
        for own in sorted(rows.values(), key=pickups.isdisjoint)
    ]


def _pair(table: Table, rows: list[int], pickups: set[int], has_pairs: bool) -> Pair:
    """The pickup and the delivery. In a table without any pair, the column may be information."""
    column, own = table.one("shipment"), sorted(rows, key=lambda row: row not in pickups)
    if len(rows) == 2 and len(pickups.intersection(rows)) == 1:
        return own[0], own[1]
    if len(rows) > 1:
        lines = listed([str(table.rows[row].line) for row in rows])
        fault = f"needs one pickup and one delivery, but has lines {lines}"
    else:
        ends = "a pickup, but no delivery" if rows[0] in pickups else "a delivery, but no pickup"
        fault = f"has {ends}; add that row, or empty {column} if the other end is the depot"
    error = table.rows[rows[-1]].error(f"the shipment '{column.texts[rows[0]]}' {fault}")
    if has_pairs or column.is_chosen:
        raise error
    raise table.ask(str(error), table.part("other", column))


def _are_apart(table: Table, first: int, second: int) -> bool:
    where = [own.texts for role in _PLACE if (own := table.one(role))]
    return not where or any(own[first] != own[second] for own in where)


def _first_rows(table: Table, twos: list[Pair]) -> set[int]:
    """The pickups where no known word marks them: by the load's sign, or as in the first pair."""
    loads = table.one("demand").texts
    if all(loads[a].startswith("-") != loads[b].startswith("-") for a, b in twos):
        return {row for own in twos for row in own if not loads[row].startswith("-")}
    for texts in (own.texts for own in table.columns if cells.names(own.entries)):
        kinds = {frozenset((texts[a], texts[b])) for a, b in twos}
        if len(kinds) == 1 and len(kinds.pop()) == 2:
            return {row for own in twos for row in own if texts[row] == texts[twos[0][0]]}
    return {first for first, _ in twos}


def join_loads(
    table: Table, pairs: Sequence[Pair], deliveries: np.ndarray, pickups: np.ndarray
) -> None:
    """Give each pair's load to its delivery. It may stand in either row, or in both."""
    first, second = np.array(pairs, np.int64).reshape(-1, 2).T
    stated = abs(np.array([deliveries[first], deliveries[second], pickups[first], pickups[second]]))
    loads = np.nan_to_num(stated).max(axis=0)
    for k in np.flatnonzero(((stated > 0) & (stated != loads)).any(axis=(0, 2)))[:1]:
        raise table.rows[second[k]].error(
            f"this delivery and its pickup in line {table.rows[first[k]].line} differ in their "
            "loads, but a pair has one load"
        )
    deliveries[second] = np.where(np.isnan(stated[:2]).all(axis=0), np.nan, loads)
    deliveries[first] = pickups[first] = pickups[second] = 0
