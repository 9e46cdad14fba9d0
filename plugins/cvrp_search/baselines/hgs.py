"""Hybrid genetic search (Vidal, 2022), whose population is ranked by cost and by diversity."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from cvrp import Instance
from cvrp_kernels.giant_tour import order_crossover
from cvrp_kernels.split import cuts_from_starts, split_optimally
from cvrp_search.engine.solution.loading import current_routes, excesses
from cvrp_search.engine.solution.problem_data import NEIGHBOURS
from cvrp_search.engine.solution.routes import Routes, polar_angles
from cvrp_search.evaluators.plain.descending import descend, shuffled_customers
from cvrp_search.evaluators.plain.neighbourhoods.descent import new_descent
from cvrp_search.evaluators.plain.search import PlainSearch
from cvrp_search.evaluators.plain.start import load_within
from cvrp_search.improvers.base import SearchImprover

_MOST_CUSTOMERS = 10_000
_PENALTY_PERIOD, _RESTART_AFTER = 50, 20_000
_ELITE, _CLOSEST = 4, 5


@dataclass(frozen=True)
class HybridGeneticSearch(SearchImprover):
    """Breed giant tours, improve each child by local search, and keep the population diverse.

    One iteration is one child. Unlike the paper's method, it starts from the solution handed in
    beside random ones, pairs routes for SWAP* by their neighbours instead of by sectors, and has
    one penalty for excess load and length.

    Parameters
    ----------
    population, generation
        The feasible and the infeasible members each grow by ``generation``, then shrink back
        to ``population``.
    neighbours
        How many of a customer's nearest others the local search tries.
    feasible_share
        The penalty of excess adapts until about this share of the children is feasible.
    """

    population: int = field(default=25, metadata={"range": (5, 60), "log": True})
    generation: int = field(default=40, metadata={"range": (5, 80), "log": True})
    neighbours: int = field(default=20, metadata={"range": (5, 40), "log": True})
    feasible_share: float = field(default=0.2, metadata={"range": (0.1, 0.8)})
    warm_up_iterations: ClassVar[int] = 30

    def __post_init__(self) -> None:
        if self.population < 2 or self.generation < 1:
            raise ValueError("population must be at least 2, and generation at least 1")
        if not 1 <= self.neighbours <= NEIGHBOURS:
            raise ValueError(f"neighbours must lie between 1 and {NEIGHBOURS}")
        if not 0 < self.feasible_share < 1:
            raise ValueError("feasible_share must lie between 0 and 1")

    def unsupported(self, instance: Instance) -> str | None:
        if instance.num_customers > _MOST_CUSTOMERS:
            return f"it takes at most {_MOST_CUSTOMERS:,} customers"
        return None

    def search(self, search: PlainSearch) -> None:
        _Evolution(self, search).run(search.best_routes)
        while search.progress < 1:
            _Evolution(self, search).run(None)


class _Evolution:
    """One population, evolved until the budget is spent or 20,000 children bring no new best."""

    def __init__(self, settings: HybridGeneticSearch, search: PlainSearch) -> None:
        self.settings, self.search, self.penalty = settings, search, float(search.scales.penalty[0])
        self.descent = new_descent(search.solution, settings.neighbours)
        sizes = (settings.population, settings.generation, search.data.customers)
        self.feasible, self.infeasible = Population(*sizes), Population(*sizes)

    def run(self, start: Routes | None) -> None:
        """Create and improve children. The first is ``start`` if given, and the next are random."""
        search, children, feasible = self.search, 0, 0
        best, improved_at = search.best_length, 0
        while search.progress < 1 and children - improved_at < _RESTART_AFTER:
            if start is not None and children == 0:
                routes = start
            elif children < self.settings.population:
                routes = self._split(search.rng.permutation(search.data.customers) + 1)
            else:
                routes = self._split(self._cross(self._select(), self._select()))
            if self._educate(routes, self.penalty):
                feasible += 1
            elif search.rng.random() < 0.5 or children == 0:
                self._educate(
                    current_routes(search.solution), 10 * self.penalty, only_feasible=True
                )
            children, search.done = children + 1, search.done + 1
            if search.best_length < best:
                best, improved_at = search.best_length, children
            if children % _PENALTY_PERIOD == 0:
                self._adapt_penalty(feasible / _PENALTY_PERIOD)
                feasible = 0

    def _select(self) -> Routes:
        """Choose a parent: the fitter of two members drawn from both subpopulations."""
        members = self.feasible.members + self.infeasible.members
        fitness = np.concatenate([self.feasible.fitness, self.infeasible.fitness])
        rivals = self.search.rng.integers(len(members), size=2)
        return members[rivals[fitness[rivals].argmin()]].routes

    def _cross(self, mother: Routes, father: Routes) -> np.ndarray:
        """The giant tour of a child of two parents, by order crossover."""
        size, rng = len(mother.tour), self.search.rng
        keeper, child = np.roll(mother.tour, rng.integers(size)), np.empty(size, np.int64)
        last = int(rng.integers(size - 1))
        # The father's order continues after the last customer taken from the mother.
        donor = np.roll(father.tour, last - int(np.argmax(father.tour == keeper[last])))
        order_crossover(keeper, donor, 0, last, child, np.empty(size + 1, np.bool_))
        return child

    def _split(self, tour: np.ndarray) -> Routes:
        """Cut a giant tour into the routes of least penalised cost."""
        label, start = np.empty(len(tour) + 1), np.zeros(len(tour) + 1, np.int64)
        split_optimally(self.search.instance.problem, tour, 0.0, self.penalty, label, start)
        return Routes(tour, cuts_from_starts(start))

    def _educate(self, routes: Routes, penalty: float, only_feasible: bool = False) -> bool:
        """Improve routes by local search and add them to the population; return whether they are
        feasible.

        With ``only_feasible``, an infeasible result is not added.
        """
        search, solution = self.search, self.search.solution
        load_within(search, routes, np.array([penalty]), np.empty(0, np.int64))
        descend(search, self.descent, shuffled_customers(search))
        feasible = not solution.infeasible
        if feasible or not only_feasible:
            routes = current_routes(search.solution)
            routes = routes.take(np.argsort(polar_angles(search.instance, routes), kind="stable"))
            excess = float(excesses(solution).sum())
            child = Individual(routes, routes.links(), solution.length, excess)
            (self.feasible if feasible else self.infeasible).add(child, self.penalty)
        return feasible

    def _adapt_penalty(self, share: float) -> None:
        """Raise the penalty if the ``share`` of feasible children was too low, or lower it if too
        high.
        """
        usual = float(self.search.scales.penalty[0])
        if share < self.settings.feasible_share - 0.05:
            self.penalty = min(self.penalty * 1.2, 1e12 * usual)
        elif share > self.settings.feasible_share + 0.05:
            self.penalty = max(self.penalty * 0.85, 0.01 * usual)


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
