"""The undo log: which stops and routes a trial has changed, so it can be committed or undone.

Each operation takes time in proportion to the changed routes, not to the instance.
"""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_search.engine.solution.problem_data import ProblemData, excess
from cvrp_search.engine.solution.working_solution import (
    WorkingSolution,
    after,
    depot_of,
    is_customer,
    is_infeasible,
)


@inlined
def log_stop(solution: WorkingSolution, stop: int) -> None:
    """Record that the current trial changes this stop's links. A stop may be logged twice."""
    solution.trial_stops[index(solution.num_trial_stops)] = stop
    solution.num_trial_stops += 1


@inlined
def log_route(solution: WorkingSolution, route: int) -> None:
    """Record that the current trial changes this route, unless that is recorded already."""
    status = solution.status[index(route)]
    solution.trial_routes[index(solution.num_trial_routes)] = route
    solution.num_trial_routes += not status.in_trial
    status.in_trial = True


@inlined
def trial_change(solution: WorkingSolution) -> float:
    """The change in cost that the current trial has made so far.

    That is the change in length + penalty * excess, summed over the changed routes.
    """
    change = 0.0
    for k in range(solution.num_trial_routes):
        r = solution.trial_routes[k]
        route, kept = solution.routes[r], solution.kept_routes[r]
        change += _penalised(solution.data, route) - _penalised(solution.data, kept)
    return change


@inlined
def _penalised(data: ProblemData, route: np.record) -> float:
    """A route's length plus its penalty times its excess over the limits."""
    return route.length + route.penalty * excess(data, route.load, route.length)


@inlined
def trial_differs(solution: WorkingSolution) -> bool:
    """Whether any stop has another successor or reload than before the current trial."""
    differs = False
    for k in range(solution.num_trial_stops):
        stop = solution.trial_stops[k]
        own, kept = solution.stops[stop], solution.kept_stops[stop]
        differs |= (own.next != kept.next) | (own.reload != kept.reload)
    return differs


@inlined
def undo(solution: WorkingSolution) -> None:
    """Restore the stops and routes that the current trial changed to their last committed state."""
    for k in range(solution.num_trial_stops):
        stop = solution.trial_stops[k]
        solution.stops[stop] = solution.kept_stops[stop]
    for k in range(solution.num_trial_routes):
        route = solution.trial_routes[k]
        solution.routes[route] = solution.kept_routes[route]
        solution.status[route].in_trial = False
    clear_log(solution)


@kernel(allocates=False)
def commit(solution: WorkingSolution) -> None:
    """Make the current trial's changes permanent, and update the solution's totals."""
    solution.commits += 1
    for k in range(solution.num_trial_stops):
        stop = solution.trial_stops[k]
        solution.kept_stops[stop] = solution.stops[stop]
    for k in range(solution.num_trial_routes):
        r = wide(solution.trial_routes[k])
        route, kept, status = solution.routes[r], solution.kept_routes[r], solution.status[r]
        _add_up(solution, r)
        solution.served += route.size - kept.size
        solution.load += route.load - kept.load
        solution.length += route.length - kept.length
        solution.infeasible += is_infeasible(solution, route)
        solution.infeasible -= is_infeasible(solution, kept)
        if (route.size > 0) != (kept.size > 0):
            _open_or_close(solution, r)
        solution.kept_routes[r] = route
        if not status.unsaved:
            solution.unsaved_routes[solution.num_unsaved] = r
            solution.num_unsaved += 1
        status.in_trial, status.unsaved, status.changed_at = False, True, solution.commits
    clear_log(solution)


@inlined
def clear_log(solution: WorkingSolution) -> None:
    """Empty the undo log, so that the next trial starts with no recorded changes."""
    solution.num_trial_stops = solution.num_trial_routes = solution.opened = 0


@inlined
def _add_up(solution: WorkingSolution, r: int) -> None:
    """Recompute a route's load, length, size and prefix sums, so rounding errors do not grow."""
    data, route, depot = solution.data, solution.routes[r], depot_of(solution, r)
    load, length, size, stop = 0, solution.stops[depot].out, 0, after(solution, depot)
    while is_customer(solution, stop):
        load, size = load + data.demands[stop], size + 1
        length += data.service_times[stop]
        prefix = solution.prefix[stop]
        prefix.load, prefix.length, prefix.size = load, length, size
        length += solution.stops[stop].out
        stop = after(solution, stop)
    route.load, route.length, route.size = load, length, size


@inlined
def _open_or_close(solution: WorkingSolution, r: int) -> None:
    """Update the list of routes in use after route ``r`` has become empty or non-empty.

    ``ranking`` lists the used routes first, so ``r`` is swapped with the route at the boundary.
    """
    status, empty = solution.status[r], solution.routes[r].size == 0
    border = solution.used - empty
    solution.used += -1 if empty else 1
    other = solution.ranking[border]
    solution.ranking[border], solution.ranking[status.rank] = r, other
    solution.status[other].rank, status.rank = status.rank, border


@kernel(allocates=False)
def keep_if_best(solution: WorkingSolution) -> bool:
    """Save the committed solution if it is feasible and the best so far; return whether it was.

    Only the routes that changed since the last save are copied. When vehicles are minimised, a
    solution with fewer routes is better at any length, and lowers the fleet limit.
    """
    if solution.infeasible:
        return False
    if solution.data.fewest and not solution.keeps_fleet and solution.used < solution.fleet:
        solution.fleet = solution.used
    elif solution.length >= solution.best_length * (1 - 1e-13):
        return False
    for k in range(solution.num_unsaved):
        solution.status[solution.unsaved_routes[k]].unsaved = False
        stop = depot = depot_of(solution, wide(solution.unsaved_routes[k]))
        while True:
            solution.best_next[stop] = after(solution, stop)
            stop = after(solution, stop)
            if stop == depot:
                break
    solution.num_unsaved = 0
    solution.best_length, solution.best_used = solution.length, solution.used
    return True
