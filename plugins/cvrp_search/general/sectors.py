"""Annealing the general search's solution on several threads, each with a sector of its routes."""

from typing import cast

import numpy as np

from cvrp_search.general.annealer import GeneralAnnealer
from cvrp_search.general.search import GeneralSearch
from cvrp_search.search.annealing import ParamsAt
from cvrp_search.search.decomposition import anneal_in_parallel, cut_sectors
from cvrp_search.solution.routes import Plan, concatenate


class Sectors:
    """Splits a solution into sectors and anneals them in parallel.

    Each thread gets some routes, the left-out customers near them, and a share of the free vehicles
    of each type.
    """

    def __init__(self, search: GeneralSearch, threads: int) -> None:
        self._search = search
        self._annealers = [cast(GeneralAnnealer, search.new_annealer()) for _ in range(threads)]

    def run_epoch(self, params_at: ParamsAt, until: float) -> None:
        """Split the routes, anneal each sector for one epoch, and merge the results."""
        search = self._search
        if not search.solution.used:
            search.run(params_at(search.progress))
            return
        annealers = self._deal()
        anneal_in_parallel(search, annealers, params_at, until)
        routes, types, penalties = zip(*(annealer.current() for annealer in annealers), strict=True)
        search.load(Plan(concatenate([*routes]), np.concatenate(types), np.concatenate(penalties)))

    def _deal(self) -> list[GeneralAnnealer]:
        search, plan = self._search, self._search.annealer.current()
        sectors = cut_sectors(search.instance, plan.routes, len(self._annealers), search.rng)
        parts = [plan.take(sector) for sector in sectors]
        owners = np.full(search.data.customers + 1, -1)
        for number, part in enumerate(parts):
            owners[part.routes.tour] = number
        absent = np.flatnonzero(search.state.left_out)
        near = owners[search.data.near[absent]]
        owners[absent] = np.maximum(near[np.arange(len(absent)), (near >= 0).argmax(axis=1)], 0)
        free, spare = search.state.counts - search.state.in_use, search.fleet - len(plan.types)
        for number, (annealer, part) in enumerate(zip(self._annealers, parts, strict=False)):
            own = np.bincount(part.types, minlength=len(free))
            annealer.state.counts[:] = own + (free + number) // len(parts)
            fleet = len(part.types) + (spare + number) // len(parts)
            annealer.load(part, np.flatnonzero(owners == number), fleet, search.settled)
        return self._annealers[: len(parts)]
