"""Annealing one large solution on several threads, each with its own sector of routes."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from cvrp import Instance
from cvrp_search import fitted
from cvrp_search.engine.annealer import Annealer
from cvrp_search.engine.annealing import ParamsAt
from cvrp_search.engine.search import Search
from cvrp_search.engine.solution.routes import Routes, merged, polar_angles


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


class Sectors:
    """Splits a solution into sectors and anneals them in parallel.

    Each thread has its own working solution, in which the customers of other sectors are absent. So
    the threads share no data that changes.
    """

    def __init__(self, search: Search, threads: int) -> None:
        self._search = search
        self._annealers = [search.new_annealer() for _ in range(threads)]

    def run_epoch(self, params_at: ParamsAt, until: float) -> None:
        """Split the routes into sectors, anneal each for one epoch, and merge the results.

        ``params_at(progress)`` gives the temperature. The threads stop early at the progress
        ``until``. Spare vehicles are shared out evenly.
        """
        search = self._search
        if not search.solution.used:
            search.run(params_at(search.progress))
            return
        plan = search.annealer.current()
        sectors = cut_sectors(search.instance, plan.routes, len(self._annealers), search.rng)
        annealers, spare = self._annealers[: len(sectors)], search.fleet - plan.routes.vehicles
        fleets = [len(own) + (spare + k) // len(sectors) for k, own in enumerate(sectors)]
        search.deal([*map(plan.take, sectors)], fleets, annealers)
        _anneal_in_parallel(search, annealers, params_at, until)
        search.load(merged([annealer.current() for annealer in annealers]))


def _anneal_in_parallel(
    search: Search, annealers: Sequence[Annealer], params_at: ParamsAt, until: float
) -> None:
    """Run each annealer on a thread for one epoch, and count the trials in ``search.done``.

    The threads stop early at the progress ``until``.
    """
    epoch = max(fitted.EPOCH * search.data.customers, fitted.SHORTEST_EPOCH)
    if (budget := search.context.iterations) is not None:  # A slice must not run into the endgame.
        epoch = min(epoch, max(1, math.ceil(until * budget) - search.done))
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
