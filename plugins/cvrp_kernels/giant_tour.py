"""Giant tours: all customers in one array, with the positions at which routes start."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

import numpy as np

from cvrp.compiled import kernel


def join_routes(routes: Iterable[Sequence[int]]) -> tuple[np.ndarray, np.ndarray]:
    """The giant tour of some routes, and its cuts: route ``r`` is ``tour[cuts[r]:cuts[r + 1]]``."""
    routes = list(routes)
    tour = np.fromiter(chain.from_iterable(routes), np.int64)
    return tour, np.cumsum([0, *map(len, routes)], dtype=np.int64)


def cut_tour(tour: np.ndarray, cuts: np.ndarray) -> list[list[int]]:
    """Cut a giant tour at the positions ``cuts``, and return the non-empty routes as lists."""
    customers = tour.tolist()
    return [customers[start:stop] for start, stop in pairwise(cuts.tolist()) if stop > start]


@kernel(allocates=False)
def order_crossover(
    keeper: np.ndarray,
    donor: np.ndarray,
    first: int,
    last: int,
    child: np.ndarray,
    kept: np.ndarray,
) -> None:
    """Fill ``child`` by order crossover: a slice of ``keeper``, then the rest in ``donor``'s order.

    The slice is ``keeper[first:last + 1]``, and keeps its positions. ``kept`` is scratch space with
    a flag for each node.
    """
    size = len(child)
    kept[:] = False
    for position in range(first, last + 1):
        child[position] = keeper[position]
        kept[keeper[position]] = True
    source = target = last
    for _ in range(size):
        source = source + 1 if source + 1 < size else 0
        if not kept[donor[source]]:
            target = target + 1 if target + 1 < size else 0
            child[target] = donor[source]
