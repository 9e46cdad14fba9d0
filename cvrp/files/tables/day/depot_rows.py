"""Which rows of a table of orders are depots."""

import re
from collections.abc import Collection, Iterable, Sequence

from cvrp.files.tables.sheets import Row, label
from cvrp.files.tables.table import NO, YES, Table

_DEPOT = re.compile(r"d[eé]p[oóô](?:t|sito)", re.IGNORECASE)
_STREET = r"(?!\W+(road|rd|street|st|lane|ln|avenue|ave|way|drive)\b)"
_NUMBERED = re.compile(rf"{_DEPOT.pattern}(?![^\W\d_]){_STREET}.*", re.IGNORECASE)
_WITHIN = re.compile(rf".*{_NUMBERED.pattern}", re.IGNORECASE)
_CHAIN = re.compile(r".*\b(home|office|restaurant) ?depot.*", re.IGNORECASE)
_SYNONYM = re.compile(
    r"warehouse|hub|dc|distribution[ _]cent(er|re)|(zentral|haupt)?lager|magazzino|almac[eé]n"
    r"|entrep[oô]t|armaz[eé]m|magazijn|magazyn|depo|склад|депо|仓库|倉庫|配送中心|デポ|창고|물류센터",
    re.IGNORECASE,
)
_SYNONYM_WITHIN = re.compile(
    rf"(.*([^a-z]|(?-i:[a-z](?=[A-Z]))))?({_SYNONYM.pattern})([\W\d_].*)?"
    r"|(home )?base|start|origin|hq|plant|factory",
    re.IGNORECASE,
)
_YES, _NO = YES | {"depot"}, NO | {"customer"}


def depot_label(labels: Iterable[str], rows: Sequence[Row]) -> str | None:
    """Among the labels of the distances, the only one that names a depot and is in no row."""
    own = {label(cell).casefold() for row in rows for cell in row.cells}
    others = [text for text in labels if text.casefold() not in own and len(text) < 60]
    for form in (_DEPOT, _SYNONYM, _WITHIN):
        if len(found := [text for text in others if form.fullmatch(text)]) == 1:
            return found[0]
    return None


def marked_depots(table: Table, idle: set[int]) -> list[int]:
    """The rows that say that they are depots. ``idle`` are the rows without a load."""
    header, every_row = table.header, range(len(table.rows))
    names = [*header.every("name"), *header.every("type")]
    # A shop may be called Depot 7 or Home Depot, so such a name counts only without demand.
    marked = _matching(table, _DEPOT, names, every_row) | _flagged(table)
    if marked := marked | _matching(table, _NUMBERED, header.every("name"), idle):
        return sorted(marked)
    columns = [k for k in range(header.row.width) if k not in header.every("is_depot")]
    elsewhere = _matching(table, _DEPOT, columns, idle)
    return [*elsewhere] if len(elsewhere) == 1 else []


def named_depots(table: Table, idle: set[int]) -> list[int]:
    """The rows without a load whose names suggest a depot, such as ``Main Warehouse``."""
    header = table.header
    names = [*header.every("name"), *header.every("type")]
    every_column = [k for k in range(header.row.width) if k not in header.every("is_depot")]
    columns = names if header.every("name") and 0 in idle else every_column
    shops = _matching(table, _CHAIN, columns, idle) if 0 in idle else set()
    named = (
        _matching(table, _SYNONYM, columns, idle & {0})
        or _matching(table, _WITHIN, columns, idle - shops)
        or _matching(table, _SYNONYM, columns, idle)
    )
    if not named and len(loosely := _matching(table, _SYNONYM_WITHIN, columns, idle)) == 1:
        named = loosely
    return sorted(named)


def guess_doubts(table: Table, depots: list[int], idle: set[int], is_named: bool) -> list[str]:
    """A warning if depots that are not marked are several, or if another row could be the one."""
    lines = [table.rows[k].line for k in depots]
    if len(lines) > 1:
        return [
            f"the lines {', '.join(map(str, lines[:8]))} are taken for depots, by their names; to "
            "settle it, add a column 'type' that says depot"
        ]
    names = [*table.header.every("name"), *table.header.every("type")]
    rivals = idle - {*depots}
    if not rivals and not is_named:
        rivals = _matching(table, _WITHIN, names, range(len(table.rows)))
    return [
        f"line {lines[0]} is taken for the depot, but line {table.rows[rival].line} could be "
        "it too; to settle it, name one row just 'depot'"
        for rival in sorted(rivals)[:1]
    ]


def _matching(
    table: Table, form: re.Pattern[str], columns: Sequence[int], among: Collection[int]
) -> set[int]:
    texts = map(table.texts, columns)
    return {k for own in texts for k in among if form.fullmatch(own[k])}


def _flagged(table: Table) -> set[int]:
    """The rows that say yes in a column headed depot."""
    flagged: set[int] = set()
    for column in table.header.every("is_depot"):
        if is_flag(table, column):
            own = {k for k, text in enumerate(table.texts(column)) if text.casefold() in _YES}
            flagged |= own if len(own) < len(table.rows) else set()
    return flagged


def is_flag(table: Table, column: int) -> bool:
    """Whether a column headed depot says yes or no, and does not name a depot for each order."""
    return {text.casefold() for text in table.texts(column)} <= _YES | _NO
