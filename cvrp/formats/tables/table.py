"""The rows below a header, and the role of each column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from cvrp.errors import InputError, suggestion
from cvrp.formats.limits import size_fault
from cvrp.formats.questions import OpenQuestionsError, Question
from cvrp.formats.tables import cells, notation
from cvrp.formats.tables.choices import NEXT_PART, OFF, PREFIXES, named_columns
from cvrp.formats.tables.header import Header
from cvrp.formats.tables.meanings import (
    Meaning,
    has_word,
    header_words,
    ordinal,
    suggested,
    understood,
)
from cvrp.formats.tables.roles import AXES, DELIVERIES, FLEET, ORDERS, PICKUP, Role
from cvrp.formats.tables.sheets import Cell, Row, label
from cvrp.formats.tables.units import LENGTHS, split_unit
from cvrp.formats.tables.words import folded, listed
from cvrp.formats.tables.xlsx import UNSAVED

_TOTAL = re.compile(r"(grand )?(totals?|totale|sum|summe|gesamt):?", re.IGNORECASE)
# So many different entries of a column show what it holds.
_SAMPLE = 200
# Without these a table cannot be planned, so they keep their role even if they are empty.
_NEEDED = (*AXES, "demand", "name")
# Cells that say nothing in other columns, and something in a fleet's columns with these roles.
_TELLING = {
    **dict.fromkeys(("count", "trips"), cells.UNLIMITED),
    **dict.fromkeys(("returns", "starts", "break_time"), re.compile("0")),
    **dict.fromkeys(("depot", "end"), cells.ANYWHERE),
}


@dataclass(eq=False)
class Column:
    """One column. ``stated`` is its title with any unit from a row of units or from ``columns=``.

    A column that the table lacks has no ``number`` and only empty cells, and is false.
    """

    number: int | None
    title: str
    stated: str
    cells: list[Cell]
    is_chosen: bool = False

    def __bool__(self) -> bool:
        return self.number is not None

    def fill(self, own: list[Cell]) -> None:
        """Replace its cells."""
        self.cells = own
        for name in ("texts", "entries"):
            vars(self).pop(name, None)

    def __str__(self) -> str:
        return f"'{self.title[:60]}'" if self.title else f"column {(self.number or 0) + 1}"

    @cached_property
    def texts(self) -> list[str]:
        return [cell if isinstance(cell, str) else label(cell) for cell in self.cells]

    @cached_property
    def entries(self) -> list[str]:
        """The first different texts, except those that say nothing."""
        different = (
            text for text in dict.fromkeys(self.texts) if not cells.NOTHING.fullmatch(text)
        )
        own = [*islice((text for text in different if text != UNSAVED), _SAMPLE)]
        return [] if own == ["0"] else own


class Table:
    """The rows below a header, without those that are to be left out.

    Attributes
    ----------
    roles
        The columns of each role, the likeliest first.
    dismissed
        Columns without a role about which nothing is to be asked.
    notes, doubts
        Lines for the summary of how it was read, and warnings.
    """

    def __init__(
        self, header: Header, key: str, decimal: str | None, with_matrix: bool = False
    ) -> None:
        self.header, self.kind, self.key, self.decimal = header, header.table, key, decimal
        self.notes, self.doubts = list[str](), list[str]()
        self.rows, self._with_matrix = _body(header, with_matrix), with_matrix
        width = max(header.row.width, *(len(row.cells) for row in self.rows))
        self.columns = [_column(header, self.rows, k) for k in range(width)]
        _join_units(self.columns, self.kind)
        self._take_roles()
        if lines := self._left_out():
            self.keep([k for k, row in enumerate(self.rows) if row.line not in lines])
            self._take_roles()
        for column in self.columns:
            if UNSAVED in column.cells and column not in self.dismissed:
                raise self.rows[column.cells.index(UNSAVED)].error(
                    f"{column} has a formula without a saved value; open the workbook in a "
                    "spreadsheet program and save it"
                )

    def keep(self, rows: Sequence[int]) -> None:
        """Keep only the rows with these indices, which may repeat."""
        self.rows = [self.rows[k] for k in rows]
        for column in self.columns:
            column.fill([column.cells[k] for k in rows])
        vars(self).pop("_absent", None)

    def _take_roles(self, with_pickups: bool = True) -> None:
        """Headers such as ``pickup time`` are understood only in a table that has pairs."""
        self.roles: dict[str, list[Column]] = {}
        self._take_chosen()
        self._take_understood(with_pickups)
        if with_pickups and self.of_pickups and not self.has_pairs:
            self._take_roles(with_pickups=False)
        first, is_side = self.columns[0], self.kind != ORDERS and "name" not in self.header.choices
        is_text = not cells.quantities(first.entries) and not cells.states(first.entries)
        if is_side and is_text and first in self.unused and len({*first.texts}) == len(self.rows):
            self.roles.setdefault("name", [first])

    def _take_chosen(self) -> None:
        for role, name in named_columns(self.header.choices):
            found = self.header.find(name)
            if found and found[0] < len(self.columns):
                self.roles.setdefault(role, []).append(column := self.columns[found[0]])
                column.stated, column.is_chosen = (
                    column.stated.removesuffix(found[1]) + found[1],
                    True,
                )
            elif role != "other":  # Answers that are kept in a file may name more of those.
                hint = suggestion(name, (column.title for column in self.columns))
                raise self.header.row.error(f"no column is headed '{name}'. {hint}")
        self.dismissed = self.roles.pop("other", [])
        kept = {
            role: [c for c in own if c not in self.dismissed] for role, own in self.roles.items()
        }
        self.roles = {role: own for role, own in kept.items() if own}

    def _take_understood(self, with_pickups: bool) -> None:
        """Give each role to the column whose header states it best and whose cells fit it."""
        free = [own for own in self.columns if not own.is_chosen]
        found = [(own, m) for own in free if (m := self._meaning(own, with_pickups))]
        for column, (role, _) in sorted(found, key=lambda own: own[1].rank):
            numbers = {ordinal(own.title) for own in self.every(role.name)}
            has_room = role.several or (role.numbered and ordinal(column.title) not in numbers)
            if role.name in self.header.choices and not (numbers and has_room):
                self.dismissed += [column] * (role.name != "other")
            elif role.name != "other" and (has_room or not numbers):
                self.roles.setdefault(role.name, []).append(column)

    def _fits(self, column: Column, role: Role) -> bool:
        if column.entries:
            return role.fits(column.entries)
        telling = _TELLING.get(role.name) if self.kind == FLEET else None
        return role.name in _NEEDED or bool(telling and any(map(telling.fullmatch, column.texts)))

    def _meaning(self, column: Column, with_pickups: bool) -> Meaning | None:
        for own in understood(column.stated, self.kind):
            is_possible = with_pickups or not own.role.name.startswith(PICKUP)
            if is_possible and self._fits(column, own.role):
                return own
        hinted = suggested(column.title, self.kind)
        may_count = has_word(column.title, "no, nr, number") and cells.numbers(column.entries)
        is_name = [own.name for own in hinted] == ["name"] and not may_count
        return Meaning(hinted[0], 100) if is_name else None

    def _ends_in_total(self) -> bool:
        """Whether the last row is called Total, and is no order of a customer with that name."""
        if len(self.rows) < 2 or not any(_TOTAL.fullmatch(label(c)) for c in self.rows[-1].cells):
            return False
        if not (load := self.one("demand")):
            return not any(cells.is_number(self.one(axis).texts[-1]) for axis in AXES)
        text = notation.joined([split_unit(own)[0] * cells.is_number(own) for own in load.texts])
        *others, last = notation.to_numbers(text, notation.decimal_mark([text]) or ".")
        return bool(np.isnan(last) or np.isclose(last, np.nansum(others)))

    def _left_out(self) -> set[int]:
        """The lines of a total, and of rows that are hidden, unavailable or in ``omit:``."""
        total = {self.rows[-1].line} if self._ends_in_total() else set()
        hidden = [row.line for row in self.rows if row.line in self.header.sheet.hidden]
        if hidden and not self.answer("hidden"):
            raise self.ask(
                f"rows of the sheet are hidden or filtered out: {listed([*map(str, hidden)])}; "
                f"{self.part('hidden', 'omit')} leaves them out, and hidden:keep plans them",
                self.part("hidden", "omit"),
                self.part("hidden", "keep"),
            )
        lines = set(hidden if self.answer("hidden") == "omit" else ())
        if column := self.one("available"):
            is_out = {text for text in column.texts if text.casefold() not in {"", *cells.IN_USE}}
            is_out -= {text for text in is_out if text != "-" and cells.NOTHING.fullmatch(text)}
            lines |= {r.line for r, t in zip(self.rows, column.texts, strict=True) if t in is_out}
        for name, _, text in (own.rpartition("=") for own in self.header.choices.get("omit", ())):
            if not (found := self.header.find(name.strip())):
                raise self.header.row.error(f"no column is headed '{name}'")
            own = ((row.line, folded(label(row.cell(found[0])))) for row in self.rows)
            lines |= {line for line, cell in own if cell == folded(text) or (cell and text == "*")}
        if len(lines | total) == len(self.rows):
            raise InputError(
                "no vehicle is available" if self.kind == "fleet" else "no row is left"
            )
        if lines:
            self.notes.append(f"left out: line {listed([*map(str, sorted(lines))])}")
        return lines | total

    def one(self, role: str) -> Column:
        """The column of a role, which is false if the table has none."""
        return (self.roles.get(role) or [self._absent])[0]

    @cached_property
    def _absent(self) -> Column:
        return Column(None, "", "", [""] * len(self.rows))

    def every(self, role: str) -> list[Column]:
        return self.roles.get(role, [])

    def numbered(self, *roles: str) -> list[list[Column]]:
        """A column of each role for each number, such as ``opens 2`` with ``closes 2``.

        Columns that ``columns=`` names may have any numbers, or none.
        """
        lists = [sorted(self.every(role), key=lambda own: ordinal(own.title)) for role in roles]
        is_chosen = any(own.is_chosen for columns in lists for own in columns)
        by_number = [{ordinal(own.title): own for own in columns} for columns in lists]
        is_even = len({*map(len, lists)} - {0}) == 1
        if (is_chosen and is_even) or [*map(len, by_number)] != [*map(len, lists)]:
            by_number = [dict(enumerate(columns)) for columns in lists]
        numbers = sorted(set().union(*by_number))
        return [[own.get(number, self._absent) for own in by_number] for number in numbers]

    def has_place(self, prefix: str = "") -> bool:
        return any(self.one(prefix + role) for role in (*AXES, "position"))

    @property
    def of_pickups(self) -> list[Column]:
        """The columns that describe the pickup of a pair that one row states."""
        return [own for role in self.roles if role.startswith(PICKUP) for own in self.roles[role]]

    @property
    def has_pairs(self) -> bool:
        """Whether rows have two places, as coordinates or as labels of a matrix."""
        origin = self.one(f"{PICKUP}place")
        if self.has_place():
            return self.has_place(PICKUP) or (origin.is_chosen and self._with_matrix)
        has_end = any(has_word(own.title, f"{DELIVERIES}, to") for own in self.columns)
        return bool(origin) and self._with_matrix and (origin.is_chosen or has_end)

    @property
    def unused(self) -> list[Column]:
        """The columns that say something, have no role, and have not been dismissed."""
        taken = {*self.dismissed, *(column for own in self.roles.values() for column in own)}
        return [column for column in self.columns if column not in taken and column.entries]

    def aliases(self) -> list[set[str]]:
        """For each row: the names, ids and types by which another table may refer to it."""
        ids = [own for own in self.unused if len({*own.texts}) == len(self.rows)]
        ids = [own for own in ids if not cells.numbers(own.entries) or own.number == 0]
        columns = [*self.every("name"), *self.every("type"), *ids]
        return [{folded(own.texts[k]) for own in columns} - {""} for k in range(len(self.rows))]

    def answer(self, role: str) -> str:
        """What ``columns=`` says for a part such as ``hidden:``, or nothing."""
        return (self.header.choices.get(role) or [""])[-1]

    def is_off(self, role: str) -> bool:
        return not self.header.choices.get(role, True)

    def part(self, role: str, value: Column | str, unit: str = "") -> str:
        """A part of ``columns=``. A column goes by its number if its title would be ambiguous."""
        if isinstance(value, Column):
            title, number = value.title, value.number or 0
            is_odd = title.casefold() in ("", *OFF) or NEXT_PART.search(title) or "${" in title
            value = f"#{number + 1}" if is_odd or self.header.find(title) != (number, "") else title
        return f"{PREFIXES[self.kind]}{role}:{value}" + f" ({unit})" * bool(unit)

    def question(self, text: str, answer: str, harmless: str = "") -> Question:
        return Question(f"{self.key}: {text}" if self.key else text, answer, harmless)

    def ask(self, text: str, answer: str, harmless: str = "") -> OpenQuestionsError:
        return OpenQuestionsError(self.question(text, answer, harmless))

    def require_filled(self, column: Column, is_empty: Sequence[bool] | np.ndarray) -> None:
        for k in np.flatnonzero(is_empty)[:1]:
            raise self.rows[k].error(f"{column} is empty; fill it in, or remove the row")


def _column(header: Header, rows: list[Row], k: int) -> Column:
    title, unit = header.title(k), label(header.units.cell(k)) if header.units else ""
    stated = f"{title} ({unit})" if unit.strip("-") else title
    return Column(k, title, stated, [row.cell(k) for row in rows])


def _join_units(columns: list[Column], table: str) -> None:
    """Put a column of units of load into the cells of its numbers, as ``1450 kg``.

    Those are in the column whose header its own repeats, or else in a neighbour.
    """
    for k, column in enumerate(columns):
        units = [split_unit(f"1 {text}")[1] * text[0].isalpha() for text in column.entries]
        is_size = all(len(own) < 2 for own in units) and not has_word(column.title, "unit, uom")
        if is_size or not all(own and own not in LENGTHS for own in units) or not units:
            continue
        words = {*header_words(column.title)} - {"unit", "uom"}
        near = [own for own in columns if words and {*header_words(own.title)} == words]
        for own in near + columns[max(0, k - 1) : k + 2]:
            roles = {found.role.name for found in understood(own.title, table)}
            if cells.numbers(own.entries) and roles <= {"demand", "pickup", "capacity"}:
                both = zip(own.texts, column.texts, strict=True)
                texts = [
                    f"{a} {b}".strip() if notation.looks_like_number(a) else a for a, b in both
                ]
                columns[own.number or 0] = replace(own, cells=[*texts])
                break


def _body(header: Header, with_matrix: bool) -> list[Row]:
    rows, separator, width = [], header.sheet.separator, len(header.row.cells)
    start = (header.units or header.row).line
    for row in header.sheet.rows():
        if row.line <= start or row.cells == header.row.cells or _is_comment(row):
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
