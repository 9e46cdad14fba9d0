"""A reply of OSRM's table service."""

from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import InputError


class RoadTable(NamedTuple):
    """Kilometres and minutes from each row's place to each column's. NaN is a closed road.

    ``moved`` has the metres from each place to the road that stands for it.
    """

    distances: np.ndarray
    durations: np.ndarray
    moved: np.ndarray


def parse_reply(reply: Any) -> RoadTable:
    """Read a reply of the table service. A matrix that it lacks is empty."""
    if not isinstance(reply, dict) or not reply.keys() & {"distances", "durations"}:
        has_code = isinstance(reply, dict) and "code" in reply
        said = f" It says {str(reply['code'])[:40]!r}." if has_code else ""
        raise InputError(f"this is no reply of OSRM's table service, as it has no durations.{said}")
    try:
        metres, seconds = (
            np.array(reply.get(name, np.empty((0, 0))), np.float64)
            for name in ("distances", "durations")
        )
        moved = np.array([own.get("distance", 0) for own in reply.get("sources", ())], np.float64)
    except (TypeError, ValueError, AttributeError):
        raise InputError("the reply's distances and durations must be rows of numbers") from None
    if metres.ndim != 2 or seconds.ndim != 2 or np.isinf(metres).any() or np.isinf(seconds).any():
        raise InputError("the reply's distances and durations must be rows of numbers")
    # Between two places on one piece of road, OSRM may give a distance just below zero.
    return RoadTable(metres.clip(0) / 1000, seconds.clip(0) / 60, moved)
