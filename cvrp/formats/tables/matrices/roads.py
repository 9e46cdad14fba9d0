"""What ``distances=`` or ``durations=`` names: a matrix, a list of pairs, or an array."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.matrix_placeholders import mirror_triangle
from cvrp.formats.questions import Question
from cvrp.formats.tables.matrices.labels import Naming, rival_questions
from cvrp.formats.tables.matrices.road_matrix import INFINITE, likely_sheets, parse_matrix
from cvrp.formats.tables.matrices.road_pairs import (
    PairList,
    bare_pairs,
    headed_pairs,
    is_tiny_pair_list,
    read_pairs,
    value_column,
)
from cvrp.formats.tables.notation import looks_like_number
from cvrp.formats.tables.sheets import Sheet
from cvrp.formats.tables.words import folded
from cvrp.model.closed_roads import replace_infinities

_MIRRORED = ", with one way standing for both"


class Roads(NamedTuple):
    """The distances between a table's rows in their order, and how they were understood.

    ``column`` is the table's column that holds their labels, if they are matched to one. In a list
    of pairs, ``title`` heads them, and ``beside`` has the headers of its other numbers.
    """

    matrix: np.ndarray
    summary: str
    questions: list[Question]
    column: int | None = None
    is_labelled: bool = False
    title: str | None = None
    beside: Sequence[str] = ()


class Form(NamedTuple):
    """The user's decimal mark and answer to ``missing:``, and whether durations are wanted."""

    decimal: str | None
    timed: bool = False
    missing: str = ""


def close_roads(matrix: np.ndarray, is_closed: np.ndarray) -> None:
    matrix[is_closed] = np.inf
    replace_infinities(matrix)


def road_labels(sheets: list[Sheet]) -> set[str]:
    """The texts that may be labels: those in the first rows, and in the first two columns."""
    rows = (enumerate(sheet.rows()) for sheet in likely_sheets(sheets))
    cells = (row.cells if k < 3 else row.cells[:2] for own in rows for k, row in own)
    return {cell for own in cells for cell in own if isinstance(cell, str)}


def parse_roads(sheets: list[Sheet], namings: Sequence[Naming], nodes: int, form: Form) -> Roads:
    """Read the distances between the rows of a table, which ``namings`` can label.

    Labels that tell all rows apart are tried first, then labels of places that several rows
    share, and last the order of the rows.
    """
    unique = [naming for naming in namings if len(set(naming.labels)) == nodes]
    shared = [naming for naming in namings if len(set(map(folded, naming.labels))) < nodes]
    bare, faults = None, []
    try:
        bare = _one_for_each_row(sheets, unique, nodes, form)
        if bare.is_labelled:
            return bare
    except InputError as error:
        faults.append(error)
    written = {folded(text) for text in road_labels(sheets)} if shared else set()
    for naming in shared:
        try:
            return _one_for_each_place(sheets, naming, form)
        except InputError as error:
            own = {folded(text) for text in naming.labels if not looks_like_number(text)}
            if 2 * len(own & written) > len(own):  # The file does use these labels.
                faults.insert(0, error)
    if bare is None:
        raise faults[0]
    return bare


def _one_for_each_place(sheets: list[Sheet], naming: Naming, form: Form) -> Roads:
    """Distances between places at which the table has several rows. Those rows are 0 apart."""
    first = {folded(text): text for text in reversed(naming.labels)}
    roads = _one_for_each_row(sheets, [naming._replace(labels=[*first.values()])], len(first), form)
    if roads.column is None:
        raise InputError(f"several rows share a '{naming.title}', so label the distances with it")
    numbers = {key: number for number, key in enumerate(first)}
    place = [numbers[folded(text)] for text in naming.labels]
    return roads._replace(matrix=roads.matrix[np.ix_(place, place)])


def _one_for_each_row(
    sheets: list[Sheet], namings: Sequence[Naming], nodes: int, form: Form
) -> Roads:
    """Read a matrix; or else, where the file has that form, a list of pairs."""
    for sheet in sheets:
        if is_tiny_pair_list(sheet, nodes) and (pairs := bare_pairs(sheet, namings, nodes)):
            return _from_pairs(pairs, namings, nodes, form)
    try:
        matrix, naming, mirrored = parse_matrix(sheets, namings, nodes, form.decimal)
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
        return _from_pairs(lists[0], namings, nodes, form)
    column = None if naming is None else naming.column
    summary = f"a matrix {_matched(column)}{_MIRRORED * mirrored}"
    return Roads(matrix, summary, rival_questions(naming, namings), column, naming is not None)


def array_roads(matrix: np.ndarray, nodes: int) -> Roads:
    """Take numbers that follow the table's rows. The array is changed."""
    if matrix.shape != (nodes, nodes):
        raise InputError(
            f"the array has shape {matrix.shape}, but the table has {nodes} rows with its depot; "
            "give a row and a column for each, in the table's order"
        )
    np.fill_diagonal(matrix, 0.0)
    matrix[matrix == np.inf] = float(INFINITE)
    mirrored = mirror_triangle(matrix)
    for i, j in np.argwhere(~(matrix >= 0))[:1]:
        raise InputError(
            f"[{i}, {j}] is {matrix[i, j]:g}, which is no distance; for a closed road, write inf"
        )
    return Roads(matrix, f"a matrix {_matched(None)}{_MIRRORED * mirrored}", [])


def _from_pairs(pairs: PairList, namings: Sequence[Naming], nodes: int, form: Form) -> Roads:
    title = pairs.lengths[column := value_column(pairs, form.timed)]
    matrix, naming = read_pairs(pairs, column, namings, nodes, form.decimal)
    lacking, questions = np.isnan(matrix), []
    if lacking.any() and form.missing == "closed":
        close_roads(matrix, lacking)
        mirrored = False
    elif mirrored := bool(lacking.any()):
        # Beside pairs that are listed both ways, the others may be one-way streets.
        if not form.missing and 2 * lacking.sum() < nodes * (nodes - 1):
            questions.append(_one_way_question(lacking, naming))
        matrix[lacking] = matrix.T[lacking]
    else:
        mirrored = mirror_triangle(matrix)
    summary = f"'{title}' in " * bool(title) + f"a list of pairs {_matched(naming.column)}"
    return Roads(
        matrix,
        summary + _MIRRORED * mirrored,
        rival_questions(naming, namings) + questions,
        naming.column,
        True,
        title,
        [own for own in pairs.lengths.values() if own != title],
    )


def _one_way_question(lacking: np.ndarray, naming: Naming) -> Question:
    start, end = (naming.labels[k] for k in np.argwhere(lacking)[0])
    text = (
        f"some pairs are listed both ways, but {lacking.sum():,} only one way: no row leads from "
        f"'{start}' to '{end}'; missing:mirror takes the way back for it, and missing:closed "
        "closes that road"
    )
    return Question(text, "missing:mirror")


def _matched(column: int | None) -> str:
    return "in the order of the table's rows" if column is None else "with labels"
