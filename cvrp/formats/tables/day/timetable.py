"""The windows of the orders and the shifts of the vehicles, on the clock of the plan.

A time with a date is that moment. A window without a date holds on every day, so it is placed
where it meets the shifts. A vehicle works one shift, within its own hours or else its depot's.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.stated import blaming
from cvrp.formats.tables.day.calendar import ALWAYS, Calendar, Hours, Span, day_name
from cvrp.formats.tables.day.days import Days, one_shift
from cvrp.formats.tables.day.hours import read_hours
from cvrp.formats.tables.day.orders import Orders
from cvrp.formats.tables.keys import Keys
from cvrp.formats.tables.roles import WINDOW_ROLES
from cvrp.formats.tables.table import Table
from cvrp.notation.clock import DAY, format_clock_time, working_hours


class Shift(NamedTuple):
    """When the vehicles of one of ``Orders.bases`` work: on which day, and within which hours."""

    base: int
    day: int
    hours: Hours | None


class Timetable:
    """Chooses the orders and the shifts of the day, and places their times.

    Attributes
    ----------
    customers
        The rows of the orders that are planned.
    windows
        The window of each of those.
    shifts
        The shifts. Their hours are None where those of their depots say all.
    depots
        The hours of each depot.
    """

    def __init__(self, orders: Orders, tables: Sequence[Table], keys: Keys) -> None:
        self._table = table = orders.table
        hours = Span(*working_hours(keys.shift) or (None, None))
        spans, wanted = _read_spans(tables, keys.date, hours.has_times)
        depots = [spans[own.table][own.row] if own.table else Span() for own in orders.depots.sites]
        own_hours = spans[orders.fleet] if orders.fleet else [Span()] * len(depots)
        own_hours = [own if own.has_times else hours._replace(day=own.day) for own in own_hours]
        stated = [
            own
            if own.has_times
            else depots[base.start]._replace(day=own.day or depots[base.start].day)
            for own, base in zip(own_hours, orders.bases, strict=True)
        ]
        rows = {row: spans[table][row] for row in np.flatnonzero(orders.is_order).tolist()}
        self.days = days = Days([*rows.values()], stated, wanted)
        if len(days.planned) > 1 and keys.date is None:
            raise self._which_day(tables)
        kept = {own for own in set(rows.values()) if not own.day or days.among(days.of_order(own))}
        self.customers = [row for row, own in rows.items() if own in kept]
        self._spans = [rows[row] for row in self.customers]
        self.shifts = [*self._shifts(stated, [base.vehicles for base in orders.bases])]
        if not self.shifts:
            raise InputError(f"no vehicle works on {day_name(days.first)}")
        self._is_one_day = len({*days.planned, *(shift.day for shift in self.shifts)}) == 1
        ends = [(orders.bases[own.base].start, orders.bases[own.base].last) for own in self.shifts]
        self._place_depots(depots, ends, [own_hours[own.base].has_times for own in self.shifts])
        firsts = dict(zip(self._spans[::-1], self.customers[::-1], strict=True))
        known = {own: self._window(own, table.rows[row].line) for own, row in firsts.items()}
        self.windows = np.array([known[own] for own in self._spans], float).reshape(-1, 2)

    @property
    def has_clock(self) -> bool:
        """Whether any order, vehicle or depot has a time of day."""
        return bool(self._work or (self.windows != ALWAYS).any())

    def _which_day(self, tables: Sequence[Table]) -> InputError:
        columns = (own.one(role) for own in tables for role in ("date", "finish", *WINDOW_ROLES))
        return self._table.ask(
            f"by {next(filter(None, columns))}, there are several days: {self.days}; choose one, "
            "or plan all on one clock with date=all",
            f"date={day_name(self.days.first)}",
            "date:none" if self._table.one("date") else "date=all",
        )

    def _shifts(self, stated: list[Span], counts: list[int | None]) -> Iterator[Shift]:
        days = self.days
        for base, own in enumerate(stated):
            if not own.day and len(days.planned) > 1 and counts[base]:
                raise InputError(
                    "a vehicle works one shift, but the orders are for several days and the "
                    "fleet's hours have no dates; plan each day by itself, as with "
                    f"date={day_name(days.first)}"
                )
            for day in days.among(days.of_shift(own))[:1] if own.day else days.planned:
                hours = own._replace(day=own.day or day).on(days.first)
                yield Shift(base, day, hours if own.has_times else None)

    def _place_depots(
        self, depots: list[Span], ends: list[tuple[int, int]], has_own: list[bool]
    ) -> None:
        """Give each depot its hours; if they differ between shifts, give them to the shifts."""
        placed, within = [set[Hours]() for _ in depots], list[Hours]()
        for shift, (start, end), is_own in zip(self.shifts, ends, has_own, strict=True):
            opens, closes = hours = shift.hours or ALWAYS
            for depot, span in ((start, depots[start]), (end, depots[end])):
                if is_own and not span.day:
                    own = self._placed(span, [one_shift(hours)], "a depot")
                else:
                    own = span._replace(day=span.day or shift.day).on(self.days.first)
                placed[depot].add(own := _from_zero(own) if span.has_times else ALWAYS)
                opens = max(opens, own[0]) if depot == start else opens
                closes = min(closes, own[1]) if depot == end else closes
            within.append((opens, closes))
        self._work = {one_shift(own) for own in within if own != ALWAYS}
        self.depots = [min(own, default=ALWAYS) for own in placed]
        self.has_daily_depots = any(len(own) > 1 for own in placed)
        hours_of = [
            own.hours if is_own else None for own, is_own in zip(self.shifts, has_own, strict=True)
        ]
        if self.has_daily_depots:
            self.depots, hours_of = [ALWAYS] * len(depots), [*within]
        self.shifts = [
            shift._replace(hours=None if own in (None, ALWAYS) else _from_zero(own))
            for shift, own in zip(self.shifts, hours_of, strict=True)
            if own is None or own[0] <= own[1]
        ]

    def _window(self, order: Span, line: int) -> Hours:
        days = self.days
        if not order.day:
            return self._placed(order, self._work, f"the order of line {line}")
        if order.has_times:
            return _from_zero(order.on(days.first))
        midnight = DAY * (order.day - days.first)
        is_free = self._is_one_day or not self._work
        return ALWAYS if is_free else (midnight + days.begin, midnight + DAY + days.morning)

    def _placed(self, span: Span, work: Collection[Hours], called: str) -> Hours:
        """A window without a date, on the day on which it meets the ``work``."""
        (opens, closes), days = span.on(0), self.days
        if not span.has_times or not work or opens >= DAY or DAY < closes - opens < math.inf:
            return opens, closes
        last = max(end for _, end in work)
        if None in (span.opens, span.closes) and last <= DAY + days.morning:
            # A single time is the one that lies within the night's work.
            is_tomorrow = span.opens is not None and opens < min(days.begin, days.morning)
            return opens + DAY * is_tomorrow, closes + DAY * (closes <= days.begin)
        met: list[Hours] = []
        for midnight in range(-DAY, int(last), DAY):
            own = midnight + opens, midnight + (DAY if span.closes is None else closes)
            if _meets(own, work):
                is_joined = met and (met[-1][1] >= own[0] or not _meets((met[-1][1], own[0]), work))
                met.append((met.pop()[0], own[1]) if is_joined else own)
        if len(met) > 1 and not self._table.answer("opening"):
            raise self._table.ask(
                f"{called} is open from {format_clock_time(opens)} both before and after midnight "
                "within the working hours, but cvrp plans one window; opening:first takes the "
                "earlier one, and opening:last the later",
                "opening:last"
                if _overlap(met[-1], work) > _overlap(met[0], work)
                else "opening:first",
            )
        return (
            _from_zero(met[-(self._table.answer("opening") == "last")]) if met else (opens, closes)
        )

    def days_of_customers(self) -> Iterator[range]:
        """For each customer, the days of the shifts that may serve it, where no window says so."""
        has_hours = all(shift.hours for shift in self.shifts)
        for own in self._spans:
            is_free = self._is_one_day or not own.day or (own.has_times and has_hours)
            yield range(0) if is_free else self.days.of_order(own)


def _read_spans(
    tables: Sequence[Table], date: str | None, has_hours: bool
) -> tuple[dict[Table, list[Span]], int]:
    """The times of each row of each table, and the day that ``date=`` names."""
    written, spans = {}, {}
    for table in tables:
        with blaming(table.key):
            written[table] = read_hours(table)
    every = [own for rows in written.values() for own in rows]
    calendar = Calendar(every, date, has_hours, tables[0].answer("zone"))
    for table in tables:
        with blaming(table.key):
            spans[table] = calendar.spans(table, written[table])
    return spans, calendar.day


def _meets(window: Hours, work: Collection[Hours]) -> bool:
    return any(window[0] < end and start < window[1] for start, end in work)


def _overlap(window: Hours, work: Collection[Hours]) -> float:
    return max(min(window[1], end) - max(window[0], start) for start, end in work)


def _from_zero(hours: Hours) -> Hours:
    return max(0, hours[0]), max(0, hours[1])
