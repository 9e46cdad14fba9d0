"""Several threads on one large solution, each annealing its own sector of routes."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from cvrp_search.ruin_recreate.annealer import Annealer
from cvrp_search.search.annealing import ParamsAt
from cvrp_search.search.polar_angles import polar_angles
from cvrp_search.search.state import Search
from cvrp_search.solution.loading import current_routes, penalties
from cvrp_search.solution.routes import concatenate

# A sector smaller than this has too much border.
_LEAST_CUSTOMERS, _LEAST_ROUTES = 500, 4
# The borders move after so many iterations per customer.
_EPOCH = 8


def useful_threads(search: Search) -> int:
    """How many of the run's threads this instance can keep busy."""
    room = min(search.data.customers // _LEAST_CUSTOMERS, search.best.vehicles // _LEAST_ROUTES)
    return max(1, min(search.context.threads, room))


class Decomposition:
    """To a thread, the customers of other sectors are simply absent, so nothing is shared."""

    def __init__(self, search: Search, threads: int) -> None:
        self._search = search
        self._annealers = [search.new_annealer() for _ in range(threads)]

    def run_epoch(self, params_at: ParamsAt, until: float) -> None:
        """Deal out the routes, anneal them for a while, and put the solution together again."""
        search = self._search
        annealers = self._deal()
        quota = -(-min(_EPOCH * search.data.customers, search.iterations_left) // len(annealers))

        def work(annealer: Annealer) -> None:
            while annealer.done < quota and not annealer.cancelled:
                progress = search.context.progress(search.done + len(annealers) * annealer.done)
                if progress >= until:
                    break
                annealer.run(params_at(progress), quota - annealer.done)

        with ThreadPoolExecutor(len(annealers)) as pool:
            try:
                list(pool.map(work, annealers))
            except BaseException:
                for annealer in annealers:
                    annealer.cancelled = True
                raise
        search.done += sum(annealer.done for annealer in annealers)
        sectors = [annealer.solution for annealer in annealers]
        adapted = np.concatenate([*map(penalties, sectors)])
        search.load(concatenate([*map(current_routes, sectors)]), adapted=adapted)

    def _deal(self) -> list[Annealer]:
        """Cut the circle of routes at a random angle, into sectors of equally many customers."""
        search, threads = self._search, len(self._annealers)
        routes, adapted = current_routes(search.solution), penalties(search.solution)
        order = np.argsort(polar_angles(search.instance, routes), kind="stable")
        order = np.roll(order, search.rng.integers(len(order)))
        served = np.diff(routes.cuts)[order].cumsum()
        borders = np.searchsorted(served, served[-1] * np.arange(1, threads) / threads)
        sectors = [sector for sector in np.split(order, borders) if len(sector)]
        spare = search.fleet - routes.vehicles
        for number, (annealer, sector) in enumerate(zip(self._annealers, sectors, strict=False)):
            fleet = len(sector) + (spare + number) // len(sectors)
            own = routes.take(sector)
            annealer.load(own, fleet, search.scales.penalty, adapted=adapted[sector])
            annealer.done = 0
        return self._annealers[: len(sectors)]
