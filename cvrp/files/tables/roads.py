"""What ``distances=`` names: a matrix, a list of pairs, or an array."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.files.tables.labels import Naming, rival_doubts
from cvrp.files.tables.road_matrix import parse_matrix
from cvrp.files.tables.road_pairs import PairList, bare_pairs, headed_pairs, read_pairs
from cvrp.files.tables.sheets import Sheet
from cvrp.files.triangles import MIRRORED, mirror_triangle


class Roads(NamedTuple):
    """The distances between a table's rows in their order, and how they were understood.

    ``column`` is the table's column that holds their labels, if they have any.
    """

    matrix: np.ndarray
    summary: str
    doubts: list[str]
    column: int | None = None


def parse_roads(
    sheets: list[Sheet], namings: Sequence[Naming], nodes: int, decimal: str | None
) -> Roads:
    """Read a matrix; or else, where the file has that form, a list of pairs."""
    try:
        matrix, naming, mirrored = parse_matrix(sheets, namings, nodes, decimal)
    except InputError:
        lists = [pairs for sheet in sheets if (pairs := headed_pairs(sheet))]
        lists = lists or [pairs for sheet in sheets if (pairs := bare_pairs(sheet, namings, nodes))]
        if not lists:
            raise
        if len(lists) > 1 and lists[0].sheet.title:
            first, second, *_ = (pairs.sheet.title for pairs in lists)
            raise InputError(
                f"the sheets '{first}' and '{second}' both fit; keep only one of them"
            ) from None
        return _from_pairs(lists[0], namings, nodes, decimal)
    column = None if naming is None else naming.column
    doubts = [MIRRORED] * mirrored + rival_doubts(naming, namings)
    return Roads(matrix, f"a matrix {_matched(column)}", doubts, column)


def array_roads(matrix: np.ndarray, nodes: int) -> Roads:
    """Take numbers that follow the table's rows. The array is changed."""
    if matrix.shape != (nodes, nodes):
        raise InputError(
            f"the array has shape {matrix.shape}, but the table has {nodes} rows with its depot; "
            "give a row and a column for each, in the table's order"
        )
    np.fill_diagonal(matrix, 0.0)
    mirrored = mirror_triangle(matrix)
    for i, j in np.argwhere(~np.isfinite(matrix) | (matrix < 0))[:1]:
        raise InputError(
            f"[{i}, {j}] is {matrix[i, j]:g}, which is no distance; "
            "for a closed road, write a large number"
        )
    return Roads(matrix, f"a matrix {_matched(None)}", [MIRRORED] * mirrored)


def _from_pairs(
    pairs: PairList, namings: Sequence[Naming], nodes: int, decimal: str | None
) -> Roads:
    matrix, naming, title = read_pairs(pairs, namings, nodes, decimal)
    lacking, doubts = np.isnan(matrix), rival_doubts(naming, namings)
    if lacking.any():
        i, j = np.argwhere(lacking)[0]
        doubts.append(
            f"distances that are listed one way only are used for both ways: {lacking.sum():,} of "
            f"them, such as from '{naming.labels[j]}' to '{naming.labels[i]}'"
        )
        matrix[lacking] = matrix.T[lacking]
    elif mirror_triangle(matrix):
        doubts.append(MIRRORED)
    summary = f"'{title}' in " * bool(title) + f"a list of pairs {_matched(naming.column)}"
    return Roads(matrix, summary, doubts, naming.column)


def _matched(column: int | None) -> str:
    return "in the order of the table's rows" if column is None else "with labels"
