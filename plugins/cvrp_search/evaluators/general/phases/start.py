"""The first phases of the general search: building a start, calibrating, and saving vehicles."""

import numpy as np

from cvrp import Route
from cvrp_kernels.giant_tour import cut_tour
from cvrp_kernels.merge import parallel_savings
from cvrp_search import fitted
from cvrp_search.engine.annealing import measure_pace
from cvrp_search.engine.solution.routes import Plan, Routes
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.phases import shortage
from cvrp_search.evaluators.general.phases.removal import GeneralRemoval
from cvrp_search.evaluators.general.phases.search import GeneralSearch
from cvrp_search.evaluators.general.phases.tied_removal import TiedRemoval
from cvrp_search.evaluators.general.rules.checks import keeps_rules
from cvrp_search.evaluators.general.rules.table import ties_customers

# With penalties of this many times the usual ones, a limit is broken only as a last resort.
STRICT = 1000.0
# Prizes count this many times while the start is built and while it is first improved. At their
# true value, no single customer would pay for a new route.
_BUILDING_PRIZES, _CALIBRATING_PRIZES = 30.0, 2.5
_ITERATIONS_PER_CUSTOMER, _LEAST_ITERATIONS = 10, 6000  # Of calibration.
_SOFT_FACTOR = 2  # A start that stays infeasible gets this many times as many further trials.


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
    trials = max(_ITERATIONS_PER_CUSTOMER * search.size, _LEAST_ITERATIONS)
    params = _strict(search)._replace(prize_scale=_CALIBRATING_PRIZES, rise=1.0, fall=0.0)
    pace = measure_pace(search, params, trials)
    search.measure()
    if search.best is None:
        _descend_with_penalties(search, trials + _SOFT_FACTOR * trials)
    search.hurry(pace)
    if search.absence:
        shortage.try_to_serve_all(search, pace)
    if search.instance.minimize_vehicles and search.absence:
        shortage.settle_served(search, pace)
    if search.instance.minimize_vehicles and not search.absence:
        _save_vehicles(search, pace)
    return pace * (1 - search.progress)


def _save_vehicles(search: GeneralSearch, per_customer: float) -> None:
    """Remove as many routes as possible, and load the best solution.

    Under a rule that ties customers together, a part of a small budget reaches more vehicles than
    the whole. The search is then the one without ``minimize_vehicles``, and only ranks by them.
    """
    is_tied = ties_customers(search.state.rules)
    if is_tied and per_customer < fitted.TIED_LEAST_BUDGET:
        return
    search.saves_vehicles = True
    (TiedRemoval(search, per_customer) if is_tied else GeneralRemoval(search)).run()
    plan = search.best or search.annealer.current()._replace(penalties=None)
    search.load_and_complete(plan, search.params)


def _descend_with_penalties(search: GeneralSearch, until: int) -> None:
    """Improve an infeasible start greedily under the usual penalties, and measure it again.

    With too few vehicles to choose from, strict penalties buy each unit of feasibility with long
    detours. Scales from such routes would keep the whole annealing too hot.
    """
    search.load(search.annealer.current()._replace(penalties=None))
    params = search.params._replace(prize_scale=_CALIBRATING_PRIZES, rise=0.0, fall=0.0)
    measure_pace(search, params, until)
    search.measure()
