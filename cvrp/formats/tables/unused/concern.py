"""``Concern``, the reason to ask about a column; and what a header says for or against asking."""

import re
from typing import NamedTuple

from cvrp.formats.tables import cells
from cvrp.formats.tables.meanings import has_word, suggested, understood, unknown_words
from cvrp.formats.tables.roles import INFORMATION, PICKUP, WINDOW_ROLES
from cvrp.formats.tables.table import Column, Table

TIME_ROLES = (*WINDOW_ROLES, "finish")
_TELEPHONE = re.compile(r"(\+|0\d|\(\d|\d{3,}[ -]\d)[\d ()/-]{5,}|\d{9,}")


class Concern(NamedTuple):
    """What a column holds, and the role that is likeliest for it.

    With ``omitted``, the likeliest answer is to leave out the rows that have one of these cells.
    """

    text: str
    role: str = "other"
    omitted: tuple[str, ...] = ()


def example(column: Column) -> str:
    return f"such as '{column.entries[0][:40]}'"


def is_information(column: Column) -> bool:
    """Whether a header or the cells show that numbers are ids, telephones or amounts of money."""
    if all(_TELEPHONE.fullmatch(text) for text in column.entries):
        return True
    # Small numbers under "no. of" and an unknown word are more likely a count than an id.
    may_count = has_word(column.title, "no, nr, number, amount") and unknown_words(column.title)
    is_short = any(len(text) < 4 for text in column.entries) and cells.numbers(column.entries)
    return has_word(column.title, INFORMATION) and not (may_count and is_short)


def is_remark(table: Table, column: Column) -> bool:
    """Whether a header such as ``created at`` or ``notes`` is understood as information."""
    return any(own.role.name == "other" for own in understood(column.stated, table.kind))


def hinted_roles(table: Table, column: Column) -> list[str]:
    """The roles that a header states or suggests, and that its cells fit. Times come first."""
    found = [own.role for own in understood(column.stated, table.kind)]
    found += suggested(column.title, table.kind)
    names = [own.name for own in found if own.fits(column.entries)]
    names = [name for name in names if name not in ("name", "type", "other", "shipment")]
    names = [name for name in names if table.has_pairs or not name.startswith(PICKUP)]
    return sorted(names, key=lambda name: (name != "release", name not in TIME_ROLES))
