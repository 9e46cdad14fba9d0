"""From routes at rest into a working solution, and back."""

import numpy as np

from cvrp.compiled import kernel
from cvrp_search.solution.routes import Routes
from cvrp_search.solution.undo_log import clear_log, commit, log_route
from cvrp_search.solution.working_solution import (
    ABSENT,
    WorkingSolution,
    depot_of,
    link,
    mark_absent,
)


@kernel(allocates=False)
def load_routes(
    solution: WorkingSolution, routes: Routes, fleet: int, penalties: np.ndarray
) -> None:
    """Start afresh from some routes. Customers who are not in them are absent.

    ``penalties`` has one for each route; the last one also serves for all further routes.
    """
    tour, cuts = routes
    clear_log(solution)
    solution.used = solution.infeasible = solution.num_unsaved = 0
    solution.served = solution.load = 0
    solution.length, solution.best_length = 0.0, np.inf
    solution.fleet = min(fleet, solution.data.customers)
    solution.routes[ABSENT].penalty = 1.0
    for customer in range(solution.data.customers + 1):
        mark_absent(solution, customer)
    for r in range(1, len(solution.routes)):
        route, status, depot = solution.routes[r], solution.status[r], depot_of(solution, r)
        route.load, route.length, route.size, route.bonus = 0, 0.0, 0, 0.0
        route.penalty = penalties[min(r, len(penalties)) - 1]
        solution.kept_routes[r] = route
        solution.ranking[r - 1], solution.best_next[depot] = r, depot
        status.rank, status.in_trial, status.unsaved = r - 1, False, False
        tail = depot
        if r < len(cuts):
            log_route(solution, r)
            for position in range(cuts[r - 1], cuts[r]):
                link(solution, tail, tour[position])
                tail = tour[position]
                solution.stops[tail].route = r
        link(solution, tail, depot)
        solution.stops[depot].route = r
    for stop in range(len(solution.stops)):
        solution.kept_stops[stop] = solution.stops[stop]
    commit(solution)


def current_routes(solution: WorkingSolution) -> Routes:
    """The committed routes, in the order of their numbers."""
    return _follow(solution.data.customers, np.ascontiguousarray(solution.kept_stops["next"]))


def best_routes(solution: WorkingSolution) -> Routes:
    """The best feasible routes since the last load. There must have been some."""
    return _follow(solution.data.customers, solution.best_next)


def used_routes(solution: WorkingSolution) -> np.ndarray:
    """The numbers of :func:`current_routes`."""
    return np.sort(solution.ranking[: solution.used])


def penalties(solution: WorkingSolution) -> np.ndarray:
    """Those routes' penalties for a unit of excess."""
    return solution.routes["penalty"][used_routes(solution)]


def excesses(solution: WorkingSolution) -> np.ndarray:
    """How far each of those routes is over its limits."""
    routes, data = solution.routes[used_routes(solution)], solution.data
    too_long = np.maximum(routes["length"] - data.max_length, 0)
    return np.maximum(routes["load"] - data.capacity, 0) + too_long * data.load_per_length


@kernel
def _follow(customers: int, successors: np.ndarray) -> Routes:
    tour, cuts = np.empty(customers, np.int64), np.zeros(customers + 1, np.int64)
    count = routes = 0
    for depot in range(customers + 1, len(successors)):
        stop = successors[depot]
        while stop <= customers:
            tour[count], stop = stop, successors[stop]
            count += 1
        if count > cuts[routes]:
            routes += 1
            cuts[routes] = count
    return Routes(tour[:count], cuts[: routes + 1].copy())
