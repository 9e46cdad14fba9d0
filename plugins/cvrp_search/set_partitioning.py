"""Set partitioning over pooled routes (Subramanian, Uchoa and Ochi, 2013)."""

from dataclasses import dataclass, field
from functools import partial
from typing import ClassVar

from cvrp import Instance
from cvrp_search.cooling import ClimateAt, Cooling, cool, quench, run_slice
from cvrp_search.improver import SearchImprover
from cvrp_search.pool import Pool
from cvrp_search.search import Search

_MOST_CUSTOMERS = 5000
# The shares of the budget for filling the pool and for HiGHS. The rest polishes the result, and
# absorbs the time by which HiGHS overshoots its limit.
_POOLING, _SOLVING = 0.55, 0.25
# HiGHS looks at its clock too rarely on a program with more entries than this for each second.
_ENTRIES_A_SECOND = 15_000


@dataclass(frozen=True)
class SetPartitioning(SearchImprover):
    """Pool the routes that several annealing runs pass through, and let HiGHS pick the best cover.

    One iteration is one removal and insertion of strings. It helps most where routes are short.

    Parameters
    ----------
    runs
        How many annealing runs from the start fill the pool.
    columns
        The most routes in the integer program: those of least reduced cost.
    """

    runs: int = field(default=8, metadata={"range": (1, 30), "log": True})
    columns: int = field(default=2000, metadata={"range": (200, 10000), "log": True})
    warm_up_iterations: ClassVar[int] = 30_000

    def __post_init__(self) -> None:
        if self.runs < 1 or self.columns < 1:
            raise ValueError("runs and columns must be at least 1")

    def unsupported(self, instance: Instance) -> str | None:
        if instance.num_customers > _MOST_CUSTOMERS:
            return f"its integer program takes at most {_MOST_CUSTOMERS:,} customers"
        return None

    def search(self, search: Search) -> None:
        pool, customers = Pool(search.network, search.rng), search.network.customers
        pool.add(search.best)
        cooling = Cooling.fitted(search, quench(search) * _POOLING / self.runs)
        start = search.best
        for run in range(1, self.runs + 1):
            search.load(start)
            cool(search, cooling, _POOLING * run / self.runs, partial(_harvest, search, pool))
            pool.add(search.annealer.best())
        best, seconds = search.best, search.context.seconds_left * _SOLVING / (1 - _POOLING)
        columns = int(min(self.columns, _ENTRIES_A_SECOND * seconds * best.vehicles / customers))
        before = search.best_length
        if columns > best.vehicles:
            search.load(pool.recombine(best, search.fleet, columns, seconds))
        search.context.record(partitioning_gain=before - search.best_length)
        search.load(search.best)
        cool(search, Cooling(hot=0.1))


def _harvest(search: Search, pool: Pool, climate_at: ClimateAt, _: float) -> None:
    climate = climate_at(search.progress)
    run_slice(search, climate, most=max(300, search.network.customers))
    if climate.temperature < 0.3 * search.warmth:
        pool.add(search.annealer.current())
