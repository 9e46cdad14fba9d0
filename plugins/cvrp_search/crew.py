"""Several threads on one large plan, each annealing its own sector of routes."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from cvrp_search.annealer import Annealer
from cvrp_search.bearings import bearings
from cvrp_search.cooling import ClimateAt
from cvrp_search.routes import concatenate
from cvrp_search.search import Search

# A sector smaller than this has too much border.
_LEAST_CUSTOMERS, _LEAST_ROUTES = 500, 4
# The borders move after so many sweeps.
_SWEEPS_A_SHIFT = 8


def useful_threads(search: Search) -> int:
    """How many of the run's threads this instance can keep busy."""
    room = min(search.network.customers // _LEAST_CUSTOMERS, search.best.vehicles // _LEAST_ROUTES)
    return max(1, min(search.context.threads, room))


class Crew:
    """To a thread, the customers of other sectors are simply absent, so nothing is shared."""

    def __init__(self, search: Search, threads: int) -> None:
        self._search = search
        network, rules = search.network, search.annealer.rules
        self._annealers = [Annealer(network, rules, search.rng) for _ in range(threads)]
        self._stop = threading.Event()

    def work_shift(self, climate_at: ClimateAt, until: float) -> None:
        """Deal out the routes, anneal them for a while, and put the plan together again."""
        search = self._search
        crew = self._deal()
        sweeps = _SWEEPS_A_SHIFT * search.network.customers
        quota = -(-min(sweeps, search.iterations_left) // len(crew))

        def work(annealer: Annealer) -> None:
            while annealer.done < quota and not self._stop.is_set():
                progress = search.context.progress(search.done + len(crew) * annealer.done)
                if progress >= until:
                    break
                annealer.run(climate_at(progress), quota - annealer.done)

        with ThreadPoolExecutor(len(crew)) as pool:
            try:
                list(pool.map(work, crew))
            except BaseException:
                self._stop.set()
                raise
        search.done += sum(annealer.done for annealer in crew)
        prices = np.concatenate([*(annealer.prices() for annealer in crew), search.price])
        search.load(concatenate([annealer.current() for annealer in crew]), prices)

    def _deal(self) -> list[Annealer]:
        """Cut the circle of routes at a random angle, into sectors of equally many customers."""
        search, threads = self._search, len(self._annealers)
        routes, prices = search.annealer.current(), search.annealer.prices()
        order = np.argsort(bearings(search, routes), kind="stable")
        order = np.roll(order, search.rng.integers(len(order)))
        served = np.diff(routes.cuts)[order].cumsum()
        borders = np.searchsorted(served, served[-1] * np.arange(1, threads) / threads)
        sectors = [sector for sector in np.split(order, borders) if len(sector)]
        spare = search.fleet - routes.vehicles
        for number, (annealer, sector) in enumerate(zip(self._annealers, sectors, strict=False)):
            fleet = len(sector) + (spare + number) // len(sectors)
            annealer.load(routes.take(sector), fleet, np.append(prices[sector], search.price))
            annealer.done = 0
        return self._annealers[: len(sectors)]
