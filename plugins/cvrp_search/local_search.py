"""Local search."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from cvrp_search.descent import Descent, improve_around, new_descent
from cvrp_search.improver import SearchImprover
from cvrp_search.network import NEIGHBOURS
from cvrp_search.search import FORBIDDEN, Search

# Between two looks at the clock, so many customers take their turn.
_TURNS = 300


@dataclass(frozen=True)
class LocalSearch(SearchImprover):
    """Relocate, swap, Or-opt, 2-opt, 2-opt* and SWAP* between near neighbours, while any gains.

    One iteration is one pass over all customers. It ends at a local optimum, even if budget is
    left. On one-way distances, nothing is reversed.

    Parameters
    ----------
    neighbours
        How many of a customer's nearest others are tried.
    """

    neighbours: int = field(default=20, metadata={"range": (5, 64), "log": True})
    warm_up_iterations: ClassVar[int] = 1

    def __post_init__(self) -> None:
        if not 1 <= self.neighbours <= NEIGHBOURS:
            raise ValueError(f"neighbours must lie between 1 and {NEIGHBOURS}")

    def search(self, search: Search) -> None:
        search.load(search.best, FORBIDDEN)
        descent = new_descent(search.network, search.annealer.plan, self.neighbours)
        for _ in passes(search, descent, shuffled_customers(search)):
            search.done += 1


def shuffled_customers(search: Search) -> np.ndarray:
    """All customers, shuffled within blocks, so that each block's memory stays in the cache."""
    blocks = np.arange(search.network.customers) // 1000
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
            improved |= improve_around(search.network, search.annealer.plan, descent, turns)
            search.note_best()
        yield


def descend(search: Search, descent: Descent, customers: np.ndarray) -> None:
    """Go to a local optimum around some customers, or as far as the budget allows."""
    for _ in passes(search, descent, customers):
        pass
