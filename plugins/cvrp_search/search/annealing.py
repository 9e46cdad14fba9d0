"""Annealing the working solution from hot to cold, and leaving it feasible."""

from collections.abc import Callable

import numpy as np

from cvrp_search.ruin_recreate.annealer import SLICE
from cvrp_search.ruin_recreate.params import AnnealingParams
from cvrp_search.search.schedule import Schedule
from cvrp_search.search.state import Search
from cvrp_search.solution.loading import current_routes, penalties

# The last share of an annealing, in which infeasible routes are repaired.
_ENDGAME = 0.04
# Once so much of the endgame has passed, each repair multiplies all penalties by this.
_LATE, _LATE_INFLATION = 0.4, 3.0
_CHECKPOINTS, _CHECKPOINT_INFLATION = 10, 100.0

ParamsAt = Callable[[float], AnnealingParams]


def run_slice(
    search: Search, params: AnnealingParams, most: int = SLICE, centres: np.ndarray | None = None
) -> None:
    with search.charged() as annealer:
        annealer.run(params, min(most, search.iterations_left), centres)


def anneal(
    search: Search,
    schedule: Schedule,
    until: float = 1.0,
    advance: Callable[[ParamsAt, float], None] | None = None,
    checkpoints: bool = True,
) -> float:
    """Anneal the loaded solution until the search's progress reaches ``until``.

    ``advance(params_at, limit)`` replaces the plain slice before the endgame. It is given the
    conditions for each progress, and the progress at which it must stop.

    Returns the median penalty before the endgame, as a multiple of the first one.
    """
    began, span = search.progress, until - search.progress

    def params_at(progress: float) -> AnnealingParams:
        params = schedule.params(search.scales, (progress - began) / span)
        search.temperature = params.temperature
        return params

    endgame, checkpoint = until - _ENDGAME * span, began + span / _CHECKPOINTS
    known, adapted = search.best_length, None
    while (progress := search.progress) < until:
        if progress >= endgame and adapted is None:
            adapted = penalties(search.solution)
        if progress >= endgame and search.solution.infeasible:
            late = (progress - endgame) / (until - endgame) > _LATE
            _repair(search, params_at(progress), _LATE_INFLATION if late else 1.0)
        elif checkpoint <= progress < endgame and checkpoints and search.scales.size > 0:
            # A large solution is never feasible by chance, yet a killed run needs a recent best.
            if search.solution.length < search.best_length == known:
                _save_feasible(search, params_at(progress), endgame)
            checkpoint, known = progress + span / _CHECKPOINTS, search.best_length
        elif advance is not None and progress < endgame:
            advance(params_at, min(endgame, max(checkpoint, progress + span / 100)))
        else:
            run_slice(search, params_at(progress))
    return 1.0 if adapted is None else float(np.median(adapted) / search.scales.penalty[0])


def _repair(search: Search, params: AnnealingParams, inflation: float) -> None:
    with search.charged() as annealer:
        annealer.repair(params.temperature, search.iterations_left, inflation)


def _save_feasible(search: Search, params: AnnealingParams, until: float) -> None:
    """Repair the solution, then carry on from where it was."""
    solution = search.solution
    routes, adapted = current_routes(solution), penalties(solution)
    for _ in range(10 + search.data.customers // 300):
        if not solution.infeasible or search.progress >= until:
            break
        _repair(search, params, _CHECKPOINT_INFLATION)
    search.load(routes, adapted=adapted)
