"""The routes of a batch as one array, with a row of visits for each instance."""

from collections.abc import Sequence

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.npz.archives import Arrays

_NAMES = ("actions", "tours", "routes")


def tour_array(solutions: Sequence[Sequence[Sequence[int]]]) -> np.ndarray:
    """A 0 follows each route, and more of them fill the shorter rows."""
    rows = [[stop for route in routes if route for stop in (*route, 0)] for routes in solutions]
    tours = np.zeros((len(rows), max(map(len, rows))), np.int64)
    for tour, row in zip(tours, rows, strict=True):
        tour[: len(row)] = row
    return tours


def parse_tours(arrays: Arrays) -> list[list[list[int]]]:
    """Each row lists one instance's visits. A 0 is a return to the depot, or padding."""
    name = next((name for name in _NAMES if name in arrays), None)
    if name is None and len(arrays) != 1:
        raise InputError(
            f"it needs an array named {' or '.join(_NAMES)}, with a row for each instance"
        )
    tours = arrays[name or next(iter(arrays))]
    if tours.ndim != 2 or tours.dtype.kind not in "iuf" or (tours % 1 != 0).any():
        raise InputError("the tours must be whole numbers, with a row for each instance")
    return [
        [part[part != 0].tolist() for part in np.split(row, np.flatnonzero(row == 0)) if part.any()]
        for row in tours.astype(np.int64)
    ]
