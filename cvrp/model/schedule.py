"""The schedule, the cost and the violations of one route on one vehicle type."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from cvrp.model.arrays import plain
from cvrp.model.fleet import VehicleType
from cvrp.model.instance import LENGTH_TOLERANCE, Instance
from cvrp.model.rules import RuleScore, rule_scores
from cvrp.model.timetable import timetable


class Schedule(NamedTuple):
    """When a route is where, and what it costs.

    The vehicle leaves as late as shortens its day, and no later.

    Attributes
    ----------
    vehicle
        The route's vehicle type, from ``Instance.vehicle_types``.
    start, end
        When loading begins, and when the vehicle is back. An open route ends with its last service.
    arrivals, services, departures
        For each customer: when the vehicle arrives, begins to serve, and leaves.
    distance
        The distance driven.
    cost
        The vehicle's fixed cost, plus its costs of distance and of time, plus the rules' costs.
    rules
        For each rule of the instance: its ``name``, and this route's ``excess`` and ``cost``.
    """

    vehicle: VehicleType
    start: float
    end: float
    arrivals: tuple[float, ...]
    services: tuple[float, ...]
    departures: tuple[float, ...]
    distance: float
    cost: float
    rules: tuple[RuleScore, ...] = ()

    @property
    def duration(self) -> float:
        """The time from ``start`` to ``end``."""
        return self.end - self.start


def schedule_of(instance: Instance, route: Sequence[int], vehicle_type: int) -> Schedule:
    """Drive a route, and ask each rule about it."""
    own, times = (
        instance.general.vehicles[vehicle_type],
        timetable(instance.general, route, vehicle_type),
    )
    distance, (*arrivals, end) = float(np.sum(times.legs)), times.arrivals
    rules = rule_scores(instance, route, vehicle_type)
    cost = own["fixed_cost"] + own["distance_cost"] * distance
    cost += own["time_cost"] * (end - times.start)
    return Schedule(
        instance.vehicle_types[vehicle_type],
        times.start,
        end,
        tuple(arrivals),
        tuple(times.services),
        tuple(times.departures),
        distance,
        float(cost) + sum(rule.cost for rule in rules),
        rules,
    )


def route_faults(
    instance: Instance, title: str, route: Sequence[int], vehicle_type: int, schedule: Schedule
) -> list[str]:
    """A sentence for each limit that a route breaks. ``title`` is how the sentences call it."""
    stops, own = list(route), instance.general.vehicles[vehicle_type]
    closed = closed_road_faults(instance, title, [own["start"], *stops, own["end"]])
    return [
        *closed,
        *_skill_faults(instance, title, stops, vehicle_type),
        *_load_faults(instance, title, stops, vehicle_type),
        *_order_faults(instance, title, stops),
        *(() if closed else _time_faults(instance, title, stops, own, schedule)),
        *(f"{title} breaks rule {r.name} by {r.excess:.6g}" for r in schedule.rules if r.excess),
    ]


def closed_road_faults(instance: Instance, title: str, places: Sequence[int]) -> list[str]:
    """A sentence for each closed road between these places, which begin and end with a depot."""
    if (closed := instance.closed_roads) is None:
        return []
    return [
        f"{title} drives from {_place(instance, tail)} to {_place(instance, head)}, "
        "but that road is closed"
        for tail, head in pairwise(places)
        if closed[tail, head]
    ]


def _place(instance: Instance, place: int) -> str:
    depots, customers = instance.depots or (), instance.num_customers
    if 0 < place <= customers or len(depots) < 2:
        return instance._called(place)
    number = max(place - customers, 0)
    return f"the depot {depots[number].name or number + 1}"


def vehicle_name(instance: Instance, vehicle_type: int) -> str:
    """A vehicle type's own name, or else its number from 1; with its depot if there are several."""
    own, depots = instance.vehicle_types[vehicle_type], instance.depots or ()
    name = own.name or (f"type {vehicle_type + 1}" if instance.fleet else "vehicle")
    if len(depots) < 2:
        return name
    return f"{name} at {depots[int(own.depot)].name or f'depot {int(own.depot) + 1}'}"


def _skill_faults(instance: Instance, title: str, stops: list[int], kind: int) -> Iterator[str]:
    for k in np.flatnonzero(~instance.general.allowed[stops, kind]):
        assert instance.needs is not None
        lacking = set(instance.needs[stops[k]]) - set(instance.vehicle_types[kind].skills)
        yield (
            f"{title} serves {instance._called(stops[k])}, which needs "
            f"{', '.join(sorted(lacking))}; its vehicle ({vehicle_name(instance, kind)}) lacks that"
        )


def _load_faults(instance: Instance, title: str, stops: list[int], kind: int) -> Iterator[str]:
    general = instance.general
    on_board = _on_board(general.deliveries[stops], general.pickups[stops])
    for column in np.flatnonzero(on_board.max(axis=0) > general.capacities[kind]):
        leg = on_board[:, column].argmax()
        given = instance.demands[stops].reshape(len(stops), -1)
        taken = 0 * given if instance.pickups is None else instance.pickups[stops]
        load = _on_board(given, taken.reshape(given.shape))[leg, column]
        capacity = np.atleast_1d(instance.vehicle_types[kind].capacity)[column]
        which = f" of load {column + 1}" * (given.shape[1] > 1)
        where = f" after {instance._called(stops[leg - 1])}" if leg else ""
        yield (
            f"{title} carries {load:.10g}{which}{where}, which is {load - capacity:.6g} above the "
            f"capacity {plain(capacity)}"
        )


def _on_board(deliveries: np.ndarray, pickups: np.ndarray) -> np.ndarray:
    """The load on each leg of a route, with a column for each kind of load."""
    return np.vstack([deliveries.sum(axis=0), pickups - deliveries]).cumsum(axis=0)


def _order_faults(instance: Instance, title: str, stops: list[int]) -> Iterator[str]:
    if not instance.general.backhauls:
        return
    gives = instance.general.is_backhaul[stops].tolist()
    if all(gives):
        yield f"{title} has only pickups; with backhauls it must begin with a delivery"
    for k, (one, following) in enumerate(pairwise(gives)):
        if one and not following:
            yield (
                f"{title} delivers to {instance._called(stops[k + 1])} after the pickup at "
                f"{instance._called(stops[k])}; with backhauls the deliveries come first"
            )


def _time_faults(
    instance: Instance, title: str, stops: list[int], own: Any, schedule: Schedule
) -> Iterator[str]:
    slack, time = LENGTH_TOLERANCE * max(1.0, schedule.end), instance._time
    closes = instance.general.windows[stops, 1]
    for k in np.flatnonzero(np.array(schedule.arrivals) > closes + slack):
        yield (
            f"{instance._called(stops[k])} is reached at {time(schedule.arrivals[k])}; "
            f"it closes at {time(closes[k])}"
        )
    if schedule.end > own["last_end"] + slack:
        yield f"{title} ends at {time(schedule.end)}; it must end by {time(own['last_end'])}"
    if schedule.duration > own["shift"] + slack:
        lasts, shift = map(instance._duration, (schedule.duration, own["shift"]))
        yield f"{title} lasts {lasts}; the shift is {shift}"
    if schedule.distance > own["max_distance"] * (1 + LENGTH_TOLERANCE):
        yield (
            f"{title} has the distance {schedule.distance:.10g}; "
            f"the limit is {plain(own['max_distance'])}"
        )
