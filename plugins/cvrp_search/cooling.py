"""Cooling a plan from hot to cold, and leaving it feasible."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cvrp_search.annealer import SLICE
from cvrp_search.rules import Climate
from cvrp_search.search import FORBIDDEN, Search

# The last share of a cooling, in which routes are pressed back within their limits.
ENDGAME = 0.04
_QUENCH_SWEEPS = 4
_PULL_ENDS = 0.8

ClimateAt = Callable[[float], Climate]


@dataclass(frozen=True)
class Cooling:
    """Temperatures, in units of the search's warmth, and how prices adapt on the way."""

    hot: float = 1.5
    cold: float = 0.035
    rise: float = 0.025
    fall: float = 0.3
    pull: float = 0.0

    @classmethod
    def fitted(cls, search: Search, sweeps: float) -> "Cooling":
        """The fewer sweeps there are, the less of the start can be melted and still set again."""
        if search.large:
            # Most arcs of a city or region are far shorter than the mean, and set only when cold.
            cold = 0.1 * search.median_arc / search.warmth
            return cls(hot=max(cold, min(3.0, sweeps / 500)), cold=cold)
        return cls(hot=min(cls.hot, max(cls.cold, sweeps**0.6 / 80)))

    def climate(self, search: Search, share: float) -> Climate:
        """The conditions once a share of the cooling is done."""
        temperature = search.warmth * self.hot * (self.cold / self.hot) ** share
        pull = self.pull * max(0.0, 1 - share / _PULL_ENDS)
        return Climate(temperature, self.rise, self.fall, search.floor, pull)


def run_slice(
    search: Search,
    climate: Climate,
    press: float = 0.0,
    seeds: np.ndarray | None = None,
    most: int = SLICE,
) -> None:
    """One slice of annealing, charged to the budget. ``press`` is the inflation of a press."""
    annealer, before = search.annealer, search.annealer.done
    if press and annealer.totals["broken"]:
        annealer.press(climate.temperature, search.iterations_left, press)
    else:
        annealer.run(climate, min(most, search.iterations_left), seeds)
    search.done += annealer.done - before
    search.note_best()


def quench(search: Search) -> float:
    """Take a poor start down to a fair one, and measure the scales on that.

    Returns an estimate of how many sweeps the rest of the budget allows.
    """
    search.load(search.best, FORBIDDEN)
    started, customers = search.progress, search.network.customers
    until = started + 0.1 * (1 - started)
    while search.done < max(_QUENCH_SWEEPS * customers, 9000) and search.progress < until:
        run_slice(search, Climate(0.0))
    search.measure()
    spent = max(search.progress - started, 1e-12)
    return search.done / customers * (1 - search.progress) / spent


def cool(
    search: Search,
    cooling: Cooling,
    until: float = 1.0,
    advance: Callable[[ClimateAt, float], None] | None = None,
) -> None:
    """Anneal the loaded plan until the search's progress reaches ``until``.

    ``advance(climate_at, limit)`` replaces the plain slice before the endgame. It is given the
    climate for each progress, and the progress at which it must stop.
    """
    began, span = search.progress, until - search.progress

    def climate_at(progress: float) -> Climate:
        return cooling.climate(search, (progress - began) / span)

    endgame, checkpoint = until - ENDGAME * span, began + span / 10
    known = search.best_length
    while (progress := search.progress) < until:
        if progress >= endgame:
            late = (progress - endgame) / (until - endgame) > 0.4
            run_slice(search, climate_at(progress), press=3.0 if late else 1.0)
        elif progress >= checkpoint and search.large:
            # A large plan is never feasible by chance, yet Ctrl-C should find a recent best.
            if search.annealer.totals["length"] < search.best_length == known:
                _become_feasible(search, climate_at(progress), endgame)
            checkpoint, known = progress + span / 10, search.best_length
        elif advance is not None:
            advance(climate_at, min(endgame, max(checkpoint, progress + span / 100)))
        else:
            run_slice(search, climate_at(progress))


def _become_feasible(search: Search, climate: Climate, until: float) -> None:
    """Press the plan within its limits, then carry on from where it was."""
    annealer = search.annealer
    routes, prices = annealer.current(), np.append(annealer.prices(), search.price)
    for _ in range(10 + search.network.customers // 300):
        if not annealer.totals["broken"] or search.progress >= until:
            break
        run_slice(search, climate, press=100.0)
    search.load(routes, prices)
