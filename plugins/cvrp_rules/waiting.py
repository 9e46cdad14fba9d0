"""The customers' total waiting, which is the cumulative objective (Ngueveu et al., 2010)."""

import copy
import math
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from cvrp import Instance, RouteView
from cvrp_rules.reading import gaps_between_windows


@dataclass(frozen=True)
class Waiting:
    """Each customer's wait for the vehicle has a cost. Limit the fleet, or each gets its own.

    A customer waits from the start of the day, or from the opening of its window if that is later.
    It does not wait while it is closed between two windows.

    Parameters
    ----------
    price
        The cost of a unit of time that one customer waits.
    replaces_distance
        Whether each route's distance is subtracted, so that at a cost of 1 for a unit of distance
        only the waiting counts.
    """

    price: float = 1.0
    replaces_distance: bool = False
    since: np.ndarray = field(default_factory=lambda: np.empty(0), init=False, compare=False)
    gaps: np.ndarray = field(default_factory=lambda: np.empty((0, 0, 2)), init=False, compare=False)

    def __post_init__(self) -> None:
        if not 0 <= self.price < math.inf:
            raise ValueError("price must be at least 0")

    def prepare(self, instance: Instance) -> Self:
        general, ready = instance.general, copy.copy(self)
        vars(ready)["since"] = np.maximum(
            general.windows[:, 0], general.vehicles["first_start"].min()
        )
        vars(ready)["gaps"] = gaps_between_windows(instance)
        return ready

    def cost(self, route: RouteView) -> float:
        waiting = 0.0
        for k in range(len(route)):
            arrival, customer = route.arrival(k), route[k]
            waiting += max(0.0, arrival - self.since[customer])
            for gap in range(self.gaps.shape[1]):
                closes, opens = self.gaps[customer, gap, 0], self.gaps[customer, gap, 1]
                waiting -= max(0.0, min(arrival, opens) - max(closes, self.since[customer]))
        return self.price * waiting - (route.distance if self.replaces_distance else 0.0)
