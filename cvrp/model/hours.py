"""Hours and time windows, from any form in which users give them."""

import datetime
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.notation.clock import parse_moment, working_hours
from cvrp.notation.durations import as_minutes

Hours = tuple[float, float]
ALWAYS: Hours = (0, math.inf)


def as_hours(owner: str, hours: Any) -> Hours | None:
    """A pair of times as numbers. Either may be None or NaN, for no limit on that side."""
    if hours is None:
        return None
    hours = working_hours(hours) or hours
    if not _is_list(hours) or len(hours) != 2 or any(map(_is_list, hours)):
        raise InputError(f"{owner} needs two times, such as ('8:00', '12:00'), not {hours!r}")
    opens, closes = (
        default
        if time is None or time != time or time == default
        else as_time(f"a time of {owner}", time)
        for time, default in zip(hours, ALWAYS, strict=True)
    )
    if closes < opens:
        raise InputError(f"{owner} closes at {hours[1]}, before it opens at {hours[0]}")
    return opens, closes


def as_windows(owner: str, given: Any) -> tuple[Hours, ...]:
    """One window or several, in rising order. Those that overlap are joined."""
    if isinstance(given, str) and ";" in given:
        given = [part.strip() for part in given.split(";") if part.strip()]
    is_several = _is_list(given) and len(given) and all(map(_is_window, given))
    joined: list[Hours] = []
    for own in sorted(as_hours(owner, own) or ALWAYS for own in (given if is_several else [given])):
        if joined and own[0] <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(own[1], joined[-1][1]))
        else:
            joined.append(own)
    return tuple(joined)


def as_time(what: str, time: Any) -> float:
    """Minutes since midnight, also from ``8:00AM`` or a ``datetime.time``."""
    moment = parse_moment(str(time)) if isinstance(time, str | datetime.time) else None
    is_time = moment is not None and not moment.date and ":" in str(time)
    return as_minutes(what, moment.minutes if moment and is_time else time)


def _is_window(value: Any) -> bool:
    return _is_list(value) or (isinstance(value, str) and working_hours(value) is not None)


def _is_list(value: Any) -> bool:
    return isinstance(value, Sequence | np.ndarray) and not isinstance(value, str)
