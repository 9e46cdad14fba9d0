"""Slack induction by string removals (Christiaens and Vanden Berghe, 2020)."""

from dataclasses import dataclass, field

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
        default they are fitted to the instance and to the iterations that the budget allows.
    """

    removed: float = field(default=10, metadata={"range": (4, 30), "log": True})
    longest_string: float = field(default=10, metadata={"range": (3, 30), "log": True})
    hot: float | None = field(default=None, metadata={"range": (0.2, 5), "log": True})
    cold: float | None = field(default=None, metadata={"range": (0.005, 0.2), "log": True})

    def __post_init__(self) -> None:
        if not (1 <= self.removed <= 1000 and self.longest_string >= 1):
            raise ValueError(
                "removed must lie between 1 and 1000, and longest_string be at least 1"
            )
        if any(value is not None and not value > 0 for value in (self.hot, self.cold)):
            raise ValueError("hot and cold must be above 0")

    def ruin(self) -> tuple[float, float]:
        return self.removed, self.longest_string

    def search(self, search: Search) -> None:
        fitted = Cooling.fitted(search, quench(search))
        search.load(search.best)
        cool(search, Cooling(self.hot or fitted.hot, self.cold or fitted.cold))
