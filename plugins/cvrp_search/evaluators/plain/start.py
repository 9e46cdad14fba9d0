"""The first phases of the plain search: meeting the limits and the fleet size, and calibrating."""

import math

import numpy as np

from cvrp_kernels.giant_tour import join_routes
from cvrp_kernels.split import split
from cvrp_search.engine.annealing import measure_pace
from cvrp_search.engine.removal import VehicleRemoval
from cvrp_search.engine.solution.routes import Routes, concatenate, feasible_lengths
from cvrp_search.engine.solution.working_solution import FORBIDDEN
from cvrp_search.evaluators.plain.penalties import AnnealingParams
from cvrp_search.evaluators.plain.scales import measure
from cvrp_search.evaluators.plain.search import PlainSearch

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
    _split_infeasible_routes(search)
    search.fleet = search.best_routes.vehicles
    return _PlainRemoval(search).run()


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


class _PlainRemoval(VehicleRemoval):
    """Dissolves the least loaded routes: half of the surplus at first, and fewer after failures."""

    search: PlainSearch

    def gives_up(self) -> bool:
        context, share = self.search.context, 1.0 if self.vehicles > self.limit else _FEWEST_SHARE
        if context.progress() >= share and context.iterations != 0:
            return True
        return self.failures >= _UNTIMED_TRIES and math.isinf(context.seconds_left)

    def step(self, surplus: int) -> int:
        return max(1, surplus >> (1 + self.failures))

    def attempt(self) -> bool:
        """The temperature cycles through low, medium and high with the number of failures."""
        search = self.search
        load_within(search, search.best_routes, search.scales.penalty, np.empty(0, np.int64))
        temperature = search.unit * (0.1, 1.0, 10.0)[self.failures % 3]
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
