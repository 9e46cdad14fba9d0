"""``Schedule``: the activities of one route, with their times. Only here is a route driven."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from cvrp.model.fleet import VehicleType
from cvrp.model.general import General


class Activity(NamedTuple):
    """One thing that a vehicle does, with the drive that leads to it.

    Attributes
    ----------
    kind
        ``start`` is the loading at the first depot, and ``end`` the return to the last.
    place
        Where it happens, as in :class:`General`. A customer's place is its number.
    leg
        The distance from the activity before.
    arrival, begin, departure
        When the vehicle arrives, has finished waiting, and leaves.
    """

    kind: Literal["start", "customer", "end"]
    place: int
    leg: float
    arrival: float
    begin: float
    departure: float


class RuleScore(NamedTuple):
    """What one rule says of one route. The excess of an allowed route is 0."""

    name: str
    excess: float
    cost: float


class Schedule(NamedTuple):
    """When a route is where, and what it costs.

    The vehicle leaves as late as shortens its day, and no later.

    Attributes
    ----------
    vehicle, vehicle_type
        The route's vehicle type, and its index in ``Instance.vehicle_types``.
    activities
        What the vehicle does, in order. Each has a ``kind`` (``start``, ``customer`` or ``end``), a
        ``place``, the ``leg`` that leads to it, and the times ``arrival``, ``begin`` and
        ``departure``.
    distance
        The distance driven.
    cost
        The vehicle's fixed cost, plus its costs of distance and of time, plus the rules' costs.
    rules
        For each rule of the instance: its ``name``, and this route's ``excess`` and ``cost``.
    """

    vehicle: VehicleType
    vehicle_type: int
    activities: tuple[Activity, ...]
    distance: float
    cost: float
    rules: tuple[RuleScore, ...] = ()

    @property
    def start(self) -> float:
        """When loading begins."""
        return self.activities[0].begin

    @property
    def end(self) -> float:
        """When the vehicle is back. An open route ends with its last service."""
        return self.activities[-1].arrival

    @property
    def duration(self) -> float:
        """The time from ``start`` to ``end``."""
        return self.end - self.start

    @property
    def visits(self) -> tuple[Activity, ...]:
        """The activities that serve a customer."""
        return tuple(own for own in self.activities if own.kind == "customer")

    @property
    def arrivals(self) -> tuple[float, ...]:
        """When the vehicle arrives at each customer."""
        return tuple(visit.arrival for visit in self.visits)

    @property
    def services(self) -> tuple[float, ...]:
        """When the vehicle begins to serve each customer."""
        return tuple(visit.begin for visit in self.visits)

    @property
    def departures(self) -> tuple[float, ...]:
        """When the vehicle leaves each customer."""
        return tuple(visit.departure for visit in self.visits)


def drive(general: General, route: Sequence[int], vehicle_type: int) -> Schedule:
    """The schedule of a route, without any rules. A vehicle that is late serves at once."""
    stops, vehicle = list(route), general._records[vehicle_type]
    places = np.array([vehicle.start, *stops, vehicle.end], np.int64)
    legs, drives = (own.tolist() for own in general._legs(places[:-1], places[1:]))
    windows, services = general.windows[stops].tolist(), general.service[stops].tolist()

    # The time from the start to each arrival, and to the end, for a vehicle that never waits.
    busy, total = [], 0.0
    for service, driving in zip([0.0, *services], drives, strict=True):
        total += service + driving
        busy.append(vehicle.loading + total)
    without_waiting, latest = 0.0, min(vehicle.last_start, vehicle.last_end - busy[-1])
    for k, (opens, closes) in enumerate(windows):
        without_waiting = max(without_waiting, opens - busy[k])
        latest = min(latest, closes - busy[k])
    start = max(vehicle.first_start, min(without_waiting, latest))

    departure = start + vehicle.loading
    activities = [Activity("start", vehicle.start, 0.0, start, start, departure)]
    distance, idle = 0.0, start  # All the time so far in which the vehicle was not busy.
    for k, customer in enumerate(stops):
        arrival = departure + drives[k]
        idle = max(idle, windows[k][0] - busy[k])
        begin = busy[k] + idle
        departure = begin + services[k]
        distance += legs[k]
        activities.append(Activity("customer", customer, legs[k], arrival, begin, departure))
    end = departure + drives[-1]
    distance += legs[-1]
    activities.append(Activity("end", vehicle.end, legs[-1], end, end, end))

    cost = vehicle.fixed_cost + vehicle.distance_cost * distance + vehicle.time_cost * (end - start)
    return Schedule(general._types[vehicle_type], vehicle_type, tuple(activities), distance, cost)
