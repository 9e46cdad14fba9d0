"""Fuel that grows with the load (Xiao, Zhao, Kaku and Xu, 2012)."""

import math
from dataclasses import dataclass

from cvrp import RouteView


@dataclass(frozen=True)
class Fuel:
    """Each leg costs more in proportion to the deliveries on board.

    cost = extra * the sum of leg * load / capacity. Pickups are not counted.

    Parameters
    ----------
    extra
        What a unit of distance costs a full vehicle more than an empty one.
    """

    extra: float = 1.0

    def __post_init__(self) -> None:
        if not 0 <= self.extra < math.inf:
            raise ValueError("extra must be at least 0")

    def cost(self, route: RouteView) -> float:
        carried, load = 0.0, route.load
        for k in range(len(route)):
            carried += route.leg(k) * load
            load -= route.demand(route[k])
        return self.extra * carried / route.capacity if carried else 0.0
