"""Latitudes and longitudes on a plane."""

import numpy as np


def flattened(coordinates: np.ndarray) -> np.ndarray:
    """``x, y`` for each ``lat, lon``, with north up and about the same scale both ways."""
    latitude, longitude = coordinates.T
    east = (longitude - longitude[0] + 180) % 360 - 180
    return np.c_[east * np.cos(np.radians(latitude.mean())), latitude]
