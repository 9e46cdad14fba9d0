"""Finding the cheapest position for a removed customer. The search spends most of its time here.

The loop has no branch that depends on the data. Each candidate position is packed into one integer,
with its cost in the high bits and its stop in the low bits, so the best is the minimum.
"""

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.integers import index, wide
from cvrp_search.engine.solution.problem_data import EUCLIDEAN, NEAREST, ProblemData, arc
from cvrp_search.engine.solution.working_solution import WorkingSolution, depot_of, spare_route
from cvrp_search.engine.workspace import Workspace

_STOP_BITS = 2**24 - 1
# This multiple of the length per customer is added to each insertion cost. It keeps costs positive
# where distances break the triangle inequality, which the packing needs.
_OFFSET = 1000


@inlined
def cheapest_place(work: Workspace, customer: int, limit: float) -> int:
    """The stop after which inserting ``customer`` costs least, or 0 if all cost above ``limit``.

    The positions tried are those next to its 10 nearest neighbours, a new route, and both ends of
    each route that this trial has changed.
    """
    data, metric = work.solution.data, work.solution.data.metric
    # The three calls are identical, but each is inlined separately. In the first two, the compiler
    # knows the results of these tests and removes them from the inner loops. That makes the whole
    # search 20% faster.
    if data.symmetric and not data.load_per_length > 0:
        if metric.matrix.shape[0] > 0:
            return any_cheapest_place(work, customer, limit)
        if metric.formula == EUCLIDEAN and metric.rounding == NEAREST:
            return any_cheapest_place(work, customer, limit)
    return any_cheapest_place(work, customer, limit)


@inlined
def any_cheapest_place(work: Workspace, customer: int, limit: float) -> int:
    """``cheapest_place`` for any kind of distances. It compiles faster, and runs slower."""
    solution, data, offset = work.solution, work.solution.data, _OFFSET * work.cost_scale
    best, row = _candidate(limit + offset, wide(0)), index(customer)
    for k in range(data.near_lengths.shape[1]):
        stop, length = wide(data.near[row, k]), data.near_lengths[row, k]
        best = min(best, _beside(solution, customer, stop, length, offset))
    home = arc(data, customer, wide(0))
    for k in range(solution.num_trial_routes):
        depot = depot_of(solution, wide(solution.trial_routes[k]))
        best = min(best, _beside(solution, customer, depot, home, offset))
    spare = spare_route(solution)
    if spare:
        alone = home + _arc_to(data, wide(0), customer)
        cost = _insertion_cost(data, solution.routes[spare], customer, alone)
        best = min(best, _candidate(cost + offset, depot_of(solution, spare)))
    return best & _STOP_BITS


@inlined
def insertion_cost_behind(solution: WorkingSolution, customer: int, tail: int) -> float:
    """What inserting ``customer`` directly after the stop ``tail`` adds to the penalised cost."""
    data, gap = solution.data, solution.stops[index(tail)]
    detour = _arc_to(data, tail, customer) + arc(data, customer, wide(gap.next)) - gap.out
    return _insertion_cost(data, solution.routes[gap.route], customer, detour)


@inlined
def _beside(
    solution: WorkingSolution, customer: int, stop: int, length: float, offset: float
) -> int:
    """The cheaper of the positions before and after ``stop``, packed with its cost in one integer.

    ``length`` is the distance from the customer to that stop, and ``offset`` is added to the cost.
    """
    data, here = solution.data, solution.stops[index(stop)]
    back = length if data.symmetric else arc(data, stop, customer)
    behind = back + arc(data, customer, wide(here.next)) - here.out
    ahead = _arc_to(data, wide(here.prev), customer) + length - here.into
    tail = stop if behind < ahead else wide(here.prev)
    cost = _insertion_cost(data, solution.routes[here.route], customer, min(behind, ahead))
    return _candidate(cost + offset, tail)


@inlined
def _insertion_cost(data: ProblemData, route: np.record, customer: int, detour: float) -> float:
    """The cost of inserting a customer: detour + penalty * added excess."""
    demand = data.demands[index(customer)]
    over = float(min(max(route.load + demand - data.capacity, 0), demand))
    if data.load_per_length > 0:
        detour += data.service_times[index(customer)]
        beyond = route.length - data.max_length
        over += (max(beyond + detour, 0.0) - max(beyond, 0.0)) * data.load_per_length
    return detour + route.penalty * over


@inlined
def _arc_to(data: ProblemData, stop: int, customer: int) -> float:
    """The distance from ``stop`` to ``customer``.

    If distances are symmetric, it is read from the customer's row of the matrix, which is already
    in the processor's cache.
    """
    tail, head = (customer, stop) if data.symmetric else (stop, customer)
    return arc(data, tail, head)


@inlined
def _candidate(cost: float, stop: int) -> int:
    """Pack a positive cost and a stop into one integer, so that a lower cost gives a lower integer.

    The stop replaces the lowest 24 bits of the float. Positive floats sort as their bit patterns
    do.
    """
    return (wide(np.float64(cost).view(np.int64)) & ~_STOP_BITS) | stop
