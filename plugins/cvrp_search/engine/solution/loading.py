"""Copying routes from arrays into the linked lists of a working solution, and back."""

import numpy as np

from cvrp.compiled import kernel
from cvrp_search.engine.solution.routes import Routes
from cvrp_search.engine.solution.undo_log import clear_log, commit, log_route
from cvrp_search.engine.solution.working_solution import (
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
    """Replace the working solution by ``routes``, and forget its best solution.

    Customers that are in none of the routes are marked absent. ``fleet`` is the most routes
    allowed. ``penalties`` has each route's penalty on excess, and its last entry also serves all
    further routes.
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
        route.load, route.length, route.size = 0, 0.0, 0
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
    """The non-empty routes as last committed, in the order of their route numbers."""
    return _follow(solution.data.customers, np.ascontiguousarray(solution.kept_stops["next"]))


def best_routes(solution: WorkingSolution) -> Routes:
    """The best feasible routes since the last ``load_routes``. Call it only if there were any."""
    return _follow(solution.data.customers, solution.best_next)


def used_routes(solution: WorkingSolution) -> np.ndarray:
    """The route numbers of the non-empty routes, in rising order."""
    return np.sort(solution.ranking[: solution.used])


def penalties(solution: WorkingSolution) -> np.ndarray:
    """The penalty on a unit of excess for each non-empty route, in the order of route numbers."""
    return solution.routes["penalty"][used_routes(solution)]


def excesses(solution: WorkingSolution) -> np.ndarray:
    """How far each non-empty route is over its limits, in units of load; 0 if it is feasible."""
    routes, data = solution.routes[used_routes(solution)], solution.data
    too_long = np.maximum(routes["length"] - data.max_length, 0)
    return np.maximum(routes["load"] - data.capacity, 0) + too_long * data.load_per_length


@kernel
def _follow(customers: int, successors: np.ndarray) -> Routes:
    """Turn each stop's successor into routes, by walking from each route's depot stop."""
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
