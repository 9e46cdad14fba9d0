"""Finding a customer table's header, and the column of each role."""

import re
from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from cvrp.errors import InputError, require_choice, suggestion
from cvrp.files.tables.notation import looks_like_number
from cvrp.files.tables.sheets import HEAD_ROWS, Row, Sheet, label
from cvrp.files.tables.spellings import CHOSEN, LOOSE_WITHIN, OWN, OWN_WITHIN, VAGUE, meaning

ROLES = ("name", "x", "y", "lat", "lon", "demand")
PAIRS = (("x", "y"), ("lat", "lon"))
_NUMERIC = ROLES[1:]
_WITHIN = (OWN_WITHIN, LOOSE_WITHIN, VAGUE)


class Header(NamedTuple):
    """A table's header row.

    ``columns`` maps each role to (looseness, column) pairs, likeliest first.
    """

    sheet: Sheet
    row: Row
    columns: dict[str, list[tuple[int, int]]]

    def title(self, column: int) -> str:
        return " ".join(label(self.row.cell(column)).split())

    def every(self, role: str) -> list[int]:
        return [column for _, column in self.columns.get(role, ())]

    def only(self, role: str) -> int:
        """The column of a role. Raises ``InputError`` if two columns fit it equally well."""
        (looseness, column), *others = self.columns[role]
        if others and others[0][0] == looseness:
            first, second = self.title(column), self.title(others[0][1])
            remedy = "rename one" if first == second else f"choose with columns={role}:{first}"
            raise self.row.error(f"both '{first}' and '{second}' could be the {role}; {remedy}")
        return column

    def coordinate_roles(self) -> tuple[str, ...]:
        """``x, y`` or ``lat, lon``, or nothing."""
        complete = [pair for pair in PAIRS if all(role in self.columns for role in pair)]
        complete.sort(key=self._looseness)
        if len(complete) == 2 and self._looseness(complete[0]) == self._looseness(complete[1]):
            x, lat = (self.title(self.only(role)) for role in ("x", "lat"))
            raise self.row.error(
                f"there are both x,y and lat,lon; choose with columns=x:{x} or columns=lat:{lat}"
            )
        return complete[0] if complete else ()

    def _looseness(self, pair: tuple[str, ...]) -> int:
        return min(self.columns[role][0][0] for role in pair)

    @property
    def score(self) -> float:
        """How much this row looks like a header. A role's word within a longer text counts less."""
        return sum(
            (1 + (role == "demand")) * (0.4 if own[0][0] in _WITHIN else 1)
            for role in ROLES
            if (own := self.columns.get(role))
        )


def parse_columns(text: str) -> dict[str, str]:
    """Read ``demand:Peso,name:Cliente``."""
    chosen = {}
    for part in re.split(r",(?=\s*\w+:)", text):
        role, _, header = (word.strip() for word in part.partition(":"))
        if not header:
            raise InputError(f"columns={text} is not of the form columns=demand:Peso,name:Cliente")
        require_choice("role in columns=:", role, (*ROLES, "service"))
        chosen[role] = header
    return chosen


def find_header(sheets: list[Sheet], chosen: Mapping[str, str], title: str | None) -> Header:
    """The row that names most roles, among the first rows of any sheet."""
    titles = [sheet.title for sheet in sheets if sheet.title]
    if title is not None and titles:
        require_choice("sheet", title, titles)
        sheets = [sheet for sheet in sheets if sheet.title == title]
    headers = [header for sheet in sheets if (header := _best_row(sheet, chosen))]
    if not headers:
        raise InputError("the table is empty")
    if any("demand" in header.columns and header.sheet.separator != " " for header in headers):
        headers = [header for header in headers if not _splits_words(header)]
    best = max(headers, key=lambda header: header.score)
    rivals = [h.sheet.title for h in headers if h.sheet.title and _rivals(h, best)]
    if len(rivals) > 1:
        raise InputError(
            f"the sheets '{rivals[0]}' and '{rivals[1]}' both hold customers; "
            f"choose with sheet={rivals[0]}"
        )
    present = [best.title(column) for column in range(best.row.width)]
    for role, name in chosen.items():
        if best.columns.get(role, [(OWN, 0)])[0][0] != CHOSEN:
            raise best.row.error(f"no column is headed '{name}'. {suggestion(name, present)}")
    # One word such as "no" in a row of data does not make that row the header.
    shown = best.row if best.score > 1 else max(_head(best.sheet), key=lambda row: row.width)
    found = ", ".join(filter(None, map(label, shown.cells)))[:200]
    if not best.score:
        raise InputError(
            "this is no VRPLIB file, and no table with a header such as name,x,y,demand. Its first "
            f"row has {found}. Add such a header, or name your own with "
            "columns=demand:HEADER,x:HEADER,y:HEADER"
        )
    if "demand" not in best.columns:
        raise shown.error(
            f"no column is headed demand, among {found}; name it with columns=demand:HEADER"
        )
    return best


def _head(sheet: Sheet) -> list[Row]:
    """The rows that may be the header, and ten more."""
    return list(islice(sheet.rows(), HEAD_ROWS + 10))


def _splits_words(header: Header) -> bool:
    """Whether spaces, taken as the separator, cut up headers such as ``Store X``."""
    if header.sheet.separator != " ":
        return False
    below = (row for row in header.sheet.rows() if row.line > header.row.line)
    return any(row.width != header.row.width for row in islice(below, 10))


def _rivals(header: Header, best: Header) -> bool:
    needed = best.columns.keys() & {"demand", "x", "lat"}
    return "demand" in needed and len(header.columns.keys() & {"demand", "x", "lat"}) >= len(needed)


def _best_row(sheet: Sheet, chosen: Mapping[str, str]) -> Header | None:
    rows = _head(sheet)
    headers = (
        Header(sheet, row, _columns(row, rows[k + 1 : k + 11], chosen))
        for k, row in enumerate(rows[:HEAD_ROWS])
    )
    return max(headers, key=lambda header: header.score, default=None)


def _columns(
    row: Row, below: list[Row], chosen: Mapping[str, str]
) -> dict[str, list[tuple[int, int]]]:
    named = {" ".join(name.casefold().split()): (role, CHOSEN) for role, name in chosen.items()}
    columns: dict[str, list[tuple[int, int]]] = {}
    for column, cell in enumerate(row.cells[:1000]):
        text = " ".join(label(cell).split())
        found = named.get(text.casefold())
        if not found and (not text or looks_like_number(cell) or not (found := meaning(text))):
            continue
        role, looseness = found
        # 'Demand pattern' is no demand if there are words below it.
        unsure = role in _NUMERIC and looseness in _WITHIN and below
        if unsure and not any(looks_like_number(other.cell(column)) for other in below):
            continue
        columns.setdefault(role, []).append((looseness, column))
    return {role: sorted(own) for role, own in columns.items()}
