"""Simulated annealing over ruin and recreate, with a price on each route's excess."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search.insertion import reinsert, sort_removed
from cvrp_search.moves import TAILS, TWO_OPT, make_move, move_change
from cvrp_search.network import Network, excess
from cvrp_search.plan import (
    ABSENT,
    Plan,
    before,
    commit,
    keep_if_best,
    note_route,
    route_of,
    trial_change,
    undo,
)
from cvrp_search.rules import Climate, Rules, Scratch
from cvrp_search.strings import remove_strings

# The shares of iterations that begin with a 2-opt or 2-opt*, that look for a route which is over
# a limit, and that offer the removed customers a route from elsewhere.
_RECONNECT, _FOCUS, _FAR_ROUTE = 0.5, 0.45, 0.3
# The most that the opening move may cost, in shares of the solution's length.
_DEAREST_OPENING = 10
# A plan counts as feasible enough for prices to fall with one broken route among this many.
_ROUTES_PER_BROKEN = 150


@kernel(allocates=False)
def anneal(
    network: Network,
    plan: Plan,
    rules: Rules,
    scratch: Scratch,
    climate: Climate,
    seeds: np.ndarray,
    iterations: int,
) -> None:
    """Ruin and recreate around customers drawn from ``seeds``."""
    for _ in range(iterations):
        seed = _draw_seed(network, plan, climate, seeds, scratch.stream)
        allowance = -climate.temperature * np.log(1.0 - uniform(scratch.stream))
        if uniform(scratch.stream) < _RECONNECT:
            _reconnect(network, plan, rules, scratch, seed)
        count = remove_strings(network, plan, rules, scratch, seed)
        if uniform(scratch.stream) < _FAR_ROUTE:
            note_route(plan, _roomy_route(plan, scratch.stream))
        sort_removed(network, scratch, count)
        allowance -= trial_change(network, plan)
        if reinsert(network, plan, rules, scratch, count, allowance) and _worth_keeping(
            network, plan
        ):
            commit(network, plan)
            keep_if_best(network, plan)
        else:
            undo(plan)


@inlined
def _draw_seed(
    network: Network, plan: Plan, climate: Climate, seeds: np.ndarray, stream: np.ndarray
) -> int:
    """Draw a customer, and adapt the price of its route.

    Each route has its own price, as a far one gains more by an overload than a near one does.
    """
    seed = seeds[index(below(stream, len(seeds)))]
    r, totals = route_of(plan, seed), plan.totals[0]
    route = plan.routes[r]
    step = -climate.fall / totals.used if totals.broken * _ROUTES_PER_BROKEN <= totals.used else 0.0
    if excess(network, route.load, route.length) > 0:
        step = climate.rise
    worth = route.length / network.capacity
    route.pull = plan.kept_routes[r].pull = climate.pull * worth
    floor = (climate.floor + climate.pull) * worth
    price = min(max(route.price * (1 + step / route.size), floor), 1e100)
    route.price = plan.kept_routes[r].price = price
    if plan.totals[0].broken and uniform(stream) < _FOCUS:
        for _ in range(20):
            route = plan.routes[route_of(plan, seed)]
            if excess(network, route.load, route.length) > 0:
                break
            seed = seeds[index(below(stream, len(seeds)))]
    return seed


@inlined
def _reconnect(network: Network, plan: Plan, rules: Rules, scratch: Scratch, u: int) -> None:
    """Open the trial with a 2-opt or 2-opt* at the seed, which removing strings could never do.

    The move may be a poor one: the ruin that follows mends the joint and evens out the loads.
    """
    reach = min(10, network.near.shape[1])
    v = wide(network.near[u, below(scratch.stream, reach)]) if reach else u
    if route_of(plan, v) == ABSENT:
        return
    way = below(scratch.stream, 4)
    if route_of(plan, u) == route_of(plan, v):
        if abs(plan.prefix[u].size - plan.prefix[v].size) < 5:
            return
        way |= 2
    # Each of the four ways makes u and v adjacent.
    move = TAILS if way < 2 else TWO_OPT
    u, v = before(plan, u) if way & 1 else u, before(plan, v) if way in (0, 3) else v
    if u > network.customers:
        u, v = v, u
    if (
        u <= network.customers
        and move_change(network, plan, move, u, v) < _DEAREST_OPENING * rules.share
    ):
        make_move(network, plan, move, u, v, scratch.removed)


@inlined
def _roomy_route(plan: Plan, stream: np.ndarray) -> int:
    """The emptiest of a few random routes. It may pass by on a long arc, or start nearby."""
    best = wide(plan.ranking[below(stream, plan.totals[0].used)])
    for _ in range(3):
        rival = wide(plan.ranking[below(stream, plan.totals[0].used)])
        best = rival if plan.routes[rival].load < plan.routes[best].load else best
    return best


@inlined
def _worth_keeping(network: Network, plan: Plan) -> bool:
    return _differs(plan) and _has_room(network, plan)


@inlined
def _has_room(network: Network, plan: Plan) -> bool:
    """Overloading all routes a little may pay for dropping one, but can never become feasible."""
    totals = plan.totals[0]
    used = totals.used + totals.opened
    for k in range(totals.routes):
        used -= plan.routes[plan.trial_routes[k]].size == 0
    return used * float(network.capacity) >= totals.load


@inlined
def _differs(plan: Plan) -> bool:
    """Most accepted trials rebuild what was there, and undoing those is cheaper."""
    differs = False
    for k in range(plan.totals[0].stops):
        stop = plan.trial_stops[k]
        differs |= plan.stops[stop].next != plan.kept_stops[stop].next
    return differs
