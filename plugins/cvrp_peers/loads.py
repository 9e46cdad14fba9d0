"""Demands and capacity as smaller whole numbers."""

from typing import NamedTuple

import numpy as np

from cvrp import Instance


class Loads(NamedTuple):
    """``exact`` is false if demands were rounded up and the capacity down. A route that fits
    then still fits the instance, but one that was full to the brim may be lost."""

    demands: np.ndarray
    capacity: int
    exact: bool = True


def lowest_loads(instance: Instance, largest: int) -> Loads:
    """The loads in lowest terms, or in the finest unit that keeps their sum within ``largest``."""
    demands = instance.problem.demands
    total, unit = int(demands.sum()), int(np.gcd.reduce(demands)) or 1
    if not (exact := total // unit <= largest):
        unit = total // (largest - len(demands)) + 1
    demands = -(-demands // unit)
    capacity = max(1, min(instance.problem.capacity // unit, int(demands.sum())))
    return Loads(np.minimum(demands, capacity), capacity, exact)
