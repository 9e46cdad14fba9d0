"""The first phases of the plain search: meeting the limits and the fleet size, and calibrating."""

import math

import numpy as np

from cvrp_kernels.giant_tour import join_routes
from cvrp_kernels.split import split
from cvrp_search.ruin_recreate.params import AnnealingParams
from cvrp_search.ruin_recreate.penalties import FORBIDDEN
from cvrp_search.search.annealing import measure_pace
from cvrp_search.search.scales import measure
from cvrp_search.search.state import PlainSearch
from cvrp_search.solution.routes import Routes, concatenate, feasible_lengths

_ITERATIONS_PER_CUSTOMER, _LEAST_ITERATIONS = 4, 9000  # Of calibration.
# With `max_vehicles=fewest`, attempts to save a vehicle use at most this share of the budget.
_FEWEST_SHARE = 0.5
# The slices of repair in one attempt, and the attempts that may fail if there is no time limit.
_REPAIRS, _UNTIMED_TRIES = 150, 6


def meet_limits(search: PlainSearch) -> bool:
    """Turn the start into a feasible solution, and set ``search.fleet``; return whether it worked.

    When vehicles are minimised, it goes on to remove as many routes as it can. This work counts
    towards a time limit, but not towards an iteration budget.
    """
    instance, context = search.instance, search.context
    _split_infeasible_routes(search)
    limit = instance.max_vehicles or instance.num_customers
    goal = instance.min_vehicles if instance.minimize_vehicles else limit
    failures = 0
    while (vehicles := search.best_routes.vehicles) > goal or search.best_length == math.inf:
        required = vehicles > limit or search.best_length == math.inf
        if context.progress() >= (1.0 if required else _FEWEST_SHARE) and context.iterations != 0:
            break
        if failures >= _UNTIMED_TRIES and math.isinf(context.seconds_left):
            break
        fewer = max(1, (vehicles - goal) >> (1 + failures)) if search.best_length < math.inf else 0
        failures += not _try_fleet(search, vehicles - fewer, failures)
    search.fleet = min(search.best_routes.vehicles, limit) if instance.minimize_vehicles else limit
    return search.best_routes.vehicles <= limit and search.best_length < math.inf


def _split_infeasible_routes(search: PlainSearch) -> None:
    """Split each start route that breaks a limit into feasible routes, keeping its order."""
    infeasible = np.isinf(feasible_lengths(search.data, search.start))
    if infeasible.any():
        pieces = split(search.instance.problem, search.start.take(np.flatnonzero(infeasible)).tour)
        sound = search.start.take(np.flatnonzero(~infeasible))
        search.load_routes(concatenate([sound, Routes(*join_routes(pieces))]))


def load_within(
    search: PlainSearch, routes: Routes, penalty: np.ndarray, missing: np.ndarray
) -> None:
    """Load ``routes`` and insert the ``missing`` customers, without exceeding the fleet.

    If there are too many routes, the least loaded are dissolved and their customers inserted too,
    largest demand first. The result may be overloaded.
    """
    if routes.vehicles > search.fleet:
        demands = search.data.demands
        heaviest = np.argsort(-routes.sums(demands), kind="stable")
        missing = np.concatenate([missing, routes.take(heaviest[search.fleet :]).tour])
        missing = missing[np.argsort(-demands[missing], kind="stable")]
        routes = routes.take(heaviest[: search.fleet])
    search.load_routes(routes, penalty, missing)


def _try_fleet(search: PlainSearch, vehicles: int, failures: int) -> bool:
    """Try to fit the best solution into ``vehicles`` routes, and return whether it became feasible.

    The surplus routes are dissolved, and the resulting overloads are repaired. The temperature
    cycles through low, medium and high with the number of earlier ``failures``.
    """
    search.fleet = vehicles
    load_within(search, search.best_routes, search.scales.penalty, np.empty(0, np.int64))
    temperature = search.unit * (0.1, 1.0, 10.0)[failures % 3]
    for _ in range(_REPAIRS * (1 + search.data.customers // 200)):
        if not search.solution.infeasible or search.context.seconds_left <= 0:
            break
        search.annealer.repair(temperature, 2**62)
    search.note_best()
    return not search.solution.infeasible


def calibrate(search: PlainSearch) -> float:
    """Improve the start greedily, then measure the instance's scales and the search's speed.

    Returns the estimated number of iterations per customer that the rest of the budget allows.
    """
    search.load_routes(search.best_routes, FORBIDDEN)
    trials = max(_ITERATIONS_PER_CUSTOMER * search.data.customers, _LEAST_ITERATIONS)
    pace = measure_pace(search, AnnealingParams(temperature=0.0), trials)
    search.use_scales(measure(search.solution))
    return pace * (1 - search.progress)
