"""A matrix of distances: from each row's place to each column's, labelled or bare."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.limits import size_fault
from cvrp.formats.matrix_placeholders import mirror_triangle
from cvrp.formats.tables import notation
from cvrp.formats.tables.matrices.labels import Naming, mismatch, numberings, places
from cvrp.formats.tables.sheets import HEAD_ROWS, Cell, Row, Sheet, label
from cvrp.formats.tables.words import folded

# What people write in the half of a matrix that they leave out.
_PADDING = re.compile(r"(?im)^(-+|[\u2013\u2014.x*]|#?n/?a|nan|null|none)$")
# An infinite entry is read as this number, which stands for a closed road or pads a triangle.
INFINITE = "1e17"
_INFINITY = re.compile(r"(?im)^(\+?inf|infinity|\u221e)$")


class _Line(NamedTuple):
    """A row in little memory: its first cell that holds something, and all cells joined."""

    line: int
    indent: int
    first: Cell
    width: int
    text: str


class _Layout(NamedTuple):
    """The row and the column of each of the table's places, and the labels that show them."""

    rows: list[_Line]
    columns: list[int]
    naming: Naming | None = None


def parse_matrix(
    sheets: list[Sheet], namings: Sequence[Naming], nodes: int, decimal: str | None
) -> tuple[np.ndarray, Naming | None, bool]:
    """The matrix in the table's order, the labels that it went by, and whether it was mirrored."""
    layouts, faults = {}, [InputError("the workbook is empty")]
    for sheet in likely_sheets(sheets):
        try:
            layouts[sheet] = _layout(sheet, namings, nodes)
        except InputError as error:
            faults.append(error)
    if not layouts:
        raise faults[-1]
    if len(layouts) > 1:
        first, second, *_ = (sheet.title for sheet in layouts)
        raise InputError(f"the sheets '{first}' and '{second}' both fit; keep only one of them")
    sheet, layout = layouts.popitem()
    matrix = _fill(layout, sheet.separator, decimal)
    mirrored = mirror_triangle(matrix)
    for i, j in np.argwhere(~(matrix >= 0))[:1]:
        fault = "a distance is negative" if matrix[i, j] < 0 else "a distance is missing"
        raise _at(layout.rows[i], layout.columns[j], fault)
    return matrix, layout.naming, mirrored


def likely_sheets(sheets: list[Sheet]) -> list[Sheet]:
    """All sheets of a workbook; or a text, read with the separator that gives most numbers."""
    return [max(sheets, key=_numbers_in_sample)] if sheets and not sheets[0].title else sheets


def _numbers_in_sample(sheet: Sheet) -> int:
    rows = islice(sheet.rows(), 20)
    return sum(notation.looks_like_number(cell) for row in rows for cell in row.cells[:50])


def _layout(sheet: Sheet, namings: Sequence[Naming], nodes: int) -> _Layout:
    lines = _lines(sheet)
    head = list(islice(sheet.rows(), min(HEAD_ROWS, max(0, len(lines) - nodes))))
    for k, row in enumerate(head):
        # The corner may hold the header of the table's column that has the labels.
        likeliest = sorted(namings, key=lambda own: folded(own.title) != folded(label(row.cell(0))))
        # Labels that only count the rows are trusted where the matrix has no other row.
        for naming in [*likeliest, *numberings(nodes) * (len(lines) - k - 1 == nodes)]:
            if (columns := places(row.cells, naming.labels)) is not None:
                return _below_header(row, lines[k + 1 :], [naming, *namings], columns)
        if sum(cell != "" for cell in row.cells) >= max(nodes, 2):
            if namings and not all(map(notation.looks_like_number, filter(None, row.cells[1:]))):
                raise row.error(mismatch(row.cells, namings))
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


def _below_header(
    header: Row, lines: list[_Line], namings: Sequence[Naming], columns: list[int]
) -> _Layout:
    """The header is labelled by the first of the namings, and the rows by any."""
    # Some programs write no cell above the rows' labels.
    shift = int(max(line.width for line in lines) == header.width + 1)
    columns = [column + shift for column in columns]
    if max(line.indent for line in lines) < min(columns):
        firsts = [line.first for line in lines]
        beside = header.width + shift - lines[0].indent > len(lines)
        for naming in namings if beside else namings[:1]:
            if (rows := places(firsts, naming.labels)) is not None:
                return _Layout([lines[k] for k in rows], columns, namings[0])
        if beside:
            raise InputError(f"line {lines[0].line}: {mismatch(firsts, namings[:1])}")
    start = header.width + shift - len(lines)
    if start != next(k for k, cell in enumerate(header.cells) if cell != "") or shift:
        raise header.error(f"the {len(lines)} rows below these labels do not form a square")
    return _Layout([lines[column - start] for column in columns], columns, namings[0])


def _without_header(lines: list[_Line], namings: Sequence[Naming], nodes: int) -> _Layout:
    indent = min((line.indent for line in lines), default=0)
    width = max((line.width for line in lines), default=0) - indent
    firsts = [line.first for line in lines]
    labelled = width > len(lines) or not all(map(notation.looks_like_number, firsts[1:2]))
    for naming in namings if labelled else ():
        if (rows := places(firsts, naming.labels)) is not None and width <= len(lines) + 1:
            return _Layout([lines[k] for k in rows], [indent + 1 + k for k in rows], naming)
    if len(lines) != nodes or width > nodes:
        raise InputError(
            f"the matrix has {len(lines)} rows of {width} cells, but the table has {nodes} rows "
            "with its depot; give them in the table's order, or label them with its names"
        )
    return _Layout(lines, list(range(indent, indent + nodes)))


def _fill(layout: _Layout, separator: str, decimal: str | None) -> np.ndarray:
    rows, columns, _ = layout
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
        is_filled = notation.is_plain(text, b"") and "\n.\n" not in f"\n{text}\n"
        text = text if is_filled else _INFINITY.sub(INFINITE, _PADDING.sub("", text))
        try:
            matrix[node] = notation.to_numbers(text, mark)
        except notation.BadNumberError as error:
            raise _at(rows[node], columns[error.position], str(error)) from None
    np.fill_diagonal(matrix, 0.0)
    return matrix


def _at(line: _Line, column: int, fault: str) -> InputError:
    return InputError(f"line {line.line}: in column {column + 1}, {fault}")


def _require_lower_triangle(rows: list[_Line], columns: list[int]) -> None:
    """Spaces cannot mark an empty cell, so short rows are safe only if they end at the diagonal."""
    for line, column in zip(rows, columns, strict=True):
        if line.width != column + 1:
            raise InputError(f"line {line.line}: the rows of the matrix differ in length")
