"""The four ways in which a plan changes. Every move is made of these."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index
from cvrp_search.network import Network
from cvrp_search.plan import (
    Plan,
    after,
    before,
    link,
    mark_absent,
    note_route,
    note_stop,
    route_of,
    spare_route,
)


@inlined
def cut_out(
    network: Network, plan: Plan, first: int, size: int, removed: np.ndarray, count: int
) -> int:
    """Make ``size`` customers absent, from ``first`` on, and list them from ``removed[count]``.

    Returns the stop that followed them.
    """
    tail, stop, r = before(plan, first), first, route_of(plan, first)
    load, length = 0, plan.stops[index(tail)].out
    for k in range(size):
        customer = index(stop)
        load += network.demands[customer]
        length += plan.stops[customer].out + network.service_times[customer]
        removed[index(count + k)] = customer
        mark_absent(plan, stop)
        note_stop(plan, stop)
        stop = after(plan, stop)
    note_stop(plan, tail)
    note_stop(plan, stop)
    note_route(plan, r)
    route = plan.routes[r]
    route.load, route.size = route.load - load, route.size - size
    route.length += link(network, plan, tail, stop) - length
    return stop


@inlined
def insert(network: Network, plan: Plan, customer: int, tail: int) -> None:
    """Put an absent customer behind a stop. The trial must have noted the customer."""
    head, r, c = after(plan, tail), route_of(plan, tail), index(customer)
    if tail == head and r == spare_route(plan):
        plan.totals[0].opened += 1
    note_stop(plan, tail)
    note_stop(plan, head)
    note_route(plan, r)
    route = plan.routes[r]
    route.length += network.service_times[c] - plan.stops[index(tail)].out
    route.length += link(network, plan, tail, customer) + link(network, plan, customer, head)
    route.load, route.size = route.load + network.demands[c], route.size + 1
    plan.stops[c].route = r


@kernel(allocates=False)
def reverse(network: Network, plan: Plan, tail: int, last: int) -> None:
    """Turn round the stops after ``tail``, up to ``last``. Distances must be symmetric."""
    if tail == last:
        return
    first, head, r = after(plan, tail), after(plan, last), route_of(plan, tail)
    change = -plan.stops[tail].out - plan.stops[last].out
    here = first
    while here != head:
        note_stop(plan, here)
        stop, here = plan.stops[here], after(plan, here)
        stop.next, stop.prev, stop.out, stop.into = stop.prev, stop.next, stop.into, stop.out
    note_stop(plan, tail)
    note_stop(plan, head)
    note_route(plan, r)
    change += link(network, plan, tail, last) + link(network, plan, first, head)
    plan.routes[r].length += change


@kernel(allocates=False)
def exchange_tails(network: Network, plan: Plan, u: int, v: int) -> None:
    """Let the routes of two stops trade all that comes after them."""
    ends = ((u, after(plan, v), route_of(plan, u)), (v, after(plan, u), route_of(plan, v)))
    plan.routes[route_of(plan, u)].length -= plan.stops[u].out
    plan.routes[route_of(plan, v)].length -= plan.stops[v].out
    for side in range(2):
        tail, stop, r = ends[side]
        taker, giver = plan.routes[r], plan.routes[ends[1 - side][2]]
        note_route(plan, r)
        note_stop(plan, tail)
        note_stop(plan, network.customers + r)
        if stop <= network.customers:
            taker.length += link(network, plan, tail, stop)
        load, length, size = 0, 0.0, 0
        while stop <= network.customers:
            note_stop(plan, stop)
            plan.stops[stop].route = r
            load, size = load + network.demands[stop], size + 1
            length += plan.stops[stop].out + network.service_times[stop]
            tail, stop = stop, after(plan, stop)
        homeward = link(network, plan, tail, network.customers + r)
        taker.load, taker.size = taker.load + load, taker.size + size
        giver.load, giver.size = giver.load - load, giver.size - size
        taker.length += length if size else homeward
        giver.length -= length
