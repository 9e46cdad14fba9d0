"""Latitudes and longitudes on a plane."""

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from cvrp.model.instance import Instance


def flattened(coordinates: np.ndarray) -> np.ndarray:
    """``x, y`` for each ``lat, lon``, with north up and about the same scale both ways."""
    latitude, longitude = coordinates.T
    east = (longitude - longitude[0] + 180) % 360 - 180
    return np.c_[east * np.cos(np.radians(latitude.mean())), latitude]


def degrees_of(instance: "Instance") -> np.ndarray | None:
    """``lat, lon`` for each node in decimal degrees, if the instance lies on the globe."""
    if instance.details is not None and len(instance.details.degrees):
        return np.array(instance.details.degrees)
    if instance.coordinates is None or instance.metric not in ("GEO", "GREAT_CIRCLE"):
        return None
    if instance.metric == "GREAT_CIRCLE":
        return instance.coordinates
    whole = np.trunc(instance.coordinates)  # TSPLIB writes DDD.MM.
    return np.round(whole + (instance.coordinates - whole) * 100 / 60, 6)
