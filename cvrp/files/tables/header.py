"""Finding a table's header, and the column of each role."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from cvrp.errors import InputError, require_choice, suggestion
from cvrp.files.tables.notation import looks_like_number
from cvrp.files.tables.sheets import HEAD_ROWS, Row, Sheet, label
from cvrp.files.tables.spellings import (
    AXES,
    CHOSEN,
    LOOSE_WITHIN,
    OWN,
    OWN_WITHIN,
    POSITION,
    VAGUE,
    meaning,
    position_role,
)

# The headers that ``columns=`` gives for each role of one table. None switches a role off.
Choices = Mapping[str, Sequence[str]]
Meaning = Callable[[str], tuple[str, int] | None]

PAIRS = (("x", "y"), ("lat", "lon"))
_MAIN_ROLES = ("name", *AXES, "position", "demand")
_NUMERIC = (*AXES, "demand")
_WITHIN = (OWN_WITHIN, LOOSE_WITHIN, VAGUE)
_UNIT = re.compile(r" ?\([^()]*\)$")


class Header(NamedTuple):
    """A table's header row.

    ``columns`` maps each role to (looseness, column) pairs, likeliest first. ``prefix`` stands
    before this table's roles in ``columns=``.
    """

    sheet: Sheet
    row: Row
    columns: dict[str, list[tuple[int, int]]]
    choices: Choices
    prefix: str = ""

    def title(self, column: int) -> str:
        return " ".join(label(self.row.cell(column)).split())

    def stated(self, column: int) -> str:
        """A column's title, with any unit that ``columns=`` adds to it."""
        own = self.title(column)
        names = (name for names in self.choices.values() for name in names)
        return next((name for name in names if _folded(_UNIT.sub("", name)) == _folded(own)), own)

    def key(self, role: str) -> str:
        return self.prefix + role

    @property
    def off(self) -> set[str]:
        """The roles that are switched off."""
        return {role for role, names in self.choices.items() if not names}

    def is_chosen(self, column: int) -> bool:
        return any((CHOSEN, column) in own for own in self.columns.values())

    def every(self, role: str) -> list[int]:
        return [column for _, column in self.columns.get(role, ())]

    def only(self, role: str) -> int:
        """The column of a role. Raises ``InputError`` if two columns fit it equally well."""
        (looseness, column), *others = self.columns[role]
        if others and others[0][0] == looseness:
            first, second = self.title(column), self.title(others[0][1])
            choice = f"choose with columns={self.key(role)}:{first}"
            remedy = "rename one" if first == second else choice
            raise self.row.error(f"both '{first}' and '{second}' could be the {role}; {remedy}")
        return column

    def coordinate_roles(self) -> tuple[str, ...]:
        """``x, y`` or ``lat, lon``, or nothing."""
        complete = [pair for pair in PAIRS if all(role in self.columns for role in pair)]
        complete.sort(key=self._looseness)
        if len(complete) == 2 and self._looseness(complete[0]) == self._looseness(complete[1]):
            x, lat = (f"{self.key(role)}:{self.title(self.only(role))}" for role in ("x", "lat"))
            raise self.row.error(
                f"there are both x,y and lat,lon; choose with columns={x} or columns={lat}"
            )
        if not complete and "position" in self.columns:
            return PAIRS[not re.search(r"(?i)\bx\W?y\b", self.title(self.only("position")))]
        return complete[0] if complete else ()

    def _looseness(self, pair: tuple[str, ...]) -> int:
        return min(self.columns[role][0][0] for role in pair)

    @property
    def score(self) -> float:
        """How much this row looks like a header. A role's word within a longer text counts less.

        So does a row with several numbers, in which "no" is more likely an answer than a header.
        """
        is_data = sum(map(looks_like_number, self.row.cells[:50])) > 1
        return (0.6 if is_data else 1) * sum(
            (1 + (role == "demand")) * (0.4 if own[0][0] in _WITHIN else 1)
            for role in _MAIN_ROLES
            if (own := self.columns.get(role))
        )


def find_header(sheets: list[Sheet], chosen: Choices, title: str | None) -> Header:
    """The orders' header: the row that names most roles, among the first rows of any sheet."""
    titles = [sheet.title for sheet in sheets if sheet.title]
    if title is not None and titles:
        require_choice("sheet", title, titles)
        sheets = [sheet for sheet in sheets if sheet.title == title]
    headers = [header for sheet in sheets if (header := _best_row(sheet, chosen, meaning))]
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
    _require_chosen(best)
    # One word such as "no" in a row of data does not make that row the header.
    shown = best.row if best.score > 1 else max(_head(best.sheet), key=lambda row: row.width)
    found = ", ".join(filter(None, map(label, shown.cells)))[:200]
    if not best.score:
        raise InputError(
            "this is no VRPLIB file, and no table with a header such as name,x,y,demand. Its first "
            f"row has {found}. Add such a header, or name your own with "
            "columns=demand:HEADER,x:HEADER,y:HEADER"
        )
    if "demand" not in best.columns and (shown != best.row or _splits_words(best)):
        raise shown.error(
            f"no column is headed demand, among {found}; name it with columns=demand:HEADER"
        )
    return best


def find_side_header(
    sheets: list[Sheet], chosen: Choices, prefix: str, meant: Meaning
) -> Header | None:
    """The row with most roles of a fleet or of depots. ``meant`` gives a title's role."""
    headers = [
        header._replace(prefix=prefix)
        for sheet in sheets
        if (header := _best_row(sheet, chosen, meant, lambda own: len(own.columns)))
        if header.columns
    ]
    headers = [header for header in headers if not _splits_words(header)] or headers
    if best := max(headers, key=lambda header: len(header.columns), default=None):
        _require_chosen(best)
    return best


def _require_chosen(header: Header) -> None:
    present = [header.title(column) for column in range(header.row.width)]
    known = set(map(_folded, present))
    for name in (name for names in header.choices.values() for name in names):
        if known.isdisjoint([_folded(name), _folded(_UNIT.sub("", name))]):
            raise header.row.error(f"no column is headed '{name}'. {suggestion(name, present)}")


def _folded(title: str) -> str:
    return " ".join(title.casefold().split())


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


def _best_row(
    sheet: Sheet,
    chosen: Choices,
    meant: Meaning,
    score: Callable[[Header], float] = lambda header: header.score,
) -> Header | None:
    rows = _head(sheet)
    headers = (
        Header(sheet, row, _columns(row, rows[k + 1 : k + 11], chosen, meant), chosen)
        for k, row in enumerate(rows[:HEAD_ROWS])
    )
    return max(headers, key=score, default=None)


def _columns(
    row: Row, below: list[Row], chosen: Choices, meant: Meaning
) -> dict[str, list[tuple[int, int]]]:
    titles = [" ".join(label(cell).split()) for cell in row.cells[:1000]]
    present = set(map(_folded, titles))
    named = {
        _folded(name if _folded(name) in present else _UNIT.sub("", name)): (role, CHOSEN)
        for role, names in chosen.items()
        for name in names
    }
    columns: dict[str, list[tuple[int, int]]] = {}
    for column, text in enumerate(titles):
        cells = [label(other.cell(column)) for other in below]
        found = named.get(_folded(text))
        if not found and text and not looks_like_number(row.cells[column]):
            found = _position(text, cells) or meant(text)
        if not found or (found[0] in chosen and not chosen[found[0]]):
            continue
        role, looseness = found
        # 'Demand pattern' is no demand if there are words below it.
        unsure = role in _NUMERIC and looseness in _WITHIN and below
        is_second = role == "position" and role in columns and looseness != CHOSEN
        if not is_second and (not unsure or any(map(looks_like_number, cells))):
            columns.setdefault(role, []).append((looseness, column))
    if not any(columns.keys() >= set(pair) for pair in (*PAIRS, ["position"])):
        # A lone origin_lat is the place of the row itself.
        columns |= {
            axis: columns.pop(f"depot_{axis}") for axis in AXES if f"depot_{axis}" in columns
        }
    return {role: sorted(own) for role, own in columns.items()}


def _position(title: str, cells: list[str]) -> tuple[str, int] | None:
    filled = [cell for cell in cells if cell]
    if not filled or not all(
        POSITION.fullmatch(c) and not looks_like_number(c) for c in filled[:3]
    ):
        return None
    return (role, OWN) if (role := position_role(title)) else None
