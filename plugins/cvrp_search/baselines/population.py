"""The population of ``hgs``, ranked by both cost and diversity (Vidal, 2022)."""

from dataclasses import dataclass

import numpy as np

from cvrp_search.engine.solution.routes import Routes

_ELITE, _CLOSEST = 4, 5


@dataclass(frozen=True, eq=False)
class Individual:
    """A solution with each customer's predecessor and successor, its length and its excess."""

    routes: Routes
    links: np.ndarray
    length: float
    excess: float


class Population:
    """Grows to ``size + generation`` individuals, then keeps only the ``size`` fittest."""

    def __init__(self, size: int, generation: int, customers: int) -> None:
        self.members: list[Individual] = []
        self.fitness = np.empty(0)
        self._size, self._most = size, size + generation + 1
        self._links = np.zeros((self._most, 2, customers + 1), np.int32)
        self._apart = np.full((self._most, self._most), np.inf)

    def add(self, individual: Individual, penalty: float) -> None:
        """Add an individual and rank all again. ``penalty`` is the cost of a unit of excess."""
        count, successors = len(self.members), individual.links[1]
        others = self._links[:count]
        # The broken-pairs distance: the number of this solution's arcs that the other lacks.
        apart = ((others[:, 0] != successors) & (others[:, 1] != successors)).sum(axis=1)
        self._apart[count, :count] = self._apart[:count, count] = apart
        self._links[count] = individual.links
        self.members.append(individual)
        self._rank(penalty)
        if len(self.members) == self._most:
            while len(self.members) > self._size:
                self._drop_worst()
                self._rank(penalty)

    def _rank(self, penalty: float) -> None:
        """Compute each member's biased fitness, where lower is better.

        fitness = rank by cost + (1 - 4 / members) * rank by distance to the 5 closest members
        """
        count = len(self.members)
        costs = np.array([one.length + penalty * one.excess for one in self.members])
        nearest = np.sort(self._apart[:count, :count], axis=1)[:, : min(_CLOSEST, count - 1)]
        by_cost = costs.argsort(kind="stable").argsort()
        by_diversity = (-nearest.sum(axis=1)).argsort(kind="stable").argsort()
        self.fitness = (by_cost + max(0.0, 1 - _ELITE / count) * by_diversity) / max(1, count - 1)
        self._cheapest = int(costs.argmin())

    def _drop_worst(self) -> None:
        """Remove a clone if there is one, or else the least fit member, but never the cheapest."""
        last = len(self.members) - 1
        badness = self.fitness + 10 * (self._apart[: last + 1, : last + 1].min(axis=1) == 0)
        badness[self._cheapest] = -1
        worst = int(badness.argmax())
        self._links[worst], self.members[worst] = self._links[last], self.members[last]
        self._apart[worst, :] = self._apart[last, :]
        self._apart[:, worst] = self._apart[:, last]
        self._apart[worst, worst] = np.inf
        self.members.pop()
