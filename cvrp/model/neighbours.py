"""Nearest-neighbour lists. No list holds the depot or the node itself."""

import numpy as np

from cvrp.compiled import kernel
from cvrp.compiled.metric import GEOGRAPHIC, GREAT_CIRCLE, MANHATTAN, MAXIMUM, Metric

_ROWS_AT_ONCE = 20_000


@kernel
def nearest_in_matrix(matrix: np.ndarray, count: int, symmetric: bool) -> np.ndarray:
    """Scan each row. Ties go to the lower number; one-way distances count by the shorter way."""
    nearest = np.empty((len(matrix), count), np.int32)
    lengths = np.empty(count)
    for i in range(len(matrix)):
        lengths[:] = np.inf
        for j in range(1, len(matrix)):
            length = matrix[i, j] if symmetric else min(matrix[i, j], matrix[j, i])
            if length < lengths[count - 1] and i != j:
                slot = count - 1
                while slot > 0 and lengths[slot - 1] > length:
                    lengths[slot], nearest[i, slot] = lengths[slot - 1], nearest[i, slot - 1]
                    slot -= 1
                lengths[slot], nearest[i, slot] = length, j
    return nearest


def nearest_in_space(metric: Metric, count: int) -> np.ndarray:
    """Ask a k-d tree. Points on the globe go onto a sphere, where chords order as arcs do."""
    from scipy.spatial import KDTree

    points = metric.points
    if metric.formula in (GEOGRAPHIC, GREAT_CIRCLE):
        latitude, longitude = points.T
        ring = np.cos(latitude)
        points = np.c_[ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]
    norm = {MANHATTAN: 1, MAXIMUM: np.inf}.get(metric.formula, 2)
    tree = KDTree(points[1:])
    nearest = np.empty((len(points), count), np.int32)
    # Asking in the tree's own order keeps the search in the processor's cache.
    order = np.r_[0, tree.indices + 1]
    for start in range(0, len(order), _ROWS_AT_ONCE):
        nodes = order[start : start + _ROWS_AT_ONCE]
        found = tree.query(points[nodes], count + 1, p=norm)[1] + 1
        surplus = found == nodes[:, None]
        # Among many coincident points, a node need not be in its own answer.
        surplus[~surplus.any(axis=1), -1] = True
        nearest[nodes] = found[~surplus].reshape(-1, count)
    return nearest
