"""Which row of a customer table is the depot."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from cvrp.errors import InputError
from cvrp.files.tables.header import Header
from cvrp.files.tables.sheets import Row, label
from cvrp.model.arrays import plain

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
_YES = {"1", "true", "yes", "y", "x", "depot", "si", "sì", "ja", "oui", "vero", "wahr", "vrai"}
_NO = {"", "0", "false", "no", "n", "-", "customer", "nein", "non", "falso", "falsch", "faux"}


class NoDepotError(InputError):
    """No row of the table can be the depot."""


def depot_label(labels: Iterable[str], rows: Sequence[Row]) -> str | None:
    """Among the labels of the distances, the only one that names a depot and is in no row."""
    own = {label(cell).casefold() for row in rows for cell in row.cells}
    others = [text for text in labels if text.casefold() not in own and len(text) < 60]
    for form in (_DEPOT, _SYNONYM, _WITHIN):
        if len(found := [text for text in others if form.fullmatch(text)]) == 1:
            return found[0]
    return None


def find_depot(header: Header, rows: Sequence[Row], demands: np.ndarray) -> tuple[int, list[str]]:
    """The row that is marked or named as the depot, or else the first; and any doubt about it."""

    def matching(form: re.Pattern[str], columns: Sequence[int], among: Iterable[int]) -> set[int]:
        return {k for k in among for c in columns if form.fullmatch(label(rows[k].cell(c)))}

    def only(found: set[int]) -> int:
        first, *others = sorted(found)
        if others:
            raise rows[others[0]].error(
                f"this is a depot, as is line {rows[first].line}, but cvrp does not model "
                "several depots; if one is a customer, name the other just 'depot'"
            )
        return first

    every_row, every_column = range(len(rows)), range(header.row.width)
    idle = set(np.flatnonzero(~(demands > 0)).tolist())
    names = [*header.every("name"), *header.every("type")]
    # A shop may be called Depot 7 or Home Depot, so such a name counts only without demand.
    marked = matching(_DEPOT, names, every_row) | _flagged(header, rows)
    if marked := marked | matching(_NUMBERED, header.every("name"), idle):
        return only(marked), []
    if len(elsewhere := matching(_DEPOT, every_column, idle)) == 1:
        return only(elsewhere), []
    columns = names if header.every("name") and 0 in idle else every_column
    shops = matching(_CHAIN, columns, idle) if 0 in idle else set()
    named = (
        matching(_SYNONYM, columns, idle & {0})
        or matching(_WITHIN, columns, idle - shops)
        or matching(_SYNONYM, columns, idle)
    )
    if not named and len(loosely := matching(_SYNONYM_WITHIN, columns, idle)) == 1:
        named = loosely
    if not named and 0 not in idle:
        raise NoDepotError(
            f"line {rows[0].line}: no row is named depot, so this first one is the depot, but it "
            f"has demand {plain(demands[0])}; add a row named depot, or set this demand to 0"
        )
    depot = only(named or {0})
    rivals = (idle - {depot}) or (set() if named else matching(_WITHIN, names, every_row))
    return depot, [
        f"line {rows[depot].line} is taken for the depot, but line {rows[rival].line} could be "
        "it too; to settle it, name one row just 'depot'"
        for rival in sorted(rivals)[:1]
    ]


def _flagged(header: Header, rows: Sequence[Row]) -> set[int]:
    """The rows that say yes in a column headed depot."""
    flagged = set()
    for column in header.every("is_depot"):
        words = [label(row.cell(column)).casefold() for row in rows]
        if set(words) <= _YES | _NO:
            own = {k for k, word in enumerate(words) if word in _YES}
            flagged |= own if len(own) < len(rows) else set()
        elif len(set(words) - {""}) > 1:
            raise header.row.error(
                f"the column '{header.title(column)}' names several depots, which cvrp does not "
                "model; make a table for each"
            )
    return flagged
