"""Rows of cells, from delimited text or from a workbook."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

from cvrp.errors import InputError
from cvrp.formats.limits import MOST_NODES, size_fault
from cvrp.formats.tables.xlsx import read_workbook
from cvrp.formats.text import decode_telling
from cvrp.notation.numbers import plain

ZIP_MARK = b"PK\x03\x04"
# A header is looked for among this many rows that are not empty.
HEAD_ROWS = 100

_SEPARATORS = "\t;,|"
_RARE_SEPARATOR = re.compile(r"""[^\w\s"'.()\[\]+-]""")
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_FILLED_LINE = re.compile(r"\w[^\n]*")

# Text, without padding; or a number that a workbook stores as a number.
Cell = str | float


class Row(NamedTuple):
    """A row that is not empty. ``cells`` is empty if its quotes do not pair up."""

    line: int
    cells: list[Cell]

    def error(self, message: str) -> InputError:
        return InputError(f"line {self.line}: {message}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """A context that puts this line before the message of an ``InputError``."""
        try:
            yield
        except InputError as error:
            raise self.error(str(error)) from None

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def width(self) -> int:
        """The number of cells, up to the last that holds something."""
        width = len(self.cells)
        while width and self.cells[width - 1] == "":
            width -= 1
        return width

    def require_whole(self) -> None:
        if not self.cells:
            raise self.error('a quote (") is not closed, or text follows it within its cell')


class Sheet(NamedTuple):
    """A worksheet with its ``title``, or a text file as it reads with one ``separator``.

    ``guessed`` is the code page of the text, if that had to be guessed. ``hidden`` has the lines of
    the rows that a worksheet hides.
    """

    rows: Callable[[], Iterator[Row]]
    title: str = ""
    separator: str = ""
    guessed: str = ""
    hidden: frozenset[int] = frozenset()


def label(cell: Cell) -> str:
    """A cell as the user sees it."""
    return cell if isinstance(cell, str) else str(plain(cell))


def read_sheets(content: bytes, encoding: str | None = None) -> list[Sheet]:
    """A workbook's visible sheets; or text, read with each separator that it may have."""
    if content.startswith(ZIP_MARK):
        return [
            _sheet_of_values(own.rows, own.title)._replace(hidden=own.hidden)
            for own in read_workbook(content, HEAD_ROWS)
        ]
    text, guessed = decode_telling(content, encoding)
    if not text or text.isspace():
        raise InputError("the file is empty")
    if text.count("\n") > MOST_NODES + HEAD_ROWS:
        count = sum(1 for _ in _FILLED_LINE.finditer(text))
        if fault := size_fault(count - HEAD_ROWS, with_matrix=False):
            raise InputError(f"it has {count:,} lines, but {fault}")
    head = text[:100_000]
    candidates = [*(s for s in _SEPARATORS if s in head), *_RARE_SEPARATOR.findall(head)]
    return [
        Sheet(partial(_text_rows, text, separator), separator=separator, guessed=guessed)
        for separator in [*list(dict.fromkeys(candidates))[:12], " ", ","]
    ]


def sheet_of_frame(frame: Any) -> Sheet:
    """A DataFrame under its header. Its index is a column, unless it only numbers the rows."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            f"expected a path, a name or a DataFrame, not {type(frame).__name__}; for lists and "
            "arrays, use cvrp.Instance.from_coordinates or from_matrix"
        )
    if frame.index.nlevels > 1:
        frame = frame.reset_index(allow_duplicates=True)
    header, rows = list(frame.columns), frame.astype(object).where(frame.notna(), None).to_numpy()
    numbered = frame.index.name is None and pd.api.types.is_integer_dtype(frame.index)
    if numbered and set(map(str, frame.index)) != set(map(str, header)):
        return _sheet_of_values([header, *rows], "frame")
    labelled = ([name, *row] for name, row in zip(frame.index, rows, strict=True))
    return _sheet_of_values([[frame.index.name or "id", *header], *labelled], "frame")


def _sheet_of_values(rows: Iterable[Iterable[Any]], title: str) -> Sheet:
    """Rows of Python values, with None for an empty cell."""
    cells = ([_cell(value) for value in row] for row in rows)
    kept = [row for line, own in enumerate(cells, 1) if (row := Row(line, own)).width]
    return Sheet(partial(iter, kept), title)


def _cell(value: Any) -> Cell:
    if isinstance(value, Real) and not isinstance(value, bool) and abs(float(value)) < 2**53:
        return float(value)
    return "" if value is None else str(value).strip()


def _text_rows(text: str, separator: str) -> Iterator[Row]:
    padding = re.compile(f'"[^\\S\n{re.escape(separator)}]+(?={re.escape(separator)}|$)')

    def tidy(line: str) -> str:
        if separator == " ":
            line = line.replace("\t", " ").strip() + "\n"
        return padding.sub('"', line) if '"' in line else line

    lines = (tidy(match[0]) for match in _LINE.finditer(text))
    # Without strict, a stray quote would swallow the rows below it.
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        line = reader.line_num + 1
        try:
            cells: list[Cell] = [*map(str.strip, next(reader))]
        except StopIteration:
            return
        except csv.Error:
            yield Row(line, [])
        else:
            if any(cells):
                yield Row(line, cells)
