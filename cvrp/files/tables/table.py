"""The rows below a header, read a column at a time as text, numbers, minutes or places."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from cvrp.errors import InputError
from cvrp.files.limits import size_fault
from cvrp.files.tables import notation
from cvrp.files.tables.header import Header
from cvrp.files.tables.sheets import Cell, Row, label
from cvrp.files.tables.spellings import CHOSEN, POSITION, all_words, coordinates_of
from cvrp.model.arrays import plain
from cvrp.model.clock import parse_moment
from cvrp.model.durations import UNITS, as_minutes

TOTAL = re.compile(r"(grand )?(totals?|totale|sum|summe|gesamt):?", re.IGNORECASE)
YES = {"1", "true", "yes", "y", "x", "si", "sì", "sí", "ja", "oui", "vero", "wahr", "vrai"}
NO = {"", "0", "false", "no", "n", "-", "nein", "non", "falso", "falsch", "faux"}

_DEGREES = {"lat": 90, "lon": 360}
# A cell with a unit of its own, or a time as a workbook stores it.
_OWN_UNIT = re.compile(r"\d.*[a-z]\s*\d*|(\d+ days?,? |1900-01-\d\d )?\d+:\d\d:\d\d", re.IGNORECASE)
_CURRENCY = re.compile(r"^[$€£¥₹] ?| ?([$€£¥₹]|eur|usd|gbp|chf)$", re.IGNORECASE)
_NO_LIMIT = re.compile(r"-+|n/?a|none|unlimited|any|inf|infinity|∞", re.IGNORECASE)


class Table:
    """The rows below a header.

    Attributes
    ----------
    used
        The role of each column that has been read.
    doubts
        The guesses and oddities that the user should check.
    """

    def __init__(self, header: Header, decimal: str | None, with_matrix: bool = False) -> None:
        self.header, self.decimal = header, decimal
        self.rows = _body(header, with_matrix)
        self.used: dict[int, str] = {}
        self.doubts: list[str] = []
        self._usual_mark: str | None = None
        self._columns: dict[int, list[Cell]] = {}

    def title(self, column: int) -> str:
        return self.header.title(column)

    @property
    def unused(self) -> list[int]:
        """The columns that have a header and have not been read."""
        return [k for k in range(self.header.row.width) if k not in self.used and self.title(k)]

    @property
    def undecided(self) -> list[int]:
        """Those unused columns that ``columns=`` does not name."""
        return [column for column in self.unused if not self.header.is_chosen(column)]

    def drop_total(self) -> bool:
        """Drop the last row if it is called Total, and return whether it was."""
        cells = self.rows[-1].cells if len(self.rows) > 1 else []
        return any(TOTAL.fullmatch(label(cell)) for cell in cells) and bool(self.rows.pop())

    def take(self, role: str) -> int | None:
        """The column of a role, which then counts as used; None if there is none."""
        if role not in self.header.columns:
            return None
        self.used[column := self.header.only(role)] = role
        return column

    def texts(self, column: int | None) -> list[str]:
        """A column's cells. Without a column, they are all empty."""
        if column is None:
            return [""] * len(self.rows)
        return [cell if isinstance(cell, str) else label(cell) for cell in self._cells(column)]

    def _cells(self, column: int) -> list[Cell]:
        if len(self._columns.get(column, ())) != len(self.rows):  # Rows may have been dropped.
            self._columns[column] = [row.cell(column) for row in self.rows]
        return self._columns[column]

    def entries(self, column: int) -> set[str]:
        """The different texts in a column, except those that say nothing."""
        return set(self.texts(column)) - {"", "0", "-"}

    def is_numeric(self, column: int) -> bool:
        filled = [cell for row in self.rows[:100] if (cell := row.cell(column)) != ""]
        return bool(filled) and 2 * sum(map(notation.looks_like_number, filled)) > len(filled)

    def learn_mark(self, columns: Iterable[int], degrees: Iterable[int] = ()) -> None:
        """Take the decimal mark that these columns show, for the columns that show none."""
        marks = {notation.decimal_mark([self._joined(column)]) for column in columns}
        marks |= {_any_mark(self._joined(column)) for column in degrees}
        marks.discard(None)
        self._usual_mark = marks.pop() if len(marks) == 1 else None

    def _joined(self, column: int) -> str:
        return notation.joined(self._cells(column))

    def numbers(
        self, column: int, cells: Sequence[Cell] | None = None, are_degrees: bool = False
    ) -> np.ndarray:
        """A column's numbers, with NaN for an empty cell. ``cells`` replaces its content."""
        own = list(cells or self._cells(column))
        own[-1] = "" if TOTAL.fullmatch(label(own[-1])) else own[-1]
        text = notation.joined(own)
        # Degrees never reach a thousand, so any mark in them is decimal.
        mark = _any_mark(text) if are_degrees else notation.decimal_mark([text])
        if self.decimal is not None and not are_degrees:
            mark = notation.MARKS[self.decimal]
        mark = (
            mark or self._usual_mark or notation.evident_mark(self.header.sheet.separator, [text])
        )
        return notation.column_numbers(self.rows, self.title(column), text, mark)

    def amounts(self, column: int | None) -> np.ndarray:
        """Costs or limits, which may carry a currency's sign. A word for "none" gives NaN."""
        if column is None:
            return np.full(len(self.rows), np.nan)
        cells = [
            cell if not isinstance(cell, str) else _CURRENCY.sub("", cell) * (not _is_none(cell))
            for cell in self._cells(column)
        ]
        return self._not_negative(column, self.numbers(column, cells))

    def minutes(self, column: int | None) -> np.ndarray:
        """A column of durations, with NaN for an empty cell. Each cell or the header has a unit."""
        if column is None:
            return np.full(len(self.rows), np.nan)
        cells, forms = self._cells(column), _OWN_UNIT.pattern
        if self.used.get(column) == "shift":  # Elsewhere, 0:30 could be minutes and seconds.
            forms += r"|\d\d?:\d\d"
        spelled = {
            k: cell
            for k, cell in enumerate(cells)
            if isinstance(cell, str) and re.fullmatch(forms, cell, re.IGNORECASE)
        }
        minutes = self.numbers(column, ["" if k in spelled else c for k, c in enumerate(cells)])
        minutes *= self.time_unit(column) if np.nansum(minutes) else 1
        for k, cell in spelled.items():
            moment = parse_moment(cell) if ":" in cell else None
            try:
                given = moment.minutes if moment and not moment.date else cell
                minutes[k] = as_minutes(f"'{self.title(column)}'", given)
            except InputError as error:
                raise self.rows[k].error(str(error)) from None
        return self._not_negative(column, minutes)

    def time_unit(self, column: int) -> float:
        """The minutes in the unit that a header states. A chosen column has minutes by default."""
        title, role = self.title(column), self.header.key(self.used[column])
        units = {UNITS[word] for word in all_words(self.header.stated(column)) if word in UNITS}
        if not units and (CHOSEN, column) in self.header.columns.get(self.used[column], ()):
            return 1.0
        if len(units) != 1:
            raise self.header.row.error(
                f"the column '{title}' does not state its unit; head it '{title} (min)', (s) or "
                f"(h), or give the unit with 'columns={role}:{title} (min)'"
            )
        return units.pop()

    def _not_negative(self, column: int, values: np.ndarray) -> np.ndarray:
        for k in np.flatnonzero(values < 0)[:1]:
            raise self.rows[k].error(f"'{self.title(column)}' cannot be negative")
        return values

    def require_filled(self, column: int, is_empty: np.ndarray) -> None:
        for k in np.flatnonzero(is_empty)[:1]:
            formula = " If it is a formula, open the workbook and save it."
            raise self.rows[k].error(
                f"'{self.title(column)}' is empty; fill it in, or remove the row."
                + formula * bool(self.header.sheet.title)
            )

    def points(self, axes: Sequence[str], prefix: str = "") -> np.ndarray | None:
        """A row of coordinates for each row, from the roles ``prefix + axis`` or from one cell."""
        if not axes:
            return None
        if not all(prefix + axis in self.header.columns for axis in axes):
            return self._positions(axes, self.take(f"{prefix}position"))
        columns = [self.header.only(prefix + axis) for axis in axes]
        self.used |= {k: prefix + axis for k, axis in zip(columns, axes, strict=True)}
        points = np.column_stack([self.numbers(k, are_degrees="lat" in axes) for k in columns])
        return self._in_range(points, axes, columns)

    def _positions(self, axes: Sequence[str], column: int | None) -> np.ndarray | None:
        """Places that stand in one cell, as ``45.41, 11.88`` or ``POINT (11.88 45.41)``."""
        if column is None:
            return None
        order = [word for word in all_words(self.title(column)) if word[:2] in ("la", "lo", "ln")]
        lon_first = len(order) == 2 and not order[0].startswith("la")
        points = np.full((len(self.rows), 2), np.nan)
        for k, text in enumerate(self.texts(column)):
            if not (found := POSITION.fullmatch(text)) and text and not TOTAL.fullmatch(text):
                raise self.rows[k].error(f"'{text[:40]}' is no place such as 45.41, 11.88")
            if found:
                pair = coordinates_of(found)
                points[k] = pair[::-1] if "lat" in axes and (lon_first or found[1]) else pair
        if "lat" in axes and len(order) != 2 and not self.texts(column)[0].upper().startswith("P"):
            self.doubts.append(
                f"'{self.title(column)}' is read as latitude, then longitude; for the other "
                "order, head it 'lon, lat'"
            )
        return self._in_range(points, axes, [column, column])

    def _in_range(self, points: np.ndarray, axes: Sequence[str], columns: list[int]) -> np.ndarray:
        for values, axis, column in zip(points.T, axes, columns, strict=True):
            for k in np.flatnonzero(abs(values) > _DEGREES.get(axis, np.inf))[:1]:
                raise self.rows[k].error(
                    f"'{self.title(column)}' is {plain(values[k])}, which is no {axis} in degrees; "
                    "check the headers, or read the columns as planar with "
                    "columns=x:HEADER,y:HEADER"
                )
        return points


def _is_none(text: str) -> bool:
    return bool(_NO_LIMIT.fullmatch(text))


def _any_mark(text: str) -> str | None:
    return next((mark for mark in ",." if mark in text), None)


def _body(header: Header, with_matrix: bool) -> list[Row]:
    rows, separator, width = [], header.sheet.separator, len(header.row.cells)
    for row in header.sheet.rows():
        if row.line <= header.row.line or row.cells == header.row.cells or _is_comment(row):
            continue
        row.require_whole()
        if (separator and row.width > width) or (separator == " " and row.width < width):
            raise row.error(
                f"this row has {row.width} cells, but the header has {width}; put quotes around "
                f"a name or number that holds '{separator}', or head every column"
            )
        rows.append(row)
        if fault := size_fault(len(rows), with_matrix):
            raise row.error(f"the table has too many rows; {fault}")
    if not rows:
        raise header.row.error("there is no row below this header")
    return rows


def _is_comment(row: Row) -> bool:
    marked = label(row.cell(0)).startswith("#")
    return marked and not any(map(notation.looks_like_number, row.cells))
