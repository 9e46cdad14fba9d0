"""``Keys``: what the command line says of a day, beside its tables."""

import os
import re
from typing import Any, NamedTuple

from cvrp.errors import InputError
from cvrp.formats.tables import cells
from cvrp.formats.tables.words import folded
from cvrp.model.hours import Hours, as_windows
from cvrp.notation.clock import working_hours

# One letter before a colon is a drive, and two slashes after it are an address.
_PROFILE = r"\s*([^\W\d][\w -]+):(?!//)"


class Keys(NamedTuple):
    """The values of the keys of these names, or None."""

    capacity: Any = None
    decimal: str | None = None
    speed: float | None = None
    shift: float | str | None = None
    service: float | None = None
    open_routes: bool | None = None
    depot: str | None = None
    date: str | None = None
    unserved: str | None = None
    trips: int | str | None = None
    break_time: float | None = None
    break_window: str | None = None


def by_profile(text: str | None) -> dict[str, str]:
    """The parts of a value such as ``car:URL,bike:URL``. One without a profile is under ``""``."""
    if text is None or os.path.isfile(os.path.expanduser(text)):
        return {} if text is None else {"": text}
    found = {}
    for part in re.split(f",(?={_PROFILE.replace('([', '(?:[')})", text):
        named = re.match(_PROFILE, part)
        if (name := folded(named[1]) if named else "") in found:
            raise InputError(f"the profile '{name}' is named twice")
        found[name] = part[named.end() if named else 0 :]
    return found


def with_profiles(parts: dict[str, Any]) -> str:
    """The inverse of ``by_profile``."""
    return ",".join(f"{name}:" * bool(name) + str(parts[name]) for name in sorted(parts))


def break_windows(text: str) -> tuple[Hours, ...]:
    """The value of ``break_window=``: times of day, or numbers beyond those such as ``400-600``."""
    windows: list[Any] = []
    for part in cells.spans_in(text):
        numbers = cells.TWO_NUMBERS.fullmatch(part)
        if not (own := working_hours(part) or (numbers and [*map(float, numbers.groups())])):
            raise InputError(f"break_window must be like 11:30-13:00, not {text!r}")
        windows.append(own)
    return as_windows("break_window=", windows)
