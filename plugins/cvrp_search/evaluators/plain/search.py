"""The search on an instance without features: its scales, its temperatures and its penalties."""

import math
from collections.abc import Sequence

import numpy as np

from cvrp import Context, Solution
from cvrp_search import fitted
from cvrp_search.engine.search import Schedule, Search
from cvrp_search.engine.solution.numbering import Renumbering
from cvrp_search.engine.solution.problem_data import problem_data
from cvrp_search.engine.solution.routes import Plan, Routes
from cvrp_search.engine.solution.working_solution import FORBIDDEN, HIGHEST_PENALTY
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.plain.annealer import PlainAnnealer
from cvrp_search.evaluators.plain.penalties import AnnealingParams
from cvrp_search.evaluators.plain.scales import Scales, measure

# The approximate number of iterations in the cooling after Ctrl-C.
_FINAL_ITERATIONS = 300_000
# A slice of repair of the highest urgency multiplies all penalties by this factor.
_URGENT_INFLATION = 100.0


class PlainSearch(Search):
    """A ``Search`` under the plain evaluator, on a copy of the instance with renumbered customers.

    Its lengths include service times.
    """

    annealer: PlainAnnealer

    def __init__(self, start: Solution, context: Context, strategy: Strategy) -> None:
        self._numbering = numbering = Renumbering(start.instance)
        data = problem_data(numbering.instance, numbering.original)
        super().__init__(numbering.instance, data, context, strategy)
        self.start = numbering.inward(start.routes)
        self.load_routes(self.start, FORBIDDEN)
        self.use_scales(measure(self.solution))

    def _new_annealer(self, timed: bool) -> PlainAnnealer:
        annealer = PlainAnnealer(self.data, self._strategy, self.rng, timed)
        if self.annealers:
            annealer.work.cost_scale, annealer.exchanges = self.scales.cost, self.scales.exchanges
        return annealer

    def use_scales(self, scales: Scales) -> None:
        """Store newly measured scales. Annealers that are created later get them too."""
        self.scales: Scales = scales
        self.unit = scales.temperature
        self.annealer.work.cost_scale, self.annealer.exchanges = scales.cost, scales.exchanges

    def load(self, plan: Plan) -> None:
        self.load_routes(plan.routes, adapted=plan.penalties)

    def load_routes(
        self,
        routes: Routes,
        penalty: np.ndarray | None = None,
        missing: np.ndarray | None = None,
        adapted: np.ndarray | None = None,
    ) -> None:
        """Replace the working solution by ``routes``, and keep the best solution found so far.

        The ``missing`` customers are inserted. ``adapted`` gives each route its own penalty on
        excess; otherwise ``penalty`` or the usual first penalty applies.
        """
        self._best = self.best
        penalty = self.scales.penalty if penalty is None else penalty
        self.annealer.load(routes, self.fleet, penalty, missing, adapted)
        self.note_best()

    def _surplus(self, vehicles: int) -> float:
        free = 0 if self.instance.minimize_vehicles else self.instance.max_vehicles or math.inf
        return max(0.0, vehicles - free)

    @property
    def best_routes(self) -> Routes:
        """The best routes so far. They are the start's until a feasible solution is found."""
        return self.start if (best := self.best) is None else best.routes

    def result(self) -> Sequence[Sequence[int]]:
        return self._numbering.outward(self.best_routes)

    def schedule(self, per_customer: float) -> Schedule:
        scales = self.scales
        hot = fitted.first_temperature(scales.size, scales.route_size, max(per_customer, 1e-9))
        cold = fitted.last_temperature(scales.size, scales.median_arc, scales.temperature)
        return Schedule(max(hot, cold), cold)

    def final_schedule(self) -> Schedule | None:
        is_whole = self.solution.served == self.data.customers
        return self.schedule(_FINAL_ITERATIONS / self.data.customers) if is_whole else None

    def params_at(self, schedule: Schedule, done: float) -> AnnealingParams:
        scales = self.scales
        return AnnealingParams(
            temperature=schedule.temperature(self.unit, done),
            progress=done,
            rise=fitted.PENALTY_RISE,
            fall=fitted.PENALTY_FALL * scales.fall if scales.penalty[0] < HIGHEST_PENALTY else 0.0,
            floor=scales.floor,
        )

    def repair(self, params: AnnealingParams, most: int, urgency: float) -> None:
        inflation = fitted.LATE_INFLATION if urgency > fitted.LATE_ENDGAME else 1.0
        inflation = _URGENT_INFLATION if urgency == 1 else inflation
        with self.charged():
            self.annealer.repair(params.temperature, min(most, self.iterations_left), inflation)

    def deal(
        self, parts: list[Plan], fleets: list[int], annealers: Sequence[PlainAnnealer]
    ) -> None:
        for part, fleet, annealer in zip(parts, fleets, annealers, strict=True):
            annealer.load(part.routes, fleet, self.scales.penalty, adapted=part.penalties)
