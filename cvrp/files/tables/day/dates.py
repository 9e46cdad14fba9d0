"""Which day a table of orders is for, and placing all its times on that day's clock."""

import datetime
from collections import Counter

import numpy as np

from cvrp.errors import InputError
from cvrp.files.tables.day.hours import Hours, calendar_dates
from cvrp.files.tables.table import Table
from cvrp.model.clock import DAY, parse_moment

# Orders of two dates belong to one night if they all open within so many minutes.
_LONGEST_NIGHT = 14 * 60


def chosen_date(text: str) -> datetime.date:
    """The value of ``date=``."""
    moment = parse_moment(text)
    if moment is None or not moment.date[:4].isdigit():
        raise InputError(f"date= must be a date such as 2031-05-06, or all; not {text!r}")
    return calendar_dates([moment.date])[0][moment.date]


def keep_one_day(
    table: Table, hours: Hours, is_order: np.ndarray, wanted: str | None
) -> np.ndarray:
    """A mask of the rows to plan. ``wanted`` is the value of ``date=``.

    Without it, orders of several days are refused if they have windows, and otherwise warned of.
    """
    counts = Counter(date for date, own in zip(hours.dates, is_order, strict=True) if date and own)
    listed = ", ".join(f"{date} ({count})" for date, count in sorted(counts.items())[:6])
    listed += ", …" * (len(counts) > 6)
    if wanted not in (None, "all"):
        if (day := chosen_date(str(wanted))) not in counts:
            raise InputError(f"no order has date={wanted}; the dates are: {listed or 'none'}")
        return ~is_order | np.array([date in (None, day) for date in hours.dates])
    if len(counts) > 1 and wanted is None:
        has_windows = (hours.times[is_order] != (0, np.inf)).any()
        dated = is_order & np.array([date is not None for date in hours.dates])
        remedy = f"choose one with date={min(counts)}, or plan them together with date=all"
        if not has_windows:
            table.doubts.append(f"orders of several dates are mixed: {listed}; {remedy}")
        elif np.ptp(on_one_clock(hours, min(counts))[dated, 0]) <= _LONGEST_NIGHT:
            table.doubts.append(f"orders of two dates are planned as one night: {listed}; {remedy}")
        else:
            raise InputError(f"the orders have time windows on several dates: {listed}; {remedy}")
    return np.ones(len(is_order), bool)


def on_one_clock(hours: Hours, first: datetime.date | None) -> np.ndarray:
    """All times in minutes since the midnight that begins the date ``first``."""
    days = np.array([(date - first).days if date and first else 0 for date in hours.dates])
    has_limit = (hours.times != (0, np.inf)).any(axis=1)
    return hours.times + DAY * (days * has_limit)[:, None]


def into_the_night(windows: np.ndarray, hours: list[tuple[float, float]]) -> int:
    """Move the windows that close before any vehicle starts to the next day, if work goes on then.

    ``hours`` are those of the depots and vehicles. Returns how many windows were moved.
    """
    nights = [own for own in hours if DAY < own[1] < np.inf]
    if not nights:
        return 0
    early = (windows[:, 1] < min(own[0] for own in hours)) & (
        windows[:, 0] + DAY <= max(own[1] for own in nights)
    )
    windows[early] += DAY * np.where(windows[early] == 0, [0, 1], 1)
    return int(early.sum())
