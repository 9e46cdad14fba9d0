"""Ordering customers by always going to the nearest one."""

import numpy as np

from cvrp.compiled import Metric, distance, kernel


@kernel(allocates=False)
def order_by_nearest(metric: Metric, route: np.ndarray, fixed: int) -> float:
    """Reorder a route after its first ``fixed`` stops, and return its length from the depot.

    Ties go to the lower customer number.
    """
    length, here = 0.0, 0
    for position in range(len(route)):
        nearest, step = position, distance(metric, here, route[position])
        if position >= fixed:
            for other in range(position + 1, len(route)):
                reach = distance(metric, here, route[other])
                if reach < step or (reach == step and route[other] < route[nearest]):
                    nearest, step = other, reach
        here = route[nearest]
        route[nearest], route[position] = route[position], here
        length += step
    return length + distance(metric, here, 0)
