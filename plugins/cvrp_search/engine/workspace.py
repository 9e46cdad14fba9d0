"""The state that one thread of ruin and recreate keeps between and during trials."""

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.random_stream import new_stream, uniform
from cvrp_kernels.structs import Struct
from cvrp_search.engine.solution.problem_data import ProblemData
from cvrp_search.engine.solution.working_solution import WorkingSolution, new_solution

# The most customers that one trial may remove. Sorting them takes quadratic time.
MOST_REMOVED = 2000
_MOST_PLACES = 32
_PLACE = np.dtype([("cost", "f8"), ("route", "i8"), ("tail", "i8"), ("kind", "i8")])


class Workspace(Struct):
    """A working solution, a random stream, and the data of the current trial."""

    solution: WorkingSolution
    stream: np.ndarray
    customers: np.ndarray  # The first `num_customers` entries are this thread's customers.
    num_customers: int = 0
    route_types: np.ndarray  # Each route's vehicle type. It is 0 in the plain search.
    service: float = 0.0  # Their total service time, which is in lengths but not in the cost.
    cost_scale: float = 1.0  # The length of a good solution, divided by its customers.
    temperature: float = 0.0
    progress: float = 0.0

    trial: int = 0  # The number of the current trial.
    draw: float = 0.0
    running: int = 0  # The row of the operator that was called last.
    is_ruining: bool = False
    ruined_in: np.ndarray  # For each route, the last trial that removed a customer from it.
    num_removed: int = 0
    removed: np.ndarray
    keys: np.ndarray
    ordered: np.ndarray
    num_placed: int = 0  # How many of `ordered` a repair operator has inserted.
    fault: np.ndarray  # The status code of the last exception in a user's code.

    # For repair operators; see `places`.
    is_repairing: bool = False
    search: int = 0
    price_code: int = 0
    insert_code: int = 0
    priced: int = 0  # The customer whose places are listed.
    places: np.ndarray
    num_places: int = 0

    # The outcome of the trial, which is set only if an operator has `learn`.
    has_learners: bool = False
    accepted: bool = False
    is_best: bool = False
    change: float = 0.0


def new_workspace(data: ProblemData, rng: np.random.Generator) -> Workspace:
    """Allocate a workspace with an empty solution, and seed its random stream from ``rng``."""
    solution = new_solution(data)
    return Workspace(
        solution=solution,
        stream=new_stream(rng),
        customers=np.zeros(data.customers, np.uint32),
        route_types=np.zeros(len(solution.routes), np.int64),
        ruined_in=np.zeros(len(solution.routes), np.int64),
        removed=np.zeros(MOST_REMOVED, np.uint32),
        keys=np.zeros(MOST_REMOVED),
        ordered=np.zeros(MOST_REMOVED, np.uint32),
        fault=np.zeros(1, np.int32),
        places=np.zeros(_MOST_PLACES, _PLACE),
    )


@inlined
def begin_trial(work: Workspace) -> None:
    """Start a trial: count it, clear the removed customers, and draw its shared random number."""
    work.trial += 1
    work.num_removed, work.num_placed, work.draw = 0, 0, uniform(work.stream)
