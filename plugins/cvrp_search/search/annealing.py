"""Annealing the working solution from a high to a low temperature, so that it ends feasible."""

from collections.abc import Callable

import numpy as np

from cvrp_search import fitted
from cvrp_search.ruin_recreate.params import AnnealingParams
from cvrp_search.ruin_recreate.slices import SLICE
from cvrp_search.search.schedule import Schedule
from cvrp_search.search.state import Search
from cvrp_search.solution.loading import current_routes, penalties

_CHECKPOINTS, _CHECKPOINT_INFLATION = 10, 100.0

ParamsAt = Callable[[float], AnnealingParams]


def run_slice(
    search: Search, params: AnnealingParams, most: int = SLICE, centres: np.ndarray | None = None
) -> None:
    """Make up to ``most`` trials under ``params``, and count them towards the budget."""
    with search.charged() as annealer:
        annealer.run(params, min(most, search.iterations_left), centres)


def anneal(
    search: Search,
    schedule: Schedule,
    until: float = 1.0,
    advance: Callable[[ParamsAt, float], None] | None = None,
    checkpoints: bool = True,
) -> float:
    """Anneal the loaded solution until the share ``until`` of the whole budget is spent.

    The last 4% of the annealing, the endgame, repair any infeasible routes.

    Parameters
    ----------
    advance
        Called in place of each plain slice before the endgame, as ``advance(params_at, limit)``.
        ``params_at(progress)`` gives the temperature and penalties, and ``limit`` is the progress
        at which the call must return.
    checkpoints
        Whether to repair a copy of a large solution ten times on the way, so that a run that is
        killed has reported a recent feasible solution.

    Returns
    -------
    float
        The median route penalty just before the endgame, divided by the penalty at the start.
    """
    began, span = search.progress, until - search.progress

    def params_at(progress: float) -> AnnealingParams:
        params = schedule.params(search.scales, (progress - began) / span)
        search.temperature = params.temperature
        return params

    endgame, checkpoint = until - fitted.ENDGAME * span, began + span / _CHECKPOINTS
    known, adapted = search.best_length, None
    while (progress := search.progress) < until:
        if progress >= endgame and adapted is None:
            adapted = penalties(search.solution)
        if progress >= endgame and search.solution.infeasible:
            late = (progress - endgame) / (until - endgame) > fitted.LATE_ENDGAME
            _repair(search, params_at(progress), fitted.LATE_INFLATION if late else 1.0)
        elif checkpoint <= progress < endgame and checkpoints and search.scales.size > 0:
            # With many routes, some route is nearly always infeasible, so no best is saved.
            if search.solution.length < search.best_length == known:
                _save_feasible(search, params_at(progress), endgame)
            checkpoint, known = progress + span / _CHECKPOINTS, search.best_length
        elif advance is not None and progress < endgame:
            advance(params_at, min(endgame, max(checkpoint, progress + span / 100)))
        else:
            run_slice(search, params_at(progress))
    return 1.0 if adapted is None else float(np.median(adapted) / search.scales.penalty[0])


def _repair(search: Search, params: AnnealingParams, inflation: float) -> None:
    """Make one slice of trials around infeasible routes, and count it towards the budget."""
    with search.charged() as annealer:
        annealer.repair(params.temperature, search.iterations_left, inflation)


def _save_feasible(search: Search, params: AnnealingParams, until: float) -> None:
    """Try to make the working solution feasible, so that a best is saved, and then undo that.

    It gives up after a limited number of slices, or at the progress ``until``.
    """
    solution = search.solution
    routes, adapted = current_routes(solution), penalties(solution)
    for _ in range(10 + search.data.customers // 300):
        if not solution.infeasible or search.progress >= until:
            break
        _repair(search, params, _CHECKPOINT_INFLATION)
    search.load(routes, adapted=adapted)
