"""The distance function of all kernels. All formulas but the great circle are TSPLIB95's."""

import math
from typing import NamedTuple

import numpy as np

from cvrp.compiled.decorator import inlined, kernel

EUCLIDEAN, MANHATTAN, MAXIMUM, PSEUDO_EUCLIDEAN, GEOGRAPHIC, GREAT_CIRCLE = range(6)
# Euclidean distances that take the slower branch, which applies a vehicle cost and open routes.
EUCLIDEAN_WITH_DEPOT = 6
EXACT, NEAREST, DOWN, UP, NEXT_ABOVE, TENTH_DOWN = range(6)

TSPLIB_EARTH_RADIUS = 6378.388
MEAN_EARTH_RADIUS = 6371.0088


class Metric(NamedTuple):
    """An instance's distances in the form that kernels take. Pass it to :func:`distance`.

    Get it from ``instance.problem.metric``. Its fields are internal.
    """

    matrix: np.ndarray  # Empty where distances are computed on demand.
    points: np.ndarray  # On the globe: latitude and longitude in radians.
    formula: int
    rounding: int
    # A matrix already holds the effect of these two.
    depot_cost: float = 0.0  # What an arc from or to the depot costs on top.
    open_routes: bool = False  # Whether an arc to the depot has no length.


@inlined
def apply_rounding(length: float, rounding: int) -> float:
    if rounding == NEAREST:
        return np.floor(length + 0.5)
    if rounding == EXACT:
        return length
    if rounding == DOWN:
        return np.floor(length)
    if rounding == UP:
        return np.ceil(length)
    if rounding == TENTH_DOWN:  # The small term keeps a tenth that a float holds slightly too low.
        return np.floor(length * 10.0 + 1e-9) / 10.0
    return np.floor(length + 1.0)


@kernel(allocates=False)
def _other_length(formula: int, x1: float, y1: float, x2: float, y2: float) -> float:
    dx, dy = abs(x1 - x2), abs(y1 - y2)
    if formula == EUCLIDEAN_WITH_DEPOT:
        return math.sqrt(dx * dx + dy * dy)
    if formula == MANHATTAN:
        return dx + dy
    if formula == MAXIMUM:
        return max(dx, dy)
    if formula == PSEUDO_EUCLIDEAN:
        return math.sqrt((dx * dx + dy * dy) / 10.0)
    if formula == GREAT_CIRCLE:
        haversine = math.sin(dx / 2) ** 2 + math.cos(x1) * math.cos(x2) * math.sin(dy / 2) ** 2
        return 2 * MEAN_EARTH_RADIUS * math.asin(math.sqrt(min(1.0, haversine)))
    across = math.cos(dy)
    cosine = 0.5 * ((1.0 + across) * math.cos(dx) - (1.0 - across) * math.cos(x1 + x2))
    return TSPLIB_EARTH_RADIUS * math.acos(max(-1.0, min(1.0, cosine)))


@inlined
def distance(metric: Metric, i: int, j: int) -> float:
    """The distance between two nodes, for use inside a kernel.

    Parameters
    ----------
    metric
        ``instance.problem.metric``.
    i, j
        The nodes to drive from and to. They are not checked.

    Returns
    -------
    float
        The rounded distance. An arc at the depot includes half of any ``vehicle_cost``.
    """
    return _distance(metric, np.intp(i), np.intp(j))  # type: ignore[arg-type]


@inlined
def _distance(metric: Metric, i: int, j: int) -> float:
    """``distance`` for one type of integer, so that it is not compiled again for each other."""
    if metric.matrix.shape[0] > 0:
        return metric.matrix[i, j]
    x1, y1 = metric.points[i, 0], metric.points[i, 1]
    x2, y2 = metric.points[j, 0], metric.points[j, 1]
    if metric.formula == EUCLIDEAN:
        length = math.sqrt((x1 - x2) * (x1 - x2) + (y1 - y2) * (y1 - y2))
    elif i == j:
        return 0.0
    else:
        length = _other_length(metric.formula, x1, y1, x2, y2)
        if i == 0 or j == 0:
            driven = (
                0.0 if j == 0 and metric.open_routes else apply_rounding(length, metric.rounding)
            )
            return driven + metric.depot_cost
    return apply_rounding(length, metric.rounding)


@kernel(allocates=False)
def fill_matrix(metric: Metric, matrix: np.ndarray) -> None:
    for i in range(len(matrix)):
        for j in range(len(matrix)):
            matrix[i, j] = distance(metric, i, j)


@kernel(allocates=False)
def fill_pairs(metric: Metric, tails: np.ndarray, heads: np.ndarray, lengths: np.ndarray) -> None:
    for k in range(len(lengths)):
        lengths[k] = distance(metric, tails[k], heads[k])


@kernel(allocates=False)
def round_in_place(lengths: np.ndarray, rounding: int) -> None:
    for k in range(len(lengths)):
        lengths[k] = apply_rounding(lengths[k], rounding)
