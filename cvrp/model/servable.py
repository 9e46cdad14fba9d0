"""Refusing a richer instance that simple bounds show to have no feasible solution."""

from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.model.general import General
from cvrp.model.shift import shortest_ways

_MOST_NAMED = 3
_NOISE = 1 + 1e-9
# The tests that a vehicle type must pass for a customer, in order, and what failing each means.
_REASONS = (
    "is allowed on no vehicle",
    "is too large for every vehicle that may serve it",
    "cannot be reached before its time window closes",
    "cannot be served in time for the vehicle to end its route within its hours",
    "cannot be served within a shift",
    "is too far for any vehicle's longest distance",
)


def require_feasible_alone(instance: Any) -> None:
    """Refuse an ``Instance`` with a required customer that no route at all can serve."""
    general: General = instance.general
    passed = _tests_passed(instance, through_others=False)
    is_refused = np.isinf(general.prizes) & (passed < len(_REASONS))
    if is_refused[1:].any() and (instance.matrix is not None or general.durations is not None):
        passed = _tests_passed(instance, through_others=True)
        is_refused &= passed < len(_REASONS)
    if len(refused := np.flatnonzero(is_refused[1:]) + 1):
        reasons = [
            f"{instance._called(c)} {_REASONS[passed[c]]}{_detail(instance, c, passed[c])}"
            for c in refused[:_MOST_NAMED]
        ]
        more = len(refused) - len(reasons)
        raise InputError("; ".join(reasons + [f"and {more} more cannot be served"] * (more > 0)))


def _detail(instance: Any, customer: int, test: int) -> str:
    if test == 0:
        return f" (it needs {', '.join(instance.needs[customer])})"
    return f" at {instance._time(instance.windows[customer, 1])}" if test == 2 else ""


def _tests_passed(instance: Any, through_others: bool) -> np.ndarray:
    """For each node, the most tests in a row that any vehicle type passes."""
    general: General = instance.general
    (opens, closes), service = general.windows.T, general.service
    loads = np.maximum(general.deliveries, general.pickups)
    most, ways = np.zeros(len(service), np.int64), {}
    for number, own in enumerate(general.vehicles):
        if (ends := (own["start"], own["end"])) not in ways:
            ways[ends] = _least_ways(general, *ends, through_others)
        distance, out, back = ways[ends]
        out = out + own["loading"]
        start = np.maximum(own["first_start"] + out, opens)
        tests = [
            general.allowed[:, number],
            (loads <= general.capacities[number]).all(axis=1),
            start <= closes * _NOISE,
            start + service + back <= own["last_end"] * _NOISE,
            out + service + back <= own["shift"] * _NOISE,
            distance <= own["max_distance"] * _NOISE,
        ]
        most = np.maximum(most, np.logical_and.accumulate(tests).sum(axis=0))
    return most


def _least_ways(general: General, start: int, end: int, through_others: bool) -> list[np.ndarray]:
    """For each node: the distance of its own route, the time to reach it, and the time from it."""
    nodes, ways = np.arange(len(general.service)), []
    for kind, stay in enumerate((0 * general.service, general.service)):

        def leaving(place: int, kind: int = kind) -> np.ndarray:
            return general.legs(place, nodes)[kind]

        def entering(place: int, kind: int = kind) -> np.ndarray:
            return general.legs(nodes, place)[kind]

        for arcs, depot in ((leaving, start), (entering, end)):
            ways.append(shortest_ways(arcs(depot), arcs, stay) if through_others else arcs(depot))
    return [ways[0] + ways[1], *ways[2:]]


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
                "what all vehicles together carry"
            )
    if general.is_backhaul[1:].all() and required[1:].any():
        raise InputError("with backhauls each route begins with a delivery, but there is none")
