"""Questions about the columns without a role that could restrict a plan.

The cells decide, so that this also holds for a header that is not known. A header can only add a
reason to ask, or say that numbers and short texts are information.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from cvrp.files.questions import Question
from cvrp.files.tables import cells, pairs, quantities, roles
from cvrp.files.tables.keys import Keys
from cvrp.files.tables.meanings import (
    has_word,
    header_words,
    missing_feature,
    suggested,
    understood,
    unknown_words,
)
from cvrp.files.tables.roles import DEPOTS, FLEET, ORDERS
from cvrp.files.tables.table import Column, Table
from cvrp.files.tables.words import all_words, folded
from cvrp.model.clock import Moment, parse_moment
from cvrp.model.durations import UNITS

_TIME_ROLES = (*roles.WINDOW_ROLES, "finish")
_DURATION_ROLE = {ORDERS: "service", FLEET: "shift", DEPOTS: "loading"}
_REPEATED_ROLES = ("other", "omit", "capacity", "pickup", "type")
_STATE = "status, stato, statut, stan, zustand, active, статус, 状态"
_TELEPHONE = re.compile(r"(\+|0\d|\(\d|\d{3,}[ -]\d)[\d ()/-]{5,}|\d{9,}")
_PERSON_OR_CODE = re.compile(r".*[\d@].*|([A-ZÀ-ÞŁ]\S* )+[A-ZÀ-ÞŁ]\S*|(\S+ ){3,}\S+")
# Numbers that are usual for times of day: their range, and the remainders that a step leaves.
_TIMES_AS_NUMBERS = (
    (5, 24, 1, [0, 0.15, 0.25, 0.3, 0.45, 0.5, 0.75]),
    (240, 2400, 5, [0]),
    (14_400, 86_400, 300, [0]),
)


class Concern(NamedTuple):
    """What a column holds, and the role that is likeliest for it."""

    text: str
    role: str = "other"


def unused_questions(table: Table, names: Mapping[str, str], keys: Keys) -> list[Question]:
    """``names`` has the role that the name of a depot, a vehicle or a skill would give a column.

    A name or a type restricts nothing by itself, so columns with those roles are examined too.
    """
    if table.answer("rest"):
        return []
    labels = [*table.every("name"), *table.every("type")]
    columns = table.unused + [own for own in labels if own.entries and not own.is_chosen]
    together, questions, taken = _in_several_columns(table, keys), [], set(table.roles)
    for column in sorted(columns, key=lambda own: own.number or 0):
        concern = _missing(table, column, bool(keys.unserved)) or together.get(column)
        if not (concern := concern or _concern(table, column, names)) or table.is_off(concern.role):
            continue
        text, role = concern
        if role in _TIME_ROLES and taken & {role, "window"}:
            text, role = f"{text}; cvrp cannot plan {_second_window(table)}", "other"
        role = "other" if role in taken and role not in _REPEATED_ROLES else role
        taken.add(role)
        aside = table.part("other", column)
        questions.append(table.question(f"{column} {text}", _answer(table, column, role), aside))
    return questions


def _second_window(table: Table) -> str:
    return roles.SEVERAL_WINDOWS if table.kind == ORDERS else "breaks"


def _answer(table: Table, column: Column, role: str) -> str:
    if role == "omit":
        texts = _to_omit(table, column) or _rare_states(column)
        return ",".join(f"{table.part(role, column)}={text}" for text in texts)
    is_bare = cells.numbers(column.entries) and not all(map(cells.UNIX.fullmatch, column.entries))
    needs_unit = role in (*_TIME_ROLES, *_DURATION_ROLE.values()) and is_bare
    needs_unit &= UNITS.keys().isdisjoint(header_words(column.stated)[1:])
    return table.part(role, column, quantities.likeliest_unit(table, role, column) * needs_unit)


def _to_omit(table: Table, column: Column) -> list[str]:
    """The entries that mark rows which are not to be planned, such as ``cancelled``."""
    if table.kind != ORDERS and _is_remark(table, column):
        return [
            *filter(re.compile(rf"(?i)\b({cells.OUT_OF_USE.pattern})\b").search, column.entries)
        ]
    own = [text for text in column.entries if cells.OUT_OF_USE.fullmatch(text)]
    is_mark = cells.flags(column.entries) or ("" in column.texts and not _hinted(table, column))
    if is_mark and any(map(cells.OUT_OF_USE.fullmatch, all_words(column.title))):
        own += [text for text in column.entries if text.casefold() not in cells.NO]
    return own + [t for t in column.entries if column in table.every("type") and missing_feature(t)]


def _rare_states(column: Column) -> list[str]:
    """The states other than one that is known to mean "in use", or else than the usual one."""
    usual = [text for text in column.entries if text.casefold() in cells.IN_USE - cells.YES]
    usual = usual or [t for t, n in Counter(column.texts).items() if 2 * n > len(column.texts)]
    is_state = usual and len(column.entries) < 6 and not cells.flags(column.entries)
    return [text for text in column.entries if text not in usual] if is_state else []


def is_information(column: Column) -> bool:
    """Whether a header or the cells show that numbers are ids, telephones or amounts of money."""
    if all(_TELEPHONE.fullmatch(text) for text in column.entries):
        return True
    may_count = has_word(column.title, "no, nr, number, amount") and unknown_words(column.title)
    is_short = any(len(text) < 4 for text in column.entries) and cells.numbers(column.entries)
    return has_word(column.title, roles.INFORMATION) and not (may_count and is_short)


def _is_past(column: Column) -> bool:
    """Whether a header such as ``order date`` suggests when something has happened."""
    return has_word(column.title, "order date, order time, last, invoice, payment")


def _is_remark(table: Table, column: Column) -> bool:
    """Whether a header such as ``created at`` or ``notes`` is understood as information."""
    return any(own.role.name == "other" for own in understood(column.stated, table.kind))


def _missing(table: Table, column: Column, may_leave_out: bool) -> Concern | None:
    """A header that names a feature that cvrp lacks, above cells that suit it."""
    for role in (own for own in suggested(column.title, table.kind) if own.missing):
        if role.missing == roles.PRIORITIES and not (may_leave_out and len(column.entries) > 1):
            continue
        is_id = table.kind == ORDERS and role.missing != roles.PAIRS and is_information(column)
        if role.fits(column.entries) and not is_id:
            return Concern(f"states {role.missing}, which cvrp cannot plan")
    return None


def _concern(table: Table, column: Column, names: Mapping[str, str]) -> Concern | None:
    entries, meant = column.entries, understood(column.stated, table.kind)
    for text in _to_omit(table, column)[:1]:
        told = f", and cvrp cannot plan {missing_feature(text)}" * bool(missing_feature(text))
        is_everywhere = set(column.texts) == set(_to_omit(table, column))
        return Concern(f"says '{text}'{told}", "other" if is_everywhere else "omit")
    if _is_past(column) and (cells.stamps(entries) or (table.one("date") and cells.dates(entries))):
        return None
    if _is_remark(table, column):
        spans = [
            text for text in entries if text[0].isdigit() and ":" in text and cells.is_span(text)
        ]
        return Concern(f"holds times, such as '{spans[0]}'") if spans else None
    if column is table.one("name"):  # A van may be called Night or Tuesday.
        return None if table.kind == ORDERS else _limits(table, column)
    hinted = _hinted(table, column)
    if concern := (None if table.is_off("window") else _times(table, column, hinted)):
        return concern
    if concern := _days(table, column) or _names(table, column, names):
        return concern
    for role in (own.role for own in meant[:1] if not own.rank and not own.role.several):
        is_words = role.name in ("service", "prize") and not re.search(r"\d", "".join(entries))
        is_other = is_words or cells.money(entries) or table.is_off(role.name)
        if not (is_other or any(own.role.fits(entries) for own in meant)):
            return Concern(
                f"is headed like '{role.name}', but '{entries[0][:40]}' does not fit that"
            )
    if hinted and (table.kind != ORDERS or not is_information(column)):
        return Concern(f"could have the role '{hinted[0]}'", hinted[0])
    is_idle = {*map(str.casefold, entries)} <= cells.NO or is_information(column)
    if has_word(column.title, roles.LIMITS) and table.kind == ORDERS and not is_idle:
        return Concern("looks like a limit that cvrp has no role for; a rule can state it")
    return _states(column) if table.kind == ORDERS else _limits(table, column)


def _hinted(table: Table, column: Column) -> list[str]:
    """The roles that a header states or suggests, and that its cells fit. Times come first."""
    found = [own.role for own in understood(column.stated, table.kind)]
    names = [
        own.name for own in found + suggested(column.title, table.kind) if own.fits(column.entries)
    ]
    names = [name for name in names if name not in ("name", "type", "other")]
    return sorted(names, key=lambda name: name not in _TIME_ROLES)


def _times(table: Table, column: Column, hinted: list[str]) -> Concern | None:
    """Times of day, spans of them, and durations."""
    entries, example = column.entries, f"such as '{column.entries[0][:40]}'"
    for text in filter(cells.has_several_spans, entries):
        return Concern(f"holds '{text[:40]}', and cvrp cannot plan {_second_window(table)}")
    is_readable = all(cells.is_span(text) or cells.span_in_words(text) for text in entries)
    if (is_readable or cells.clock_spans(entries)) and (
        cells.other_times(entries) or not is_information(column)
    ):
        return Concern(f"holds spans of time, {example}", "window" if is_readable else "other")
    end = next((role for role in hinted if role in _TIME_ROLES and role != "window"), "")
    has_unit = (UNITS.keys() - {"m"}) & {*header_words(column.stated)[1:]} and cells.numbers(
        entries
    )
    is_short = cells.times(entries) and all(re.match(r"0?[0-2]:\d\d:", text) for text in entries)
    if not end and (is_short or has_unit or cells.durations(entries)):
        is_break = table.kind == FLEET and all(
            re.match(r"[1-9]\d\b(?!:)", text) for text in entries
        )
        if is_break and "h" not in header_words(column.stated):
            return Concern(
                f"holds durations, {example}; if they are breaks, cvrp cannot plan those"
            )
        return Concern(f"holds durations, {example}", _DURATION_ROLE[table.kind])
    is_unix = all(cells.UNIX.fullmatch(text) and int(text) % 60 == 0 for text in entries)
    if is_unix or (cells.times(entries) and all(map(parse_moment, entries))):
        return Concern(
            f"holds times of day, {example}",
            end or ("other" if cells.stamps(entries) else "closes"),
        )
    if cells.other_times(entries) or any(":" in text and cells.is_span(text) for text in entries):
        return Concern(f"holds times, {example}; to use them, write them like 08:00-12:00")
    return None


def _days(table: Table, column: Column) -> Concern | None:
    """Several dates or weekdays. Among vehicles and depots, one is enough."""
    entries, example = column.entries, f"such as '{column.entries[0][:40]}'"
    is_code = all(len(text) < 3 for text in entries) and has_word(column.title, "state, country")
    if is_code or (len(entries) < 2 and table.kind == ORDERS):
        return None
    if cells.dates(entries) or cells.weekdays(entries):
        is_past = _is_past(column) or table.kind != ORDERS
        return Concern(
            f"holds days, {example}", "other" if is_past and not cells.weekdays(entries) else "date"
        )
    if cells.other_dates(entries) and not is_information(column):
        return Concern(f"holds days, {example}; to use them, write them like 2031-05-06")
    return None


def _names(table: Table, column: Column, names: Mapping[str, str]) -> Concern | None:
    """The names of depots, vehicles or skills, and the words for a pickup."""
    own = [text for text in column.entries if not cells.is_number(text)]
    is_label = table.kind != ORDERS and column not in table.unused
    for role, count in Counter(names.get(folded(text), "") for text in own).most_common():
        is_allowed = table.kind == ORDERS or (table.kind, role) == (FLEET, "depot")
        is_allowed &= table.kind == ORDERS or not table.one("depot")
        if role and is_allowed and 2 * count > len(own) and not is_label:
            example = next(text for text in own if names.get(folded(text)) == role)
            text = f"names {'skills' if role == 'needs' else f'{role}s'}, such as '{example}'"
            return Concern(text, role if count == len(own) else "other")
    if table.kind != ORDERS or column in table.every("type"):
        return None
    for text in filter(cells.PICKUP.fullmatch, own):
        return Concern(f"says '{text}', so some loads may go back to the depot", "type")
    if len(own) > 1 and has_word(column.title, "pickup, pick up"):
        return Concern(f"differs between the orders, and cvrp cannot plan {roles.PAIRS}")
    return None


def _states(column: Column) -> Concern | None:
    """Among orders, different states of which one does not say that an order is to be served."""
    if has_word(column.title, _STATE) and len(column.entries) > 1:
        for text in (own for own in column.entries if own.casefold() not in cells.IN_USE):
            told = f"holds the state '{text[:40]}'; omit:HEADER=CELL leaves such rows out"
            return Concern(told, "omit" if _rare_states(column) else "other")
    return None


def _limits(table: Table, column: Column) -> Concern | None:
    """Among vehicles and depots: numbers, yes and no, and a state that differs between rows."""
    entries, is_fleet = column.entries, table.kind == FLEET
    is_distinct, is_label = (
        len(set(column.texts) - {""}) == len(table.rows),
        column not in table.unused,
    )
    is_first = column.number == 0 and is_distinct
    if cells.numbers(entries):
        is_numbering = is_label or (len(entries) > 1 and entries[:2] in (["0", "1"], ["1", "2"]))
        may_count = header_words(column.title) in [("number",), ("no",), ("nr",)]
        if (is_first and is_numbering) or (is_information(column) and not may_count):
            return None
        # Rows with plates or numbers in their names are single vehicles, and have no count.
        are_kinds = not any(re.search(r"\d", text) for text in table.one("name").entries)
        is_small = all(len(text) < 2 for text in entries) and (are_kinds or may_count)
        role = (
            "count"
            if is_small
            else "capacity"
            if is_fleet and not table.one("capacity")
            else "other"
        )
        return Concern(f"holds numbers, such as {entries[0]}", role)
    is_name = is_label or is_first or has_word(column.title, roles.INFORMATION)
    is_name |= all(_PERSON_OR_CODE.fullmatch(t) or t.casefold() in cells.IN_USE for t in entries)
    is_name |= is_distinct and not (is_fleet or any(map(str.islower, entries)))
    if (cells.flags(entries) and not is_label) or (len(set(column.texts)) > 1 and not is_name):
        rare, omit = _rare_states(column), table.part("omit", "HEADER")
        text = f"may hold a limit or a state, such as '{(rare or entries)[-1][:40]}'"
        return Concern(f"{text}; {omit}=CELL leaves rows out", "omit" if rare else "other")
    return None


def _in_several_columns(table: Table, keys: Keys) -> dict[Column, Concern]:
    """What shows only in two or more columns together."""
    place = cells.POSITION.fullmatch(keys.depot or "")
    places = pairs.second_places(table, quantities.coordinates_of(place) if place else ())
    found = {column: Concern(*own) for column, own in places.items()}
    unused = [own for own in table.unused if own not in found]
    for first, second in pairwise(unused):
        if first not in found and _are_ends_of_windows(table, first, second):
            ends = [parse_moment(own.entries[0]) or Moment() for own in (first, second)]
            if (
                ends[0].date == ends[1].date
                and 0 < (ends[1].minutes or 0) < (ends[0].minutes or 0) < 960
            ):
                first, second = second, first
            end = "finish" if "finish" in _hinted(table, second) else "closes"
            for column, role in ((first, "opens"), (second, end)):
                found[column] = Concern(f"holds times of day, such as '{column.entries[0]}'", role)
    days = [column for column in unused if cells.quantities(column.entries)]
    if any(cells.weekdays([first.title, second.title]) for first, second in pairwise(days)):
        text = "is for one weekday; give the column of the day to plan a role, such as demand"
        found |= {column: Concern(text) for column in days if cells.weekdays([column.title])}
    return found


def _are_ends_of_windows(table: Table, first: Column, second: Column) -> bool:
    """Whether two neighbours hold times of day, or numbers that are usual for a window's ends."""
    entries = [*first.entries, *second.entries]
    other = f"{roles.INFORMATION}, {roles.LOADS}"
    if any(_is_remark(table, own) or has_word(own.title, other) for own in (first, second)):
        return False
    if cells.times(first.entries) and cells.times(second.entries):
        return all(map(parse_moment, entries)) and not any(map(_is_past, (first, second)))
    if all(cells.UNIX.fullmatch(text) and int(text) % 60 == 0 for text in entries):
        return True
    if not all(re.fullmatch(r"\d+(\.\d\d?)?", text) for text in entries):
        return False
    rows = (own for own in zip(first.texts, second.texts, strict=True) if {*own} <= {*entries})
    ends = np.array([*islice(rows, 200)], float).reshape(-1, 2)
    ends = ends[ends.any(axis=1)]
    return any(
        ends[:, 0].any()
        and (ends[:, 0] < ends[:, 1]).all()
        and ((ends == 0) | ((least <= ends) & (ends <= most))).all()
        and np.isin((ends % step).round(2), remainders).all()
        for least, most, step, remainders in _TIMES_AS_NUMBERS
    )


def notes_with_times(table: Table) -> Iterator[str]:
    """A warning for each column of free text that mentions a time of day."""
    for column in [] if table.answer("rest") or table.is_off("window") else table.unused:
        if timed := [t for t in column.entries if cells.CLOCK.search(t) and not parse_moment(t)]:
            yield f"{column} is only passed on to the drivers, but says '{timed[0][:40]}'"
