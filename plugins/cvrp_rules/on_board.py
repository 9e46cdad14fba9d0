"""A limit on the time that goods spend in the vehicle."""

import copy
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from cvrp import Instance, RouteView


@dataclass(frozen=True)
class OnBoard:
    """Goods stay in the vehicle for at most so long, as meals or blood samples must.

    A delivery is on board from the start of the route until its service ends. A pickup is on board
    from the end of its service until the end of the route.

    Parameters
    ----------
    limit
        The longest time, in the instance's unit of time.
    """

    limit: float = 120.0
    gives: np.ndarray = field(default_factory=lambda: np.empty(0, bool), init=False, compare=False)

    def __post_init__(self) -> None:
        if not self.limit > 0:
            raise ValueError("limit must be above 0")

    def prepare(self, instance: Instance) -> Self:
        ready = copy.copy(self)
        vars(ready)["gives"] = instance.general.pickups.any(axis=1)
        return ready

    def excess(self, route: RouteView) -> float:
        """The sum of the times above the limit."""
        over, end = 0.0, route.arrival(len(route))
        for k in range(len(route)):
            if self.gives[route[k]]:
                over += max(0.0, end - route.departure(k) - self.limit)
            if route.demand(route[k]) > 0 or not self.gives[route[k]]:
                over += max(0.0, route.departure(k) - route.start - self.limit)
        return over
