"""The loop of ruin and recreate (Schrimpf et al., 2000), with a penalty on each route's excess."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.clock import elapsed_microseconds
from cvrp_kernels.integers import index
from cvrp_kernels.random_stream import below, uniform
from cvrp_search import fitted
from cvrp_search.ruin_recreate.opening_move import make_opening_move
from cvrp_search.ruin_recreate.params import AnnealingParams, Ingredients
from cvrp_search.ruin_recreate.penalties import adapt_penalty
from cvrp_search.ruin_recreate.recreate import recreate
from cvrp_search.ruin_recreate.steps import end_trial, order, repair, ruin, threshold
from cvrp_search.ruin_recreate.workspace import Workspace, begin_trial
from cvrp_search.solution.undo_log import commit, keep_if_best, trial_differs, undo
from cvrp_search.solution.working_solution import WorkingSolution, is_infeasible, route_of

LONGEST_CALL = 50_000  # In microseconds.
TRIALS_PER_CLOCK_CHECK = 32


@kernel(allocates=False)
def iterate(
    work: Workspace,
    operators: np.ndarray,
    ingredients: Ingredients,
    params: AnnealingParams,
    centres: np.ndarray,
    iterations: int,
) -> int:
    """Make up to ``iterations`` trials, around customers drawn from ``centres``.

    Returns the number of trials made. It is smaller if the operators are so slow that the call
    would keep Python from checking the deadline and Ctrl-C.
    """
    done, deadline = 0, elapsed_microseconds() + LONGEST_CALL
    work.temperature, work.progress = params.temperature, params.progress
    while done < iterations and not (done and elapsed_microseconds() > deadline):
        count = min(TRIALS_PER_CLOCK_CHECK, iterations - done)
        _make_trials(work, operators, ingredients, params, centres, count)
        done += count
    return done


@inlined
def _make_trials(
    work: Workspace,
    operators: np.ndarray,
    ingredients: Ingredients,
    params: AnnealingParams,
    centres: np.ndarray,
    count: int,
) -> None:
    """Make ``count`` trials. Each ruins, recreates, and is then kept or undone."""
    solution = work.solution
    for _ in range(count):
        centre = any_centre(work, centres)
        adapt_penalty(solution, params, centre)
        centre = focus_on_infeasible(work, ingredients.focus, centres, centre)
        begin_trial(work)
        make_opening_move(work, ingredients.opening_move, centre)

        chosen = ruin(work, operators, centre)
        order(work, operators)
        limit = threshold(work, operators)
        repair(work, operators)
        change = recreate(work, ingredients, limit)
        # Most trials within the limit rebuild what was there, and undoing those is cheaper.
        accepted, best = change <= limit and trial_differs(solution) and has_room(solution), False
        if accepted:
            commit(solution)
            best = keep_if_best(solution)
        else:
            undo(solution)
        end_trial(work, operators, chosen, accepted, best, change)


@inlined
def has_room(solution: WorkingSolution) -> bool:
    """Whether the routes in use after this trial have enough total capacity for the total demand.

    Closing a route and overloading the others can lower the penalised cost, but such a solution can
    never become feasible, so the trial is rejected.
    """
    used = solution.used + solution.opened
    for k in range(solution.num_trial_routes):
        used -= solution.routes[solution.trial_routes[k]].size == 0
    return used * float(solution.data.capacity) >= solution.load


@inlined
def any_centre(work: Workspace, centres: np.ndarray) -> int:
    """A customer drawn uniformly from ``centres``, around which a trial will remove customers."""
    return centres[index(below(work.stream, len(centres)))]


@inlined
def focus_on_infeasible(work: Workspace, chance: float, centres: np.ndarray, centre: int) -> int:
    """With probability ``chance``, draw a few more centres until one is in an infeasible route.

    If none of the draws from ``centres`` is, it returns the last.
    """
    solution = work.solution
    if solution.infeasible and uniform(work.stream) < chance:
        for _ in range(fitted.FOCUS_DRAWS):
            if is_infeasible(solution, solution.routes[route_of(solution, centre)]):
                break
            centre = any_centre(work, centres)
    return centre
