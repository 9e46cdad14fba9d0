"""Columns without a role that hold times of day, durations or days."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np

from cvrp.formats.tables import cells, roles
from cvrp.formats.tables.meanings import has_word, header_words
from cvrp.formats.tables.roles import DEPOTS, FLEET, ORDERS
from cvrp.formats.tables.table import Column, Table
from cvrp.formats.tables.unused.concern import (
    TIME_ROLES,
    Concern,
    example,
    hinted_roles,
    is_information,
    is_remark,
)
from cvrp.notation.clock import Moment, overnight, parse_moment
from cvrp.notation.durations import UNITS

_DURATION_ROLES = {ORDERS: "service", FLEET: "shift", DEPOTS: "loading"}
# Numbers that are usual for times of day: their range, and the remainders that a step leaves.
_TIMES_AS_NUMBERS = (
    (5, 24, 1, [0, 0.15, 0.25, 0.3, 0.45, 0.5, 0.75]),
    (240, 2400, 5, [0]),
    (14_400, 86_400, 300, [0]),
)


def _is_past(column: Column) -> bool:
    """Whether a header such as ``order date`` suggests when something has happened."""
    return has_word(column.title, "order date, order time, last, invoice, payment, due date")


def is_record(table: Table, column: Column) -> bool:
    """Whether a column surely says when something has happened, and not when it is to happen."""
    is_second_date = bool(table.one("date")) and cells.dates(column.entries)
    return _is_past(column) and (is_second_date or cells.stamps(column.entries))


def spans(table: Table, column: Column) -> Concern | None:
    entries = [part for text in column.entries for part in cells.spans_in(text)]
    is_readable = all(cells.is_span(text) or cells.span_in_words(text) for text in entries)
    is_house_number = is_information(column) and not cells.other_times(entries)
    if (is_readable or cells.clock_spans(entries)) and not is_house_number:
        hinted = [
            role for role in hinted_roles(table, column) if role in ("closed", "break_window")
        ]
        role = [*hinted, "window"][0] if is_readable else "other"
        return Concern(f"holds spans of time, {example(column)}", role)
    return None


def _end_of_window(table: Table, column: Column) -> str:
    """The end of a window, or the release, at which a header hints; or nothing."""
    ends = (role for role in hinted_roles(table, column) if role in (*TIME_ROLES, "release"))
    return next((role for role in ends if role != "window"), "")


def durations(table: Table, column: Column) -> Concern | None:
    entries, words = column.entries, header_words(column.stated)[1:]
    has_unit = cells.numbers(entries) and any(word in UNITS and word != "m" for word in words)
    is_stored = cells.times(entries) and all(re.match(r"0?[0-2]:\d\d:", text) for text in entries)
    if _end_of_window(table, column) or not (has_unit or is_stored or cells.durations(entries)):
        return None
    text = f"holds durations, {example(column)}"
    has_two_digits = all(re.match(r"[1-9]\d\b(?!:)", text) for text in entries)
    for role in (own for own in hinted_roles(table, column) if own in ("setup", "max_driving")):
        return Concern(text, role)
    if table.kind == FLEET and has_two_digits and "h" not in words:
        return Concern(f"{text}; if they are breaks, head it 'break (min)'")
    return Concern(text, _DURATION_ROLES[table.kind])


def times_of_day(table: Table, column: Column) -> Concern | None:
    entries = column.entries
    if _are_unix(entries) or (cells.times(entries) and all(map(parse_moment, entries))):
        role = _end_of_window(table, column) or ("other" if cells.stamps(entries) else "closes")
        return Concern(f"holds times of day, {example(column)}", role)
    if cells.other_times(entries) or any(":" in text and cells.is_span(text) for text in entries):
        return Concern(f"holds times, {example(column)}; to use them, write them like 08:00-12:00")
    return None


def _are_unix(entries: list[str]) -> bool:
    """Whole minutes tell Unix seconds from telephone numbers."""
    return all(cells.UNIX.fullmatch(text) and int(text) % 60 == 0 for text in entries)


def days(table: Table, column: Column) -> Concern | None:
    """Several dates or weekdays. Among vehicles and depots, one is enough."""
    entries, text = column.entries, f"holds days, {example(column)}"
    is_code = all(len(own) < 3 for own in entries) and has_word(column.title, "state, country")
    if is_code or (len(entries) < 2 and table.kind == ORDERS):
        return None
    if cells.weekdays(entries):
        return Concern(text, "other" if has_word(column.title, "closed") else "date")
    if cells.dates(entries):
        return Concern(text, "date" if table.kind == ORDERS and not _is_past(column) else "other")
    if cells.other_dates(entries) and not is_information(column):
        return Concern(f"{text}; to use them, write them like 2031-05-06")
    return None


def in_neighbours(table: Table, columns: list[Column]) -> dict[Column, Concern]:
    """What shows only in neighbouring columns: the two ends of windows, or one for each weekday."""
    found: dict[Column, Concern] = {}
    for first, second in pairwise(columns):
        if first not in found and _are_ends_of_windows(table, first, second):
            opens, closes = (second, first) if _is_reversed(first, second) else (first, second)
            end = "finish" if "finish" in hinted_roles(table, closes) else "closes"
            for column, role in ((opens, "opens"), (closes, end)):
                found[column] = Concern(f"holds times of day, {example(column)}", role)
    filled = [column for column in columns if cells.quantities(column.entries)]
    if any(cells.weekdays([first.title, second.title]) for first, second in pairwise(filled)):
        text = "is for one weekday; give the column of the day to plan a role, such as demand"
        found |= {column: Concern(text) for column in filled if cells.weekdays([column.title])}
    return found


def _is_reversed(first: Column, second: Column) -> bool:
    """Whether the first time is the later one, and the two do not pass midnight."""
    one, other = (parse_moment(own.entries[0]) or Moment() for own in (first, second))
    opens, closes = one.minutes or 0, other.minutes or 0
    return one.date == other.date and overnight(opens, closes) < opens


def _are_ends_of_windows(table: Table, first: Column, second: Column) -> bool:
    """Whether two columns hold times of day, or numbers that are usual for a window's ends."""
    entries, others = [*first.entries, *second.entries], f"{roles.INFORMATION}, {roles.LOADS}"
    if any(is_remark(table, own) or has_word(own.title, others) for own in (first, second)):
        return False
    if cells.times(first.entries) and cells.times(second.entries):
        return all(map(parse_moment, entries)) and not any(map(_is_past, (first, second)))
    if _are_unix(entries) or not all(re.fullmatch(r"\d+(\.\d\d?)?", text) for text in entries):
        return _are_unix(entries)
    known = set(entries)
    rows = (own for own in zip(first.texts, second.texts, strict=True) if known.issuperset(own))
    ends = np.array([*islice(rows, 200)], float).reshape(-1, 2)
    ends = ends[ends.any(axis=1)]
    if not (ends[:, 0].any() and (ends[:, 0] < ends[:, 1]).all()):
        return False
    return any(
        ((ends == 0) | ((least <= ends) & (ends <= most))).all()
        and np.isin((ends % step).round(2), remainders).all()
        for least, most, step, remainders in _TIMES_AS_NUMBERS
    )


def notes_with_times(table: Table) -> Iterator[str]:
    """A warning for each column of free text that mentions a time of day."""
    for column in [] if table.answer("rest") or table.is_off("window") else table.unused:
        if timed := [t for t in column.entries if cells.CLOCK.search(t) and not parse_moment(t)]:
            yield f"{column} is only passed on to the drivers, but says '{timed[0][:40]}'"
