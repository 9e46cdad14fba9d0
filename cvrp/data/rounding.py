"""Refusing a rounding that nobody asked for, where it would leave nothing of the distances."""

import numpy as np

from cvrp.compiled import metric as rules
from cvrp.errors import InputError
from cvrp.model.distances import METRICS
from cvrp.model.instance import Instance

_SAMPLE = 1000


def require_distances_survive(instance: Instance) -> None:
    """Refuse coordinates such as the unit square's under a metric that rounds to whole numbers."""
    formula, rule = METRICS[instance.metric]
    points = instance.coordinates
    if points is None or rule == rules.EXACT or formula == rules.GEOGRAPHIC:
        return
    if np.array_equal(points, np.rint(points)) or len(points := np.unique(points, axis=0)) < 2:
        return
    from scipy.spatial import KDTree

    step = np.median(KDTree(points).query(points[:: 1 + len(points) // _SAMPLE], k=[2])[0])
    # Either most ways to a nearest neighbour round to 0, or all the points lie in a tiny square.
    if step < 0.5 or (step < 1.5 and np.ptp(points, axis=0).max() <= 2):
        raise InputError(
            f"{instance.metric} rounds distances to whole numbers, but neighbours here are about "
            f"{step:.2g} apart; use rounding=exact, or rounding=file to round them all the same"
        )
