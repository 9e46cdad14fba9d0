"""Saving vehicles by absence counts (Christiaens and Vanden Berghe, 2020).

A route is dissolved, and its orders may stay out, but no limit may be broken. An order's absence
costs more the longer it lasts, so the orders that are hard to place push out those that are easy.
"""

import math

import numpy as np

from cvrp_search import fitted
from cvrp_search.engine.removal import VehicleRemoval
from cvrp_search.evaluators.general.phases.search import GeneralSearch

_HARD = 1e12  # With this factor on the penalties, the least violation costs more than an absence.


class GeneralRemoval(VehicleRemoval):
    """Dissolves the route whose orders have been absent least."""

    search: GeneralSearch

    def __init__(self, search: GeneralSearch) -> None:
        super().__init__(search)
        if "unserved" in search.instance.features:  # The bound counts orders that may be left out.
            self.fewest = 1
        self._until = 1 - (1 - fitted.SAVING_SHARE) * (1 - search.progress)
        variant = search.variant
        # An absence must cost more than a change to the dearest vehicle, which may be the largest.
        upgrade = float(np.ptp(variant.vehicles["fixed_cost"]))
        self._scale = max(search.annealer.work.cost_scale, upgrade / fitted.FIRST_ABSENCE)
        is_required = variant.sites["prize"] == variant.required
        self._absences = np.where(is_required, fitted.FIRST_ABSENCE * self._scale, 0.0)
        self._params = search.params.with_penalties_times(_HARD, _HARD)._replace(
            temperature=fitted.SAVING_TEMPERATURE * search.unit,
            absence_rise=fitted.ABSENCE_RISE * self._scale,
            near_absent=fitted.NEAR_ABSENT,
        )

    def gives_up(self) -> bool:
        return self.search.progress >= self._until or self.failures >= fitted.SAVING_FAILURES

    def attempt(self) -> bool:
        """It fails once the fewest missing orders have not fallen for a share of the budget."""
        search, state = self.search, self.search.state
        plan = search.best or search.annealer.current()
        if search.best:
            noise = search.rng.uniform(1, 1 + self.failures, plan.routes.vehicles)
            kept = np.argsort(-plan.routes.sums(self._absences) * noise, kind="stable")
        else:
            kept = np.flatnonzero(
                ~np.isin(plan.routes.tour[plan.routes.cuts[:-1]], search.annealer.troubled())
            )
        search.load(plan.take(kept[: search.fleet])._replace(penalties=None), self._params)
        np.copyto(state.absences, self._absences, where=self._absences > 0)
        fewest, since = math.inf, search.progress
        while search.solution.best_length == math.inf and not self.gives_up():
            search.run(self._params, fitted.SAVING_SLICE, stock=True)
            if state.missing < fewest:
                fewest, since = state.missing, search.progress
            elif search.progress - since > fitted.SAVING_PATIENCE / max(fewest, 1):
                break
        np.copyto(self._absences, state.absences, where=self._absences > 0)
        return search.solution.best_length < math.inf
