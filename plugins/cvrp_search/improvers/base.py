"""The base class of this package's improvers, which handles warm-up, feasibility and Ctrl-C."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from cvrp import Context, Instance, Solution
from cvrp_kernels.toy import toy_instance
from cvrp_search.engine.annealing import polishing
from cvrp_search.engine.search import Search
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.plain.search import PlainSearch
from cvrp_search.evaluators.plain.start import meet_limits

_warmed: set[type] = set()


class SearchImprover(ABC):
    """An improver that makes its start feasible, searches, and returns the best found."""

    warm_up_iterations: ClassVar[int] = 20_000

    @abstractmethod
    def search(self, search: PlainSearch) -> None:
        """Improve the solution until the budget is spent. On entry, it has a feasible best."""

    def strategy(self) -> Strategy:
        """The operators that ruin and recreate uses. By default they are the stock ones."""
        return Strategy()

    def warmer(self) -> "SearchImprover":
        """A copy with settings under which a short run calls all of its kernels."""
        return type(self)()

    def warm_up(self) -> None:
        """Compile or load all kernels by solving a tiny instance, once for each class."""
        if type(self) not in _warmed:
            # This start is overloaded, and has a vehicle too many.
            toy = replace(toy_instance(), max_vehicles=3)
            start = Solution(toy, [[1, 2, 3], [4], [5], [6]])
            self.warmer().improve(toy, start, Context(iterations=self.warm_up_iterations))
            # The repair of a fleet runs this loop, and the toy instance may not have needed it.
            PlainSearch(start, Context(iterations=1), Strategy()).annealer.descend(1)
            _warmed.add(type(self))

    def improve(
        self, instance: Instance, solution: Solution, context: Context
    ) -> Sequence[Sequence[int]]:
        """Search from ``solution`` within the context's budget, and return the best routes."""
        if instance.num_customers < 2 or (context.should_stop() and solution.feasible):
            return solution.routes
        search = PlainSearch(solution, context, self.strategy())
        try:
            with search.reporter:
                if meet_limits(search):
                    with polishing(search):
                        self.search(search)
        finally:
            self.record(search)
        return search.result()

    def record(self, search: Search) -> None:
        """Store the number of iterations in the run's record."""
        search.context.record(iterations=search.done)
