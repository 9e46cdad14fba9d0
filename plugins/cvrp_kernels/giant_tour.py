"""Routes as kernels hold them: one array of customers, and the positions at which it is cut."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

import numpy as np


def join_routes(routes: Iterable[Sequence[int]]) -> tuple[np.ndarray, np.ndarray]:
    """The giant tour of some routes, and its cuts: route ``r`` is ``tour[cuts[r]:cuts[r + 1]]``."""
    routes = list(routes)
    tour = np.fromiter(chain.from_iterable(routes), np.int64)
    return tour, np.cumsum([0, *map(len, routes)], dtype=np.int64)


def cut_tour(tour: np.ndarray, cuts: np.ndarray) -> list[list[int]]:
    """The non-empty routes of a giant tour."""
    customers = tour.tolist()
    return [customers[start:stop] for start, stop in pairwise(cuts.tolist()) if stop > start]
