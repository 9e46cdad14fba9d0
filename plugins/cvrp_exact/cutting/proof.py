"""The best solution and the best lower bound, which both exact methods update."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from cvrp_exact.cutting.model import Model

_TOLERANCE = 1e-9
# Gaps are capped at this share, because a wider one comes from a poor solution and not from a poor
# bound.
_WIDEST_GAP = 0.03


class Proof:
    """How far a proof has come. Each better solution goes to ``report`` at once.

    Attributes
    ----------
    routes, cost
        The best solution. The cost is infinite until the routes are feasible.
    bound
        No solution costs less, to one part in a billion. It reaches ``cost`` when that is proved.
    nodes
        How many nodes of a search tree have been solved.
    """

    def __init__(
        self,
        model: Model,
        routes: Sequence[Sequence[int]],
        feasible: bool,
        report: Callable[[Sequence[Sequence[int]]], None] | None = None,
    ) -> None:
        self._report = report
        self.model, self._whole = model, not (model.costs % 1).any()
        self.routes, self.bound, self.nodes = routes, 0.0, 0
        self.cost = sum(map(self.length, routes)) if feasible else math.inf

    @property
    def complete(self) -> bool:
        """Whether the lower bound has reached the best solution's cost."""
        return self.bound >= self.cost

    @property
    def unit(self) -> float:
        """The best solution's cost per node. Costs are divided by it to suit HiGHS's tolerances."""
        return sum(map(self.length, self.routes)) / len(self.model.demands) or 1.0

    @property
    def customers_per_route(self) -> float:
        return (len(self.model.demands) - 1) / len(self.routes)

    def most_routes(self) -> int:
        """An upper bound on the number of routes in any solution that is as good as the best."""
        costs = self.model.costs
        between = costs[1:, 1:] + np.diag(np.full(len(costs) - 1, np.inf))
        entering = np.minimum(between.min(axis=0), costs[0, 1:])
        further = np.sort(costs[0, 1:] - entering) + np.sort(costs[1:, 0])
        affordable = entering.sum() + further.cumsum() <= self.cost * (1 + _TOLERANCE)
        return min(int(affordable.sum()), self.model.most_vehicles)

    def length(self, route: Sequence[int]) -> float:
        return float(self.model.costs[[0, *route], [*route, 0]].sum())

    def closes(self, bound: float | np.ndarray) -> np.ndarray:
        """Whether a lower bound proves that no solution is better than the best one."""
        return self._rounded(bound) >= self.cost * (1 - _TOLERANCE)

    def gap(self, value: float, widest: float = _WIDEST_GAP) -> float:
        """The best cost minus a relaxation's ``value``, capped at the share ``widest`` of that
        value.
        """
        return min(self.cost - value, widest * abs(value))

    def room(self, bound: float) -> float:
        """The most by which a solution better than the best can exceed ``bound``."""
        return self.cost * (1 + _TOLERANCE) - self._whole * (1 - 1e-6) - bound

    def raise_bound(self, bound: float) -> None:
        """Record a new lower bound if it is higher, rounded up where all costs are integers."""
        reached = self.cost if self.closes(bound) else float(self._rounded(bound))
        self.bound = min(max(self.bound, reached), self.cost)

    def take(self, flows: np.ndarray) -> np.ndarray:
        """Check integer edge flows, and return a mask for each subtour and each overloaded route.

        If there is none, the flows are a feasible solution, which is kept if it is the best.
        """
        faults, routes = [], []
        for chain in _chains(flows):
            mask = np.isin(np.arange(len(flows)), chain)
            if flows[0, chain[0]] < 0.5 or self.model.vehicles(mask) > 1:
                faults.append(mask)
            routes.append(min(chain, chain[::-1], key=self.length))
        fits = not faults and len(routes) <= self.model.most_vehicles
        if fits and (cost := sum(map(self.length, routes))) < self.cost:
            if self._report:
                self._report(routes)
            self.routes, self.cost = routes, cost
            self.raise_bound(self.bound)
        return np.array(faults, bool).reshape(-1, len(flows))

    def _rounded(self, bound: float | np.ndarray) -> np.ndarray:
        """A bound minus a margin for rounding errors, rounded up if all distances are integers."""
        safe = np.multiply(bound, 1 - _TOLERANCE / 10)
        return np.ceil(safe - 1e-6) if self._whole else safe


def fractionality(flows: np.ndarray) -> np.ndarray:
    """The distance from an integer of each flow between two customers.

    If all of these are integers, the degree constraints make the depot's flows integers too.
    """
    return np.abs(flows[1:, 1:] - np.rint(flows[1:, 1:]))


def is_whole(flows: np.ndarray) -> bool:
    """Whether all edge flows are integers, within a tolerance."""
    return bool(fractionality(flows).max() < 1e-6)


def _chains(flows: np.ndarray) -> Iterator[list[int]]:
    """Yield the customers of each route in integer flows, and then those of each subtour."""
    waiting = np.arange(len(flows)) > 0
    for customer in np.argsort(flows[0] < 0.5, kind="stable").tolist():
        chain = []
        while waiting[customer]:
            chain.append(customer)
            waiting[customer] = False
            customer = int((waiting & (flows[customer] > 0.5)).argmax())
        if chain:
            yield chain
