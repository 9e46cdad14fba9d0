"""Drawing the customer around whom a trial takes place."""

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.integers import index
from cvrp_kernels.random_stream import below, uniform
from cvrp_search.ruin_recreate.workspace import Workspace
from cvrp_search.solution.working_solution import is_infeasible, route_of

_MOST_DRAWS = 20


@inlined
def any_centre(work: Workspace, centres: np.ndarray) -> int:
    return centres[index(below(work.stream, len(centres)))]


@inlined
def focus_on_infeasible(work: Workspace, chance: float, centres: np.ndarray, centre: int) -> int:
    """Sometimes draw again, until the centre's route is over a limit."""
    solution = work.solution
    if solution.infeasible and uniform(work.stream) < chance:
        for _ in range(_MOST_DRAWS):
            if is_infeasible(solution, solution.routes[route_of(solution, centre)]):
                break
            centre = any_centre(work, centres)
    return centre
