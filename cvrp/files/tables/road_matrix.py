"""The matrix of ``distances=``: from each row's place to each column's, labelled or bare."""

import unicodedata
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.files.limits import size_fault
from cvrp.files.tables import notation
from cvrp.files.tables.sheets import HEAD_ROWS, Cell, Row, Sheet, label


class _Line(NamedTuple):
    """A row in little memory: its first cell that holds something, and all cells joined."""

    line: int
    indent: int
    first: Cell
    width: int
    text: str


class _Layout(NamedTuple):
    """The row and the column of each of the table's places."""

    rows: list[_Line]
    columns: list[int]


def parse_matrix(
    sheets: list[Sheet], namings: list[list[str]], order: np.ndarray, decimal: str | None
) -> np.ndarray:
    """The distances between the rows of a customer table, which are taken in ``order``."""
    if sheets and not sheets[0].title:
        sheets = [max(sheets, key=_numbers_in_sample)]
    layouts, faults = {}, [InputError("the workbook is empty")]
    for sheet in sheets:
        try:
            layouts[sheet] = _layout(sheet, namings, len(order))
        except InputError as error:
            faults.append(error)
    if not layouts:
        raise faults[-1]
    if len(layouts) > 1:
        first, second, *_ = (sheet.title for sheet in layouts)
        raise InputError(f"the sheets '{first}' and '{second}' both fit; keep only one of them")
    sheet, (rows, columns) = layouts.popitem()
    layout = _Layout([rows[k] for k in order], [columns[k] for k in order])
    return _fill(layout, sheet.separator, decimal)


def _numbers_in_sample(sheet: Sheet) -> int:
    rows = islice(sheet.rows(), 20)
    return sum(notation.looks_like_number(cell) for row in rows for cell in row.cells[:50])


def _layout(sheet: Sheet, namings: list[list[str]], nodes: int) -> _Layout:
    lines = _lines(sheet)
    head = list(islice(sheet.rows(), min(HEAD_ROWS, max(0, len(lines) - nodes))))
    numberings = [[str(k + base) for k in range(nodes)] for base in (0, 1)]
    for k, row in enumerate(head):
        # Labels that only count the rows are trusted where the matrix has no other row.
        for names in namings + numberings * (len(lines) - k - 1 == nodes):
            if (columns := _places(row.cells, names)) is not None:
                return _below_header(row, lines[k + 1 :], names, columns)
        if sum(cell != "" for cell in row.cells) >= max(nodes, 2):
            if namings and not all(map(notation.looks_like_number, filter(None, row.cells[1:]))):
                raise _missing(row.line, row.cells, namings[0])
            break
        if notation.looks_like_number(row.cells[row.width - 1]):
            break
        lines[k] = lines[k]._replace(width=0)  # A title.
    return _without_header([line for line in lines if line.width], namings, nodes)


def _lines(sheet: Sheet) -> list[_Line]:
    lines = []
    for row in sheet.rows():
        row.require_whole()
        indent = next(k for k, cell in enumerate(row.cells) if cell != "")
        text = notation.joined(row.cells)
        lines.append(_Line(row.line, indent, row.cells[indent], row.width, text))
        if fault := size_fault(len(lines) - HEAD_ROWS, with_matrix=True):
            raise row.error(f"the matrix has too many rows; {fault}")
    return lines


def _places(cells: Sequence[Cell], names: list[str]) -> list[int] | None:
    """Where each name stands, if each does so once. Letter case counts only where it must."""
    for fold in (str, _folded):
        places: dict[str, list[int]] = {}
        for place, cell in enumerate(cells):
            places.setdefault(fold(label(cell)), []).append(place)
        found = [places.get(fold(name), []) for name in names]
        if all(len(own) == 1 for own in found) and len({own[0] for own in found}) == len(names):
            return [own[0] for own in found]
    return None


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _missing(line: int, cells: Sequence[Cell], names: list[str]) -> InputError:
    labels = [_folded(label(cell)) for cell in cells]
    seen: set[str] = set()
    for name in names:
        if name in seen or labels.count(_folded(name)) != 1:
            fault = "is missing" if _folded(name) not in labels else "occurs twice"
            break
        seen.add(name)
    else:
        fault = "occurs twice"
    return InputError(
        f"line {line}: the labels must be the table's names, each once, but '{name}' {fault}"
    )


def _below_header(header: Row, lines: list[_Line], names: list[str], columns: list[int]) -> _Layout:
    # Some programs write no cell above the rows' labels.
    shift = int(max(line.width for line in lines) == header.width + 1)
    columns = [column + shift for column in columns]
    if max(line.indent for line in lines) < min(columns):
        firsts = [line.first for line in lines]
        if (rows := _places(firsts, names)) is not None:
            return _Layout([lines[k] for k in rows], columns)
        if header.width + shift - lines[0].indent > len(lines):
            raise _missing(lines[0].line, firsts, names)
    start = header.width + shift - len(lines)
    if start != next(k for k, cell in enumerate(header.cells) if cell != "") or shift:
        raise header.error(f"the {len(lines)} rows below these labels do not form a square")
    return _Layout([lines[column - start] for column in columns], columns)


def _without_header(lines: list[_Line], namings: list[list[str]], nodes: int) -> _Layout:
    indent = min((line.indent for line in lines), default=0)
    width = max((line.width for line in lines), default=0) - indent
    firsts = [line.first for line in lines]
    labelled = width > len(lines) or not all(map(notation.looks_like_number, firsts[1:2]))
    for names in namings if labelled else ():
        if (rows := _places(firsts, names)) is not None and width <= len(lines) + 1:
            return _Layout([lines[k] for k in rows], [indent + 1 + k for k in rows])
    if len(lines) != nodes or width > nodes:
        raise InputError(
            f"the matrix has {len(lines)} rows of {width} cells, but the table has {nodes} rows "
            "with its depot; give them in the table's order, or label them with its names"
        )
    return _Layout(lines, list(range(indent, indent + nodes)))


def _fill(layout: _Layout, separator: str, decimal: str | None) -> np.ndarray:
    rows, columns = layout
    width = max(line.width for line in rows)
    if separator == " " and len({line.width for line in rows}) > 1:
        _require_lower_triangle(rows, columns)
    texts = []
    for node, line in enumerate(rows):
        cells = line.text.split("\n") + [""] * (max(width, max(columns) + 1) - line.width)
        cells[columns[node]] = ""  # The diagonal is ignored, whatever it holds.
        texts.append("\n".join([cells[column] for column in columns]))
    mark = notation.MARKS[decimal] if decimal else notation.decimal_mark(r.text for r in rows)
    mark = mark or notation.evident_mark(separator, texts)
    matrix = np.empty((len(rows), len(rows)))
    for node, text in enumerate(texts):
        try:
            matrix[node] = notation.to_numbers(text, mark)
        except notation.BadNumberError as error:
            raise _at(rows[node], columns[error.position], str(error)) from None
    np.fill_diagonal(matrix, 0.0)
    _mirror_triangle(matrix, np.array(columns))
    for i, j in np.argwhere(~(matrix >= 0))[:1]:
        fault = "a distance is negative" if matrix[i, j] < 0 else "a distance is missing"
        raise _at(rows[i], columns[j], fault)
    return matrix


def _at(line: _Line, column: int, fault: str) -> InputError:
    return InputError(f"line {line.line}: in column {column + 1}, {fault}")


def _require_lower_triangle(rows: list[_Line], columns: list[int]) -> None:
    """Spaces cannot mark an empty cell, so short rows are safe only if they end at the diagonal."""
    for line, column in zip(rows, columns, strict=True):
        if line.width != column + 1:
            raise InputError(f"line {line.line}: the rows of the matrix differ in length")


def _mirror_triangle(matrix: np.ndarray, columns: np.ndarray) -> None:
    """Where one whole side of the diagonal is empty, distances are the same both ways."""
    empty = np.isnan(matrix)
    if empty.any():
        upper = columns[:, None] < columns
        if np.array_equal(empty, upper) or np.array_equal(empty, upper.T):
            matrix[empty] = matrix.T[empty]
