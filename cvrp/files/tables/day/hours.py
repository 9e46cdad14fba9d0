"""Reading time windows and working hours, with the dates that they may carry."""

import datetime
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.files.tables import notation
from cvrp.files.tables.spellings import WINDOW_ROLES
from cvrp.files.tables.table import Table
from cvrp.model.clock import DAY, Moment, overnight, parse_moment, parse_span
from cvrp.model.durations import format_time

_NO_LIMIT = re.compile(r"-*|n/?a|none|null|any ?(time)?|all day|flexible|24/7", re.IGNORECASE)
_TWO_NUMBERS = re.compile(r"[(\[]?\s*(\d+(?:\.\d+)?)\s*[-\u2013,;]\s*(\d+(?:\.\d+)?)\s*[)\]]?")
_HAS_UNIT = re.compile(r"(?i)[\W_](s|sec|seconds|min|mins|minutes)\b|[(\[]h")
_SERIAL = re.compile(r"[4-6]\d{4}")
_YEAR_FIRST = re.compile(r"\d{4}")


class Hours(NamedTuple):
    """For each row: when it opens and closes, in minutes since the midnight of its date.

    An open end is 0 or infinity, and a row without a date has None.
    """

    times: np.ndarray
    dates: list[datetime.date | None]

    def take(self, rows: Sequence[int] | np.ndarray) -> "Hours":
        return Hours(self.times[rows], [self.dates[k] for k in rows])

    def of(self, row: int) -> tuple[float, float] | None:
        """One row's hours, or None if it has no limit."""
        opens, closes = self.times[row].tolist()
        return None if (opens, closes) == (0, np.inf) else (opens, closes)


def read_hours(table: Table) -> Hours:
    """Read the columns that are used as ``opens``, ``closes``, ``window`` and ``date``."""
    columns = {role: column for column, role in table.used.items()}
    count = len(table.rows)
    if not columns.keys() & {*WINDOW_ROLES, "date"}:
        return Hours(np.tile([0, np.inf], (count, 1)), [None] * count)
    opens, closes = (_moments(table, columns.get(role)) for role in ("opens", "closes"))
    if "window" in columns:
        spans = _spans(table, columns["window"])
        opens = [span[0] if span else own for span, own in zip(spans, opens, strict=True)]
        closes = [span[1] if span else own for span, own in zip(spans, closes, strict=True)]
    if len(zones := {own.zone for own in (*opens, *closes)} - {""}) > 1:
        raise InputError(f"the times are in several zones, {' and '.join(sorted(zones)[:2])}")
    days = [*map(date_in, table.texts(columns.get("date")))]
    known, is_guess = calendar_dates([*days, *(own.date for own in (*opens, *closes))])
    if is_guess and (len(known) > 1 or columns.keys() & {*WINDOW_ROLES}):
        text, day = min(known.items())
        table.doubts.append(f"'{text}' is read as {day}; to settle it, write the year first")
    times, dates = np.empty((count, 2)), []
    for k, (start, end) in enumerate(zip(opens, closes, strict=True)):
        dates.append(date := known.get(start.date or end.date or days[k]))
        first, last = start.minutes or 0, np.inf if end.minutes is None else end.minutes
        if date is not None and end.date in known and start.date:
            last += DAY * (known[end.date] - date).days
        elif last < first <= (later := overnight(first, last)):
            last = later
            if later > DAY and not any("midnight" in doubt for doubt in table.doubts):
                span = f"{format_time(first)} to {format_time(later - DAY)}"
                table.doubts.append(f"line {table.rows[k].line}: {span} is taken to pass midnight")
        if last < first:
            raise table.rows[k].error(
                f"this time window closes at {format_time(last % DAY)}, before it opens at "
                f"{format_time(first)}; write 17:00 for five in the afternoon, and 26:00 for two "
                "at night"
            )
        times[k] = first, last
    return Hours(times, dates)


def _moments(table: Table, column: int | None) -> list[Moment]:
    """A column of single times. Plain numbers count from midnight, in the header's unit."""
    if column is None:
        return [Moment()] * len(table.rows)
    texts = table.texts(column)
    known = {text: parse_moment(text) for text in set(texts)}
    if all(own.date and not own.minutes for own in known.values() if own):
        # A workbook gives a plain date with the time 0:00.
        known = {text: own and own._replace(minutes=None) for text, own in known.items()}
    is_blank = {text: bool(own or _NO_LIMIT.fullmatch(text)) for text, own in known.items()}
    rest = [row.cell(column) for row in table.rows]
    rest = ["" if is_blank[text] else cell for text, cell in zip(texts, rest, strict=True)]
    for row, cell in zip(table.rows, rest, strict=True):
        if cell != "" and not notation.looks_like_number(cell):
            raise row.error(_no_time(table, column, str(cell), "8:30, 8:30AM or 2031-05-06 08:30"))
    numbers = table.numbers(column, rest)
    if np.nansum(numbers):
        numbers *= _unit(table, column)
    return [
        known[text] or Moment(None if np.isnan(number) else number)
        for text, number in zip(texts, numbers.tolist(), strict=True)
    ]


def _spans(table: Table, column: int) -> list[tuple[Moment, Moment] | None]:
    """A column whose cells hold both ends."""
    texts, has_unit = table.texts(column), _HAS_UNIT.search(table.header.stated(column))
    known: dict[str, tuple[Moment, Moment] | None] = {}
    for row, text in zip(table.rows, texts, strict=True):
        if text in known:
            continue
        span = None if _NO_LIMIT.fullmatch(text) else parse_span(text)
        if (pair := _TWO_NUMBERS.fullmatch(text)) and (has_unit or span is None):
            unit = _unit(table, column)
            span = Moment(unit * float(pair[1])), Moment(unit * float(pair[2]))
        elif span is None and len(re.findall(r"\d ?[-\u2013] ?\d\d?[:\D]", f"{text} ")) > 1:
            raise row.error(f"'{text[:40]}' holds several time windows; cvrp takes one for each")
        elif span is None and not _NO_LIMIT.fullmatch(text):
            raise row.error(_no_time(table, column, text, "08:00-12:00 or 'by 9:30'"))
        known[text] = span
    return [known[text] for text in texts]


def _unit(table: Table, column: int) -> float:
    try:
        return table.time_unit(column)
    except InputError as error:
        aside = f"'columns={table.header.key('other')}:{table.title(column)}'"
        raise InputError(
            f"{error}. '{table.title(column)}' means time windows, so it may also hold times such "
            f"as 8:30; to plan without it, add {aside}"
        ) from None


def _no_time(table: Table, column: int, text: str, forms: str) -> str:
    title = table.title(column)
    return (
        f"'{title}' means time windows, but '{text[:40]}' is none; write it like {forms}, or "
        f"plan without it with 'columns={table.header.key('other')}:{title}'"
    )


def date_in(text: str) -> str:
    """The date in a cell, which may be a spreadsheet's number of a day; or nothing."""
    if _SERIAL.fullmatch(text):
        return str(datetime.date(1899, 12, 30) + datetime.timedelta(int(text)))
    return (parse_moment(text) or Moment()).date


def calendar_dates(texts: Iterable[str]) -> tuple[dict[str, datetime.date], bool]:
    """The dates that texts stand for, and whether they could stand for others.

    Whether 05/06 has the day first is decided by which reading puts all dates closer together.
    """
    from dateutil import parser

    written, readings = sorted(set(texts) - {""}), []
    for day_first in (True, False):
        dates = {}
        for text in written:
            with suppress(ValueError, OverflowError):
                is_first = day_first and not _YEAR_FIRST.match(text)
                dates[text] = parser.parse(text, dayfirst=is_first).date()
        readings.append(dates)
    for text in set(written) - readings[0].keys():
        raise InputError(f"'{text}' is no date")
    spans = [np.ptp([day.toordinal() for day in own.values()] or [0]) for own in readings]
    return readings[int(spans[1] < spans[0])], spans[0] == spans[1] and readings[0] != readings[1]
