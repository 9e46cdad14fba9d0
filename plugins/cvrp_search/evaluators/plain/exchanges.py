"""Exchanges of up to two customers for up to two of another route, for short and full routes.

Between full routes, few changes keep both loads within the capacity, and ruin and recreate seldom
finds one. An exchange tests the loads first, and computes distances only for the few that pass.
"""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search import fitted
from cvrp_search.engine.loop import any_centre
from cvrp_search.engine.solution.edits import cut_out, insert
from cvrp_search.engine.solution.problem_data import ProblemData, arc
from cvrp_search.engine.solution.undo_log import commit, keep_if_best, undo
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    WorkingSolution,
    after,
    depot_of,
    is_infeasible,
    route_of,
)
from cvrp_search.engine.steps import threshold
from cvrp_search.engine.workspace import Workspace
from cvrp_search.evaluators.plain.evaluator import has_room
from cvrp_search.evaluators.plain.neighbourhoods.moves import route_change
from cvrp_search.evaluators.plain.penalties import AnnealingParams, adapt_penalty

_LONGEST = 30  # A route with more customers takes no part.
# The rows of the scratch array: the customers of the two routes, each list ended by a 0. A route
# after the exchange stands `_NEW` rows further down.
_OWN, _OTHER, _NEW = 0, 1, 2


def new_rows() -> np.ndarray:
    """The scratch array of one thread's exchanges."""
    return np.zeros((2 * _NEW, _LONGEST + 3), np.int64)


@kernel(allocates=False)
def exchange(
    work: Workspace,
    operators: np.ndarray,
    rows: np.ndarray,
    params: AnnealingParams,
    centres: np.ndarray,
    count: int,
) -> None:
    """Make ``count`` attempts. Each offers a centre, and perhaps one more customer of its route, to
    a few near routes, and makes the first exchange that is within the acceptance's threshold.
    """
    solution, stream, near = work.solution, work.stream, work.solution.data.near
    work.num_removed = 0
    for _ in range(count):
        u = wide(any_centre(work, centres))
        if uniform(stream) < fitted.EXCHANGE_ADAPTS:
            adapt_penalty(solution, params, u)
        if solution.infeasible and uniform(stream) < fitted.EXCHANGE_FOCUS:
            u = _in_infeasible_route(work, centres, u)
        r = route_of(solution, u)
        size = _list(solution, r, rows, _OWN)
        if not size:
            continue
        mate = _mate(work, rows, size, u)
        freed = _rebuild(solution.data, rows, _OWN, u, mate, wide(0), wide(0))
        freed -= solution.routes[r].length
        limit = threshold(work, operators)
        for _ in range(fitted.EXCHANGE_PARTNERS):
            beside = u if uniform(stream) < fitted.NEAR_CENTRE else rows[_OWN, below(stream, size)]
            s = route_of(solution, wide(near[beside, below(stream, near.shape[1])]))
            if s != r and s != ABSENT and _find(work, rows, u, mate, s, freed, limit):
                _apply(work, rows, r, s)
                break


@inlined
def _list(solution: WorkingSolution, r: int, rows: np.ndarray, row: int) -> int:
    """Write the customers of route ``r`` into a row, and return their number: 0 if too many."""
    stop, size = depot_of(solution, r), wide(solution.routes[r].size)
    size = size if size <= _LONGEST else 0
    for k in range(size):
        stop = after(solution, stop)
        rows[row, k] = stop
    rows[row, size] = 0
    return size


@inlined
def _in_infeasible_route(work: Workspace, centres: np.ndarray, centre: int) -> int:
    """Draw a few more centres until one is in an infeasible route, or else return the last."""
    for _ in range(fitted.FOCUS_DRAWS):
        if is_infeasible(work.solution, work.solution.routes[route_of(work.solution, centre)]):
            break
        centre = wide(any_centre(work, centres))
    return centre


@inlined
def _mate(work: Workspace, rows: np.ndarray, size: int, u: int) -> int:
    """A second customer that leaves with ``u``, or 0. In a longer route it is the successor."""
    if uniform(work.stream) >= fitted.PAIR_SHARE:
        return wide(0)
    mate = rows[_OWN, below(work.stream, size)]
    mate = after(work.solution, u) if size > fitted.ALL_PAIRS else mate
    return mate if mate != u and mate <= work.solution.data.customers else wide(0)


@inlined
def _find(
    work: Workspace, rows: np.ndarray, u: int, mate: int, s: int, freed: float, limit: float
) -> bool:
    """Look for up to two customers of route ``s`` to take in return for ``u`` and its ``mate``.

    Returns whether an exchange costs at most ``limit``; its two routes are then in the new rows.
    ``freed`` is the change in length of the route of ``u`` when both leave.
    """
    solution, data, r = work.solution, work.solution.data, route_of(work.solution, u)
    own, other, size = solution.routes[r], solution.routes[s], _list(solution, s, rows, _OTHER)
    given, leaves_all = data.demands[u] + data.demands[mate], own.size == 1 + (mate > 0)
    # The most that overloads may cost afterwards, and the loads in return that this allows.
    allowed = limit + fitted.EXCHANGE_GAIN * work.temperature
    allowed += own.penalty * max(own.load - data.capacity, 0)
    allowed += other.penalty * max(other.load - data.capacity, 0)
    least = given - data.capacity + other.load - allowed / other.penalty
    most = given + data.capacity - own.load + allowed / own.penalty
    for i in range(size + (size > 0)):
        v = rows[_OTHER, i]
        for j in range(i + (v > 0), size + 1):
            w = rows[_OTHER, j]
            taken = data.demands[index(v)] + data.demands[index(w)]
            if not (least <= taken) & (taken <= most):
                continue
            is_apart = size > fitted.ALL_PAIRS and w and j > i + 1
            if is_apart or (leaves_all and size == (v > 0) + (w > 0)):
                continue
            length = _rebuild(data, rows, _OTHER, v, w, u, mate)
            change = route_change(solution, s, given - taken, length - other.length)
            if change + route_change(solution, r, taken - given, freed) <= limit:
                length = _rebuild(data, rows, _OWN, u, mate, v, w)
                if change + route_change(solution, r, taken - given, length - own.length) <= limit:
                    return True
    return False


@inlined
def _rebuild(
    data: ProblemData, rows: np.ndarray, row: int, out: int, out_too: int, new: int, new_too: int
) -> float:
    """Write a row's route without two customers, and with two new ones at their cheapest positions.

    Any of the four may be 0. Returns the length of the new route, with service times.
    """
    route, size, length, tail = row + _NEW, 0, 0.0, 0
    for k in range(_LONGEST):
        stop = rows[row, k]
        if not stop:
            break
        if stop != out and stop != out_too:
            length += arc(data, tail, stop) + data.service_times[index(stop)]
            rows[route, size], tail, size = stop, stop, size + 1
    rows[route, size], length = 0, length + arc(data, tail, 0)
    for customer in (new, new_too):
        if customer:
            least, position, tail = np.inf, 0, 0
            for k in range(size + 1):
                head = rows[route, k]
                detour = arc(data, tail, customer) + arc(data, customer, head)
                detour -= arc(data, tail, head)
                position = k if detour < least else position
                least, tail = min(least, detour), head
            for k in range(size, position - 1, -1):
                rows[route, k + 1] = rows[route, k]
            rows[route, position], size = customer, size + 1
            length += least + data.service_times[index(customer)]
    return length


@inlined
def _apply(work: Workspace, rows: np.ndarray, r: int, s: int) -> None:
    """Replace routes ``r`` and ``s`` by the new rows, unless that closes a route that is needed."""
    solution = work.solution
    for route in (r, s):
        cut_out(solution, after(solution, depot_of(solution, route)), _LONGEST, work.removed, 0)
    for row in range(_NEW):
        tail, k = depot_of(solution, r if row == _OWN else s), 0
        while rows[row + _NEW, k]:
            insert(solution, rows[row + _NEW, k], tail)
            tail, k = rows[row + _NEW, k], k + 1
    if has_room(solution):
        commit(solution)
        keep_if_best(solution)
    else:
        undo(solution)
