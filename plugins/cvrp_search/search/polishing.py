"""A short final cooling after Ctrl-C, because a solution at a high temperature is poor."""

from dataclasses import replace

from cvrp import Context
from cvrp_search.search.annealing import anneal
from cvrp_search.search.schedule import Schedule
from cvrp_search.search.state import Search

_SECONDS = 0.8
# The approximate number of iterations in that time.
_ITERATIONS = 300_000


def is_interrupt(error: BaseException | None) -> bool:
    """Whether an exception is a ``KeyboardInterrupt``, or one that numba raised in its place."""
    return isinstance(error, KeyboardInterrupt) or (
        error is not None and is_interrupt(error.__context__)
    )


def polish(search: Search) -> None:
    """Cool the working solution from its present temperature to the final one in 0.8 s."""
    schedule = Schedule.for_budget(search, _ITERATIONS / search.data.customers)
    hot = min(schedule.hot, search.temperature / search.scales.temperature)
    if hot > 0 and search.solution.served == search.data.customers:
        context, search.context = search.context, Context(search.rng, seconds=_SECONDS)
        search.annealer.timed = True
        try:
            anneal(search, replace(schedule, hot=max(hot, schedule.cold)), checkpoints=False)
        finally:
            search.context = context
