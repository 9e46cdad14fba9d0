"""The first phases of the general search: building a start, calibrating, and saving vehicles."""

import math

import numpy as np

from cvrp import Route
from cvrp_kernels.giant_tour import cut_tour
from cvrp_kernels.merge import parallel_savings
from cvrp_search import fitted
from cvrp_search.engine.annealing import measure_pace
from cvrp_search.engine.removal import VehicleRemoval
from cvrp_search.engine.solution.routes import Plan, Routes
from cvrp_search.evaluators.general import shortage
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.rule_checks import keeps_rules
from cvrp_search.evaluators.general.search import GeneralSearch

# With penalties of this many times the usual ones, a limit is broken only as a last resort.
STRICT = 1000.0
# Prizes count this many times while the start is built and while it is first improved. At their
# true value, no single customer would pay for a new route.
_BUILDING_PRIZES, _CALIBRATING_PRIZES = 30.0, 2.5
_ITERATIONS_PER_CUSTOMER, _LEAST_ITERATIONS = 10, 6000  # Of calibration.
# With `max_vehicles=fewest`, attempts to save a vehicle use at most this share of the budget.
_FEWEST_SHARE = 0.6


def build_start(search: GeneralSearch, given: Plan) -> None:
    """Load the given routes, and insert the other customers where they break the fewest limits."""
    if "unserved" in search.instance.features:
        search.allow_absence(shortage.absence_cost(search))
    if search.instance.features == {"rules"} and not given.routes.vehicles:
        given = _savings_start(search)
    search.load_and_complete(given, _strict(search)._replace(prize_scale=_BUILDING_PRIZES))


def _savings_start(search: GeneralSearch) -> Plan:
    """Those routes of the savings method, which knows no rules, that happen to keep them.

    Savings fills its vehicles. Insertion may open one too many, which is hard to close again.
    """
    instance, table = search.instance, search.annealer.rule_table
    routes = Routes(*parallel_savings(instance, instance.problem))
    kept = [keeps_rules(table, instance, Route(route, 0)) for route in cut_tour(*routes)]
    return Plan.of(routes).take(np.flatnonzero(kept))


def _strict(search: GeneralSearch) -> Params:
    return search.params.with_penalties_times(STRICT, STRICT)


def calibrate(search: GeneralSearch) -> float:
    """Improve the start greedily, then measure the instance's scales and the search's speed.

    Returns the estimated number of iterations per customer that the rest of the budget allows.
    """
    trials = max(_ITERATIONS_PER_CUSTOMER * search.data.customers, _LEAST_ITERATIONS)
    params = _strict(search)._replace(prize_scale=_CALIBRATING_PRIZES, rise=1.0, fall=0.0)
    pace = measure_pace(search, params, trials)
    search.measure()
    if search.absence:
        shortage.try_to_serve_all(search, pace)
    if search.instance.minimize_vehicles and not search.absence:
        _GeneralRemoval(search).run()
        if search.best:
            search.load(search.best)
    return pace * (1 - search.progress)


class _GeneralRemoval(VehicleRemoval):
    """Removes the route with the fewest customers. After a failure, the penalties start anew."""

    search: GeneralSearch

    def __init__(self, search: GeneralSearch) -> None:
        super().__init__(search)
        self._until, self._has_failed = 1 - (1 - _FEWEST_SHARE) * (1 - search.progress), False

    def gives_up(self) -> bool:
        return self.search.progress >= self._until

    def attempt(self) -> bool:
        search, customers = self.search, self.search.data.customers
        params = search.params._replace(
            temperature=fitted.SAVING_TEMPERATURE * search.unit, rise=fitted.SAVING_RISE, fall=0.0
        )
        plan = search.annealer.current() if self._has_failed or not search.best else search.best
        search.load_and_complete(plan._replace(penalties=None), params)
        end = search.done + fitted.SAVING_PASSES * customers
        while search.done < end and not self.gives_up():
            search.run(params, 10 * customers, stock=True)
            if search.solution.best_length < math.inf:
                break
        self._has_failed = search.solution.best_length == math.inf
        return not self._has_failed
