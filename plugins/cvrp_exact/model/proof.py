"""The best solution and the best lower bound, which both exact methods update."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from cvrp import Solution
from cvrp_exact.model.problem import Problem

_TOLERANCE = 1e-9
# Gaps are capped at this share, because a wider one comes from a poor solution and not from a poor
# bound.
_WIDEST_GAP = 0.03


class Proof:
    """How far a proof has come. Each better solution goes to ``report`` at once.

    Attributes
    ----------
    best, cost
        The best solution. The cost is infinite until it is feasible and serves all who must be.
    bound
        No solution costs less, to one part in a billion. It reaches ``cost`` when that is proved.
    nodes
        How many nodes of a search tree have been solved.
    """

    def __init__(
        self,
        problem: Problem,
        start: Solution,
        report: Callable[[Sequence[Sequence[int]]], None] | None = None,
    ) -> None:
        self.problem, self.model, self._report = problem, problem.model, report
        self.best, self.bound, self.nodes = start, 0.0, 0
        self.cost = start.cost if _is_whole_plan(start) else math.inf
        costs, prizes = (np.where(own < np.inf, own, 0) for own in (problem.costs, problem.prizes))
        self._parts = _parts_of([prizes, *costs])
        # No solution costs this much: it has at most two arcs for each customer.
        self._ceiling = 2.1 * len(prizes) * costs.max() + 1.1 * prizes.sum() + 2
        entering = problem.costs[:, :, 1:].min(axis=(0, 1))
        self._entering = np.minimum(entering, problem.prizes).clip(max=self._ceiling)

    @property
    def complete(self) -> bool:
        """Whether the lower bound has reached the best solution's cost."""
        return self.bound >= self.cost

    @property
    def cutoff(self) -> float:
        """Every solution that is better than the best costs less than this finite number."""
        return self.cost if self.cost < math.inf else self._ceiling

    @property
    def unit(self) -> float:
        """The best solution's cost per node. Costs are divided by it to suit HiGHS's tolerances."""
        return min(self.best.cost or self._ceiling, self._ceiling) / len(self.model.demands)

    @property
    def feasible_routes(self) -> Sequence[Sequence[int]]:
        """The routes of the best solution, or none while it is infeasible."""
        return self.best.routes if self.cost < math.inf else ()

    @property
    def num_routes(self) -> int:
        """The number of routes that a good solution is expected to have."""
        return max(1, self.best.vehicles)

    @property
    def customers_per_route(self) -> float:
        return (len(self.model.demands) - 1 - len(self.best.unserved)) / self.num_routes

    def most_routes(self) -> int:
        """An upper bound on the number of routes in any solution that is as good as the best."""
        costs, entering = self.model.costs, self._entering
        further = np.sort(costs[0, 1:] - entering) + np.sort(costs[1:, 0])
        affordable = entering.sum() + further.cumsum() <= self.cutoff * (1 + _TOLERANCE)
        return min(int(affordable.sum()), self.model.most_vehicles)

    def closes(self, bound: float | np.ndarray) -> np.ndarray:
        """Whether a lower bound proves that no solution is better than the best one."""
        return self._rounded(bound) >= self.cutoff * (1 - _TOLERANCE)

    def gap(self, value: float, widest: float = _WIDEST_GAP) -> float:
        """The best cost minus a relaxation's ``value``, capped at the share ``widest`` of that
        value.
        """
        return min(self.cost - value, widest * abs(value))

    def room(self, bound: float) -> float:
        """The most by which a solution better than the best can exceed ``bound``."""
        highest = float(self._rounded(self.cutoff)) - (1 - 1e-6) / (self._parts or math.inf)
        return highest + self.cutoff * _TOLERANCE - bound

    def raise_bound(self, bound: float) -> None:
        """Record a new lower bound if it is higher."""
        reached = self.cost if self.closes(bound) else float(self._rounded(bound))
        self.bound = min(max(self.bound, reached), self.cost)

    def offer(self, routes: Iterable[Sequence[int]]) -> bool:
        """Keep a solution of the problem if the referee finds it feasible and best; say if so."""
        solution = Solution(self.best.instance, routes)
        if not (solution.cost < self.cost and _is_whole_plan(solution)):
            return False
        if self._report:
            self._report(solution.routes)
        self.best, self.cost = solution, solution.cost
        self.raise_bound(self.bound)
        return True

    def _rounded(self, bound: float | np.ndarray) -> np.ndarray:
        """A bound minus a margin for rounding errors, rounded up to a cost that is possible."""
        safe = np.multiply(bound, 1 - _TOLERANCE / 10)
        return np.ceil(safe * self._parts - 1e-6) / self._parts if self._parts else safe


def _is_whole_plan(solution: Solution) -> bool:
    """Whether a solution is feasible, also without ``unserved=allow``."""
    orders = solution.instance.general.orders
    return solution.feasible and not orders.tasks[orders.leaders[[*solution.unserved]]].any()


def _parts_of(costs: list[np.ndarray]) -> int:
    """1 if all costs are whole, 10 if all are whole tenths, and otherwise 0."""
    if all(np.array_equal(own, own.round()) for own in costs):
        return 1
    return 10 * all(np.allclose(own, own.round(1), rtol=1e-14, atol=0) for own in costs)
