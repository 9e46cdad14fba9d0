"""Routes under change: linked lists, whose changes are a trial until they are committed.

Route ``r`` is a ring through its own copy of the depot, stop ``customers + r``. Route 0 holds the
customers who are absent. Routes may break their limits, at a price for each unit of excess.
Annealing may also give a route a pull: a reward for each unit of its load.
Nothing here takes time in proportion to the instance, except loading and reading a whole plan.
"""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_search.network import Network, arc, excess
from cvrp_search.routes import Routes

ABSENT = 0

_STOP = np.dtype(
    [("next", "u4"), ("prev", "u4"), ("route", "u4"), ("_", "u4"), ("out", "f8"), ("into", "f8")]
)
_ROUTE = np.dtype(
    [("load", "i8"), ("length", "f8"), ("price", "f8"), ("size", "i4"), ("pull", "f4")]
)
# What lies between the depot and a stop, that stop's own demand and service included.
_PREFIX = np.dtype([("load", "i8"), ("length", "f8"), ("size", "i8")])
_BOOKS = np.dtype([("rank", "i8"), ("changed_at", "i8"), ("in_trial", "?"), ("unsaved", "?")], True)
_TOTALS = np.dtype(
    [
        ("stops", "i8"),  # Noted in this trial,
        ("routes", "i8"),  # and likewise.
        ("opened", "i8"),  # Empty routes that the trial has taken into use.
        ("fleet", "i8"),
        ("used", "i8"),
        ("broken", "i8"),  # Routes that are over a limit.
        ("unsaved", "i8"),
        ("commits", "i8"),
        ("served", "i8"),
        ("load", "i8"),
        ("length", "f8"),
        ("best", "f8"),  # The length of the saved solution; infinite if there is none.
        ("best_used", "i8"),
    ]
)


class Plan(NamedTuple):
    """A solution. A route's length includes its service times."""

    stops: np.ndarray
    routes: np.ndarray
    kept_stops: np.ndarray  # As last committed, like all that follows.
    kept_routes: np.ndarray
    prefix: np.ndarray
    books: np.ndarray  # For each route.
    ranking: np.ndarray  # The routes in use, then the empty ones.
    trial_stops: np.ndarray
    trial_routes: np.ndarray
    unsaved_routes: np.ndarray  # Those that differ from the best solution.
    best_next: np.ndarray
    totals: np.ndarray  # One record.


def new_plan(network: Network) -> Plan:
    """A plan with room for a route for each customer. Fill it with :func:`load_plan`."""
    routes = network.customers + 2
    stops = network.customers + routes
    return Plan(
        stops=np.zeros(stops, _STOP),
        routes=np.zeros(routes, _ROUTE),
        kept_stops=np.zeros(stops, _STOP),
        kept_routes=np.zeros(routes, _ROUTE),
        prefix=np.zeros(stops, _PREFIX),
        books=np.zeros(routes, _BOOKS),
        ranking=np.arange(1, routes, dtype=np.uint32),
        trial_stops=np.zeros(12 * stops, np.uint32),
        trial_routes=np.zeros(routes, np.uint32),
        unsaved_routes=np.zeros(routes, np.uint32),
        best_next=np.zeros(stops, np.uint32),
        totals=np.zeros(1, _TOTALS),
    )


@inlined
def after(plan: Plan, stop: int) -> int:
    return wide(plan.stops[index(stop)].next)


@inlined
def before(plan: Plan, stop: int) -> int:
    return wide(plan.stops[index(stop)].prev)


@inlined
def route_of(plan: Plan, stop: int) -> int:
    return wide(plan.stops[index(stop)].route)


@inlined
def note_stop(plan: Plan, stop: int) -> None:
    totals = plan.totals[0]
    plan.trial_stops[index(totals.stops)] = stop
    totals.stops += 1


@inlined
def note_route(plan: Plan, route: int) -> None:
    totals, books = plan.totals[0], plan.books[index(route)]
    plan.trial_routes[index(totals.routes)] = route
    totals.routes += not books.in_trial
    books.in_trial = True


@inlined
def link(network: Network, plan: Plan, tail: int, head: int) -> float:
    """Make ``head`` follow ``tail``, and return that arc's length. The caller notes both."""
    length = arc(network, tail, head)
    one, other = plan.stops[index(tail)], plan.stops[index(head)]
    one.next, one.out, other.prev, other.into = head, length, tail, length
    return length


@inlined
def mark_absent(plan: Plan, customer: int) -> None:
    """Its arcs make any insertion beside it infinitely dear, which saves the hot loop a test."""
    stop = plan.stops[index(customer)]
    stop.route, stop.out, stop.into = ABSENT, -np.inf, -np.inf


@inlined
def spare_route(plan: Plan) -> int:
    """An empty route that the fleet limit allows, or ABSENT."""
    totals = plan.totals[0]
    rank = totals.used + totals.opened
    return wide(plan.ranking[rank]) if rank < totals.fleet else ABSENT


@inlined
def priced(network: Network, route: np.record) -> float:
    """A route's length, plus the price of its excess."""
    return route.length + route.price * excess(network, route.load, route.length)


@inlined
def trial_change(network: Network, plan: Plan) -> float:
    """What the trial adds to the priced cost."""
    change = 0.0
    for k in range(plan.totals[0].routes):
        route, kept = plan.routes[plan.trial_routes[k]], plan.kept_routes[plan.trial_routes[k]]
        change += priced(network, route) - priced(network, kept)
        change -= route.pull * (route.load - kept.load)
    return change


@inlined
def undo(plan: Plan) -> None:
    """Take the trial back."""
    totals = plan.totals[0]
    for k in range(totals.stops):
        stop = plan.trial_stops[k]
        plan.stops[stop] = plan.kept_stops[stop]
    for k in range(totals.routes):
        route = plan.trial_routes[k]
        plan.routes[route] = plan.kept_routes[route]
        plan.books[route].in_trial = False
    totals.stops = totals.routes = totals.opened = 0


@kernel(allocates=False)
def commit(network: Network, plan: Plan) -> None:
    """Keep the trial. Sums are taken afresh, so that rounding errors do not pile up."""
    totals = plan.totals[0]
    totals.commits += 1
    for k in range(totals.stops):
        plan.kept_stops[plan.trial_stops[k]] = plan.stops[plan.trial_stops[k]]
    for k in range(totals.routes):
        r = wide(plan.trial_routes[k])
        route, kept, books = plan.routes[r], plan.kept_routes[r], plan.books[r]
        load, length, size = 0, plan.stops[network.customers + r].out, 0
        stop = after(plan, network.customers + r)
        while stop <= network.customers:
            load, size = load + network.demands[stop], size + 1
            length += network.service_times[stop]
            prefix = plan.prefix[stop]
            prefix.load, prefix.length, prefix.size = load, length, size
            length += plan.stops[stop].out
            stop = after(plan, stop)
        route.load, route.length, route.size = load, length, size
        totals.served += size - kept.size
        totals.load += load - kept.load
        totals.length += length - kept.length
        totals.broken += excess(network, load, length) > 0
        totals.broken -= excess(network, kept.load, kept.length) > 0
        if (size > 0) != (kept.size > 0):
            route.pull = 0.0
            border = totals.used - (size == 0)
            totals.used += 1 if size else -1
            other = plan.ranking[border]
            plan.ranking[border], plan.ranking[books.rank] = r, other
            plan.books[other].rank, books.rank = books.rank, border
        plan.kept_routes[r] = route
        if not books.unsaved:
            plan.unsaved_routes[totals.unsaved] = r
            totals.unsaved += 1
        books.in_trial, books.unsaved, books.changed_at = False, True, totals.commits
    totals.stops = totals.routes = totals.opened = 0


@kernel(allocates=False)
def keep_if_best(network: Network, plan: Plan) -> None:
    """Save the committed plan if it is feasible and the best, by copying the changed routes."""
    totals = plan.totals[0]
    if totals.broken:
        return
    if network.fewest and totals.used < totals.fleet:
        totals.fleet = totals.used
    elif totals.length >= totals.best * (1 - 1e-13):
        return
    for k in range(totals.unsaved):
        plan.books[plan.unsaved_routes[k]].unsaved = False
        stop = depot = network.customers + wide(plan.unsaved_routes[k])
        while True:
            plan.best_next[stop] = after(plan, stop)
            stop = after(plan, stop)
            if stop == depot:
                break
    totals.unsaved, totals.best, totals.best_used = 0, totals.length, totals.used


@kernel(allocates=False)
def load_plan(network: Network, plan: Plan, routes: Routes, fleet: int, prices: np.ndarray) -> None:
    """Start afresh from some routes. Customers who are not in them are absent.

    ``prices`` has one for each route; the last one also serves for all further routes.
    """
    (tour, cuts), customers, totals = routes, network.customers, plan.totals[0]
    totals.stops = totals.routes = totals.opened = totals.used = totals.broken = totals.unsaved = 0
    totals.served = totals.load = 0
    totals.length, totals.best, totals.fleet = 0.0, np.inf, min(fleet, customers)
    plan.routes[ABSENT].price = 1.0
    for customer in range(customers + 1):
        mark_absent(plan, customer)
    for r in range(1, len(plan.routes)):
        route, books, depot = plan.routes[r], plan.books[r], customers + r
        route.load, route.length, route.size, route.pull = 0, 0.0, 0, 0.0
        route.price = prices[min(r, len(prices)) - 1]
        plan.kept_routes[r] = route
        plan.ranking[r - 1], plan.best_next[depot] = r, depot
        books.rank, books.in_trial, books.unsaved = r - 1, False, False
        tail = depot
        if r < len(cuts):
            note_route(plan, r)
            for position in range(cuts[r - 1], cuts[r]):
                link(network, plan, tail, tour[position])
                tail = tour[position]
                plan.stops[tail].route = r
        link(network, plan, tail, depot)
        plan.stops[depot].route = r
    for stop in range(len(plan.stops)):
        plan.kept_stops[stop] = plan.stops[stop]
    commit(network, plan)


def current_routes(network: Network, plan: Plan) -> Routes:
    """The committed routes, in the order of their numbers."""
    return _follow(network.customers, np.ascontiguousarray(plan.kept_stops["next"]))


def best_routes(network: Network, plan: Plan) -> Routes:
    """The routes that were last saved."""
    return _follow(network.customers, plan.best_next)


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
