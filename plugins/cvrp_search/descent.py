"""Making improving moves between near neighbours until none is left."""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import wide
from cvrp_search.moves import MOVES, make_move, move_change
from cvrp_search.network import Network
from cvrp_search.plan import Plan, after, before, commit, keep_if_best, route_of, spare_route
from cvrp_search.swap_star import MOST_OFFERS, OFFER, best_swap_star, make_swap_star


class Descent(NamedTuple):
    """A descent's settings, and what it remembers of one plan."""

    reach: int  # How many neighbours of a customer are tried.
    least_gain: float  # Smaller gains could be rounding errors.
    tried_at: np.ndarray  # For each stop, the plan's number of commits when it was last tried.
    paired_at: np.ndarray  # For each route, the last turn in which it was a partner in SWAP*.
    turn: np.ndarray
    offers: np.ndarray
    held: np.ndarray


def new_descent(network: Network, plan: Plan, neighbours: int) -> Descent:
    return Descent(
        reach=min(neighbours, network.near.shape[1]),
        least_gain=1e-11 * float(plan.routes["length"].max()) + 1e-300,
        tried_at=np.zeros(len(plan.stops), np.int64),
        paired_at=np.zeros(len(plan.routes), np.int64),
        turn=np.zeros(1, np.int64),
        offers=np.zeros(2 * MOST_OFFERS, OFFER),
        held=np.zeros(4, np.uint32),
    )


@kernel(allocates=False)
def improve_around(network: Network, plan: Plan, descent: Descent, customers: np.ndarray) -> bool:
    """Try the moves of each customer in turn, where a route has changed since its last turn."""
    commits = plan.totals[0].commits
    for u in customers:
        since, descent.tried_at[u] = descent.tried_at[u], plan.totals[0].commits
        for k in range(descent.reach + 1):
            if k < descent.reach:
                v = wide(network.near[u, k])
            elif spare_route(plan):
                v = network.customers + spare_route(plan)
            else:
                break
            if _changed_at(plan, u) > since or (k < descent.reach and _changed_at(plan, v) > since):
                # Behind the depot is the one place before a neighbour that is not behind another.
                while not _try_moves(network, plan, descent, u, v):
                    if v > network.customers or before(plan, v) <= network.customers:
                        break
                    v = before(plan, v)
        if before(plan, u) > network.customers:
            _try_swap_star(network, plan, descent, route_of(plan, u))
    keep_if_best(network, plan)
    return plan.totals[0].commits > commits


@inlined
def _changed_at(plan: Plan, stop: int) -> int:
    return plan.books[route_of(plan, stop)].changed_at


@inlined
def _try_moves(network: Network, plan: Plan, descent: Descent, u: int, v: int) -> bool:
    for move in range(MOVES):
        if move_change(network, plan, move, u, v) < -descent.least_gain:
            make_move(network, plan, move, u, v, descent.held)
            commit(network, plan)
            return True
    return False


@kernel(allocates=False)
def _try_swap_star(network: Network, plan: Plan, descent: Descent, r: int) -> None:
    """Pair a route with each other one that passes near it, until an exchange gains."""
    depot, reach = network.customers + r, descent.reach
    since, descent.tried_at[depot] = descent.tried_at[depot], plan.totals[0].commits
    descent.turn[0] += 1
    customer = after(plan, depot)
    while customer != depot:
        for k in range(reach):
            other = route_of(plan, wide(network.near[customer, k]))
            if other <= r or descent.paired_at[other] == descent.turn[0]:
                continue
            descent.paired_at[other] = descent.turn[0]
            if max(plan.books[r].changed_at, plan.books[other].changed_at) > since:
                best = best_swap_star(network, plan, r, other, reach, descent.offers)
                if best[0] < -descent.least_gain:
                    make_swap_star(network, plan, best[1], best[2], best[3], best[4], descent.held)
                    commit(network, plan)
                    return
        customer = after(plan, customer)
