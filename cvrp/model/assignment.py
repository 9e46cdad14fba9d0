"""Choosing the vehicle types of routes that name none."""

from collections.abc import Sequence

import numpy as np

from cvrp.model.instance import Instance
from cvrp.model.schedule import route_faults, schedule_of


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
        schedule = schedule_of(instance, route := routes[int(unnamed[row])], kind)
        costs[row, kind] = schedule.cost
        faults[row, kind] = len(route_faults(instance, "", route, kind, schedule))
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
