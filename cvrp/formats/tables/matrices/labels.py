"""Matching the labels of a matrix to the rows of a customer table."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cvrp.formats.questions import Question
from cvrp.formats.tables.sheets import Cell, label
from cvrp.formats.tables.words import folded, words

# These columns may count the rows too, but in another order than a matrix does.
_NO_ID = {"priority", "rank", "sequence", "seq", "visit"}
# A column with fewer different entries is not taken for places that orders share.
_FEWEST_PLACES = 3


class Naming(NamedTuple):
    """A label for each row of the table; and the ``column`` that holds them, with its ``title``.

    ``is_name`` says that the column is one of names or ids, and ``is_chosen`` that ``columns=``
    names it for the labels.
    """

    labels: list[str]
    column: int | None = None
    title: str = ""
    is_name: bool = False
    is_chosen: bool = False


def namings(columns: Sequence[Naming], is_chosen: bool) -> list[Naming]:
    """Those of a table's columns that may label distances. Those of names come first.

    Labels may repeat, where orders share a place. One row may lack its label, as a depot lacks an
    order number, and then goes by its name.
    """
    found = []
    for own in columns:
        labels = [*own.labels]
        if columns[0].is_name and labels.count("") == 1:
            labels[labels.index("")] = columns[0].labels[labels.index("")]
        is_varied = "" not in labels and len(set(labels)) >= min(len(labels), _FEWEST_PLACES)
        if own.is_name or (is_varied and _NO_ID.isdisjoint(words(own.title))):
            found.append(own._replace(labels=labels, is_chosen=is_chosen))
    return found


def numberings(nodes: int) -> list[Naming]:
    """Labels that only count the rows, from 0 or from 1."""
    return [Naming([str(k + base) for k in range(nodes)]) for base in (0, 1)]


def rival_questions(naming: Naming | None, candidates: Sequence[Naming]) -> list[Question]:
    """A question if the same labels would also name the table's rows in another order."""
    if naming is None or naming.column is None or naming.is_chosen:
        return []
    own = [folded(name) for name in naming.labels]
    for other in [*candidates, *numberings(len(own)) * (not naming.is_name)]:
        theirs = [folded(name) for name in other.labels]
        if theirs != own and sorted(theirs) == sorted(own):
            rival = "count the rows" if other.column is None else f"be those of '{other.title}'"
            text = (
                f"the labels of the matrix fit '{naming.title}', but they could {rival} too; "
                "labels:HEADER names their column, and labels:none says that they count the rows"
            )
            return [Question(text, f"labels:#{naming.column + 1}")]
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


def mismatch(cells: Sequence[Cell], candidates: Sequence[Naming]) -> str:
    """The error message for labels that fit no column, which names the first label at fault."""
    counts = Counter(folded(label(cell)) for cell in cells)
    names = max(candidates, key=lambda own: sum(folded(n) in counts for n in own.labels)).labels
    own = Counter(map(folded, names))
    name = next((n for n in names if counts[folded(n)] != 1 or own[folded(n)] > 1), names[0])
    fault = "occurs twice" if folded(name) in counts else "is missing"
    return f"the labels must be the table's names or ids, each once, but '{name}' {fault}"
