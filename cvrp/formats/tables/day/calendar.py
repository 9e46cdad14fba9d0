"""The dates and zones of all tables of a day, brought onto one calendar and one clock."""

import datetime
import re
import zoneinfo
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.questions import OpenQuestionsError, Question
from cvrp.formats.tables.day.hours import Times, Written
from cvrp.formats.tables.table import Table
from cvrp.formats.tables.weekdays import weekdays_of
from cvrp.model.hours import Hours
from cvrp.notation.clock import DAY, Moment, parse_moment

_YEAR_FIRST = re.compile(r"\d{4}")
_DAY_AND_MONTH = re.compile(r"(\d\d?)[-/](\d\d?)[-/]")
_OFFSET = re.compile(r"([-+])(\d\d):?(\d\d)")


class Span(NamedTuple):
    """When something opens and closes, in minutes since the midnight that begins its ``day``.

    A missing end is None. ``day`` is a date's ordinal, or 0 for every day. Weekdays without a date
    are the ordinals 1 to 7, of which the first is a Monday.
    """

    opens: float | None = None
    closes: float | None = None
    day: int = 0

    @property
    def has_times(self) -> bool:
        return (self.opens, self.closes) != (None, None)

    def on(self, day: int) -> Hours:
        """Both ends in minutes since the midnight that begins another day."""
        offset = DAY * (self.day - day) if self.day else 0
        return (self.opens or 0) + offset, np.inf if self.closes is None else self.closes + offset


Spans = tuple[Span, ...]


def day_name(day: int) -> str:
    date = datetime.date.fromordinal(day)
    return str(date) if day > 7 else date.strftime("%a")


def chosen_day(text: str) -> int:
    """The ordinal of the value of ``date=``."""
    if (moment := parse_moment(text)) and moment.date[:4].isdigit():
        return _calendar_dates([moment.date])[moment.date].toordinal()
    if len(days := (weekdays_of([text]) or {}).get(text, ())) != 1:
        raise InputError(
            f"date= must be a date such as 2031-05-06, a weekday, or all; not {text!r}"
        )
    return min(days) + 1


class Calendar:
    """Turns times as they are written into spans. ``wanted`` is the value of ``date=``.

    ``hours`` are those of ``shift=``, and ``zone`` is the answer to ``zone:``.
    """

    def __init__(self, written: Sequence[Written], wanted: str | None, hours: bool, zone: str):
        self.day = 0 if wanted in (None, "all") else chosen_day(str(wanted))
        self._is_for_all, distinct = wanted == "all", [*dict.fromkeys(written)]
        moments = [moment for own in distinct for moment in own[:2]]
        texts = {own.day for own in distinct} | {moment.date for moment in moments}
        dated = {text for text in texts if re.search(r"\d", text)}
        self._dates = _calendar_dates([*dated, *[str(wanted)] * (self.day > 7)])
        self._zone = _zone_of(moments, hours, zone)
        # Weekdays are those of the week in which the day to plan lies.
        days = sorted({date.toordinal() for date in self._dates.values()})
        if 0 < self.day <= 7 and (alike := [day for day in days if (day - self.day) % 7 == 0]):
            if len(alike) > 1:
                raise InputError(
                    f"date={wanted} fits {day_name(alike[0])} and {day_name(alike[1])}"
                )
            self.day = alike[0]
        self._first = self.day or next(filter(None, map(self._dated, distinct)), 0)

    def _dated(self, own: Written) -> int:
        date = self._dates.get(own.opens.date or own.closes.date or own.day)
        return date.toordinal() if date else 0

    def spans(self, table: Table, written: list[Times]) -> list[Spans]:
        """The spans of each row."""
        lines = dict(zip(written[::-1], table.rows[::-1], strict=True))
        rows = [(own, lines[times]) for times in dict.fromkeys(written) for own in times]
        names = {own.day for own, _ in rows} - {"", *self._dates}
        weekdays, known = weekdays_of(names), {}
        for own, row in rows:
            if weekdays is None and own.day in names:
                raise row.error(f"'{own.day[:40]}' is no date")
            days = (weekdays or {}).get(own.day, set())
            if len(days) > 1 and self._is_for_all:
                raise row.error(f"'{own.day}' is several days; plan each by itself with date=")
            known[own] = span = self._span(own, self._dated(own) or self._weekday(days))
            if span.on(span.day)[1] < (span.opens or 0):
                raise row.error("this time window closes before it opens")
        spans = {times: tuple(known[own] for own in times) for times in lines}
        return [spans[times] for times in written]

    def _weekday(self, days: set[int]) -> int:
        """The day to plan if it is one of these weekdays, and otherwise the first of them."""
        own = (self._first - 1) % 7 if self._first else 0
        return (self._first or 1) - own + (own if own in days else min(days)) if days else 0

    def _span(self, own: Written, day: int) -> Span:
        opens, closes = (self._minutes(moment, day) for moment in own[:2])
        if opens is None and own.opens.date and own.closes.date:
            opens = 0
        if closes is None and own.closes.date:  # A date alone lasts to its end.
            closes = DAY * (self._dates[own.closes.date].toordinal() - day + 1)
        if day and own.opens.zone + own.closes.zone:  # Another zone may have another date.
            later = int((closes or 0 if opens is None else opens) // DAY)
            opens, closes = (None if end is None else end - DAY * later for end in (opens, closes))
            day += later
        if not opens and closes is not None and DAY - 1 <= closes <= DAY:
            return Span(day=day)
        return Span(opens, closes, day) if (opens, closes) != (0, None) else Span(day=day)

    def _minutes(self, moment: Moment, day: int) -> float | None:
        if moment.minutes is None or not moment.date:
            return moment.minutes
        midnight = datetime.datetime.combine(self._dates[moment.date], datetime.time())
        time = midnight + datetime.timedelta(minutes=moment.minutes)
        if moment.zone:
            time = time.replace(tzinfo=_as_zone(moment.zone)).astimezone(self._zone)
        since = time.replace(tzinfo=None) - datetime.datetime.fromordinal(day)
        return since.total_seconds() / 60


def _zone_of(moments: list[Moment], has_hours: bool, answer: str) -> datetime.tzinfo:
    """The zone of the plan's clock, which is also that of the times that state none."""
    zones = [*dict.fromkeys(_as_zone(moment.zone) for moment in moments if moment.zone)]
    local = [zone for zone in zones if zone != datetime.UTC]
    has_plain = has_hours or any(own.minutes and not own.zone for own in moments)
    if not answer and has_plain and zones and len(zones) * len(local) != 1:
        text = (
            f"some times are in {zones[0]}, and others state no time zone; name theirs, "
            "as in zone:Europe/Rome or zone:+02:00"
        )
        likeliest = str(local[0]).removeprefix("UTC") if local else "UTC"
        raise OpenQuestionsError(Question(text, f"zone:{likeliest}"))
    return _as_zone(answer) if answer else [*local, datetime.UTC][0]


def _as_zone(text: str) -> datetime.tzinfo:
    if found := _OFFSET.fullmatch(text):
        offset = datetime.timedelta(hours=int(found[2]) % 24, minutes=int(found[3]) % 60)
        return datetime.timezone(offset if found[1] == "+" else -offset)
    try:
        return datetime.UTC if text.upper() in ("Z", "UTC") else zoneinfo.ZoneInfo(text)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"zone:{text} is no time zone such as Europe/Rome or +02:00") from None


def _calendar_dates(texts: Sequence[str]) -> dict[str, datetime.date]:
    """The dates that texts stand for.

    Whether 05/06 has the day first is decided by any number above 12, or else by which reading
    puts all dates closer together.
    """
    from dateutil import parser

    parts = [[*map(int, found.groups())] for text in texts if (found := _DAY_AND_MONTH.match(text))]
    orders = [first for first in (True, False) if all(own[first] <= 12 for own in parts)]
    readings = []
    for day_first in (orders * 2 or [True, False])[:2]:
        dates = {}
        for text in texts:
            with suppress(ValueError, OverflowError):
                is_first = (day_first or "." in text) and not _YEAR_FIRST.match(text)
                dates[text] = parser.parse(text, dayfirst=is_first).date()
        readings.append(dates)
    for text in sorted(set(texts) - readings[0].keys()):
        raise InputError(f"'{text[:40]}' is no date")
    spans = [np.ptp([day.toordinal() for day in own.values()] or [0]) for own in readings]
    if spans[0] == spans[1] > 0 and readings[0] != readings[1]:
        text = next(own for own in texts if readings[0][own] != readings[1][own])
        raise InputError(f"'{text}' may have the day or the month first; write the year first")
    return readings[int(spans[1] < spans[0])]
