"""Starting a trial with a 2-opt or 2-opt*, a change that removing a few customers cannot make.

The move may make the solution worse. The ruin that follows can repair the new arcs and the loads.
"""

from cvrp.compiled import inlined
from cvrp_kernels.integers import wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search import fitted
from cvrp_search.engine.solution.working_solution import ABSENT, before, is_customer, route_of
from cvrp_search.engine.workspace import Workspace
from cvrp_search.evaluators.plain.neighbourhoods.moves import TAILS, TWO_OPT, make_move, move_change


@inlined
def make_opening_move(work: Workspace, chance: float, u: int) -> None:
    """With probability ``chance``, link customer ``u`` to a random near neighbour.

    The move is one of the two 2-opt* and two 2-opt moves that create that arc. It is skipped if it
    costs too much or would reverse only a few stops.
    """
    if uniform(work.stream) >= chance:
        return
    solution, near = work.solution, work.solution.data.near
    reach = min(fitted.OPENING_NEIGHBOURS, near.shape[1])
    v = wide(near[u, below(work.stream, reach)]) if reach else u
    if route_of(solution, v) == ABSENT:
        return
    way = below(work.stream, 4)
    if route_of(solution, u) == route_of(solution, v):
        if (
            abs(solution.prefix[u].size - solution.prefix[v].size)
            < fitted.OPENING_SHORTEST_REVERSAL
        ):
            return
        way |= 2
    move = TAILS if way < 2 else TWO_OPT
    u, v = before(solution, u) if way & 1 else u, before(solution, v) if way in (0, 3) else v
    if not is_customer(solution, u):
        u, v = v, u
    if (
        is_customer(solution, u)
        and move_change(solution, move, u, v) < fitted.OPENING_MOST_COST * work.cost_scale
    ):
        make_move(solution, move, u, v, work.removed)
