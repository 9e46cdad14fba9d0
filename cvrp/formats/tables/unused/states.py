"""Columns without a role that hold states, or the limits of vehicles and depots."""

import re
from collections import Counter

from cvrp.formats.tables import cells
from cvrp.formats.tables.meanings import has_word, header_words, names_a_limit
from cvrp.formats.tables.roles import FLEET, INFORMATION, ORDERS
from cvrp.formats.tables.table import Column, Table
from cvrp.formats.tables.unused.concern import Concern, hinted_roles, is_information, is_remark
from cvrp.formats.tables.words import all_words

_STATE = "status, stato, statut, stan, zustand, active, статус, 状态"
_OUT_OF_USE_WITHIN = re.compile(rf"\b({cells.OUT_OF_USE.pattern})\b", re.IGNORECASE)
# A text with a digit or an @, several capitalised words, or a sentence.
_PERSON_OR_CODE = re.compile(r".*[\d@].*|([A-ZÀ-ÞŁ]\S* )+[A-ZÀ-ÞŁ]\S*|(\S+ ){3,}\S+")
_MOST_STATES = 5


def out_of_use(table: Table, column: Column) -> Concern | None:
    """Cells that mark rows which are not to be planned, such as ``cancelled``."""
    entries = column.entries
    is_side_note = table.kind != ORDERS and is_remark(table, column)
    marks = [
        *filter(_OUT_OF_USE_WITHIN.search if is_side_note else cells.OUT_OF_USE.fullmatch, entries)
    ]
    if any(map(cells.OUT_OF_USE.fullmatch, all_words(column.title))):
        if cells.flags(entries):
            marks += [text for text in entries if text.casefold() in cells.YES]
        elif "" in column.texts and not hinted_roles(table, column):  # As in "cancelled at".
            return Concern("is filled in some rows", omitted=("*",))
    marks += [text for text in entries if column in table.every("type") and names_a_limit(text)]
    if not marks:
        return None
    text = f"says '{marks[0]}'" + ", which a column must state, and no row" * names_a_limit(
        marks[0]
    )
    return Concern(text, omitted=() if set(column.texts) == set(marks) else tuple(marks))


def _unusual(column: Column) -> tuple[str, ...]:
    """The states other than those that are known to mean "in use", or else than the usual one."""
    usual = [text for text in column.entries if text.casefold() in cells.IN_USE - cells.YES]
    usual = usual or [t for t, n in Counter(column.texts).items() if 2 * n > len(column.texts)]
    if not usual or len(column.entries) > _MOST_STATES or cells.flags(column.entries):
        return ()
    return tuple(text for text in column.entries if text not in usual)


def of_orders(column: Column) -> Concern | None:
    """Different states, of which one does not say that an order is to be served."""
    if has_word(column.title, _STATE) and len(column.entries) > 1:
        for text in (own for own in column.entries if own.casefold() not in cells.IN_USE):
            told = f"holds the state '{text[:40]}'; omit:HEADER=CELL leaves such rows out"
            return Concern(told, omitted=_unusual(column))
    return None


def of_vehicles_or_depots(table: Table, column: Column) -> Concern | None:
    """Numbers, yes and no, and a state that differs between rows."""
    entries, is_label = column.entries, column not in table.unused
    is_distinct = len(set(column.texts) - {""}) == len(table.rows)
    is_first = column.number == 0 and is_distinct
    if cells.numbers(entries):
        is_numbering = is_first and (is_label or entries[:2] in (["0", "1"], ["1", "2"]))
        return None if is_numbering else _numbers(table, column)
    is_name = is_label or is_first or has_word(column.title, INFORMATION)
    is_name |= all(_PERSON_OR_CODE.fullmatch(t) or t.casefold() in cells.IN_USE for t in entries)
    # Depots lie in different towns.
    is_name |= is_distinct and table.kind != FLEET and not any(map(str.islower, entries))
    if (cells.flags(entries) and not is_label) or (len(set(column.texts)) > 1 and not is_name):
        unusual, omit = _unusual(column), table.part("omit", "HEADER")
        text = f"may hold a limit or a state, such as '{(unusual or entries)[-1][:40]}'"
        return Concern(f"{text}; {omit}=CELL leaves rows out", omitted=unusual)
    return None


def _numbers(table: Table, column: Column) -> Concern | None:
    may_count = header_words(column.title) in [("number",), ("no",), ("nr",)]
    if is_information(column) and not may_count:
        return None
    text = f"holds numbers, such as {column.entries[0]}"
    # Rows with plates or numbers in their names are single vehicles, and have no count.
    are_kinds = not any(re.search(r"\d", name) for name in table.one("name").entries)
    if (are_kinds or may_count) and all(len(own) < 2 for own in column.entries):
        return Concern(text, "count")
    return Concern(
        text, "capacity" if table.kind == FLEET and not table.one("capacity") else "other"
    )
