"""A ruin guided by a memory of edges, after the historical removal of Pisinger and Ropke (2007)."""

import copy
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from cvrp import Instance, View

# The memory holds the edges to this many nearest customers, and that to the depot.
_NEAR = 16


@dataclass(frozen=True)
class EdgeMemory:
    """Remove strings where the solution has edges that accepted trials have seldom made.

    Parameters
    ----------
    strings
        How many strings to remove. Each starts at the weakest of three customers near the centre.
    longest_string
        The most customers in one string.
    rate
        The weight of the latest accepted trial in a customer's memory.
    """

    strings: int = field(default=4, metadata={"range": (2, 10)})
    longest_string: int = field(default=5, metadata={"range": (1, 15)})
    rate: float = field(default=0.05, metadata={"range": (0.005, 0.5), "log": True})
    # For each customer: the depot and its nearest customers, and how often each was next to it.
    others: np.ndarray = field(default_factory=lambda: np.empty((0, 0), np.int64), init=False)
    shares: np.ndarray = field(default_factory=lambda: np.empty((0, 0)), init=False)

    def __post_init__(self) -> None:
        if not (self.strings >= 1 and self.longest_string >= 1 and 0 < self.rate <= 1):
            raise ValueError("strings and longest_string must be at least 1, and rate in (0, 1]")

    def prepare(self, instance: Instance) -> Self:
        others = np.pad(instance.neighbours(_NEAR).astype(np.int64), [(0, 0), (1, 0)])
        ready = copy.copy(self)
        vars(ready).update(others=others, shares=np.zeros(others.shape))
        return ready

    def ruin(self, view: View, centre: int) -> None:
        reach = min(3 * self.strings, view.num_customers - 1)
        for _ in range(self.strings):
            weakest, least = centre, 3.0
            for _ in range(3):
                rival = view.neighbour(centre, int(view.random() * reach))
                share = self._share(view, rival) if view.is_routed(rival) else least
                if share < least:
                    weakest, least = rival, share
            view.remove_string(weakest, 1 + int(view.random() * self.longest_string))
        view.remove(centre)

    def _share(self, view: View, customer: int) -> float:
        """The sum of the remembered shares of a customer's two edges."""
        before, after, share = view.predecessor(customer), view.successor(customer), 0.0
        for k in range(self.others.shape[1]):
            if self.others[customer, k] == before or self.others[customer, k] == after:
                share += self.shares[customer, k]
        return share

    def learn(self, view: View) -> None:
        for position in range(view.num_removed if view.accepted else 0):
            customer = view.removed(position)
            before, after = view.predecessor(customer), view.successor(customer)
            for k in range(self.others.shape[1]):
                is_used = self.others[customer, k] == before or self.others[customer, k] == after
                self.shares[customer, k] += self.rate * (is_used - self.shares[customer, k])
