"""Local search: applying improving moves between near neighbours until none is left."""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import wide
from cvrp_search.engine.solution.undo_log import commit, keep_if_best
from cvrp_search.engine.solution.working_solution import (
    WorkingSolution,
    after,
    before,
    depot_of,
    is_customer,
    route_of,
    spare_route,
)
from cvrp_search.evaluators.plain.neighbourhoods.moves import MOVES, make_move, move_change
from cvrp_search.evaluators.plain.neighbourhoods.swap_star import (
    MOST_OFFERS,
    OFFER,
    best_swap_star,
    make_swap_star,
)


class Descent(NamedTuple):
    """The settings and scratch arrays of a local search, and when it last tried each customer."""

    reach: int  # How many neighbours of a customer are tried.
    least_gain: float  # Smaller gains could be rounding errors.
    tried_at: np.ndarray  # For each stop, the solution's number of commits when it was last tried.
    paired_at: np.ndarray  # For each route, the last turn in which it was a partner in SWAP*.
    turn: np.ndarray
    offers: np.ndarray
    held: np.ndarray


def new_descent(solution: WorkingSolution, neighbours: int) -> Descent:
    """Allocate a local search that pairs each customer with its ``neighbours`` nearest others."""
    return Descent(
        reach=min(neighbours, solution.data.near.shape[1]),
        least_gain=1e-11 * float(solution.routes["length"].max()) + 1e-300,
        tried_at=np.zeros(len(solution.stops), np.int64),
        paired_at=np.zeros(len(solution.routes), np.int64),
        turn=np.zeros(1, np.int64),
        offers=np.zeros(2 * MOST_OFFERS, OFFER),
        held=np.zeros(4, np.uint32),
    )


@kernel(allocates=False)
def improve_around(solution: WorkingSolution, descent: Descent, customers: np.ndarray) -> bool:
    """Make one pass over ``customers``, and apply each improving move found; return whether any
    was.

    A pair of customers is skipped if neither of their routes has changed since it was last tried.
    """
    commits = solution.commits
    for u in customers:
        since, descent.tried_at[u] = descent.tried_at[u], solution.commits
        for k in range(descent.reach + 1):
            if k < descent.reach:
                v = wide(solution.data.near[u, k])
            elif spare_route(solution):
                v = depot_of(solution, spare_route(solution))
            else:
                break
            if _changed_at(solution, u) > since or (
                k < descent.reach and _changed_at(solution, v) > since
            ):
                # If v is first in its route, also try the position before it.
                while not _try_moves(solution, descent, u, v):
                    if not is_customer(solution, v) or is_customer(solution, before(solution, v)):
                        break
                    v = before(solution, v)
        if not is_customer(solution, before(solution, u)):
            _try_swap_star(solution, descent, route_of(solution, u))
    keep_if_best(solution)
    return solution.commits > commits


@inlined
def _changed_at(solution: WorkingSolution, stop: int) -> int:
    """The solution's number of commits when the route of ``stop`` last changed."""
    return solution.status[route_of(solution, stop)].changed_at


@inlined
def _try_moves(solution: WorkingSolution, descent: Descent, u: int, v: int) -> bool:
    """Apply the first move between ``u`` and ``v`` that lowers the cost; return whether one did."""
    for move in range(MOVES):
        if move_change(solution, move, u, v) < -descent.least_gain:
            make_move(solution, move, u, v, descent.held)
            commit(solution)
            return True
    return False


@kernel(allocates=False)
def _try_swap_star(solution: WorkingSolution, descent: Descent, r: int) -> None:
    """Try SWAP* between route ``r`` and each route that holds a neighbour of one of its customers.

    It applies the first exchange that lowers the cost.
    """
    depot, reach = depot_of(solution, r), descent.reach
    since, descent.tried_at[depot] = descent.tried_at[depot], solution.commits
    descent.turn[0] += 1
    customer = after(solution, depot)
    while customer != depot:
        for k in range(reach):
            other = route_of(solution, wide(solution.data.near[customer, k]))
            if other <= r or descent.paired_at[other] == descent.turn[0]:
                continue
            descent.paired_at[other] = descent.turn[0]
            if max(solution.status[r].changed_at, solution.status[other].changed_at) > since:
                best = best_swap_star(solution, r, other, reach, descent.offers)
                if best[0] < -descent.least_gain:
                    make_swap_star(solution, best[1], best[2], best[3], best[4], descent.held)
                    commit(solution)
                    return
        customer = after(solution, customer)
