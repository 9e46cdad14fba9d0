"""What both exact methods solve."""

from typing import NamedTuple

import numpy as np


class Model(NamedTuple):
    """What is to be solved. Node 0 is the depot."""

    costs: np.ndarray
    demands: np.ndarray
    capacity: int
    most_vehicles: int
    symmetric: bool

    def vehicles(self, mask: np.ndarray) -> int:
        """How many vehicles a set of customers needs at least."""
        return max(1, -(-int(self.demands[mask].sum()) // self.capacity))


class RouteDuals(NamedTuple):
    """Dual values: of a visit to each customer, of a route, and of an entry into each set."""

    visits: np.ndarray
    per_route: float
    sets: np.ndarray
    entries: np.ndarray


class OutOfTimeError(Exception):
    """The time was up before a linear program was solved."""
