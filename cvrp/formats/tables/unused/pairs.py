"""Columns without a role that pair a pickup with its delivery, other than by coordinates."""

from collections import defaultdict
from itertools import combinations

from cvrp.formats.tables import cells
from cvrp.formats.tables.meanings import has_word
from cvrp.formats.tables.roles import AXES, PICKUP
from cvrp.formats.tables.table import Column, Table
from cvrp.formats.tables.unused.concern import Concern, is_information

# So many rows show whether a column ties them together.
_ROWS = 2000
_PARTNERS = "pair, paired, partner, sibling, pickup index"
_TIES = (
    "ties rows together as pairs; unless a column 'type' says pickup, the row with the positive "
    "load or else the first one is the pickup"
)


def ties(table: Table, columns: list[Column]) -> dict[Column, Concern]:
    """A column that ties rows together two by two, or that names where each load comes from."""
    where = [own for role in (*AXES, "position") if (own := table.one(role))]
    if table.has_pairs or table.one("shipment").is_chosen:
        return {}
    for column in columns:
        if not table.one("shipment") and _ties_rows(table, column, where):
            return {column: Concern(_TIES, "shipment")}
        if has_word(column.title, _PARTNERS) and cells.repeats(column.entries):
            text = "may pair rows; give a pickup and its delivery one cell in a column 'shipment'"
            return {column: Concern(text)}
    texts = [own for own in columns if len(own.entries) > 1 and not cells.quantities(own.entries)]
    origins = [own for own in texts if has_word(own.title, "pickup, pick up")]
    if not where:  # Beside a matrix, both ends of a shipment are labels.
        origins += [
            own for own in texts if has_word(own.title, "origin, from") and not is_information(own)
        ]
        origins += [first for first, second in combinations(texts, 2) if _are_ends(first, second)]
    text = "differs between the orders, so it may be the pickup of a pair"
    if where:
        return dict.fromkeys(
            origins, Concern(f"{text}; for that, add its coordinates as 'pickup lat' and so on")
        )
    return dict.fromkeys(origins[:1], Concern(text, f"{PICKUP}place"))


def _are_ends(first: Column, second: Column) -> bool:
    """Whether two columns name some of the same places, but never in one row."""
    is_apart = all(a != b or not a for a, b in zip(first.texts, second.texts, strict=True))
    return is_apart and not {*first.entries}.isdisjoint(second.entries)


def _ties_rows(table: Table, tie: Column, where: list[Column]) -> bool:
    """Whether rows share a cell two by two, lie apart, and differ in their kind or sign."""
    rows = defaultdict[str, list[int]](list)
    for k, text in enumerate(tie.texts[:_ROWS]):
        rows[text] += [k] * bool(text)
    twos = [own for own in rows.values() if len(own) == 2]
    if not twos or any(len(own) > 2 for own in rows.values()):
        return False
    if where and all(own.texts[a] == own.texts[b] for own in where for a, b in twos):
        return False
    loads = table.one("demand").texts
    is_one_load = len(twos) > 1 and bool(where) and all(loads[a] == loads[b] for a, b in twos)
    for column in (own for own in table.columns if own is not tie and own not in where):
        ends = [{column.texts[a], column.texts[b]} for a, b in twos]
        if all(len(own) == 2 for own in ends):
            is_signed = all(len({text.lstrip("-") for text in own}) == 1 for own in ends)
            has_pickups = all(sum(map(bool, map(cells.PICKUP.fullmatch, own))) == 1 for own in ends)
            if is_signed or has_pickups or (is_one_load and len(set().union(*ends)) == 2):
                return True
    return False
