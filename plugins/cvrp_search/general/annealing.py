"""Annealing the general search's solution, with penalties that bring it to feasibility."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cvrp import Context
from cvrp_search import fitted
from cvrp_search.general.params import Params
from cvrp_search.general.search import GeneralSearch

ParamsAt = Callable[[float], Params]
_HIGHEST_LEVEL = 1e4
# An annealing has at least so many slices, unless they would have fewer trials than this.
_SLICES, _SHORTEST_SLICE = 100, 20
# In the endgame, the rise of an infeasible route's penalties grows from the first to the second.
_ENDGAME_RISES = (0.05, 5.0)
_POLISHING_SECONDS = 0.8


class Cooling(NamedTuple):
    """The first and the last temperature, as multiples of ``GeneralSearch.unit``."""

    hot: float
    cold: float

    @classmethod
    def for_budget(cls, per_customer: float) -> "Cooling":
        """The temperatures that suit this number of iterations per customer."""
        hot = fitted.GENERAL_HOT * fitted.first_temperature(0, 1, max(per_customer, 1e-9))
        cold = fitted.GENERAL_COLD * fitted.COLD
        return cls(max(hot, cold), cold)


def anneal(
    search: GeneralSearch,
    cooling: Cooling,
    until: float = 1.0,
    advance: Callable[[ParamsAt, float], None] | None = None,
) -> None:
    """Anneal the working solution until the share ``until`` of the whole budget is spent.

    The last 4%, the endgame, repair any infeasible routes. ``advance(params_at, limit)`` replaces
    the slices before it, and must return by the progress ``limit``.
    """
    began, span = search.progress, until - search.progress
    endgame, levels, previous = until - fitted.ENDGAME * span, np.ones(2), began

    def params_at(progress: float) -> Params:
        done = (progress - began) / span
        search.temperature = search.unit * _between(cooling, done)
        excess = (fitted.FIRST_PRIZE_SCALE - 1) * max(0.0, 1 - done / fitted.PRIZE_SCALE_ENDS)
        params = search.params.with_penalties_times(*levels.tolist())
        return params._replace(
            temperature=search.temperature, progress=done, prize_scale=1 + excess
        )

    while (progress := search.progress) < until:
        share = _between(fitted.INFEASIBLE_SHARES, (progress - began) / span)
        errors = (_infeasible_shares(search) / share - (progress < endgame)) / 2
        rate, previous = min(1.0, fitted.LEVEL_RATE * (progress - previous) / span), progress
        levels[:] = (levels * np.exp(rate * errors.clip(-1, 1))).clip(1, _HIGHEST_LEVEL)
        params = params_at(progress)
        most = max(_SHORTEST_SLICE, int(search.done / max(progress, 1e-9) * span / _SLICES))
        if progress < endgame:
            search.settled = params._replace(prize_scale=1.0)
            if advance is None:
                search.run(params, most)
            else:
                advance(params_at, min(endgame, progress + span / fitted.LEVEL_RATE))
        elif search.state.infeasible:
            rise = _between(_ENDGAME_RISES, (progress - endgame) / (until - endgame))
            centres = search.annealer.troubled()
            most = min(most, 100 + 8 * len(centres))
            search.run(params._replace(rise=rise, fall=0.0), most, centres, stock=True)
        else:
            search.run(params._replace(fall=0.0), most)


def _between(ends: tuple[float, float], share: float) -> float:
    """Geometric interpolation: the first of ``ends`` at a share of 0, and the second at 1."""
    return float(ends[0] * (ends[1] / ends[0]) ** share)


def _infeasible_shares(search: GeneralSearch) -> np.ndarray:
    """The share of the routes that have overload, and the share that have overtime."""
    routes = search.state.routes[search.solution.ranking[: search.solution.used]]
    counts = [np.count_nonzero(routes[kind]) for kind in ("overload", "overtime")]
    return np.array(counts) / max(len(routes), 1)


def polish(search: GeneralSearch) -> None:
    """After Ctrl-C, cool the working solution from its present temperature in 0.8 s."""
    if search.temperature > 0:
        cold = Cooling.for_budget(0).cold
        context, search.context = search.context, Context(search.rng, seconds=_POLISHING_SECONDS)
        search.annealer.timed, search.params = True, search.settled
        try:
            anneal(
                search, Cooling(max(min(search.temperature / search.unit, 10 * cold), cold), cold)
            )
        finally:
            search.context = context
