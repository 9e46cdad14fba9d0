"""Fuel that grows with the load (Xiao, Zhao, Kaku and Xu, 2012)."""

import copy
import math
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from cvrp import Instance, RouteView
from cvrp_rules.reading import trip_stop


@dataclass(frozen=True)
class Fuel:
    """Each leg costs more in proportion to the deliveries and the pairs on board.

    cost = extra * the sum of leg * load / capacity. Pickups that go to a depot are not counted.

    Parameters
    ----------
    extra
        What a unit of distance costs a full vehicle more than an empty one.
    """

    extra: float = 1.0
    # A pair's load at its pickup, and the negative at its delivery. It is empty without pairs.
    shipped: np.ndarray = field(default_factory=lambda: np.empty(0), init=False, compare=False)

    def __post_init__(self) -> None:
        if not 0 <= self.extra < math.inf:
            raise ValueError("extra must be at least 0")

    def prepare(self, instance: Instance) -> Self:
        ready = copy.copy(self)
        if instance.pairs:
            loads = instance.demands.reshape(len(instance.demands), -1)[:, 0]
            pickups, deliveries = np.array(instance.pairs).T
            shipped = vars(ready)["shipped"] = np.zeros(len(loads))
            shipped[pickups], shipped[deliveries] = loads[deliveries], -loads[deliveries]
        return ready

    def cost(self, route: RouteView) -> float:
        carried, first = 0.0, 0
        while first < len(route):
            stop, load = trip_stop(route, first), 0.0
            for k in range(first, stop):
                load += route.demand(route[k]) + min(self._shipped(route[k]), 0.0)
            for k in range(first, stop):
                carried += (route.leg(k) - (route.to_reload(k) if k == first else 0.0)) * load
                load += max(self._shipped(route[k]), 0.0) - route.demand(route[k])
            first = stop
        return self.extra * carried / route.capacity if carried else 0.0

    def _shipped(self, customer: int) -> float:
        return self.shipped[customer] if len(self.shipped) else 0.0
