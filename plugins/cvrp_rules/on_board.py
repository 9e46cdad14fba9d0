"""A limit on the time that goods spend in the vehicle."""

import copy
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from cvrp import Instance, RouteView


@dataclass(frozen=True)
class OnBoard:
    """Goods stay in the vehicle for at most so long, as meals or blood samples must.

    A delivery is on board from the start of its trip's loading until its service ends. A pickup is
    on board from the end of its service until the end of its trip, or of its delivery's service if
    it has one.

    Parameters
    ----------
    limit
        The longest time, in the instance's unit of time.
    """

    limit: float = 120.0
    gives: np.ndarray = field(default_factory=lambda: np.empty(0, bool), init=False, compare=False)
    # The other end of a pair: the pickup at its delivery, and the negative delivery at its pickup.
    partners: np.ndarray = field(
        default_factory=lambda: np.empty(0, int), init=False, compare=False
    )

    def __post_init__(self) -> None:
        if not self.limit > 0:
            raise ValueError("limit must be above 0")

    def prepare(self, instance: Instance) -> Self:
        ready, orders = copy.copy(self), instance.general.orders
        vars(ready)["partners"] = orders.pickup_of - orders.delivery_of
        vars(ready)["gives"] = instance.general.pickups.any(axis=1)
        return ready

    def excess(self, route: RouteView) -> float:
        """The sum of the times above the limit."""
        over = 0.0
        for k, customer in enumerate(route):
            if self.partners[customer]:
                for earlier in range(k):
                    if route[earlier] == self.partners[customer]:
                        over += max(0.0, route.departure(k) - route.departure(earlier) - self.limit)
                continue
            if self.gives[customer]:
                over += max(0.0, route.trip_end(k) - route.departure(k) - self.limit)
            if route.demand(customer) > 0 or not self.gives[customer]:
                over += max(0.0, route.departure(k) - route.trip_start(k) - self.limit)
        return over
