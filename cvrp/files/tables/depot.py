"""Which row of a customer table is the depot."""

import re
from collections.abc import Sequence

import numpy as np

from cvrp.files.tables.header import Header
from cvrp.files.tables.sheets import Row, label
from cvrp.model.arrays import plain

_DEPOT = re.compile(r"d[eé]p[oóô](?:t|sito)", re.IGNORECASE)
_NUMBERED = re.compile(rf"{_DEPOT.pattern}(?![^\W\d_]).*", re.IGNORECASE)
_WITHIN = re.compile(rf".*\b{_NUMBERED.pattern}", re.IGNORECASE)
_YES = {"1", "true", "yes", "y", "x", "depot", "si", "sì", "ja", "oui", "vero", "wahr", "vrai"}
_NO = {"", "0", "false", "no", "n", "-", "customer", "nein", "non", "falso", "falsch", "faux"}


def find_depot(header: Header, rows: Sequence[Row], demands: np.ndarray) -> int:
    """The row that is named or marked as the depot, or else the first."""

    def matching(form: re.Pattern[str], columns: Sequence[int]) -> set[int]:
        return {
            k for c in columns for k, row in enumerate(rows) if form.fullmatch(label(row.cell(c)))
        }

    names, idle = header.every("name"), set(np.flatnonzero(~(demands > 0)).tolist())
    marked = matching(_DEPOT, [*names, *header.every("type")]) | _flagged(header, rows)
    # A shop may be called Depot 7, so such a name counts only on a row without demand.
    marked |= matching(_NUMBERED, names) & idle
    if len(marked) > 1:
        first, second, *_ = sorted(marked)
        raise rows[second].error(
            f"this is a depot, as is line {rows[first].line}, but cvrp does not model "
            "several depots"
        )
    if not marked and len(elsewhere := matching(_DEPOT, range(header.row.width)) & idle) == 1:
        marked = elsewhere
    if not marked and 0 not in idle:
        marked = matching(_WITHIN, names) & idle
        if len(marked) != 1:
            raise rows[0].error(
                f"no row is named depot, so this first one is the depot, but it has demand "
                f"{plain(demands[0])}; add a row named depot, or set this demand to 0"
            )
    return min(marked, default=0)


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
