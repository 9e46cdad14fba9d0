"""The four edits that every move is made of: cut out, insert, reverse and exchange tails.

Each records what it changes in the undo log, and updates the loads and lengths of its routes.
"""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index
from cvrp_search.engine.solution.undo_log import log_route, log_stop
from cvrp_search.engine.solution.working_solution import (
    WorkingSolution,
    after,
    before,
    depot_of,
    is_customer,
    link,
    mark_absent,
    route_of,
    spare_route,
)


@inlined
def cut_out(
    solution: WorkingSolution, first: int, size: int, removed: np.ndarray, count: int
) -> int:
    """Remove up to ``size`` consecutive customers, from ``first`` to at most its route's end.

    The customers are written to ``removed``, from index ``count`` on. Returns how many were
    removed.
    """
    tail, stop, r = before(solution, first), first, route_of(solution, first)
    load, length, taken = 0, solution.stops[index(tail)].out, 0
    while taken < size and is_customer(solution, stop):
        customer = index(stop)
        load += solution.data.demands[customer]
        length += solution.stops[customer].out + solution.data.service_times[customer]
        removed[index(count + taken)] = customer
        mark_absent(solution, stop)
        log_stop(solution, stop)
        stop, taken = after(solution, stop), taken + 1
    log_stop(solution, tail)
    log_stop(solution, stop)
    log_route(solution, r)
    route = solution.routes[r]
    route.load, route.size = route.load - load, route.size - taken
    route.length += link(solution, tail, stop) - length
    return taken


@inlined
def insert(solution: WorkingSolution, customer: int, tail: int) -> None:
    """Insert a removed customer directly after the stop ``tail``.

    The customer must already be in the undo log, as it is after ``cut_out``.
    """
    head, r, c = after(solution, tail), route_of(solution, tail), index(customer)
    if tail == head and r == spare_route(solution):
        solution.opened += 1
    log_stop(solution, tail)
    log_stop(solution, head)
    log_route(solution, r)
    route = solution.routes[r]
    route.length += solution.data.service_times[c] - solution.stops[index(tail)].out
    route.length += link(solution, tail, customer) + link(solution, customer, head)
    route.load, route.size = route.load + solution.data.demands[c], route.size + 1
    solution.stops[c].route = r


@kernel(allocates=False)
def reverse(solution: WorkingSolution, tail: int, last: int) -> None:
    """Reverse the stops of a route from the one after ``tail`` up to and including ``last``.

    Distances must be symmetric.
    """
    if tail == last:
        return
    first, head, r = after(solution, tail), after(solution, last), route_of(solution, tail)
    change = -solution.stops[tail].out - solution.stops[last].out
    here = first
    while here != head:
        log_stop(solution, here)
        stop, here = solution.stops[here], after(solution, here)
        stop.next, stop.prev, stop.out, stop.into = stop.prev, stop.next, stop.into, stop.out
    log_stop(solution, tail)
    log_stop(solution, head)
    log_route(solution, r)
    change += link(solution, tail, last) + link(solution, first, head)
    solution.routes[r].length += change


@kernel(allocates=False)
def exchange_tails(solution: WorkingSolution, u: int, v: int) -> None:
    """Make a 2-opt* move: the routes of ``u`` and ``v`` exchange all stops after those two."""
    ends = (
        (u, after(solution, v), route_of(solution, u)),
        (v, after(solution, u), route_of(solution, v)),
    )
    solution.routes[route_of(solution, u)].length -= solution.stops[u].out
    solution.routes[route_of(solution, v)].length -= solution.stops[v].out
    for side in range(2):
        tail, stop, r = ends[side]
        taker, giver = solution.routes[r], solution.routes[ends[1 - side][2]]
        log_route(solution, r)
        log_stop(solution, tail)
        log_stop(solution, depot_of(solution, r))
        if is_customer(solution, stop):
            taker.length += link(solution, tail, stop)
        load, length, size = 0, 0.0, 0
        while is_customer(solution, stop):
            log_stop(solution, stop)
            solution.stops[stop].route = r
            load, size = load + solution.data.demands[stop], size + 1
            length += solution.stops[stop].out + solution.data.service_times[stop]
            tail, stop = stop, after(solution, stop)
        homeward = link(solution, tail, depot_of(solution, r))
        taker.load, taker.size = taker.load + load, taker.size + size
        giver.load, giver.size = giver.load - load, giver.size - size
        taker.length += length if size else homeward
        giver.length -= length
