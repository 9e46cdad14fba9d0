"""Cooling down in a hurry, so that Ctrl-C does not end on a hot solution."""

from dataclasses import replace

from cvrp import Context
from cvrp_search.search.annealing import anneal
from cvrp_search.search.schedule import Schedule
from cvrp_search.search.state import Search

_SECONDS = 0.8
# About what that time allows.
_ITERATIONS = 300_000


def is_interrupt(error: BaseException | None) -> bool:
    """Numba may turn an interrupt into another error, which then has it as its context."""
    return isinstance(error, KeyboardInterrupt) or (
        error is not None and is_interrupt(error.__context__)
    )


def polish(search: Search) -> None:
    """Anneal the working solution from where it stands to the end, within a moment."""
    schedule = Schedule.fitted(search, _ITERATIONS / search.data.customers)
    hot = min(schedule.hot, search.temperature / search.scales.temperature)
    if hot > 0 and search.solution.served == search.data.customers:
        context, search.context = search.context, Context(search.rng, seconds=_SECONDS)
        search.annealer.timed = True
        try:
            anneal(search, replace(schedule, hot=max(hot, schedule.cold)), checkpoints=False)
        finally:
            search.context = context
