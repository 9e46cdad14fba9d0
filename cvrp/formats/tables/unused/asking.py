"""The reasons to ask about a column in their order, and the answer that each offers."""

import re
from collections import Counter
from collections.abc import Mapping

from cvrp.formats.questions import Question
from cvrp.formats.tables import cells, quantities, roles
from cvrp.formats.tables.keys import Keys
from cvrp.formats.tables.meanings import has_word, header_words, ordinal, understood
from cvrp.formats.tables.roles import FLEET, OF_EACH_END, ORDERS, PICKUP, PICKUPS
from cvrp.formats.tables.table import Column, Table
from cvrp.formats.tables.unused import pairs, places, states, times
from cvrp.formats.tables.unused.concern import (
    TIME_ROLES,
    Concern,
    hinted_roles,
    is_information,
    is_remark,
)
from cvrp.formats.tables.words import folded
from cvrp.notation.durations import UNITS

_REPEATED_ROLES = ("other", "capacity", "pickup", "type")


def unused_questions(table: Table, names: Mapping[str, str], keys: Keys) -> list[Question]:
    """``names`` has the role that the name of a depot, a vehicle or a skill would give a column.

    A name or a type restricts nothing by itself, so columns with those roles are examined too.
    """
    if table.answer("rest"):
        return []
    labels = [*table.every("name"), *table.every("type")]
    columns = table.unused + [own for own in labels if own.entries and not own.is_chosen]
    together = places.further_places(table, keys.depot)
    together |= times.in_neighbours(table, [own for own in table.unused if own not in together])
    together |= pairs.ties(table, columns) if table.kind == ORDERS else {}
    questions, taken = [], set(table.roles)
    for column in sorted(columns, key=lambda own: own.number or 0):
        if not (concern := together.get(column) or _concern(table, column, names)):
            continue
        if table.is_off(concern.role) or (concern.role == "priority" and not keys.unserved):
            continue
        if concern.role in OF_EACH_END and table.has_pairs and has_word(column.title, PICKUPS):
            concern = concern._replace(role=PICKUP + concern.role)
        is_further = table.kind == ORDERS and ordinal(column.title) > 1
        if concern.role in TIME_ROLES and taken & {concern.role, "window"} and not is_further:
            hint = "window 2" if table.kind == ORDERS else "break window"
            concern = Concern(f"{concern.text}; if they are a further window, head it '{hint}'")
        elif concern.role in taken and concern.role not in (*_REPEATED_ROLES, *TIME_ROLES):
            concern = concern._replace(role="other")
        taken.add(concern.role)
        answer, aside = _answer(table, column, concern), table.part("other", column)
        questions.append(table.question(f"{column} {concern.text}", answer, aside))
    return questions


def _answer(table: Table, column: Column, concern: Concern) -> str:
    if concern.omitted:
        return ",".join(f"{table.part('omit', column)}={text}" for text in concern.omitted)
    role, is_unix = concern.role, all(map(cells.UNIX.fullmatch, column.entries))
    is_time = role.removeprefix(PICKUP) in (
        *TIME_ROLES,
        "release",
        *quantities.SHORT_TIMES,
        *quantities.LONG_TIMES,
    )
    has_unit = is_unix or not UNITS.keys().isdisjoint(header_words(column.stated)[1:])
    if is_time and cells.numbers(column.entries) and not has_unit:
        return table.part(role, column, quantities.likeliest_unit(table, role, column))
    return table.part(role, column)


def _concern(table: Table, column: Column, names: Mapping[str, str]) -> Concern | None:
    """The first reason to ask about one column by itself."""
    if concern := states.out_of_use(table, column):
        return concern
    if is_remark(table, column) or times.is_record(table, column):
        return _span_among_remarks(column)
    if column is table.one("name") and len(set(column.texts)) == len(table.rows):
        # A van may be called Night or Tuesday.
        return None if table.kind == ORDERS else states.of_vehicles_or_depots(table, column)
    timed = () if table.is_off("window") else (times.spans, times.durations, times.times_of_day)
    for test in (*timed, times.days):
        if concern := test(table, column):
            return concern
    if concern := _names(table, column, names) or _by_header(table, column):
        return concern
    if table.kind == ORDERS:
        return states.of_orders(column)
    return states.of_vehicles_or_depots(table, column)


def _span_among_remarks(column: Column) -> Concern | None:
    spans = (t for t in column.entries if t[0].isdigit() and ":" in t and cells.is_span(t))
    return next((Concern(f"holds times, such as '{text}'") for text in spans), None)


def _names(table: Table, column: Column, names: Mapping[str, str]) -> Concern | None:
    """The names of depots, vehicles or skills, and the words for a pickup."""
    own = [text for text in column.entries if not cells.is_number(text)]
    may_name_depots = table.kind == FLEET and column in table.unused and not table.one("depot")
    for role, count in Counter(names.get(folded(text), "") for text in own).items():
        is_possible = table.kind == ORDERS or (role == "depot" and may_name_depots)
        if role and is_possible and 2 * count > len(own):
            name = next(text for text in own if names.get(folded(text)) == role)
            text = f"names {'skills' if role == 'needs' else f'{role}s'}, such as '{name}'"
            return Concern(text, role if count == len(own) else "other")
    if table.kind == ORDERS and column not in table.every("type"):
        for text in filter(cells.PICKUP.fullmatch, own):
            return Concern(f"says '{text}', so some loads may go back to the depot", "type")
    return None


def _by_header(table: Table, column: Column) -> Concern | None:
    """A header that states a role which its cells do not fit, or suggests a role or a limit."""
    entries, meant = column.entries, understood(column.stated, table.kind)
    meant = tuple(own for own in meant if table.has_pairs or not own.role.name.startswith(PICKUP))
    for role in (own.role for own in meant[:1] if not own.rank and not own.role.several):
        is_words = role.name in ("service", "setup", "release", "prize") and not re.search(
            r"\d", "".join(entries)
        )
        is_other = is_words or cells.money(entries) or table.is_off(role.name)
        if not (is_other or any(own.role.fits(entries) for own in meant)):
            return Concern(
                f"is headed like '{role.name}', but '{entries[0][:40]}' does not fit that"
            )
    if table.kind == ORDERS and is_information(column):
        return None
    for name in hinted_roles(table, column):
        return Concern(f"could have the role '{name}'", name)
    says_no = {*map(str.casefold, entries)} <= cells.NO
    if table.kind == ORDERS and has_word(column.title, roles.LIMITS) and not says_no:
        return Concern("looks like a limit that cvrp has no role for; a rule can state it")
    return None
