"""Opening a trial with a 2-opt or 2-opt*, which removing a few customers could never do.

The move may be a poor one: the ruin that follows mends the joint and evens out the loads.
"""

from cvrp.compiled import inlined
from cvrp_kernels.integers import wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search.neighbourhoods.moves import TAILS, TWO_OPT, make_move, move_change
from cvrp_search.ruin_recreate.workspace import Workspace
from cvrp_search.solution.working_solution import ABSENT, before, is_customer, route_of

_NEIGHBOURS = 10
# A ruin can reorder fewer stops than these by itself.
_SHORTEST_REVERSAL = 5
# The most that the move may cost, in units of the cost scale.
_DEAREST = 10


@inlined
def make_opening_move(work: Workspace, chance: float, u: int) -> None:
    """Sometimes make a customer adjacent to one of its neighbours, in one of the four ways."""
    if uniform(work.stream) >= chance:
        return
    solution, near = work.solution, work.solution.data.near
    reach = min(_NEIGHBOURS, near.shape[1])
    v = wide(near[u, below(work.stream, reach)]) if reach else u
    if route_of(solution, v) == ABSENT:
        return
    way = below(work.stream, 4)
    if route_of(solution, u) == route_of(solution, v):
        if abs(solution.prefix[u].size - solution.prefix[v].size) < _SHORTEST_REVERSAL:
            return
        way |= 2
    move = TAILS if way < 2 else TWO_OPT
    u, v = before(solution, u) if way & 1 else u, before(solution, v) if way in (0, 3) else v
    if not is_customer(solution, u):
        u, v = v, u
    if is_customer(solution, u) and move_change(solution, move, u, v) < _DEAREST * work.cost_scale:
        make_move(solution, move, u, v, work.removed)
