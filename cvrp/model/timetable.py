"""Driving one route: the length of each leg, and when the vehicle is where."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cvrp.model.general import General


class Timetable(NamedTuple):
    """``legs`` and ``arrivals`` have an entry for each customer, and then one for the depot."""

    start: float
    legs: list[float]
    arrivals: list[float]
    services: list[float]
    departures: list[float]


def timetable(general: General, route: Sequence[int], vehicle_type: int) -> Timetable:
    """The vehicle leaves as late as shortens its day. If it is late, it serves at once."""
    stops, own = list(route), general.vehicles[vehicle_type]
    lengths, times = general.legs([own["start"], *stops], [*stops, own["end"]])
    opens, closes = general.windows[stops].T
    service = general.service[stops]
    # The time from the start to each arrival, and to the end, for a vehicle that never waits.
    busy = own["loading"] + np.cumsum(times + np.append(0.0, service))
    without_waiting = (opens - busy[:-1]).max()
    latest = min((closes - busy[:-1]).min(), own["last_start"], own["last_end"] - busy[-1])
    start = max(own["first_start"], min(without_waiting, latest))
    services = busy[:-1] + np.maximum.accumulate(np.maximum(opens - busy[:-1], start))
    departures = services + service
    arrivals = np.append(start + own["loading"], departures) + times
    columns = (lengths, arrivals, services, departures)
    return Timetable(float(start), *(column.tolist() for column in columns))
