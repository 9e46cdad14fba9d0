"""Which customers no route can serve and why, and refusing an instance that must serve them."""

from itertools import compress
from typing import Any

import numpy as np

from cvrp.errors import DemandError, InputError
from cvrp.model.details import load_titles
from cvrp.model.general import General
from cvrp.model.shift import ALLOW, shortest_ways
from cvrp.notation.numbers import plain

_HEAVY = "too heavy"
_WEIGHTS = {"g", "kg", "kgs", "kilos", "t", "tonnes", "tons", "lb", "lbs", "pounds"}
_VOLUMES = {"l", "litres", "liters", "m3", "m³", "cbm", "ft3", "cuft"}
_MOST_NAMED = 8
_NOISE = 1 + 1e-9
# What a vehicle type must pass to serve a customer, in the order of `_tests_passed`.
_PINS, _SKILLS, _LOAD, _ROAD, _WINDOW, _HOURS, _SHIFT, _DISTANCE, _TESTS = range(9)


def unservable(instance: Any) -> dict[int, str]:
    """The reason for each customer of an ``Instance`` that no route at all can serve."""
    passed = _tests_passed(instance, through_others=False)
    has_matrix = instance.matrix is not None or instance.durations is not None
    if has_matrix and ((passed[1:] > _LOAD) & (passed[1:] < _TESTS)).any():
        passed = _tests_passed(instance, through_others=True)
    refused = (np.flatnonzero(passed[1:] < _TESTS) + 1).tolist()
    return {customer: _reason(instance, customer, passed[customer]) for customer in refused}


def _reason(instance: Any, customer: int, test: int) -> str:
    """What it means that no vehicle type passes this test of ``_tests_passed``."""
    pins = " and ".join(instance.pins[customer]) if instance.pins else ""
    no_vehicle = f"it is pinned to {pins}, and no such vehicle" if pins else "no vehicle"
    if test == _PINS:
        return f"{no_vehicle} is available"
    if test == _SKILLS:
        return f"{no_vehicle} has the skill ({', '.join(instance.needs[customer])})"
    if test == _LOAD:
        return _load_reason(instance, customer)
    if test == _ROAD:
        return "no road leads there and back"
    if test == _WINDOW:
        closes = instance._time(instance.windows[customer, 1])
        return f"unreachable before it closes; its time window ends at {closes}"
    if test == _HOURS:
        return "too late or too far for any vehicle to be back within its hours"
    return f"too far for any vehicle's {'shift' if test == _SHIFT else 'longest distance'}"


def _load_reason(instance: Any, customer: int) -> str:
    """Which of a customer's loads no vehicle can carry."""
    general: General = instance.general
    allowed = general.allowed[customer]
    whom = "any vehicle" + " that may serve it" * (not allowed.all())
    loads = np.maximum(general.deliveries[customer], general.pickups[customer])
    if not len(over := np.flatnonzero(loads > general.capacities[allowed].max(axis=0))):
        return f"too large for {whom}: none has room for all its kinds of load at once"
    kind = int(over[0])
    if (size := too_much(instance, kind)) == _HEAVY:
        return f"{size} for {whom}"
    given = (own for own in (instance.demands, instance.pickups) if own is not None)
    load = max(np.atleast_1d(own[customer])[kind] for own in given)
    types = compress(instance.vehicle_types, allowed)
    most = max(np.atleast_1d(own.capacity)[kind] for own in types)
    title, unit = load_titles(instance)[kind]
    amount = f"{plain(load)} {unit}" if unit else f"{title or 'demand'} {plain(load)}"
    return f"{size} for {whom}: {amount}, and the most that fits is {plain(most)}"


def too_much(instance: Any, kind: int) -> str:
    """``too heavy``, ``too bulky`` or ``too large``, by the unit of this kind of load."""
    titles = load_titles(instance)
    title, unit = (text.casefold() for text in titles[kind])
    if unit in _WEIGHTS or title == "weight" or titles == [("", "")]:
        return _HEAVY
    return "too bulky" if unit in _VOLUMES or "volume" in (title, unit) else "too large"


def named_reasons(instance: Any, reasons: dict[int, str]) -> str:
    """The first few customers with their reasons, for a message."""
    named = [f"{instance._called(c)}: {why}" for c, why in list(reasons.items())[:_MOST_NAMED]]
    more = len(reasons) - len(named)
    return "; ".join(named + [f"and {more} more"] * (more > 0))


def require_feasible_alone(instance: Any) -> None:
    """Refuse an ``Instance`` with a required customer that no route at all can serve."""
    prizes = instance.general.prizes
    if refused := {c: why for c, why in instance.unservable.items() if prizes[c] == np.inf}:
        raise InputError(
            f"not every customer can be served. {named_reasons(instance, refused)}. {ALLOW}"
        )


def _tests_passed(instance: Any, through_others: bool) -> np.ndarray:
    """For each node, the most tests in a row that any vehicle type passes."""
    general: General = instance.general
    (opens, closes), service = general.windows.T, general.service
    loads = np.maximum(general.deliveries, general.pickups)
    pins_met = instance._parts.stops.pins_met(instance.vehicle_types)
    most, ways = np.zeros(len(service), np.int64), {}
    for number, own in enumerate(general.vehicles):
        if (ends := (own["start"], own["end"])) not in ways:
            ways[ends] = _least_ways(general, *ends, through_others)
        distance, out, back = ways[ends]
        out = out + own["loading"]
        start = np.maximum(own["first_start"] + out, opens)
        tests = [
            pins_met[:, number],
            general.allowed[:, number],
            (loads <= general.capacities[number]).all(axis=1),
            distance < np.inf,
            start <= closes * _NOISE,
            start + service + back <= own["last_end"] * _NOISE,
            np.maximum(out, opens - own["last_start"]) + service + back <= own["shift"] * _NOISE,
            distance <= own["max_distance"] * _NOISE,
        ]
        most = np.maximum(most, np.logical_and.accumulate(tests).sum(axis=0))
    return most


def _least_ways(general: General, start: int, end: int, through_others: bool) -> list[np.ndarray]:
    """For each node: the distance of its own route, the time to reach it, and the time from it."""
    nodes, ways = np.arange(len(general.service)), []
    for kind, stay in enumerate((0 * general.service, general.service)):

        def leaving(place: int, kind: int = kind) -> np.ndarray:
            return _open_legs(general, place, nodes)[kind]

        def entering(place: int, kind: int = kind) -> np.ndarray:
            return _open_legs(general, nodes, place)[kind]

        for arcs, depot in ((leaving, start), (entering, end)):
            ways.append(shortest_ways(arcs(depot), arcs, stay) if through_others else arcs(depot))
    return [ways[0] + ways[1], *ways[2:]]


def _open_legs(general: General, tails: Any, heads: Any) -> Any:
    """``General.legs``, with infinity for a closed road."""
    legs, closed = general.legs(tails, heads), general.closed_roads
    return legs if closed is None else np.where(closed[tails, heads], np.inf, legs)


def require_room(instance: Any) -> None:
    """Refuse a textbook ``Instance`` with a demand, or a sum of them, that does not fit."""
    node = int(instance.demands.argmax())
    if instance._loads.demands[node] > instance._loads.capacity:
        raise DemandError(
            f"{instance._called(node)} has demand {plain(instance.demands[node])}, above the "
            f"capacity {instance.capacity}, so it is {too_much(instance, 0)} for any vehicle; "
            f"split that demand or raise the capacity. {ALLOW}",
            node,
        )
    if instance.max_vehicles is not None and instance.max_vehicles < instance.min_vehicles:
        raise InputError(
            f"the demand needs at least {instance.min_vehicles} vehicles, but the limit is "
            f"{instance.max_vehicles}; raise it, or lift it with max_vehicles=free. {ALLOW}"
        )


def require_enough_room(instance: Any) -> None:
    """Refuse an ``Instance`` whose vehicles together cannot carry the required customers' loads."""
    general: General = instance.general
    required = np.isinf(general.prizes)
    sizes = np.repeat(general.capacities, general.vehicles["count"], axis=0).astype(np.float64)
    room = np.sort(sizes, axis=0)[::-1][: instance.max_vehicles].sum(axis=0)
    for what, loads in (("deliveries", general.deliveries), ("pickups", general.pickups)):
        if (share := (loads[required].sum(axis=0) / np.maximum(room, 1)).max()) > 1:
            raise InputError(
                f"the fleet is too small: the {what} take {np.ceil(1000 * share) / 10:g}% of "
                f"what all vehicles together carry, so there is no room left for some. {ALLOW}"
            )
    if general.is_backhaul[1:].all() and required[1:].any():
        raise InputError("with backhauls each route begins with a delivery, but there is none")
