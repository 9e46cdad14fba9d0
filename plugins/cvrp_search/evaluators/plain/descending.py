"""Running local search on the working solution, within the budget."""

from collections.abc import Iterator

import numpy as np

from cvrp_search.evaluators.plain.neighbourhoods.descent import Descent, improve_around
from cvrp_search.evaluators.plain.search import PlainSearch

# The budget is checked after each this many customers.
_TURNS = 300


def shuffled_customers(search: PlainSearch) -> np.ndarray:
    """All customers in random order within blocks of 1,000, which keeps memory access local."""
    blocks = np.arange(search.data.customers) // 1000
    return np.argsort(blocks + search.rng.random(len(blocks))) + 1


def passes(search: PlainSearch, descent: Descent, customers: np.ndarray) -> Iterator[None]:
    """Try the moves of the given customers again and again, and yield after each full pass.

    It ends after a pass that improves nothing, or when the budget is spent.
    """
    improved = True
    while improved:
        improved = False
        for first in range(0, len(customers), _TURNS):
            if search.progress >= 1:
                return
            turns = customers[first : first + _TURNS]
            improved |= improve_around(search.solution, descent, turns)
            search.note_best()
        yield


def descend(search: PlainSearch, descent: Descent, customers: np.ndarray) -> None:
    """Apply improving moves around the given customers until none is left or the budget ends."""
    for _ in passes(search, descent, customers):
        pass
