"""Angles and radii of the customers around the depot, for the methods that sweep."""

import numpy as np

from cvrp import Instance


def cannot_sweep(instance: Instance) -> str | None:
    """The reason why an instance cannot be clustered by angle, if there is one."""
    if instance.coordinates is None:
        return "needs coordinates"
    if instance.max_length is not None:
        return "cannot honour a route-length limit, as the router decides the length"
    return None


def offsets(instance: Instance) -> np.ndarray:
    """Each node's ``x, y`` relative to the depot. Degrees are projected onto a plane there."""
    assert instance.coordinates is not None
    away = instance.coordinates - instance.coordinates[0]
    if instance.metric not in ("GEO", "GREAT_CIRCLE"):
        return away
    narrowing = np.cos(np.radians(instance.coordinates[0, 0]))
    return np.c_[((away[:, 1] + 180) % 360 - 180) * narrowing, away[:, 0]]


def by_angle(instance: Instance) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The customers sorted anticlockwise, nearer first at equal angles, with angles and radii."""
    x, y = offsets(instance)[1:].T
    angles, radii = np.arctan2(y, x) % (2 * np.pi), np.hypot(x, y)
    order = np.lexsort((radii, angles))
    return order + 1, angles[order], radii[order]


def widths(instance: Instance, order: np.ndarray) -> np.ndarray:
    """For each position in a circular order, how many customers from there on fit one vehicle."""
    loads = np.r_[0, np.tile(instance.problem.demands[order], 2).cumsum()]
    ends = np.searchsorted(loads, loads[: len(order)] + instance.problem.capacity, side="right")
    return np.minimum(ends - 1 - np.arange(len(order)), len(order))


def surplus(instance: Instance, vehicles: int) -> int:
    """The number of vehicles by which solutions are ranked before their cost.

    That is all of them if vehicles are minimised, and otherwise those above the fleet limit.
    """
    if instance.minimize_vehicles:
        return vehicles
    return max(0, vehicles - (instance.max_vehicles or vehicles))
