"""An instance in the form that kernels take."""

from typing import NamedTuple

import numpy as np

from cvrp.compiled.metric import Metric


class Problem(NamedTuple):
    """The arrays of an instance, from ``instance.problem``. Read its fields by name.

    Attributes
    ----------
    metric
        The first argument of :func:`distance`. Each arc at the depot has half of any
        ``vehicle_cost`` added, so that a route's arcs add up to its cost.
    demands, capacity
        Whole numbers. Decimal demands are scaled by a power of ten, so that sums are exact.
    service_times
        One for each node; the depot's is 0.
    max_length
        The limit on a route's distance plus service times, or infinity. It includes the
        ``vehicle_cost`` and a margin for rounding errors, so compare with a plain ``<=``.
    symmetric
        Whether a route is as long backwards as forwards.
    """

    metric: Metric
    demands: np.ndarray
    capacity: int
    service_times: np.ndarray
    max_length: float
    symmetric: bool
