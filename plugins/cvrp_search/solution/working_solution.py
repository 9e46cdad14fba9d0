"""Routes under change, as linked lists.

Route ``r`` is a ring through its own copy of the depot, stop ``customers + r``. Route 0 holds the
customers who are absent. Routes may break their limits, at a penalty for each unit of excess.
Annealing may also give a route a bonus for each unit of its load.
"""

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.integers import index, wide
from cvrp_kernels.structs import Struct
from cvrp_search.solution.problem_data import ProblemData, arc, excess

ABSENT = 0

_STOP = np.dtype(
    [("next", "u4"), ("prev", "u4"), ("route", "u4"), ("_", "u4"), ("out", "f8"), ("into", "f8")]
)
_ROUTE = np.dtype(
    [("load", "i8"), ("length", "f8"), ("penalty", "f8"), ("size", "i4"), ("bonus", "f4")]
)
# What lies between the depot and a stop, that stop's own demand and service included.
_PREFIX = np.dtype([("load", "i8"), ("length", "f8"), ("size", "i8")])
_STATUS = np.dtype(
    [("rank", "i8"), ("changed_at", "i8"), ("in_trial", "?"), ("unsaved", "?")], align=True
)


class WorkingSolution(Struct):
    """A solution whose changes are a trial until they are committed.

    A route's length includes its service times.
    """

    data: ProblemData
    stops: np.ndarray
    routes: np.ndarray

    # The undo log: which stops and routes the trial has changed.
    trial_stops: np.ndarray
    trial_routes: np.ndarray
    num_trial_stops: int = 0
    num_trial_routes: int = 0
    opened: int = 0  # Empty routes that the trial has taken into use.

    # As last committed.
    kept_stops: np.ndarray
    kept_routes: np.ndarray
    prefix: np.ndarray
    status: np.ndarray  # For each route.
    ranking: np.ndarray  # The routes in use, then the empty ones.
    fleet: int = 0
    used: int = 0
    infeasible: int = 0  # Routes that are over a limit.
    commits: int = 0
    served: int = 0
    load: int = 0
    length: float = 0.0

    # The best feasible solution since the last load.
    best_next: np.ndarray
    best_length: float = np.inf
    best_used: int = 0
    unsaved_routes: np.ndarray  # Those that differ from it.
    num_unsaved: int = 0


def new_solution(data: ProblemData) -> WorkingSolution:
    """A solution with room for a route for each customer. Fill it with ``load_routes``."""
    routes = data.customers + 2
    stops = data.customers + routes
    return WorkingSolution(
        data=data,
        stops=np.zeros(stops, _STOP),
        routes=np.zeros(routes, _ROUTE),
        trial_stops=np.zeros(12 * stops, np.uint32),
        trial_routes=np.zeros(routes, np.uint32),
        kept_stops=np.zeros(stops, _STOP),
        kept_routes=np.zeros(routes, _ROUTE),
        prefix=np.zeros(stops, _PREFIX),
        status=np.zeros(routes, _STATUS),
        ranking=np.arange(1, routes, dtype=np.uint32),
        best_next=np.zeros(stops, np.uint32),
        unsaved_routes=np.zeros(routes, np.uint32),
    )


@inlined
def after(solution: WorkingSolution, stop: int) -> int:
    return wide(solution.stops[index(stop)].next)


@inlined
def before(solution: WorkingSolution, stop: int) -> int:
    return wide(solution.stops[index(stop)].prev)


@inlined
def route_of(solution: WorkingSolution, stop: int) -> int:
    return wide(solution.stops[index(stop)].route)


@inlined
def depot_of(solution: WorkingSolution, route: int) -> int:
    return solution.data.customers + route


@inlined
def is_customer(solution: WorkingSolution, stop: int) -> bool:
    return stop <= solution.data.customers


@inlined
def is_infeasible(solution: WorkingSolution, route: np.record) -> bool:
    return excess(solution.data, route.load, route.length) > 0


@inlined
def spare_route(solution: WorkingSolution) -> int:
    """An empty route that the fleet limit allows, or ABSENT."""
    rank = solution.used + solution.opened
    return wide(solution.ranking[rank]) if rank < solution.fleet else ABSENT


@inlined
def link(solution: WorkingSolution, tail: int, head: int) -> float:
    """Make ``head`` follow ``tail``, and return that arc's length. The caller logs both."""
    length = arc(solution.data, tail, head)
    one, other = solution.stops[index(tail)], solution.stops[index(head)]
    one.next, one.out, other.prev, other.into = head, length, tail, length
    return length


@inlined
def mark_absent(solution: WorkingSolution, customer: int) -> None:
    """Its arcs make any insertion beside it infinitely dear, which saves the hot loop a test."""
    stop = solution.stops[index(customer)]
    stop.route, stop.out, stop.into = ABSENT, -np.inf, -np.inf
