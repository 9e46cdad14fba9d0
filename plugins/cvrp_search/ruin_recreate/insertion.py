"""Finding the cheapest place for an absent customer, where a search spends most of its time.

The loop has no branch that depends on the data. A candidate is one integer, with its cost in the
high bits and its stop in the low ones, so that choosing the best is a plain minimum.
"""

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.integers import index, wide
from cvrp_search.ruin_recreate.workspace import Workspace
from cvrp_search.solution.problem_data import EUCLIDEAN, NEAREST, ProblemData, arc
from cvrp_search.solution.working_solution import WorkingSolution, after, depot_of, spare_route

_STOP_BITS = 2**24 - 1
# So many cost scales are added to every cost, as a detour is negative where triangles fail.
_OFFSET = 1000


@inlined
def cheapest_place(work: Workspace, customer: int, limit: float, thorough: bool) -> int:
    """The stop behind which a customer adds least, or 0 if no place is within the limit.

    The places tried lie beside its closest neighbours, in a new route, and in the routes of this
    trial: at their ends, or if ``thorough`` all along them.
    """
    data, metric = work.solution.data, work.solution.data.metric
    # Each call is compiled anew. In the first two, the compiler drops the tests made here from the
    # inner loops, which makes the whole search a fifth faster.
    if data.symmetric and not data.load_per_length > 0:
        if metric.matrix.shape[0] > 0:
            return _cheapest_place(work, customer, limit, thorough)
        if metric.formula == EUCLIDEAN and metric.rounding == NEAREST:
            return _cheapest_place(work, customer, limit, thorough)
    return _cheapest_place(work, customer, limit, thorough)


@inlined
def _cheapest_place(work: Workspace, customer: int, limit: float, thorough: bool) -> int:
    solution, data, offset = work.solution, work.solution.data, _OFFSET * work.cost_scale
    best, row = _candidate(limit + offset, wide(0)), index(customer)
    for k in range(data.near_lengths.shape[1]):
        stop, length = wide(data.near[row, k]), data.near_lengths[row, k]
        best = min(best, _beside(solution, customer, stop, length, offset))
    home = arc(data, customer, wide(0))
    for k in range(solution.num_trial_routes):
        r = wide(solution.trial_routes[k])
        stop = depot_of(solution, r)
        best = min(best, _beside(solution, customer, stop, home, offset))
        if thorough:
            for _ in range(solution.routes[r].size // 2):
                stop = after(solution, after(solution, stop))
                best = min(
                    best, _beside(solution, customer, stop, arc(data, customer, stop), offset)
                )
    spare = spare_route(solution)
    if spare:
        alone = home + _arc_to(data, wide(0), customer)
        cost = _insertion_cost(data, solution.routes[spare], customer, alone)
        best = min(best, _candidate(cost + offset, depot_of(solution, spare)))
    return best & _STOP_BITS


@inlined
def insertion_cost_behind(solution: WorkingSolution, customer: int, tail: int) -> float:
    """What inserting a customer behind a stop adds to the penalised cost."""
    data, gap = solution.data, solution.stops[index(tail)]
    detour = _arc_to(data, tail, customer) + arc(data, customer, wide(gap.next)) - gap.out
    return _insertion_cost(data, solution.routes[gap.route], customer, detour)


@inlined
def _beside(
    solution: WorkingSolution, customer: int, stop: int, length: float, offset: float
) -> int:
    """The better of the two places beside a stop, which is ``length`` from the customer."""
    data, here = solution.data, solution.stops[index(stop)]
    back = length if data.symmetric else arc(data, stop, customer)
    behind = back + arc(data, customer, wide(here.next)) - here.out
    ahead = _arc_to(data, wide(here.prev), customer) + length - here.into
    tail = stop if behind < ahead else wide(here.prev)
    cost = _insertion_cost(data, solution.routes[here.route], customer, min(behind, ahead))
    return _candidate(cost + offset, tail)


@inlined
def _insertion_cost(data: ProblemData, route: np.record, customer: int, detour: float) -> float:
    """A detour, plus the penalty on the excess that it brings, less the bonus on its load."""
    demand = data.demands[index(customer)]
    over = float(min(max(route.load + demand - data.capacity, 0), demand))
    if data.load_per_length > 0:
        detour += data.service_times[index(customer)]
        beyond = route.length - data.max_length
        over += (max(beyond + detour, 0.0) - max(beyond, 0.0)) * data.load_per_length
    return detour + route.penalty * over - route.bonus * demand


@inlined
def _arc_to(data: ProblemData, stop: int, customer: int) -> float:
    """Where it is the same, read the customer's own row of the matrix, which is in the cache."""
    tail, head = (customer, stop) if data.symmetric else (stop, customer)
    return arc(data, tail, head)


@inlined
def _candidate(cost: float, stop: int) -> int:
    """Positive floats order as their bits do."""
    return (wide(np.float64(cost).view(np.int64)) & ~_STOP_BITS) | stop
