"""The referee of one route: its schedule and cost, and a sentence for each limit that it breaks."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate, compress, pairwise
from operator import sub
from typing import Any

import numpy as np

from cvrp.model.instance import LENGTH_TOLERANCE, Instance
from cvrp.model.route_view import RouteView
from cvrp.model.rules import rule_scores
from cvrp.model.schedule import Schedule, drive
from cvrp.notation.numbers import plain


def schedule_of(instance: Instance, route: Sequence[int], vehicle_type: int) -> Schedule:
    """Drive a route, and ask each rule about it."""
    if not instance.rule:
        return drive(instance.general, route, vehicle_type)
    view = RouteView(instance, route, vehicle_type)
    schedule, rules = view._schedule, rule_scores(view)
    return schedule._replace(cost=schedule.cost + sum(rule.cost for rule in rules), rules=rules)


def route_faults(instance: Instance, title: str, schedule: Schedule) -> list[str]:
    """A sentence for each limit that a route breaks. ``title`` is how the sentences call it."""
    stops, kind = [visit.place for visit in schedule.visits], schedule.vehicle_type
    closed = [*_closed_road_faults(instance, title, schedule)]
    return [
        *closed,
        *_vehicle_faults(instance, title, stops, kind),
        *_load_faults(instance, title, stops, kind),
        *_backhaul_faults(instance, title, stops),
        # A closed road has no true length or time.
        *(() if closed else _window_faults(instance, title, schedule)),
        *(() if closed else _limit_faults(instance, title, schedule)),
        *(f"{title} breaks rule {r.name} by {r.excess:.6g}" for r in schedule.rules if r.excess),
    ]


def vehicle_name(instance: Instance, vehicle_type: int) -> str:
    """A vehicle type's own name, or else its number from 1; with its depot if there are several."""
    own, depots = instance.vehicle_types[vehicle_type], instance.depots or ()
    name = own.name or (f"type {vehicle_type + 1}" if instance.fleet else "vehicle")
    if len(depots) < 2:
        return name
    return f"{name} at {depots[int(own.depot)].name or f'depot {int(own.depot) + 1}'}"


def _place(instance: Instance, place: int) -> str:
    depots, customers = instance.depots or (), instance.num_customers
    if 0 < place <= customers or len(depots) < 2:
        return instance._called(place)
    number = max(place - customers, 0)
    return f"the depot {depots[number].name or number + 1}"


def _closed_road_faults(instance: Instance, title: str, schedule: Schedule) -> Iterator[str]:
    if (closed := instance.closed_roads) is None:
        return
    for tail, head in pairwise(own.place for own in schedule.activities):
        if closed[tail, head]:
            yield (
                f"{title} drives from {_place(instance, tail)} to {_place(instance, head)}, "
                "but that road is closed"
            )


def _vehicle_faults(instance: Instance, title: str, stops: list[int], kind: int) -> Iterator[str]:
    vehicle = instance.vehicle_types[kind]
    for customer in compress(stops, ~instance.general.allowed[stops, kind]):
        serves, name = f"{title} serves {instance._called(customer)}", vehicle_name(instance, kind)
        if instance.pins and (pins := sorted({*instance.pins[customer]} - {*vehicle.labels})):
            yield f"{serves}, which is pinned to {' and '.join(pins)}; its vehicle is {name}"
        elif instance.needs:
            needs = sorted({*instance.needs[customer]} - {*vehicle.skills})
            yield f"{serves}, which needs {', '.join(needs)}; its vehicle ({name}) lacks that"


def _load_faults(instance: Instance, title: str, stops: list[int], kind: int) -> Iterator[str]:
    """Whole numbers decide what fits. The sentence adds decimals, so 0.1 + 0.2 shows as 0.3."""
    general = instance.general
    deliveries, pickups = general.deliveries[stops].T.tolist(), general.pickups[stops].T.tolist()
    for column, room in enumerate(general.capacities[kind].tolist()):
        on_board = _on_board(deliveries[column], pickups[column])
        if max(on_board) <= room:
            continue
        leg = on_board.index(max(on_board))
        stated = (_decimals(own, stops, column) for own in (instance.demands, instance.pickups))
        load = _on_board(*stated)[leg]
        capacity = plain(np.atleast_1d(instance.vehicle_types[kind].capacity)[column])
        which = f" of load {column + 1}" * (len(deliveries) > 1)
        where = f" after {instance._called(stops[leg - 1])}" if leg else ""
        yield (
            f"{title} carries {plain(float(load))}{which}{where}, which is "
            f"{plain(float(load - Decimal(str(capacity))))} above the capacity {capacity}"
        )


def _on_board(deliveries: list[Any], pickups: list[Any]) -> list[Any]:
    """The load of one kind on each leg of a route."""
    return list(accumulate(map(sub, pickups, deliveries), initial=sum(deliveries)))


def _decimals(loads: np.ndarray | None, stops: list[int], column: int) -> list[Decimal]:
    if loads is None:
        return [Decimal(0)] * len(stops)
    return [Decimal(str(own)) for own in loads[stops].reshape(len(stops), -1)[:, column].tolist()]


def _backhaul_faults(instance: Instance, title: str, stops: list[int]) -> Iterator[str]:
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


def _window_faults(instance: Instance, title: str, schedule: Schedule) -> Iterator[str]:
    general, time, slack = instance.general, instance._time, _slack(schedule)
    for visit in schedule.visits:
        if visit.arrival > (closes := general.windows.item(visit.place, 1)) + slack:
            yield (
                f"{instance._called(visit.place)} is reached at {time(visit.arrival)}; "
                f"it closes at {time(closes)}"
            )
    if schedule.end > (last_end := general._records[schedule.vehicle_type].last_end) + slack:
        yield f"{title} ends at {time(schedule.end)}; it must end by {time(last_end)}"


def _limit_faults(instance: Instance, title: str, schedule: Schedule) -> Iterator[str]:
    vehicle, listed = schedule.vehicle, instance.fleet and instance.fleet[schedule.vehicle_type]
    lengths = [(schedule.distance, vehicle.max_distance)]
    if instance.shift or (listed and listed.shift):
        if schedule.duration > vehicle.shift + _slack(schedule):
            lasts, shift = map(instance._duration, (schedule.duration, vehicle.shift))
            yield f"{title} lasts {lasts}; the shift is {shift}"
    elif vehicle.shift:  # It was stated as a limit on distance plus service times.
        lengths.append((schedule.duration / instance.general.pace, instance.max_length))
    for length, limit in lengths:
        if limit and length > limit * (1 + LENGTH_TOLERANCE):
            yield (
                f"{title} has length {length:.10g}, which is {length - limit:.6g} above the "
                f"limit {plain(limit)}"
            )


def _slack(schedule: Schedule) -> float:
    """The rounding error that a time may have."""
    return LENGTH_TOLERANCE * max(1.0, schedule.end)
