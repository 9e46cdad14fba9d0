"""Slack induction by string removals (Christiaens and Vanden Berghe, 2020)."""

from dataclasses import dataclass

from cvrp_search.cooling import Cooling, cool, quench
from cvrp_search.improver import SearchImprover
from cvrp_search.search import Search


@dataclass(frozen=True)
class SISR(SearchImprover):
    """Remove strings of customers and insert them again, under simulated annealing.

    One iteration is one removal and insertion. Unlike the paper's method, it inserts only near a
    customer's neighbours and in the ruined routes, lets routes exceed their limits at a price,
    and opens half of its iterations with a 2-opt or 2-opt*.

    Parameters
    ----------
    removed
        The mean number of customers that an iteration removes.
    longest_string
        The most that it removes from one route.
    hot, cold
        The first and the last temperature, in units of a typical arc of the solution. By
        default the first is fitted to the iterations that the budget allows for each customer.
    """

    removed: float = 10
    longest_string: float = 10
    hot: float | None = None
    cold: float = Cooling.cold

    def __post_init__(self) -> None:
        if not (1 <= self.removed <= 1000 and self.longest_string >= 1):
            raise ValueError(
                "removed must lie between 1 and 1000, and longest_string be at least 1"
            )
        if not 0 < self.cold <= (self.cold if self.hot is None else self.hot):
            raise ValueError("cold must be above 0, and no higher than hot")

    def ruin(self) -> tuple[float, float]:
        return self.removed, self.longest_string

    def search(self, search: Search) -> None:
        fitted = Cooling.fitted(quench(search))
        search.load(search.best)
        cool(search, Cooling(self.hot or max(fitted.hot, self.cold), self.cold))
