"""Choosing the vehicle types, and the vehicles, of routes that name none."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count, filterfalse
from typing import Any

import numpy as np

from cvrp.check.referee import route_faults, schedule_of
from cvrp.model.instance import Instance
from cvrp.model.route import Route, reloads_of


def assign_vehicles(
    instance: Instance, routes: Sequence[Sequence[int]], named: Sequence[int | None]
) -> list[int]:
    """A vehicle type for each route, with the fewest violations and then the least cost.

    ``named`` has the type of each route that has one already, and otherwise None.
    """
    counts = instance.general.vehicles["count"]
    types = np.array([-1 if own is None else own for own in named], np.int64)
    unnamed = np.flatnonzero(types < 0)
    if len(counts) == 1 or not len(unnamed):
        return np.maximum(types, 0).tolist()
    costs, faults = np.empty((2, len(unnamed), len(counts)))
    for row, kind in np.ndindex(costs.shape):
        schedule = schedule_of(instance, routes[int(unnamed[row])], kind)
        costs[row, kind] = schedule.cost
        faults[row, kind] = len(route_faults(instance, "", schedule))
    scores = costs + faults * (1 + costs.max(axis=1).sum())
    free = np.maximum(counts - np.bincount(types[types >= 0], minlength=len(counts)), 0)
    types[unnamed] = scores.argmin(axis=1)
    if (np.bincount(types[unnamed], minlength=len(counts)) > free).any():
        from scipy.optimize import linear_sum_assignment

        # If there are too few vehicles, the surplus routes keep their best type.
        vehicles = np.repeat(np.arange(len(counts)), np.minimum(free, len(unnamed)))
        rows, columns = linear_sum_assignment(scores[:, vehicles])
        types[unnamed[rows]] = vehicles[columns]
    return types.tolist()


def vehicle_numbers(types: Sequence[int], named: Sequence[int | None]) -> list[int]:
    """Each route's vehicle among those of its type: the named one, or else the first free one."""
    taken, kept = defaultdict[int, set[int]](set), list[int | None]()
    for kind, number in zip(types, named, strict=True):
        is_free = number is not None and number >= 0 and number not in taken[kind]
        kept.append(number if is_free else None)
        taken[kind].add(-1 if number is None else number)
    free = {kind: filterfalse(taken[kind].__contains__, count()) for kind in taken}
    return [next(free[kind]) if own is None else own for kind, own in zip(types, kept, strict=True)]


def with_vehicles_of(start: Any, solution: Any) -> list[Route]:
    """The routes of a ``Solution``, on the vehicles that keep the most of their ``start``'s stops.

    They are in the order of their vehicles, as in a ``.sol`` file.
    """
    from scipy.optimize import linear_sum_assignment

    before = {customer: k for k, route in enumerate(start.routes) for customer in route}
    shared, types = np.zeros((solution.vehicles, start.vehicles)), solution._types
    for row, route in enumerate(solution.routes):
        np.add.at(shared[row], [before[c] for c in route if c in before], 1)
    shared *= np.equal.outer(types, start._types)
    pairs, earlier = zip(*linear_sum_assignment(shared, maximize=True), strict=True), start._numbers
    matched = {row: earlier[column] for row, column in pairs if shared[row, column]}
    numbers = vehicle_numbers(types, [matched.get(row) for row in range(len(types))])
    ordered = sorted(zip(types, numbers, solution.routes, strict=True))
    return [Route(route, kind, number, reloads_of(route)) for kind, number, route in ordered]
