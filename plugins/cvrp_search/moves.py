"""The classical moves between two stops ``u`` and ``v``, each priced in constant time.

``u`` is a customer, and ``v`` a customer or the depot of a route. Moves read a plan's committed
sums, so no trial may be open.
"""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_search.edits import cut_out, exchange_tails, insert, reverse
from cvrp_search.network import Network, arc, excess
from cvrp_search.plan import Plan, after, before, route_of

(
    RELOCATE,  # u goes behind v.
    OR_OPT_2,  # So do u and the next one or two, ...
    OR_OPT_3,
    OR_OPT_2_TURNED,  # ... or they do so backwards.
    OR_OPT_3_TURNED,
    SWAP,  # u and v trade places, ...
    SWAP_2_1,  # ... or strings of these sizes that start at them.
    SWAP_2_2,
    TAILS,  # 2-opt*: the routes trade what comes after u and after v.
    TWO_OPT,  # u and v become adjacent by a reversal, within a route or between two.
) = range(10)
MOVES = 10

_FROM_U = (1, 2, 3, 2, 3, 1, 2, 2)
_FROM_V = (0, 0, 0, 0, 0, 1, 1, 2)


@inlined
def move_change(network: Network, plan: Plan, move: int, u: int, v: int) -> float:
    """What a move would add to the priced cost; infinite where it does not apply."""
    if move == TAILS:
        return _tails_change(network, plan, u, v)
    if move == TWO_OPT:
        return _two_opt_change(network, plan, u, v) if network.symmetric else np.inf
    turned = OR_OPT_2_TURNED <= move <= OR_OPT_3_TURNED
    u_last = _string_end(network, plan, u, _FROM_U[move])
    if not u_last or (turned and not network.symmetric):
        return np.inf
    if move < SWAP:
        return _shift_change(network, plan, u, u_last, v, turned)
    v_last = _string_end(network, plan, v, _FROM_V[move])
    return _swap_change(network, plan, u, u_last, v, v_last) if v_last else np.inf


@kernel(allocates=False)
def make_move(network: Network, plan: Plan, move: int, u: int, v: int, held: np.ndarray) -> None:
    """Make a move that applies, as a trial. ``held`` is scratch space for four customers."""
    if move < TAILS:
        from_u, from_v = _FROM_U[move], _FROM_V[move]
        u_gap, v_gap = before(plan, u), before(plan, v) if from_v else v
        for first, size, offset in ((u, from_u, 0), (v, from_v, from_u)):
            if size:
                cut_out(network, plan, first, size, held, offset)
        turned = OR_OPT_2_TURNED <= move <= OR_OPT_3_TURNED
        # Each goes in directly behind the gap, so the one that goes in last comes first.
        for k in range(from_u + from_v - 1, -1, -1):
            customer = wide(held[from_u - 1 - k if turned else k])
            insert(network, plan, customer, v_gap if k < from_u else u_gap)
    elif move == TWO_OPT and route_of(plan, u) == route_of(plan, v):
        u, v = (u, v) if plan.prefix[u].size < plan.prefix[v].size else (v, u)
        reverse(network, plan, u, v)
    else:
        if move == TWO_OPT:
            depot, v = network.customers + route_of(plan, v), after(plan, v)
            reverse(network, plan, depot, before(plan, depot))
        exchange_tails(network, plan, u, v)


@inlined
def route_change(network: Network, plan: Plan, r: int, load: int, length: float) -> float:
    """What it adds to the priced cost if a route's load and length grow by so much."""
    route = plan.routes[index(r)]
    now = excess(network, route.load, route.length)
    return length + route.price * (excess(network, route.load + load, route.length + length) - now)


@inlined
def _transfer(
    network: Network, plan: Plan, u: int, v: int, load: int, at_u: float, at_v: float
) -> float:
    """The change when a load goes from u's route to v's, and their lengths grow by so much."""
    giver, taker = route_of(plan, u), route_of(plan, v)
    if giver == taker:
        return route_change(network, plan, giver, 0, at_u + at_v)
    given = route_change(network, plan, giver, -load, at_u)
    return given + route_change(network, plan, taker, load, at_v)


@inlined
def _string_end(network: Network, plan: Plan, stop: int, size: int) -> int:
    """The last of ``size`` customers from a stop on, or 0 if the depot comes first."""
    for _ in range(size - 1):
        if stop <= network.customers:
            stop = after(plan, stop)
    return stop if stop <= network.customers else 0


@inlined
def _string(network: Network, plan: Plan, first: int, last: int) -> tuple[int, float]:
    """The load and the length of a string."""
    customer = index(first)
    start, end = plan.prefix[customer], plan.prefix[index(last)]
    load = end.load - start.load + network.demands[customer]
    return load, end.length - start.length + network.service_times[customer]


@inlined
def _rank(plan: Plan, stop: int) -> int:
    return plan.prefix[index(stop)].size


@inlined
def _shift_change(
    network: Network, plan: Plan, first: int, last: int, v: int, turned: bool
) -> float:
    same = route_of(plan, first) == route_of(plan, v)
    if same and _rank(plan, first) - 1 <= _rank(plan, v) <= _rank(plan, last):
        return np.inf
    load, inner = _string(network, plan, first, last)
    start, end, gap = plan.stops[first], plan.stops[last], plan.stops[v]
    closed = arc(network, start.prev, end.next) - start.into - end.out - inner
    front, rear = (last, first) if turned else (first, last)
    opened = arc(network, v, front) + arc(network, rear, gap.next) - gap.out + inner
    return _transfer(network, plan, first, v, load, closed, opened)


@inlined
def _swap_change(network: Network, plan: Plan, u: int, u_last: int, v: int, v_last: int) -> float:
    if (
        route_of(plan, u) == route_of(plan, v)
        and _rank(plan, u) <= _rank(plan, v_last) + 1
        and _rank(plan, v) <= _rank(plan, u_last) + 1
    ):
        return np.inf  # Strings that touch trade places by a shift.
    u_load, u_inner = _string(network, plan, u, u_last)
    v_load, v_inner = _string(network, plan, v, v_last)
    at_u = _replaced(network, plan, u, u_last, v, v_last) + v_inner - u_inner
    at_v = _replaced(network, plan, v, v_last, u, u_last) + u_inner - v_inner
    return _transfer(network, plan, u, v, u_load - v_load, at_u, at_v)


@inlined
def _replaced(network: Network, plan: Plan, first: int, last: int, front: int, rear: int) -> float:
    """The change in the two arcs around a string when another takes its place."""
    start, end = plan.stops[index(first)], plan.stops[index(last)]
    return arc(network, start.prev, front) + arc(network, rear, end.next) - start.into - end.out


@inlined
def _rest(plan: Plan, stop: int) -> tuple[int, float]:
    """The load and the length of a route from a stop's successor on."""
    route, head = plan.routes[route_of(plan, stop)], plan.prefix[index(stop)]
    return route.load - head.load, route.length - head.length - plan.stops[index(stop)].out


@inlined
def _tails_change(network: Network, plan: Plan, u: int, v: int) -> float:
    if route_of(plan, u) == route_of(plan, v):
        return np.inf
    (u_load, u_rest), (v_load, v_rest) = _rest(plan, u), _rest(plan, v)
    at_u = arc(network, u, after(plan, v)) - plan.stops[u].out + v_rest - u_rest
    at_v = arc(network, v, after(plan, u)) - plan.stops[v].out + u_rest - v_rest
    return _transfer(network, plan, u, v, u_load - v_load, at_u, at_v)


@inlined
def _two_opt_change(network: Network, plan: Plan, u: int, v: int) -> float:
    at_u = arc(network, u, v) - plan.stops[u].out
    at_v = arc(network, after(plan, u), after(plan, v)) - plan.stops[v].out
    if route_of(plan, u) == route_of(plan, v):
        return np.inf if u == v else _transfer(network, plan, u, v, 0, at_u, at_v)
    (load, rest), head = _rest(plan, u), plan.prefix[v]
    moved = rest - head.length
    return _transfer(network, plan, u, v, load - head.load, at_u - moved, at_v + moved)
