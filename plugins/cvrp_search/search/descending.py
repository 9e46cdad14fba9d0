"""Running a descent on the working solution, within the budget."""

from collections.abc import Iterator

import numpy as np

from cvrp_search.neighbourhoods.descent import Descent, improve_around
from cvrp_search.search.state import Search

# Between two looks at the clock, so many customers take their turn.
_TURNS = 300


def shuffled_customers(search: Search) -> np.ndarray:
    """All customers, shuffled within blocks, so that each block's memory stays in the cache."""
    blocks = np.arange(search.data.customers) // 1000
    return np.argsort(blocks + search.rng.random(len(blocks))) + 1


def passes(search: Search, descent: Descent, customers: np.ndarray) -> Iterator[None]:
    """Improve around some customers, yielding after each pass, until one changes nothing."""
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


def descend(search: Search, descent: Descent, customers: np.ndarray) -> None:
    """Go to a local optimum around some customers, or as far as the budget allows."""
    for _ in passes(search, descent, customers):
        pass
