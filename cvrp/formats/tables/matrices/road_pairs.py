"""Distances as a list with a row for each pair of places: from, to, distance."""

import re
from collections.abc import Sequence
from itertools import islice, pairwise, product
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.tables import notation
from cvrp.formats.tables.matrices.labels import Naming, mismatch, numberings, places
from cvrp.formats.tables.sheets import HEAD_ROWS, Row, Sheet, label
from cvrp.formats.tables.words import all_words, folded, words

_FROM = re.compile(r"\b(from|origin|orig|source|src|start|von|da|desde|origen|origine)\b|^(i|de)$")
_TO = re.compile(r"\b(to|destination|dest|dst|target|end|nach|hasta|destino|destinazione)\b|^[ja]$")
_DISTANCE = re.compile(
    r"\b(dist|distances?|distanza|distancia|distanz|entfernung|length|kms?|miles?|m|mi"
    r"|(kilo)?met(er|re)s)\b"
)
_DURATION = re.compile(
    r"\b(time|durations?|\w*dauer|fahrzeit|tempo|tiempo|min(ute)?s?|sec(ond)?s?|s|hours?|h)\b"
)
_MOST_COLUMNS = 30


class PairList(NamedTuple):
    """The first line of the pairs, and the columns that may hold each part."""

    sheet: Sheet
    first_line: int
    width: int
    origins: list[int]
    destinations: list[int]
    lengths: dict[int, str]


def headed_pairs(sheet: Sheet) -> PairList | None:
    """The list below a header such as ``from,to,km``, if the sheet has one."""
    rows = list(islice(sheet.rows(), HEAD_ROWS))
    for row, below in pairwise(rows):
        if not 3 <= row.width <= _MOST_COLUMNS:
            continue
        titles = [" ".join(words(label(cell))) for cell in row.cells]
        origins, destinations = (
            [k for k, title in enumerate(titles) if own.search(title) and not other.search(title)]
            for own, other in ((_FROM, _TO), (_TO, _FROM))
        )
        lengths = {
            k: label(row.cell(k))
            for k, title in enumerate(titles)
            if title and k not in (*origins, *destinations)
            if _DISTANCE.search(title)
            or is_duration(label(row.cell(k)))
            or notation.looks_like_number(below.cell(k))
        }
        if origins and destinations and lengths:
            return PairList(sheet, below.line, row.width, origins, destinations, lengths)
    return None


def bare_pairs(sheet: Sheet, namings: Sequence[Naming], nodes: int) -> PairList | None:
    """A list whose first two columns hold places: of three columns, or with a headed distance."""
    rows = [row for row in islice(sheet.rows(), HEAD_ROWS) if row.width > 1]
    known = {folded(name) for own in [*namings, *numberings(nodes)] for name in own.labels}
    if not rows or not 3 <= (width := rows[0].width) <= _MOST_COLUMNS:
        return None
    lengths = {2: ""}
    is_small = len(rows) <= 3 and all(map(notation.looks_like_number, rows[0].cells))
    if not notation.looks_like_number(rows[0].cell(width - 1)):
        titles, rows = [label(cell) for cell in rows[0].cells[:width]], rows[1:]
        if any(folded(title) in known for title in titles[1:]):
            return None  # The labels of a matrix.
        lengths = {
            k: title for k, title in enumerate(titles) if is_distance(title) or is_duration(title)
        }
        lengths = lengths or ({2: titles[2]} if width == 3 else {})
    elif width > 3 or (is_small and not is_tiny_pair_list(sheet, nodes)):
        return None  # A bare matrix.
    ends = [k for k in range(width) if k not in lengths][:2]
    if not lengths or len(ends) < 2:
        return None
    if all(any(folded(label(row.cell(k))) in known for row in rows) for k in ends):
        return PairList(sheet, rows[0].line, width, ends[:1], ends[1:], lengths)
    return None


def is_tiny_pair_list(sheet: Sheet, nodes: int) -> bool:
    """Whether a sheet lists all pairs of two or three places, and so has the shape of a matrix.

    A matrix shows itself by one value all along its diagonal.
    """
    rows = list(islice(sheet.rows(), 4))
    if nodes > 3 or not 0 < len(rows) <= 3 or any(row.width != 3 for row in rows):
        return False
    pairs = {frozenset(folded(label(cell)) for cell in row.cells[:2]) for row in rows}
    is_complete = len(pairs) == nodes * (nodes - 1) // 2 and len(frozenset().union(*pairs)) == nodes
    has_diagonal = len(rows) == 3 and len({row.cell(k) for k, row in enumerate(rows)}) == 1
    return is_complete and all(len(pair) == 2 for pair in pairs) and not has_diagonal


def is_distance(title: str) -> bool:
    return bool(_DISTANCE.search(" ".join(all_words(title)))) and not is_duration(title)


def is_duration(title: str) -> bool:
    return bool(_DURATION.search(" ".join(all_words(title))))


def read_pairs(
    pairs: PairList, column: int, namings: Sequence[Naming], nodes: int, decimal: str | None
) -> tuple[np.ndarray, Naming]:
    """One column as a matrix in the table's order, and the labels that it went by.

    A way that the list lacks is NaN. Places that the table lacks are passed over.
    """
    rows = [row for row in pairs.sheet.rows() if row.line >= pairs.first_line]
    for row in rows:
        row.require_whole()
    naming, ends = _ends(pairs, rows, namings, nodes)
    wanted = np.flatnonzero((ends >= 0).all(axis=0) & (ends[0] != ends[1]))
    rows, (origins, destinations) = [rows[k] for k in wanted], ends[:, wanted]
    matrix = np.full((nodes, nodes), np.nan)
    np.fill_diagonal(matrix, 0.0)
    if rows:
        lengths = _lengths(pairs, rows, column, decimal)
        matrix[origins, destinations] = lengths
        for k in np.flatnonzero(matrix[origins, destinations] != lengths)[:1]:
            way = f"from '{naming.labels[origins[k]]}' to '{naming.labels[destinations[k]]}'"
            raise rows[k].error(f"the way {way} is listed again with another distance; keep one")
    for i, j in np.argwhere(np.isnan(matrix) & np.isnan(matrix.T))[:1]:
        raise InputError(
            f"no row gives the distance between '{naming.labels[i]}' and '{naming.labels[j]}'; "
            "list every pair, with a large number for a closed road"
        )
    return matrix, naming


def value_column(pairs: PairList, timed: bool) -> int:
    """The column of the distances, or if ``timed`` that of the durations."""
    titles = pairs.lengths
    named = [k for k in titles if (is_duration if timed else is_distance)(titles[k])]
    first, *others = named or [k for k in titles if not is_duration(titles[k])] or titles
    if others:
        raise InputError(
            f"both '{titles[first]}' and '{titles[others[0]]}' could be the "
            f"{'duration' if timed else 'distance'}; remove one of these columns"
        )
    return first


def _ends(
    pairs: PairList, rows: list[Row], namings: Sequence[Naming], nodes: int
) -> tuple[Naming, np.ndarray]:
    """The table's row for the origin and the destination of each pair, or -1."""
    seen: list[str] = []
    for columns in product(pairs.origins, pairs.destinations):
        ends = [[label(row.cell(column)) for row in rows] for column in columns]
        # Where case and spacing tell no places of the table apart, they may vary in the list.
        for fold in (folded, str):
            forms = {text: fold(text) for text in {*ends[0], *ends[1]}}
            labels = sorted(set(forms.values()))
            seen = seen or labels
            for naming in [*namings, *numberings(nodes) * (len(labels) == nodes)]:
                found = places(labels, naming.labels)
                if found is not None:
                    node = {labels[place]: k for k, place in enumerate(found)}
                    numbers = [[node.get(forms[text], -1) for text in end] for end in ends]
                    if nodes == 1 or all(max(end) >= 0 for end in numbers):
                        return naming, np.array(numbers)
    raise InputError(mismatch(seen, [*namings, *numberings(nodes)]))


def _lengths(pairs: PairList, rows: list[Row], column: int, decimal: str | None) -> np.ndarray:
    separator, width = pairs.sheet.separator, pairs.width
    for row in rows:
        if separator and row.width > width:
            raise row.error(
                f"this row has {row.width} cells, not {width}; put quotes around a name or number "
                f"that holds '{separator}'"
            )
    text = notation.joined([row.cell(column) for row in rows])
    mark = notation.MARKS[decimal] if decimal else notation.decimal_mark([text])
    try:
        lengths = notation.to_numbers(text, mark or notation.evident_mark(separator, [text]))
    except notation.BadNumberError as error:
        raise rows[error.position].error(str(error)) from None
    for k in np.flatnonzero(~(lengths >= 0))[:1]:
        raise rows[k].error(f"the distance is {'negative' if lengths[k] < 0 else 'missing'}")
    return lengths
