"""The drivers' breaks, from a fleet's columns and from the keys."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.tables import quantities
from cvrp.formats.tables.day.calendar import Span, Spans
from cvrp.formats.tables.keys import Keys, break_windows
from cvrp.formats.tables.meanings import has_word
from cvrp.formats.tables.roles import BREAK_ROLES
from cvrp.formats.tables.sheets import Row
from cvrp.formats.tables.table import Column, Table

# With one of these words, a break's header bounds its start, and does not state the break itself.
_BOUNDS = "window, tw, earliest, latest, by, between"


class Rest(NamedTuple):
    """A break as it is written: how long it lasts, and when it may start."""

    minutes: float
    windows: Spans


def split_shift(spans: Spans, row: Row) -> tuple[Span, list[Rest]]:
    """A vehicle's hours. Those like ``8-12; 13-17`` are one shift with a break in each gap."""
    rests = []
    for (_, end, day), (start, _, other_day) in pairwise(spans):
        if end is None or start is None or start < end or day != other_day:
            raise row.error("the parts of a shift must follow each other, as in 8-12; 13-17")
        rests.append(Rest(start - end, (Span(end, end, day),)))
    return spans[0]._replace(closes=spans[-1].closes), rests


def key_break(minutes: float | None, window: str | None) -> list[Rest]:
    """The break of ``break_time=`` and ``break_window=``, if they state one."""
    if (minutes is None) != (window is None) and minutes != 0:
        raise InputError("a break needs both keys, as in break_time=45 break_window=11:30-13:00")
    return [Rest(minutes, _key_spans(window))] if minutes else []


def _key_spans(window: str | None) -> Spans:
    return tuple(Span(*own) for own in break_windows(window)) if window else ()


def read_breaks(
    fleet: Table | None, spans: Sequence[list[Spans]], keys: Keys, rows: int
) -> list[list[Rest]]:
    """The breaks of each row. ``spans`` has the times of each of the fleet's numbered breaks.

    The keys fill what a row's first break leaves out.
    """
    if not fleet or not spans:
        return [key_break(keys.break_time, keys.break_window)] * rows
    found = [list[Rest]() for _ in fleet.rows]
    for columns, times in zip(fleet.numbered(*BREAK_ROLES, "break_time"), spans, strict=True):
        given = quantities.minutes(fleet, "break_time", columns[3])
        for k, own in enumerate(times):
            minutes = keys.break_time if np.isnan(given[k]) else float(given[k])
            if own and minutes != 0:
                found[k] += _stated(fleet.rows[k], columns, minutes, own)
            elif minutes and keys.break_window:
                found[k].append(Rest(minutes, _key_spans(keys.break_window)))
            elif minutes:
                raise fleet.rows[k].error(
                    "this break has no window; say when it may start, in a column 'break window' "
                    "or as break_window=11:30-13:00"
                )
        keys = Keys()
    return found


def _stated(row: Row, columns: list[Column], minutes: float | None, spans: Spans) -> list[Rest]:
    """Without a duration, a span such as ``lunch 12:00-12:30`` is the break itself."""
    are_bounds = any(has_word(own.title, _BOUNDS) for own in columns[:3])
    if minutes is None:
        if are_bounds or any(own.opens is None or own.closes is None for own in spans):
            raise row.error(
                "this break has no duration; give it in a column 'break (min)' or as break_time=45"
            )
        return [Rest(np.ptp(own.on(own.day)), (own._replace(closes=own.opens),)) for own in spans]
    if columns[0] and not (are_bounds or columns[1] or columns[2]):  # As in "break at".
        spans = tuple(own._replace(closes=own.opens) for own in spans)
    elif has_word(columns[1].title, "end, finish") and not has_word(columns[1].title, "window, tw"):
        spans = tuple(own._replace(closes=own.closes and own.closes - minutes) for own in spans)
        if any(own.on(own.day)[1] < (own.opens or 0) for own in spans):
            raise row.error(f"a break of {minutes:g} minutes cannot be over by {columns[1]}")
    return [Rest(minutes, spans)]
