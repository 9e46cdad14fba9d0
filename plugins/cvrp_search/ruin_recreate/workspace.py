"""What one thread of ruin and recreate works on."""

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.random_stream import new_stream, uniform
from cvrp_kernels.structs import Struct
from cvrp_search.solution.problem_data import ProblemData
from cvrp_search.solution.working_solution import WorkingSolution, new_solution

# Ordering takes time in the square of this.
MOST_REMOVED = 2000


class Workspace(Struct):
    """A solution, and the state of the trial on it."""

    solution: WorkingSolution
    stream: np.ndarray
    customers: np.ndarray  # Begins with those who are in the solution.
    service: float = 0.0  # Their service times, which count in lengths but not in the cost.
    cost_scale: float = 1.0  # A solution's length for each customer.
    temperature: float = 0.0
    progress: float = 0.0

    trial: int = 0  # Its number.
    draw: float = 0.0
    running: int = 0  # The operator that was called last.
    is_ruining: bool = False
    ruined_in: np.ndarray  # For each route, the last trial that removed a customer from it.
    num_removed: int = 0
    removed: np.ndarray
    keys: np.ndarray
    ordered: np.ndarray


def new_workspace(data: ProblemData, rng: np.random.Generator) -> Workspace:
    solution = new_solution(data)
    return Workspace(
        solution=solution,
        stream=new_stream(rng),
        customers=np.zeros(data.customers, np.uint32),
        ruined_in=np.zeros(len(solution.routes), np.int64),
        removed=np.zeros(MOST_REMOVED, np.uint32),
        keys=np.zeros(MOST_REMOVED),
        ordered=np.zeros(MOST_REMOVED, np.uint32),
    )


@inlined
def begin_trial(work: Workspace) -> None:
    work.trial += 1
    work.num_removed, work.draw = 0, uniform(work.stream)
