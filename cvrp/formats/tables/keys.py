"""``Keys``: what the command line says of a day, beside its tables."""

from typing import Any, NamedTuple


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
