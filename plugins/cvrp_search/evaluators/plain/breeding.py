"""Breeding under the plain evaluator, where local search improves each child first."""

import math
from functools import cached_property

import numpy as np

from cvrp_search import fitted
from cvrp_search.engine.annealing import anneal
from cvrp_search.engine.breeding import Breeder, best_member
from cvrp_search.engine.elite import Member
from cvrp_search.engine.route_exchange import Child
from cvrp_search.engine.search import Schedule
from cvrp_search.engine.solution.routes import Plan, Routes
from cvrp_search.evaluators.plain.descending import descend
from cvrp_search.evaluators.plain.neighbourhoods.descent import Descent, new_descent
from cvrp_search.evaluators.plain.penalties import AnnealingParams
from cvrp_search.evaluators.plain.search import PlainSearch
from cvrp_search.evaluators.plain.start import load_within

_EDUCATION = Schedule(fitted.EDUCATION_HOT, fitted.EDUCATION_COLD)
_REHEATING = Schedule(fitted.REHEATING_HOT, fitted.REHEATING_COLD)


class PlainBreeder(Breeder):
    """A ``Breeder`` whose members start from the search's best routes.

    Every second member starts from the ``dived`` routes instead, if there are any. If it
    ``persists``, it breeds even where the fleet is very tight.
    """

    search: PlainSearch
    hottest = fitted.HOTTEST
    mutation_share = fitted.MUTATION_SHARE
    educated_neighbours = fitted.EDUCATED_NEIGHBOURS

    def __init__(
        self, search: PlainSearch, dived: Routes | None = None, persists: bool = False
    ) -> None:
        super().__init__(search)
        self._start, self._dived = search.best_routes, dived
        self._persists, self._is_tight = persists, False

    def anneal_member(self, number: int, schedule: Schedule, until: float) -> Member:
        search, dived = self.search, self._dived if number % 2 == 0 else None
        search.load_routes(dived or self._start)
        late = anneal(search, schedule.capped(fitted.DIVED_HOT if dived else math.inf), until)
        if late and late.penalties is not None and search.solution.used == search.fleet:
            growth = np.median(late.penalties) / search.scales.penalty[0]
            self._is_tight = growth > fitted.TIGHT_PENALTY
        if search.solution.best_length == math.inf:
            search.load_routes(self._start)
        return best_member(search)

    def gives_up(self) -> bool:
        if gives_up := self._is_tight and not self._persists:
            self.search.load_routes(self.search.best_routes)
        return gives_up

    @cached_property
    def _descent(self) -> Descent:
        return new_descent(self.search.solution, fitted.CHILD_NEIGHBOURS)

    def load_child(self, child: Child, host: Member, donor: Member, moved: np.ndarray) -> bool:
        """Local search improves the changed routes. The child must then be new, and cost little
        more than its host.
        """
        search, solution, rng = self.search, self.search.solution, self.search.rng
        penalty = fitted.CHILD_PENALTY * search.scales.penalty
        load_within(search, child.routes, penalty, rng.permutation(child.missing))
        around = search.annealer.customers_of(solution.stops["route"][moved])
        descend(search, self._descent, rng.permutation(around))
        is_new = not math.isclose(solution.length, host.length, rel_tol=1e-12)
        return is_new and solution.length < host.length + fitted.PROMISING * search.unit

    def reheat(self, parent: Plan, centres: np.ndarray) -> None:
        self.search.load(parent)
        steps = self._steps(_REHEATING, fitted.REHEATING_STEPS)
        self.anneal_around(centres, steps, fitted.REHEATING_PASSES)

    def educate(self, centres: np.ndarray) -> None:
        steps = self._steps(_EDUCATION, fitted.EDUCATION_STEPS)
        steps = [params._replace(rise=fitted.EDUCATION_RISE, fall=0.0) for params in steps]
        steps[-1] = steps[-1]._replace(rise=fitted.EDUCATION_LAST_RISE)
        self.anneal_around(centres, steps, fitted.EDUCATION_PASSES)

    def _steps(self, schedule: Schedule, count: int) -> list[AnnealingParams]:
        return [self.search.params_at(schedule, done) for done in np.linspace(0, 1, count)]
