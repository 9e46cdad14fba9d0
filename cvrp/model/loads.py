"""Demands as whole numbers, so that 0.1 + 0.2 fits 0.3."""

from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.model.arrays import LARGEST_NUMBER, frozen

MOST_DECIMALS = 9
_UNLIMITED = 1e14


class Loads(NamedTuple):
    """Demands and capacity, multiplied by ``scale``."""

    demands: np.ndarray
    capacity: int
    scale: int


def whole_loads(demands: np.ndarray, capacity: float) -> Loads:
    """Scale by the least power of ten that leaves no fraction, or round at the last decimal."""
    if capacity > _UNLIMITED:  # People write 1e30 for no limit.
        capacity = min(capacity, max(1.0, 2 * float(np.ceil(demands.sum(dtype=np.float64)))))
    values = np.append(demands, capacity).astype(np.float64)
    if values.sum() > 2.0**61:
        raise InputError("the demands add up to more than 2e18; state them in a larger unit")
    scale = 1
    for _ in range(MOST_DECIMALS):
        whole = np.array_equal(np.rint(values * scale) / scale, values)
        if whole or values.sum() * scale * 10 > LARGEST_NUMBER:
            break
        scale *= 10
    scaled = np.rint(values * scale).astype(np.int64)
    if scaled[-1] == 0:
        raise InputError(f"the capacity {capacity:g} is too small; state loads in a smaller unit")
    return Loads(frozen(scaled[:-1].copy()), int(scaled[-1]), scale)
