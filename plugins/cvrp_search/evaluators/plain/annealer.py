"""One thread's solution of the plain search: loading it, annealing it and repairing it."""

from typing import Any

import numpy as np

from cvrp_search.engine.annealer import SLICE, Annealer
from cvrp_search.engine.operator_table import OperatorTable
from cvrp_search.engine.places import connect
from cvrp_search.engine.solution.loading import (
    best_routes,
    current_routes,
    excesses,
    load_routes,
    penalties,
    used_routes,
)
from cvrp_search.engine.solution.problem_data import ProblemData
from cvrp_search.engine.solution.routes import Plan, Routes
from cvrp_search.engine.solution.undo_log import keep_if_best
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.plain.evaluator import PlainEvaluator
from cvrp_search.evaluators.plain.exchanges import exchange, new_rows
from cvrp_search.evaluators.plain.penalties import AnnealingParams, raise_penalties
from cvrp_search.evaluators.plain.recreate import insert_all
from cvrp_search.evaluators.plain.repairing import insert_cheapest, price_places


class PlainAnnealer(Annealer):
    """One thread's solution under the plain evaluator. It may hold only some of the customers."""

    evaluator: PlainEvaluator
    exchanges = False  # Whether an attempt at an exchange goes with each trial.

    def __init__(
        self, data: ProblemData, strategy: Strategy, rng: np.random.Generator, timed: bool
    ) -> None:
        super().__init__(data, strategy, rng, timed)
        self.evaluator, self._rows = PlainEvaluator(work=self.work), new_rows()
        if self.chosen.has_repair:
            connect(self.work, self.work, price_places, insert_cheapest)

    def load(
        self,
        routes: Routes,
        fleet: int,
        penalty: np.ndarray,
        missing: np.ndarray | None = None,
        adapted: np.ndarray | None = None,
    ) -> None:
        """Replace the solution by ``routes``, then insert the ``missing`` customers in order.

        ``fleet`` is the most routes allowed. ``adapted`` gives each of the routes its own penalty
        on excess. Without it, and for routes opened later, the penalty is ``penalty``.
        """
        solution, data = self.solution, self.solution.data
        own = penalty if adapted is None else np.append(adapted, penalty)
        load_routes(solution, routes, fleet, own)
        if missing is not None:
            insert_all(self.work, missing)
        keep_if_best(solution)
        self.use_customers(np.flatnonzero(solution.stops["route"][: data.customers + 1]))
        self.work.service = data.service_times[self._customers].sum()

    def current(self) -> Plan:
        return Plan.of(current_routes(self.solution), penalties(self.solution))

    def best(self) -> Plan:
        return Plan.of(best_routes(self.solution))

    def descend(self, most: int) -> None:
        """Make up to ``most`` trials with the stock operators, accepting no worse solution."""
        self.slice(self.stock, AnnealingParams(0.0), most, None)

    def repair(self, temperature: float, most: int, inflation: float = 1.0) -> None:
        """Raise the penalties of some infeasible routes, and make up to ``most`` trials there.

        Repeated calls push the excess from route to route until it reaches one with spare capacity.
        ``inflation`` multiplies the penalties of all routes, so that opening a new route soon
        becomes cheaper than any excess.
        """
        solution = self.solution
        routes = used_routes(solution)[excesses(solution) > 0]
        routes = routes[: 1 + np.searchsorted(solution.routes["size"][routes].cumsum(), SLICE // 8)]
        raise_penalties(solution, routes, inflation)
        centres = self.customers_of(routes)
        most = min(most, 100 + 8 * len(centres))
        self.slice(self.stock, AnnealingParams(temperature), most, centres)

    def customers_of(self, routes: np.ndarray) -> np.ndarray:
        """All customers that are now in the routes with the given route numbers."""
        wanted = np.zeros(len(self.solution.routes), np.bool_)
        wanted[routes] = True
        return self._customers[wanted[self.solution.stops["route"][self._customers]]]

    def _end_slice(
        self, table: OperatorTable, params: Any, centres: np.ndarray, count: int
    ) -> None:
        if self.exchanges:
            exchange(self.work, table.rows, self._rows, params, centres, count)
