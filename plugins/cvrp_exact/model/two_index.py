"""The problem data and the types that branch and cut shares with branch, cut and price."""

from typing import NamedTuple

import numpy as np


class Model(NamedTuple):
    """A CVRP as a full cost matrix, with demands, capacity and fleet limit. Node 0 is the depot."""

    costs: np.ndarray
    demands: np.ndarray
    capacity: int
    most_vehicles: int
    symmetric: bool

    def vehicles(self, mask: np.ndarray) -> int:
        """The least number of vehicles for the customers in ``mask``: demand / capacity, rounded
        up.
        """
        return max(1, -(-int(self.demands[mask].sum()) // self.capacity))


class RouteDuals(NamedTuple):
    """Dual values for the route model: one per customer, one per route and one per capacity cut."""

    visits: np.ndarray
    per_route: float
    sets: np.ndarray
    entries: np.ndarray


class OutOfTimeError(Exception):
    """The time was up before a linear program was solved."""
