"""The frame that every improver of this package runs in."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from cvrp import Context, Instance, Solution
from cvrp_kernels.toy import toy_instance
from cvrp_search.ruin_recreate.strategy import Strategy
from cvrp_search.search.fleet import meet_limits
from cvrp_search.search.polishing import is_interrupt, polish
from cvrp_search.search.state import Search

_warmed: set[type] = set()


class SearchImprover(ABC):
    """Brings any start within the limits, searches from there, and returns the best found."""

    warm_up_iterations: ClassVar[int] = 20_000

    @abstractmethod
    def search(self, search: Search) -> None:
        """Spend the budget. ``search.best`` is feasible."""

    def strategy(self) -> Strategy:
        return Strategy()

    def warmer(self) -> "SearchImprover":
        """This improver with settings under which a short run calls every kernel."""
        return type(self)()

    def warm_up(self) -> None:
        if type(self) not in _warmed:
            # This start is overloaded, and has a vehicle too many.
            toy = replace(toy_instance(), max_vehicles=3)
            start = Solution(toy, [[1, 2, 3], [4], [5], [6]])
            self.warmer().improve(toy, start, Context(iterations=self.warm_up_iterations))
            # The repair of a fleet runs this loop, and the toy instance may not have needed it.
            Search(start, Context(iterations=1), Strategy()).annealer.descend(1)
            _warmed.add(type(self))

    def improve(
        self, instance: Instance, solution: Solution, context: Context
    ) -> Sequence[Sequence[int]]:
        if instance.num_customers < 2 or (context.should_stop() and solution.feasible):
            return solution.routes
        search = Search(solution, context, self.strategy())
        try:
            with search.reporter:
                if meet_limits(search):
                    self._search_or_polish(search)
        finally:
            self.record(search)
        return search.result()

    def _search_or_polish(self, search: Search) -> None:
        try:
            self.search(search)
        except BaseException as error:
            if is_interrupt(error):
                polish(search)
            raise

    def record(self, search: Search) -> None:
        search.context.record(iterations=search.done)
