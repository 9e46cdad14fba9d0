"""Set partitioning over pooled routes (Subramanian, Uchoa and Ochi, 2013)."""

from dataclasses import dataclass, field
from functools import partial
from typing import ClassVar

from cvrp import Instance
from cvrp_search.baselines.pool import Pool
from cvrp_search.engine.annealing import ParamsAt, anneal
from cvrp_search.engine.search import Schedule
from cvrp_search.engine.solution.loading import best_routes, current_routes
from cvrp_search.evaluators.plain.search import PlainSearch
from cvrp_search.evaluators.plain.start import calibrate
from cvrp_search.improvers.base import SearchImprover

_MOST_CUSTOMERS = 5000
# The shares of the budget for filling the pool and for HiGHS. The rest anneals the result at a low
# temperature, and absorbs the time by which HiGHS exceeds its limit.
_POOLING, _SOLVING = 0.55, 0.25
# The most matrix entries per second of budget. On larger programs HiGHS checks its time limit too
# rarely.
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

    def search(self, search: PlainSearch) -> None:
        pool, customers = Pool(search.data, search.rng), search.data.customers
        pool.add(search.best_routes)
        schedule = search.schedule(calibrate(search) * _POOLING / self.runs)
        start = search.best_routes
        for run in range(1, self.runs + 1):
            search.load_routes(start)
            anneal(
                search,
                schedule,
                _POOLING * run / self.runs,
                partial(_anneal_and_pool, search, pool),
            )
            pool.add(best_routes(search.solution))
        best, seconds = search.best_routes, search.context.seconds_left * _SOLVING / (1 - _POOLING)
        columns = int(min(self.columns, _ENTRIES_A_SECOND * seconds * best.vehicles / customers))
        before = search.best_length
        if columns > best.vehicles:
            search.load_routes(pool.recombine(best, search.fleet, columns, seconds))
        search.context.record(partitioning_gain=before - search.best_length)
        search.load_routes(search.best_routes)
        anneal(search, Schedule(hot=0.1))


def _anneal_and_pool(search: PlainSearch, pool: Pool, params_at: ParamsAt, _: float) -> None:
    """Run a short slice of annealing, and add its routes to the pool if the temperature is low."""
    params = params_at(search.progress)
    search.run(params, most=max(300, search.data.customers))
    if params.temperature < 0.3 * search.unit:
        pool.add(current_routes(search.solution))
