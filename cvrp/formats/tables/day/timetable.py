"""The windows of the orders and the shifts of the vehicles, on the clock of the plan.

A time with a date is that moment. A window without a date holds on every day, so it is placed
where it meets the shifts. A vehicle works one shift, within its own hours or else its depot's.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.stated import blaming
from cvrp.formats.tables.day.breaks import Rest, read_breaks, split_shift
from cvrp.formats.tables.day.calendar import Calendar, Span, Spans, day_name
from cvrp.formats.tables.day.days import Days, one_shift
from cvrp.formats.tables.day.hours import Times, read_hours, read_spans, read_times
from cvrp.formats.tables.day.orders import Orders
from cvrp.formats.tables.keys import Keys
from cvrp.formats.tables.roles import BREAK_ROLES, CLOSED_ROLES, WINDOW_ROLES
from cvrp.formats.tables.sheets import Row
from cvrp.formats.tables.table import Table
from cvrp.model.fleet import Break
from cvrp.model.hours import ALWAYS, Hours
from cvrp.model.timing import Pause, breaks_within
from cvrp.notation.clock import DAY, format_clock_time, working_hours


class Shift(NamedTuple):
    """When the vehicles of one of ``Orders.bases`` work: the day, the hours and the breaks."""

    base: int
    day: int
    hours: Hours | None
    breaks: tuple[Break, ...] = ()


class Timetable:
    """Chooses the orders and the shifts of the day, and places their times.

    Attributes
    ----------
    customers
        The rows of the orders that are planned.
    windows
        The windows of each of those, filled up with its last one.
    releases
        The time from which the goods of each of those are there.
    shifts
        The shifts. Their hours are None where those of their depots say all.
    depots
        The hours of each depot.
    """

    def __init__(self, orders: Orders, tables: Sequence[Table], keys: Keys) -> None:
        self._orders, self._table, fleet = orders, orders.table, orders.fleet
        hours = Span(*working_hours(keys.shift) or (None, None))
        spans, wanted = _read_spans(tables, keys.date, hours.has_times)
        depots = [_depot_hours(spans, own.table, own.row) for own in orders.depots.sites]
        with blaming(fleet and fleet.key):
            breaks = [own for (_, kind), own in spans.items() if isinstance(kind, int)]
            rests = read_breaks(fleet, breaks, keys, len(orders.bases))
            own_hours = [Span()] * len(orders.bases)
            for k, row in enumerate(fleet.rows if fleet else ()):
                own_hours[k], gaps = split_shift(spans[tables[1], "hours"][k], row)
                rests[k] = rests[k] + gaps
        own_hours = [own if own.has_times else hours._replace(day=own.day) for own in own_hours]
        stated = [
            own
            if own.has_times
            else depots[base.start]._replace(day=own.day or depots[base.start].day)
            for own, base in zip(own_hours, orders.bases, strict=True)
        ]
        rows = {k: spans[self._table, "hours"][k] for k in np.flatnonzero(orders.is_order).tolist()}
        self.days = days = Days([span for own in rows.values() for span in own], stated, wanted)
        if len(days.planned) > 1 and keys.date is None:
            raise self._which_day(tables)
        self._spans = self._of_the_day(rows)
        self.customers = [*self._spans]
        self.shifts = [*self._shifts(stated, [base.vehicles for base in orders.bases])]
        if not self.shifts:
            raise InputError(f"no vehicle works on {day_name(days.first)}")
        self._is_one_day = len({*days.planned, *(shift.day for shift in self.shifts)}) == 1
        self._place_shifts(depots, [own.has_times for own in own_hours], rests)
        self.windows = self._windows(spans[self._table, "closed"])
        self.releases = self._releases(spans[self._table, "release"])

    @property
    def has_clock(self) -> bool:
        """Whether any order, vehicle or depot has a time of day."""
        has_breaks = any(shift.breaks for shift in self.shifts)
        return bool(
            self._work or has_breaks or self.releases.any() or (self.windows != ALWAYS).any()
        )

    def _which_day(self, tables: Sequence[Table]) -> InputError:
        columns = (own.one(role) for own in tables for role in ("date", "finish", *WINDOW_ROLES))
        column = next(filter(None, columns), "the times of the pickups")
        return self._table.ask(
            f"by {column}, there are several days: {self.days}; choose one, "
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

    def _of_the_day(self, rows: dict[int, Spans]) -> dict[int, Spans]:
        """The orders that are planned, with their windows on the days that are."""
        days = self.days
        kept = {
            spans: tuple(own for own in spans if not own.day or days.among(days.of_order(own)))
            for spans in set(rows.values())
        }
        planned = {row: kept[spans] for row, spans in rows.items() if kept[spans]}
        for pair in self._orders.pairs:
            for row in ends if len(ends := planned.keys() & pair) == 1 else ():
                if planned.pop(row)[0].day:
                    raise self._table.rows[row].error(
                        "the pickup and the delivery of this pair are on different days, but a "
                        "vehicle works one shift; leave it out, or correct its dates"
                    )
        return planned

    def _place_shifts(
        self, depots: list[Span], has_own: list[bool], rests: list[list[Rest]]
    ) -> None:
        """Give each depot its hours; if they differ between shifts, give them to the shifts."""
        placed, within = [set[Hours]() for _ in depots], list[Hours]()
        bases = [self._orders.bases[shift.base] for shift in self.shifts]
        for shift, base in zip(self.shifts, bases, strict=True):
            opens, closes = shift.hours or ALWAYS
            for depot in {base.start, base.last, *base.reloads}:
                placed[depot].add(own := self._opening(depots[depot], shift, has_own[shift.base]))
                opens = max(opens, own[0]) if depot == base.start and not base.open_start else opens
                closes = min(closes, own[1]) if depot == base.last and not base.open_end else closes
            within.append((opens, closes))
        self._work = {one_shift(own) for own in within if own != ALWAYS}
        self.has_daily_depots = any(len(own) > 1 for own in placed)
        self.depots = [min(own, default=ALWAYS) for own in placed]
        if self.has_daily_depots:
            # A vehicle's hours end with those of its last depot, and say nothing of the others.
            others = {k for base in bases for k in base.reloads if base.open_end or k != base.last}
            if any(len(placed[k]) > 1 for k in others):
                raise InputError(
                    "a depot for reloads has other hours for each shift; plan each by itself"
                )
            self.depots = [own if k in others else ALWAYS for k, own in enumerate(self.depots)]
        shifts, self.shifts = self.shifts, []
        for shift, hours in zip(shifts, within, strict=True):
            own_hours = hours if self.has_daily_depots else has_own[shift.base] and shift.hours
            if not own_hours or own_hours[0] <= own_hours[1]:
                kept = _from_zero(own_hours) if own_hours and own_hours != ALWAYS else None
                breaks = self._breaks(rests[shift.base], shift, hours)
                self.shifts.append(shift._replace(hours=kept, breaks=breaks))

    def _opening(self, depot: Span, shift: Shift, has_own_hours: bool) -> Hours:
        """A depot's hours for one shift. Of two openings, that is the one with more of it."""
        if not depot.has_times:
            return ALWAYS
        if depot.day or not has_own_hours:
            return _from_zero(depot._replace(day=depot.day or shift.day).on(self.days.first))
        start, end = one_shift(shift.hours or ALWAYS)
        met = self._placed(depot, [(start, end)])
        own = max(met, key=lambda own: min(own[1], end) - max(own[0], start))
        if len(met) > 1:
            self._table.notes.append(
                f"a depot opens twice within the hours {shown_hours((start, end))}, which use it "
                f"only within {shown_hours(own)}"
            )
        return own

    def _breaks(self, rests: list[Rest], shift: Shift, hours: Hours) -> tuple[Break, ...]:
        """The breaks of a shift with these hours, the earliest first."""
        first = self.days.first
        work = [one_shift(Span(day=shift.day).on(first) if hours == ALWAYS else hours)]
        breaks = [
            Break(minutes, [own for span in spans for own in self._on_the_clock(span, work)])
            for minutes, spans in rests
        ]
        breaks.sort(key=lambda own: own.window)
        if (
            breaks_within(hours, [Pause(own.duration, own.window, None) for own in breaks])
            or not breaks
        ):
            return tuple(breaks)
        listed = " and ".join(
            f"{own.duration:g} minutes in {shown_hours(own.window[0])}" for own in breaks
        )
        text = f"a break of {listed} cannot fit the working hours, {shown_hours(hours)}"
        with blaming((fleet := self._orders.fleet) and fleet.key):
            raise fleet.rows[shift.base].error(text) if fleet else InputError(text)

    def _on_the_clock(self, span: Span, work: Collection[Hours]) -> list[Hours]:
        return [_from_zero(span.on(self.days.first))] if span.day else self._placed(span, work)

    def _windows(self, closed: list[Spans]) -> np.ndarray:
        rows, known = [(own, closed[row]) for row, own in self._spans.items()], {}
        for row, (spans, shut) in zip(self.customers, rows, strict=True):
            if (spans, shut) not in known:
                windows = [own for span in spans for own in self._window(span)]
                known[spans, shut] = self._without(windows, shut, self._table.rows[row])
        most = max(map(len, known.values()), default=1)
        filled = {key: own + own[-1:] * (most - len(own)) for key, own in known.items()}
        return np.array([filled[own] for own in rows], float).reshape(-1, most, 2)

    def _window(self, order: Span) -> list[Hours]:
        days = self.days
        if order.has_times or not order.day:
            return self._on_the_clock(order, self._work)
        midnight = DAY * (order.day - days.first)
        is_free = self._is_one_day or not self._work
        return [ALWAYS if is_free else (midnight + days.begin, midnight + DAY + days.morning)]

    def _without(self, windows: list[Hours], closed: Spans, row: Row) -> list[Hours]:
        """What is left of an order's windows, up to the last day that they or the shifts name."""
        last = max(
            time for own in (*windows, *self._work, [DAY]) for time in own if time < math.inf
        )
        for span, midnight in product(closed, range(-DAY, int(last), DAY)):
            ends = Span(span.opens, DAY if span.closes is None else span.closes, span.day)
            start, end = np.add(ends.on(self.days.first), 0 if span.day else midnight).tolist()
            windows = [
                part
                for opens, closes in windows
                for part in {(opens, min(closes, start)), (max(opens, end), closes)}
                if part == (opens, closes) or part[0] < min(part[1], last)
            ]
        if not windows:
            raise row.error("this order is closed during all of its hours")
        return windows

    def _releases(self, spans: list[Spans]) -> np.ndarray:
        """A release without a date is on the day of its order."""
        column, first = self._table.one("release"), self.days.first
        rows = [(spans[row], own[0].day) for row, own in self._spans.items()]
        dates = {span.day for own, _ in rows for span in own} - {0}
        if len(dates) > 1 and not first:
            text = f"{column} has several dates, so give the orders a column 'date'"
            raise self._table.ask(text, self._table.part("other", column))
        known: dict[tuple[Spans, int], float] = dict.fromkeys(rows, 0)
        for own, day in known:
            for span in own:
                dated = span._replace(day=(span.day or day) if first else 0)
                known[own, day] = self._on_the_clock(dated, self._work)[0][0]
        return np.array([known[own] for own in rows], float)

    def _placed(self, span: Span, work: Collection[Hours]) -> list[Hours]:
        """A window without a date, on each day on which it meets the ``work``."""
        (opens, closes), days = span.on(0), self.days
        if not span.has_times or not work or opens >= DAY or DAY < closes - opens < math.inf:
            return [(opens, closes)]
        last = max(end for _, end in work)
        if None in (span.opens, span.closes) and last <= DAY + days.morning:
            # A single time is the one that lies within the night's work.
            is_tomorrow = span.opens is not None and opens < min(days.begin, days.morning)
            return [(opens + DAY * is_tomorrow, closes + DAY * (closes <= days.begin))]
        met: list[Hours] = []
        for midnight in range(-DAY, int(last), DAY):
            own = midnight + opens, midnight + (DAY if span.closes is None else closes)
            if _meets(own, work):
                is_joined = met and (met[-1][1] >= own[0] or not _meets((met[-1][1], own[0]), work))
                met.append((met.pop()[0], own[1]) if is_joined else own)
        return [*map(_from_zero, met)] or [(opens, closes)]

    def days_of_customers(self) -> Iterator[list[int]]:
        """For each customer, the days of the shifts that may serve it, where no window says so."""
        has_hours = all(shift.hours for shift in self.shifts)
        for spans in self._spans.values():
            is_free = self._is_one_day or any(
                not s.day or (s.has_times and has_hours) for s in spans
            )
            yield (
                [] if is_free else sorted({day for own in spans for day in self.days.of_order(own)})
            )


def _read_spans(
    tables: Sequence[Table], date: str | None, has_hours: bool
) -> tuple[dict[tuple[Table, Any], list[Spans]], int]:
    """The times of each row by their table and kind, and the day that ``date=`` names.

    The kind of a break is its number.
    """
    written, spans, orders = dict[tuple[Table, Any], list[Times]](), {}, tables[0]
    for table in tables:
        with blaming(table.key):
            written[table, "hours"] = read_hours(table)
            for number, own in enumerate(table.numbered(*BREAK_ROLES, "break_time")):
                written[table, number] = read_spans(table, BREAK_ROLES, own[:3])
    written[orders, "closed"] = read_times(orders, CLOSED_ROLES)
    written[orders, "release"] = read_times(orders, ("release", "", ""))
    every = [own for rows in written.values() for times in dict.fromkeys(rows) for own in times]
    calendar = Calendar(every, date, has_hours, orders.answer("zone"))
    for (table, kind), rows in written.items():
        with blaming(table.key):
            spans[table, kind] = calendar.spans(table, rows)
    return spans, calendar.day


def _depot_hours(
    spans: dict[tuple[Table, Any], list[Spans]], table: Table | None, row: int
) -> Span:
    if table is None:
        return Span()
    hours, *others = spans[table, "hours"][row]
    if others or ((table, "closed") in spans and spans[table, "closed"][row]):
        with blaming(table.key):
            raise table.rows[row].error("a depot has one span of hours, such as 07:00-18:00")
    return hours


def shown_hours(hours: Hours) -> str:
    return "-".join(format_clock_time(time) if time < math.inf else "" for time in hours)


def _meets(window: Hours, work: Collection[Hours]) -> bool:
    return any(window[0] < end and start < window[1] for start, end in work)


def _from_zero(hours: Hours) -> Hours:
    return max(0, hours[0]), max(0, hours[1])
