"""Which rows of a table of orders are depots."""

import re
from collections.abc import Collection, Iterable, Sequence

from cvrp.formats.tables import cells
from cvrp.formats.tables.table import Column, Table

_DEPOT = re.compile(r"d[eé]p[oóô](?:t|sito)", re.IGNORECASE)
_STREET = r"(?!\W+(road|rd|street|st|lane|ln|avenue|ave|way|drive)\b)"
_NUMBERED = re.compile(rf"{_DEPOT.pattern}(?![^\W\d_]){_STREET}.*", re.IGNORECASE)
_WITHIN = re.compile(rf"(?!.*\b(home|office|restaurant) ?depot).*{_NUMBERED.pattern}", re.I)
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


def depot_label(labels: Iterable[str], table: Table) -> str | None:
    """Among the labels of the distances, the only one that names a depot and is in no row."""
    own = {text.casefold() for column in table.columns for text in set(column.texts)}
    others = [text for text in labels if text.casefold() not in own and len(text) < 60]
    for form in (_DEPOT, _SYNONYM, _WITHIN):
        if len(found := [text for text in others if form.fullmatch(text)]) == 1:
            return found[0]
    return None


def is_flag(column: Column) -> bool:
    """Whether a column headed depot says yes or no, and does not name a depot for each order."""
    return cells.flags({text.casefold() for text in column.entries} - {"depot", "customer"})


def marked_depots(table: Table, idle: set[int]) -> list[int]:
    """The rows that say that they are depots. ``idle`` are the rows without a load."""
    flag, every_row = table.one("depot"), range(len(table.rows))
    flagged = {k for k, text in enumerate(flag.texts) if text.casefold() in {"depot", *cells.YES}}
    marked = flagged if is_flag(flag) and len(flagged) < len(table.rows) else set()
    marked |= _matching(_DEPOT, [*table.every("name"), *table.every("type")], every_row)
    # A shop may be called Depot 7 or Home Depot, so such a name counts only without demand.
    if marked := marked | _matching(_NUMBERED, table.every("name"), idle):
        return sorted(marked)
    elsewhere = _matching(_DEPOT, [own for own in table.columns if own is not flag], idle)
    return [*elsewhere] if len(elsewhere) == 1 else []


def named_depots(table: Table, idle: set[int]) -> list[int]:
    """The rows without a load whose names suggest a depot, such as ``Main Warehouse``."""
    columns = [own for own in table.columns if own is not table.one("depot")]
    if table.one("name") and 0 in idle:
        columns = [*table.every("name"), *table.every("type")]
    named = (
        _matching(_SYNONYM, columns, idle & {0})
        or _matching(_WITHIN, columns, idle)
        or _matching(_SYNONYM, columns, idle)
    )
    if not named and len(loosely := _matching(_SYNONYM_WITHIN, columns, idle)) == 1:
        named = loosely
    return sorted(named)


def _matching(form: re.Pattern[str], columns: Sequence[Column], among: Collection[int]) -> set[int]:
    return {k for own in columns for k in among if form.fullmatch(own.texts[k])}
