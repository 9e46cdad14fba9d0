"""Saving vehicles under a rule that ties customers together.

Absence counts insert one order at a time and break no limit. Under such a rule, an order breaks it
until its partners have followed, so those counts can move nothing. Annealing with penalties can.
"""

from dataclasses import replace

import numpy as np

from cvrp_search import fitted
from cvrp_search.engine.annealing import anneal
from cvrp_search.engine.removal import VehicleRemoval
from cvrp_search.evaluators.general.phases.search import GeneralSearch


class TiedRemoval(VehicleRemoval):
    """Anneals with the whole fleet first. Each attempt then anneals briefly with one route less.

    ``per_customer`` is the number of iterations per customer that the whole budget allows.
    """

    search: GeneralSearch

    def __init__(self, search: GeneralSearch, per_customer: float) -> None:
        super().__init__(search)
        if "unserved" in search.instance.features:  # The bound counts orders that may be left out.
            self.fewest = 1
        self._per_customer, self._attempts = per_customer, 0
        self._budget = 1 - search.progress

    def run(self) -> bool:
        self.search.load(self.search.annealer.current()._replace(penalties=None))
        self._anneal(fitted.TIED_FREE_SHARE, 1.0)
        return super().run()

    def gives_up(self) -> bool:
        is_spent = self._attempts >= fitted.TIED_ATTEMPTS or self.search.progress >= 1
        return is_spent or self.failures >= fitted.SAVING_FAILURES or self.search.best is None

    def attempt(self) -> bool:
        """Dissolve the smallest route, or after a failure a random one of the smaller routes."""
        search, best = self.search, self.search.best
        assert best is not None
        sizes = np.diff(best.routes.cuts)
        noise = search.rng.uniform(1, 1 + self.failures, len(sizes))
        kept = np.argsort(-sizes * noise, kind="stable")[: search.fleet]
        search.load_and_complete(best.take(kept), search.params)
        self._anneal(fitted.TIED_ATTEMPT_SHARE, fitted.TIED_HOT)
        self._attempts += 1
        return self.vehicles < len(sizes)

    def _anneal(self, share: float, heat: float) -> None:
        """Anneal for a ``share`` of this phase's budget, ``heat`` times as hot as usual."""
        search, span = self.search, share * self._budget
        usual = search.schedule(self._per_customer * span)
        anneal(search, replace(usual, hot=heat * usual.hot), min(1.0, search.progress + span))
