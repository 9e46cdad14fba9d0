"""Recreate: inserting the removed customers one by one, each at its cheapest position."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search import fitted
from cvrp_search.engine.solution.edits import insert
from cvrp_search.engine.solution.undo_log import commit, log_route, log_stop, trial_change
from cvrp_search.engine.workspace import Workspace
from cvrp_search.evaluators.plain.insertion import (
    any_cheapest_place,
    cheapest_place,
    insertion_cost_behind,
)

_ANY_COST = 1e200


@inlined
def recreate(work: Workspace, limit: float) -> float:
    """Insert the removed customers in their sorted order, and return the trial's change in cost.

    It stops early and returns infinity once the change cannot end at or below ``limit``.
    """
    solution, change = work.solution, trial_change(work.solution)
    if solution.used == solution.fleet and uniform(work.stream) < fitted.FAR_ROUTE:
        log_route(solution, _far_route(work))
    for k in range(work.num_placed, work.num_removed):
        customer = wide(work.ordered[k])
        tail = cheapest_place(work, customer, limit - change)
        if not tail:
            return np.inf
        change += insertion_cost_behind(solution, customer, tail)
        insert(solution, customer, tail)
    return change


@inlined
def _far_route(work: Workspace) -> int:
    """The least loaded of a few random routes.

    Without a spare vehicle, a dense group whose own routes are full has no other way to shed load.
    """
    solution = work.solution
    best = wide(solution.ranking[below(work.stream, solution.used)])
    for _ in range(fitted.FAR_ROUTE_DRAWS - 1):
        rival = wide(solution.ranking[below(work.stream, solution.used)])
        best = rival if solution.routes[rival].load < solution.routes[best].load else best
    return best


@kernel(allocates=False)
def insert_all(work: Workspace, customers: np.ndarray) -> None:
    """Insert removed customers at their cheapest positions and commit, whatever the cost.

    At least one route must be in use.
    """
    solution = work.solution
    for customer in customers:
        log_stop(solution, customer)
        log_route(solution, wide(solution.ranking[0]))  # This guarantees a position to try.
        insert(solution, customer, any_cheapest_place(work, customer, _ANY_COST))
        commit(solution)
