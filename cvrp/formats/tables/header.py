"""Finding the row that heads a table."""

import re
from itertools import islice
from typing import NamedTuple

from cvrp.errors import InputError, require_choice
from cvrp.formats.tables import cells
from cvrp.formats.tables.choices import Choices, named_columns
from cvrp.formats.tables.meanings import understood
from cvrp.formats.tables.notation import looks_like_number
from cvrp.formats.tables.roles import ORDERS
from cvrp.formats.tables.sheets import HEAD_ROWS, Row, Sheet, label
from cvrp.formats.tables.units import COUNTED, CURRENCY, LENGTHS, LOAD_UNITS
from cvrp.formats.tables.words import all_words, folded
from cvrp.notation.durations import UNITS

_ADDED_UNIT = re.compile(r" ?\([^()]*\)$")
_UNITS = {*LOAD_UNITS, *COUNTED, *LENGTHS, *UNITS, "deg", "degrees", "hh", "mm", "ss", "hhmm"}
# So many rows below a header show how wide its table is.
_ROWS_BELOW = 10


class Header(NamedTuple):
    """The row that heads a table, and any row of ``units`` below it.

    ``table`` is one of ``ORDERS``, ``FLEET`` and ``DEPOTS``, and ``choices`` are those for it.
    """

    sheet: Sheet
    row: Row
    units: Row | None
    table: str
    choices: Choices

    def title(self, column: int) -> str:
        return " ".join(label(self.row.cell(column)).split())

    def find(self, name: str) -> tuple[int, str] | None:
        """The column that ``columns=`` names, and any unit that it adds. ``#3`` is the third."""
        titles = [folded(self.title(k)) for k in range(self.row.width)]
        for text in (name, _ADDED_UNIT.sub("", name)):
            if folded(text) in titles:
                return titles.index(folded(text)), name[len(text) :]
            if re.fullmatch(r"#[1-9]\d{0,3}", text):
                return int(text[1:]) - 1, name[len(text) :]
        return None

    @property
    def roles(self) -> set[str]:
        """The roles that its titles may state, or that ``columns=`` gives to one of them."""
        titles = map(self.title, range(min(self.row.width, 200)))
        own = {found[0].role.name for title in titles if (found := understood(title, self.table))}
        named = ((role, name) for role, name in named_columns(self.choices) if name[0] != "#")
        return own | {role for role, name in named if self.find(name)}


def find_header(sheets: list[Sheet], table: str, choices: Choices, title: str | None) -> Header:
    """The likeliest header among the first rows of the sheets, or of the one with this title."""
    if title is not None and (titles := [sheet.title for sheet in sheets if sheet.title]):
        require_choice("sheet", title, titles)
        sheets = [sheet for sheet in sheets if sheet.title == title]
    if not (found := [own for sheet in sheets if (own := _best_row(sheet, table, choices))]):
        raise InputError("the table is empty")
    score, best = max(found, key=lambda own: own[0])
    if score < 2:
        shown = ", ".join(filter(None, map(label, best.row.cells)))[:200]
        opening = "this is no VRPLIB file, and no table with a header such as name,x,y,demand"
        opening = opening if table == ORDERS else "no row is a header such as name,x,y"
        raise InputError(f"{opening}. Its first row has {shown}. Add a header")
    needed = best.roles & {"demand", "x", "lat"}
    for _, other in (own for own in found if own[1].sheet.title and own[1] is not best):
        if table == ORDERS and (other.row.cells == best.row.cells or set() < needed <= other.roles):
            raise InputError(
                f"the sheets '{best.sheet.title}' and '{other.sheet.title}' both hold customers; "
                f"choose with sheet={best.sheet.title}"
            )
    return best


def _best_row(sheet: Sheet, table: str, choices: Choices) -> tuple[int, Header] | None:
    """The row that is most like a header, and its score."""
    rows, scored, is_below_header = list(islice(sheet.rows(), HEAD_ROWS + _ROWS_BELOW)), [], False
    for k, row in enumerate(rows[:HEAD_ROWS]):
        below = rows[k + 1 : k + 1 + _ROWS_BELOW]
        if sheet.separator == " " and any(
            other.width != row.width for other in below[:-1] or below
        ):
            continue  # Spaces cut up headers such as "Store X".
        header = Header(sheet, row, _units(below), table, choices)
        filled = [label(cell) for cell in row.cells[:200] if cell != ""]
        values = sum(looks_like_number(text) or cells.is_time(text) for text in filled)
        width = max((other.width for other in below), default=0)
        roles = 2 * len(header.roles)
        score = roles + min(len(filled) - values, width, 4) - 2 * min(values, 3)
        scored.append((score - 5 * is_below_header, header))
        is_below_header |= not values and len(filled) >= width > 1 and len(header.roles) > 0
        is_below_header |= not values and len(filled) == width > 1
    return max(scored, key=lambda own: own[0], default=None)


def _units(below: list[Row]) -> Row | None:
    """The first row, if it has nothing but units."""
    texts = [label(cell) for cell in below[0].cells] if len(below) > 1 else []
    own = {word for text in texts for word in all_words(re.sub(f"(?i){CURRENCY}", " ", text))}
    return below[0] if own and own <= _UNITS else None
