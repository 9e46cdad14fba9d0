"""Annealing one large solution on several threads, each with its own sector of routes."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, cast

import numpy as np

from cvrp import Instance
from cvrp_search import fitted
from cvrp_search.ruin_recreate.annealer import PlainAnnealer
from cvrp_search.ruin_recreate.slices import Annealer
from cvrp_search.search.annealing import ParamsAt
from cvrp_search.search.state import PlainSearch
from cvrp_search.solution.loading import current_routes, penalties
from cvrp_search.solution.routes import Routes, concatenate, polar_angles


def useful_threads(threads: int, customers: int, routes: int) -> int:
    """The run's number of threads, lowered so that each gets enough customers and routes."""
    return max(
        1, min(threads, customers // fitted.SECTOR_CUSTOMERS, routes // fitted.SECTOR_ROUTES)
    )


def cut_sectors(
    instance: Instance, routes: Routes, count: int, rng: np.random.Generator
) -> list[np.ndarray]:
    """The indices of the routes in each of up to ``count`` sectors with equally many customers.

    The routes are sorted by their angle around the depot, and cut from a random start.
    """
    order = np.argsort(polar_angles(instance, routes), kind="stable")
    order = np.roll(order, rng.integers(len(order)))
    served = np.diff(routes.cuts)[order].cumsum()
    borders = np.searchsorted(served, served[-1] * np.arange(1, count) / count)
    return [sector for sector in np.split(order, borders) if len(sector)]


def anneal_in_parallel(
    search: Any, annealers: Sequence[Annealer], params_at: Callable[[float], Any], until: float
) -> None:
    """Run each annealer on a thread for one epoch, and count the trials in ``search.done``.

    ``search`` is a plain or a general search. The threads stop early at the progress ``until``.
    """
    epoch = max(fitted.EPOCH * search.data.customers, fitted.SHORTEST_EPOCH)
    quota = -(-min(epoch, search.iterations_left) // len(annealers))
    for annealer in annealers:
        annealer.done = 0

    def work(annealer: Annealer) -> None:
        while not annealer.cancelled:
            # Under a time limit, a faster thread does not wait for the others.
            done = sum(own.done for own in annealers) // len(annealers)
            done = done if annealer.timed else annealer.done
            progress = search.context.progress(search.done + len(annealers) * done)
            if done >= quota or progress >= until:
                break
            annealer.run(params_at(progress), quota - done)

    with ThreadPoolExecutor(len(annealers)) as pool:
        try:
            list(pool.map(work, annealers))
        except BaseException:
            for annealer in annealers:
                annealer.cancelled = True
            raise
    search.done += sum(annealer.done for annealer in annealers)


class Decomposition:
    """Splits a solution into sectors and anneals them in parallel.

    Each thread has its own working solution, in which the customers of other sectors are absent. So
    the threads share no data that changes.
    """

    def __init__(self, search: PlainSearch, threads: int) -> None:
        self._search = search
        self._annealers = [cast(PlainAnnealer, search.new_annealer()) for _ in range(threads)]

    def run_epoch(self, params_at: ParamsAt, until: float) -> None:
        """Split the routes into sectors, anneal each for one epoch, and merge the results.

        ``params_at(progress)`` gives the temperature. The threads stop early at the progress
        ``until``.
        """
        search = self._search
        annealers = self._deal()
        anneal_in_parallel(search, annealers, params_at, until)
        sectors = [annealer.solution for annealer in annealers]
        adapted = np.concatenate([*map(penalties, sectors)])
        search.load_routes(concatenate([*map(current_routes, sectors)]), adapted=adapted)

    def _deal(self) -> list[PlainAnnealer]:
        """Load a sector of routes into each thread's annealer, and return those annealers.

        Spare vehicles are shared out evenly.
        """
        search = self._search
        routes, adapted = current_routes(search.solution), penalties(search.solution)
        sectors = cut_sectors(search.instance, routes, len(self._annealers), search.rng)
        spare = search.fleet - routes.vehicles
        for number, (annealer, sector) in enumerate(zip(self._annealers, sectors, strict=False)):
            fleet = len(sector) + (spare + number) // len(sectors)
            own = routes.take(sector)
            annealer.load(own, fleet, search.scales.penalty, adapted=adapted[sector])
        return self._annealers[: len(sectors)]
