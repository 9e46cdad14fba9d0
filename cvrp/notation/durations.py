"""Durations as people write them."""

import math
import re
from numbers import Real

from cvrp.errors import InputError
from cvrp.notation.numbers import plain

# The minutes in each unit.
UNITS = (
    dict.fromkeys(
        ("h", "hr", "hrs", "hour", "hours", "std", "stunden", "ore", "heures", "horas"), 60.0
    )
    | dict.fromkeys(("m", "min", "mins", "minute", "minutes", "minuten", "minuti", "minutos"), 1.0)
    | dict.fromkeys(("s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondi"), 1 / 60)
)
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")
_PART = re.compile(r"(\d{1,9}(?:\.\d+)?) ?([a-z]*) ?")


def as_minutes(key: str, value: object) -> float:
    """Minutes from a number of them, a ``timedelta``, or text such as ``8h`` or ``7:30``."""
    minutes = math.nan
    if isinstance(value, str):
        minutes = _parse(value.strip().lower())
    elif hasattr(value, "total_seconds"):
        minutes = value.total_seconds() / 60
    elif isinstance(value, Real) and not isinstance(value, bool):
        minutes = float(value)
    if not 0 <= minutes < math.inf:
        raise InputError(f"{key} must be minutes, or a time such as 8h, 7:30 or 90s, not {value!r}")
    return plain(minutes)


def is_duration(text: str) -> bool:
    """Whether a text is a duration with its unit, such as ``90s`` or ``1h30``."""
    return bool(re.search("[a-z]", text := text.lower())) and not math.isnan(_parse(text))


def _parse(text: str) -> float:
    if clock := _CLOCK.fullmatch(text):
        return 60 * int(clock[1]) + int(clock[2]) + int(clock[3] or 0) / 60
    parts = _PART.findall(text)
    sizes = [UNITS.get(unit or "min", math.nan) for _, unit in parts]
    if not parts or _PART.sub("", text) or sizes != sorted(set(sizes), reverse=True):
        return math.nan
    return sum(float(number) * size for (number, _), size in zip(parts, sizes, strict=True))


def format_minutes(minutes: float) -> str:
    """Such as ``7:05 h``."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours}:{rest:02} h"


def format_time(minutes: float) -> str:
    """Such as ``10:42``, or ``10:42:30`` if it is no whole minute. Seconds are rounded up."""
    whole, seconds = divmod(math.ceil(round(60 * minutes, 6)), 60)
    return f"{whole // 60}:{whole % 60:02}" + (f":{seconds:02}" if seconds else "")
