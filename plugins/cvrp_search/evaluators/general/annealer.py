"""One thread's solution of the general search: loading it, running trials, and reading it back."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from cvrp import Instance
from cvrp_search.engine.annealer import Annealer
from cvrp_search.engine.operator_table import OperatorTable
from cvrp_search.engine.places import connect
from cvrp_search.engine.solution.loading import (
    best_routes,
    current_routes,
    load_routes,
    used_routes,
)
from cvrp_search.engine.solution.problem_data import ProblemData
from cvrp_search.engine.solution.routes import Plan
from cvrp_search.engine.solution.working_solution import FORBIDDEN
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.general.evaluator import GeneralEvaluator
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.repairing import insert_cheapest, price_places
from cvrp_search.evaluators.general.rule_checks import rule_failure
from cvrp_search.evaluators.general.rule_table import RuleTable
from cvrp_search.evaluators.general.state import new_state
from cvrp_search.evaluators.general.trials import adopt, insert_all
from cvrp_search.evaluators.general.variant import Variant


class GeneralAnnealer(Annealer):
    """One thread's working solution with its evaluator. It may hold only some of the customers."""

    def __init__(
        self,
        instance: Instance,
        data: ProblemData,
        variant: Variant,
        strategy: Strategy,
        rng: np.random.Generator,
        timed: bool,
    ) -> None:
        super().__init__(data, strategy, rng, timed)
        self._instance, self.rule_table = instance, RuleTable(instance, self.work, variant)
        self.state = new_state(self.work, variant, self.rule_table.rules)
        self.evaluator = GeneralEvaluator(work=self.work, state=self.state)
        if self.chosen.has_repair:
            connect(self.work, self.state, price_places, insert_cheapest)

    def load(self, plan: Plan, customers: np.ndarray, fleet: int, params: Params) -> None:
        """Replace the solution by ``plan``, and forget the best one.

        Those of the ``customers`` that are in no route are left out. ``fleet`` is the most routes
        allowed. Routes without penalties of their own get the first ones of ``params``.
        """
        state, variant, used = self.state, self.state.variant, slice(1, plan.routes.vehicles + 1)
        load_routes(self.solution, plan.routes, fleet, FORBIDDEN)
        for routes in (state.routes, state.kept_routes):
            routes[:], routes["counted"] = 0, -1
        first = (params.first_load_penalty, params.first_time_penalty)
        penalties = np.array([first]) if plan.penalties is None else plan.penalties
        state.routes["load_penalty"][used], state.routes["time_penalty"][used] = penalties.T
        state.routes["kind"][used], state.in_use[:] = plan.types, 0
        state.left_out[:], state.left_out[customers] = False, True
        state.left_out[plan.routes.tour] = False
        prizes = variant.sites["prize"][state.left_out]
        state.missing = state.infeasible = int(np.count_nonzero(prizes == variant.required))
        state.cost, state.total_room = prizes[prizes < variant.required].sum(), 0.0
        self.use_customers(customers)
        with self._blaming_rules():
            adopt(state, plan.routes.vehicles)

    def insert(self, customers: np.ndarray, params: Params) -> None:
        """Insert customers that are left out, in this order."""
        with self._blaming_rules():
            insert_all(self.state, params, customers.astype(np.int64))

    def current(self) -> Plan:
        routes = self.state.routes[used_routes(self.solution)]
        penalties = np.c_[routes["load_penalty"], routes["time_penalty"]]
        return Plan(current_routes(self.solution), routes["kind"].astype(np.int64), penalties)

    def best(self) -> Plan:
        customers = self.solution.data.customers
        is_used = self.solution.best_next[customers + 1 :] <= customers
        return Plan(best_routes(self.solution), self.state.best_types[1:][is_used])

    def troubled(self) -> np.ndarray:
        """The customers of infeasible routes, and the required ones that are left out."""
        state, variant = self.state, self.state.variant
        is_infeasible = state.routes["overload"] + state.routes["overtime"] > 0
        is_missing = state.left_out & (variant.sites["prize"] == variant.required)
        routes = self.solution.stops["route"][: len(is_missing)]
        return np.flatnonzero(is_infeasible[routes] | is_missing)

    @contextmanager
    def _blaming_rules(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if self.state.rules.running < 0:
                raise
            raise self._failure(self.stock, error) from None

    def _failure(self, table: OperatorTable, error: Exception) -> Exception:
        if self.state.rules.running < 0:
            return super()._failure(table, error)
        return rule_failure(self.rule_table, self._instance, error)
