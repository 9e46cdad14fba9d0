"""The classical moves between two stops ``u`` and ``v``, each evaluated in constant time.

``u`` is a customer, and ``v`` is a customer or a route's depot stop. The evaluations read the
prefix sums of the committed solution, so there must be no uncommitted edits.
"""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_search.engine.solution.edits import cut_out, exchange_tails, insert, reverse
from cvrp_search.engine.solution.problem_data import arc, excess
from cvrp_search.engine.solution.working_solution import (
    WorkingSolution,
    after,
    before,
    depot_of,
    is_customer,
    route_of,
)

(
    RELOCATE,  # Move u directly after v.
    OR_OPT_2,  # Move u and the next one or two customers after v.
    OR_OPT_3,
    OR_OPT_2_TURNED,  # The same, in reverse order.
    OR_OPT_3_TURNED,
    SWAP,  # Exchange u and v.
    SWAP_2_1,  # Exchange two customers from u on with one or two from v on.
    SWAP_2_2,
    TAILS,  # 2-opt*: the routes trade what comes after u and after v.
    TWO_OPT,  # u and v become adjacent by a reversal, within a route or between two.
) = range(10)
MOVES = 10

_FROM_U = (1, 2, 3, 2, 3, 1, 2, 2)
_FROM_V = (0, 0, 0, 0, 0, 1, 1, 2)


@inlined
def move_change(solution: WorkingSolution, move: int, u: int, v: int) -> float:
    """What a move between ``u`` and ``v`` adds to the penalised cost; infinity if impossible."""
    if move == TAILS:
        return _tails_change(solution, u, v)
    if move == TWO_OPT:
        return _two_opt_change(solution, u, v) if solution.data.symmetric else np.inf
    turned = OR_OPT_2_TURNED <= move <= OR_OPT_3_TURNED
    u_last = _string_end(solution, u, _FROM_U[move])
    if not u_last or (turned and not solution.data.symmetric):
        return np.inf
    if move < SWAP:
        return _shift_change(solution, u, u_last, v, turned)
    v_last = _string_end(solution, v, _FROM_V[move])
    return _swap_change(solution, u, u_last, v, v_last) if v_last else np.inf


@kernel(allocates=False)
def make_move(solution: WorkingSolution, move: int, u: int, v: int, held: np.ndarray) -> None:
    """Apply a possible move between ``u`` and ``v`` without committing it.

    ``held`` is scratch space for four customers.
    """
    if move < TAILS:
        from_u, from_v = _FROM_U[move], _FROM_V[move]
        u_gap, v_gap = before(solution, u), before(solution, v) if from_v else v
        for first, size, offset in ((u, from_u, 0), (v, from_v, from_u)):
            if size:
                cut_out(solution, first, size, held, offset)
        turned = OR_OPT_2_TURNED <= move <= OR_OPT_3_TURNED
        # Each is inserted directly after the same stop, so the last one inserted comes first.
        for k in range(from_u + from_v - 1, -1, -1):
            customer = wide(held[from_u - 1 - k if turned else k])
            insert(solution, customer, v_gap if k < from_u else u_gap)
    elif move == TWO_OPT and route_of(solution, u) == route_of(solution, v):
        u, v = (u, v) if solution.prefix[u].size < solution.prefix[v].size else (v, u)
        reverse(solution, u, v)
    else:
        if move == TWO_OPT:
            depot, v = depot_of(solution, route_of(solution, v)), after(solution, v)
            reverse(solution, depot, before(solution, depot))
        exchange_tails(solution, u, v)


@inlined
def route_change(solution: WorkingSolution, r: int, load: int, length: float) -> float:
    """The change in route ``r``'s penalised cost if it gains this much ``load`` and ``length``."""
    route = solution.routes[index(r)]
    now = excess(solution.data, route.load, route.length)
    return length + route.penalty * (
        excess(solution.data, route.load + load, route.length + length) - now
    )


@inlined
def _transfer(
    solution: WorkingSolution, u: int, v: int, load: int, at_u: float, at_v: float
) -> float:
    """The change in penalised cost when ``load`` moves from the route of ``u`` to that of ``v``.

    ``at_u`` and ``at_v`` are the changes in the lengths of the two routes, which may be one route.
    """
    giver, taker = route_of(solution, u), route_of(solution, v)
    if giver == taker:
        return route_change(solution, giver, 0, at_u + at_v)
    given = route_change(solution, giver, -load, at_u)
    return given + route_change(solution, taker, load, at_v)


@inlined
def _string_end(solution: WorkingSolution, stop: int, size: int) -> int:
    """The last of ``size`` consecutive customers that start at ``stop``, or 0 if the route is
    shorter.
    """
    for _ in range(size - 1):
        if is_customer(solution, stop):
            stop = after(solution, stop)
    return stop if is_customer(solution, stop) else 0


@inlined
def _string(solution: WorkingSolution, first: int, last: int) -> tuple[int, float]:
    """The total demand and the length, with service, of the consecutive customers ``first`` to
    ``last``.
    """
    customer = index(first)
    start, end = solution.prefix[customer], solution.prefix[index(last)]
    load = end.load - start.load + solution.data.demands[customer]
    return load, end.length - start.length + solution.data.service_times[customer]


@inlined
def _rank(solution: WorkingSolution, stop: int) -> int:
    """The position of a stop in its route: 0 for the depot, and 1 for the first customer."""
    return solution.prefix[index(stop)].size


@inlined
def _shift_change(solution: WorkingSolution, first: int, last: int, v: int, turned: bool) -> float:
    """The cost of moving customers ``first`` to ``last`` after ``v``, reversed if ``turned``."""
    same = route_of(solution, first) == route_of(solution, v)
    if same and _rank(solution, first) - 1 <= _rank(solution, v) <= _rank(solution, last):
        return np.inf
    load, inner = _string(solution, first, last)
    start, end, gap = solution.stops[first], solution.stops[last], solution.stops[v]
    closed = arc(solution.data, start.prev, end.next) - start.into - end.out - inner
    front, rear = (last, first) if turned else (first, last)
    opened = arc(solution.data, v, front) + arc(solution.data, rear, gap.next) - gap.out + inner
    return _transfer(solution, first, v, load, closed, opened)


@inlined
def _swap_change(solution: WorkingSolution, u: int, u_last: int, v: int, v_last: int) -> float:
    """The cost of exchanging customers ``u`` to ``u_last`` with customers ``v`` to ``v_last``."""
    if (
        route_of(solution, u) == route_of(solution, v)
        and _rank(solution, u) <= _rank(solution, v_last) + 1
        and _rank(solution, v) <= _rank(solution, u_last) + 1
    ):
        return np.inf  # Adjacent strings are exchanged by a relocation instead.
    u_load, u_inner = _string(solution, u, u_last)
    v_load, v_inner = _string(solution, v, v_last)
    at_u = _replaced(solution, u, u_last, v, v_last) + v_inner - u_inner
    at_v = _replaced(solution, v, v_last, u, u_last) + u_inner - v_inner
    return _transfer(solution, u, v, u_load - v_load, at_u, at_v)


@inlined
def _replaced(solution: WorkingSolution, first: int, last: int, front: int, rear: int) -> float:
    """The change in length of the two arcs that join the string ``first`` to ``last`` to its route.

    The string is replaced by one that starts at ``front`` and ends at ``rear``.
    """
    start, end = solution.stops[index(first)], solution.stops[index(last)]
    return (
        arc(solution.data, start.prev, front)
        + arc(solution.data, rear, end.next)
        - start.into
        - end.out
    )


@inlined
def _rest(solution: WorkingSolution, stop: int) -> tuple[int, float]:
    """The load and the length of the part of a route from the successor of ``stop`` to its end."""
    route, head = solution.routes[route_of(solution, stop)], solution.prefix[index(stop)]
    return route.load - head.load, route.length - head.length - solution.stops[index(stop)].out


@inlined
def _tails_change(solution: WorkingSolution, u: int, v: int) -> float:
    """The cost of 2-opt*: two routes exchange all stops after ``u`` and after ``v``."""
    if route_of(solution, u) == route_of(solution, v):
        return np.inf
    (u_load, u_rest), (v_load, v_rest) = _rest(solution, u), _rest(solution, v)
    at_u = arc(solution.data, u, after(solution, v)) - solution.stops[u].out + v_rest - u_rest
    at_v = arc(solution.data, v, after(solution, u)) - solution.stops[v].out + u_rest - v_rest
    return _transfer(solution, u, v, u_load - v_load, at_u, at_v)


@inlined
def _two_opt_change(solution: WorkingSolution, u: int, v: int) -> float:
    """The cost of 2-opt: the arcs that leave ``u`` and ``v`` are replaced by (u, v) and one more.

    The second new arc joins their successors. Distances must be symmetric.
    """
    at_u = arc(solution.data, u, v) - solution.stops[u].out
    at_v = arc(solution.data, after(solution, u), after(solution, v)) - solution.stops[v].out
    if route_of(solution, u) == route_of(solution, v):
        return np.inf if u == v else _transfer(solution, u, v, 0, at_u, at_v)
    (load, rest), head = _rest(solution, u), solution.prefix[v]
    moved = rest - head.length
    return _transfer(solution, u, v, load - head.load, at_u - moved, at_v + moved)
