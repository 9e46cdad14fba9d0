"""Matching the labels of a matrix to the rows of a customer table."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cvrp.files.tables.header import Header
from cvrp.files.tables.sheets import Cell, Row, label
from cvrp.files.tables.spellings import meaning, words

_WHOLE = re.compile(r"0*(\d+?)(?:[.,]0)?")
# These columns may count the rows too, but in another order than a matrix does.
_NO_ID = {"priority", "rank", "sequence", "seq", "visit"}
# A column with fewer different entries is not taken for places that orders share.
_FEWEST_PLACES = 3


class Naming(NamedTuple):
    """A label for each row of the table; and the ``column`` that holds them, with its ``title``."""

    labels: list[str]
    column: int | None = None
    title: str = ""


def namings(header: Header, rows: Sequence[Row], numeric: Sequence[int]) -> list[Naming]:
    """The columns that may label distances: those of names first, and none of the ``numeric``.

    Labels may repeat, where orders share a place. One row may lack its label, as a depot lacks an
    order number, and then goes by its name.
    """
    names = header.every("name")
    others = [
        column
        for column in range(header.row.width)
        if column not in (*names, *numeric) and _NO_ID.isdisjoint(words(header.title(column)))
    ]
    found = []
    for column in (*names, *others):
        labels = [label(row.cell(column)) for row in rows]
        if names and labels.count("") == 1:
            labels[labels.index("")] = label(rows[labels.index("")].cell(names[0]))
        distinct = len(set(labels))
        if column in names or ("" not in labels and distinct >= min(len(rows), _FEWEST_PLACES)):
            found.append(Naming(labels, column, header.title(column)))
    return found


def numberings(nodes: int) -> list[Naming]:
    """Labels that only count the rows, from 0 or from 1."""
    return [Naming([str(k + base) for k in range(nodes)]) for base in (0, 1)]


def rival_doubts(naming: Naming | None, candidates: Sequence[Naming]) -> list[str]:
    """A warning if the same labels would also name the table's rows in another order."""
    if naming is None or naming.column is None:
        return []
    own = [folded(name) for name in naming.labels]
    is_id = (meaning(naming.title) or ("",))[0] == "name"
    for other in [*candidates, *numberings(len(own)) * (not is_id)]:
        theirs = [folded(name) for name in other.labels]
        if theirs != own and sorted(theirs) == sorted(own):
            rival = "count the rows" if other.column is None else f"be those of '{other.title}'"
            return [
                f"the labels of the distances are matched to '{naming.title}', but they could "
                f"{rival} too; if so, remove the column '{naming.title}'"
            ]
    return []


def places(cells: Sequence[Cell], names: list[str]) -> list[int] | None:
    """The position of each name among ``cells``, or None unless each occurs exactly once.

    Letter case and spacing are ignored if an exact match fails.
    """
    for fold in (str, folded):
        spots: dict[str, list[int]] = {}
        for place, cell in enumerate(cells):
            spots.setdefault(fold(label(cell)), []).append(place)
        found = [spots.get(fold(name), []) for name in names]
        if all(len(own) == 1 for own in found) and len({own[0] for own in found}) == len(names):
            return [own[0] for own in found]
    return None


def folded(name: str) -> str:
    """A label without the differences that typing causes: case, spacing and a number's zeros."""
    text = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return whole[1] if (whole := _WHOLE.fullmatch(text)) else text


def mismatch(cells: Sequence[Cell], candidates: Sequence[Naming]) -> str:
    """The error message for labels that fit no column, which names the first label at fault."""
    counts = Counter(folded(label(cell)) for cell in cells)
    names = max(candidates, key=lambda own: sum(folded(n) in counts for n in own.labels)).labels
    own = Counter(map(folded, names))
    name = next((n for n in names if counts[folded(n)] != 1 or own[folded(n)] > 1), names[0])
    fault = "occurs twice" if folded(name) in counts else "is missing"
    return f"the labels must be the table's names or ids, each once, but '{name}' {fault}"
