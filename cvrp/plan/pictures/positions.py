"""Where to draw each node."""

import numpy as np

from cvrp.model.globe import degrees_of, flattened
from cvrp.model.instance import Instance

_LANDMARKS = 200


def positions(instance: Instance) -> np.ndarray:
    """An ``x, y`` row for each node, with north up and the same scale both ways."""
    if (degrees := degrees_of(instance)) is not None:
        return flattened(degrees)
    if instance.coordinates is None:
        assert instance.matrix is not None
        return _embed(instance.matrix)
    return instance.coordinates


def _embed(matrix: np.ndarray) -> np.ndarray:
    """Classical scaling on some landmarks, from which the other nodes are triangulated."""
    marks = np.unique(np.linspace(0, len(matrix) - 1, _LANDMARKS).astype(int))
    squares = ((matrix[:, marks] + matrix[marks].T) / 2) ** 2
    centred = squares - squares[marks].mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(-centred[marks] / 2)
    points = np.zeros((len(matrix), 2))
    for axis, (value, vector) in enumerate(zip(values[::-1][:2], vectors.T[::-1], strict=False)):
        if value > 1e-9 * values[-1] > 0:
            points[:, axis] = -centred @ vector / (2 * np.sqrt(value))
    return points
