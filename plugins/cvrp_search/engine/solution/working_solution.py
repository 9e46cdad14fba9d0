"""The solution that a search edits, stored as doubly linked lists.

Route ``r`` is a ring through its own copy of the depot, the stop ``customers + r``. Customers that
are in no route have the route number 0, ``ABSENT``. A route may break its limits, at its
``penalty`` for each unit of excess.
"""

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.integers import index, wide
from cvrp_kernels.structs import Struct
from cvrp_search.engine.solution.problem_data import ProblemData, arc, excess

ABSENT = 0
HIGHEST_PENALTY = 1e100
# With this penalty on all routes, no move that breaks a limit is ever accepted.
FORBIDDEN = np.array([HIGHEST_PENALTY])

# `reload` is 1 + the depot at which the vehicle reloads before a customer, or 0.
_STOP = np.dtype(
    [(name, "u4") for name in ("next", "prev", "route", "reload")] + [("out", "f8"), ("into", "f8")]
)
_ROUTE = np.dtype(
    [("load", "i8"), ("length", "f8"), ("penalty", "f8"), ("size", "i4"), ("_", "i4")]
)
# The load, length and number of customers from the depot up to and including a stop.
_PREFIX = np.dtype([("load", "i8"), ("length", "f8"), ("size", "i8")])
_STATUS = np.dtype(
    [("rank", "i8"), ("changed_at", "i8"), ("in_trial", "?"), ("unsaved", "?")], align=True
)


class WorkingSolution(Struct):
    """A solution with an undo log: edits form a trial until they are committed or undone.

    A route's length includes its service times. In ``stops``, ``out`` and ``into`` are the lengths
    of the arcs that leave and enter a stop.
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
    keeps_fleet: bool = False  # Whether to ignore `data.fewest`, which would lower `fleet`.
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
    unsaved_routes: np.ndarray  # The routes that have changed since the best was saved.
    num_unsaved: int = 0


def new_solution(data: ProblemData) -> WorkingSolution:
    """Allocate an empty solution with room for one route per customer. ``load_routes`` fills it."""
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
    """The stop that follows ``stop`` in its route."""
    return wide(solution.stops[index(stop)].next)


@inlined
def before(solution: WorkingSolution, stop: int) -> int:
    """The stop that precedes ``stop`` in its route."""
    return wide(solution.stops[index(stop)].prev)


@inlined
def route_of(solution: WorkingSolution, stop: int) -> int:
    """The number of the route that holds ``stop``, or ``ABSENT`` (0) if it is removed."""
    return wide(solution.stops[index(stop)].route)


@inlined
def depot_of(solution: WorkingSolution, route: int) -> int:
    """The stop that is this route's own copy of the depot."""
    return solution.data.customers + route


@inlined
def is_customer(solution: WorkingSolution, stop: int) -> bool:
    """Whether a stop is a customer, and not some route's copy of the depot."""
    return stop <= solution.data.customers


@inlined
def is_infeasible(solution: WorkingSolution, route: np.record) -> bool:
    """Whether a route is over the capacity or over the length limit."""
    return excess(solution.data, route.load, route.length) > 0


@inlined
def spare_route(solution: WorkingSolution) -> int:
    """The number of an empty route, or ``ABSENT`` (0) if the fleet limit allows no more routes."""
    rank = solution.used + solution.opened
    return wide(solution.ranking[rank]) if rank < solution.fleet else ABSENT


@inlined
def link(solution: WorkingSolution, tail: int, head: int) -> float:
    """Make ``head`` the successor of ``tail``, and return the length of that arc.

    The caller must add both stops to the undo log.
    """
    length = arc(solution.data, tail, head)
    one, other = solution.stops[index(tail)], solution.stops[index(head)]
    one.next, one.out, other.prev, other.into = head, length, tail, length
    return length


@inlined
def mark_absent(solution: WorkingSolution, customer: int) -> None:
    """Mark a customer as being in no route.

    Its arc lengths become minus infinity. An insertion next to it then costs infinity, so the
    insertion loop needs no test for removed neighbours.
    """
    stop = solution.stops[index(customer)]
    stop.route, stop.out, stop.into = ABSENT, -np.inf, -np.inf
