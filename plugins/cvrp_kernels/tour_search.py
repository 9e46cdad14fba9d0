"""2-opt and Or-opt on one travelling-salesman tour, between near neighbours."""

import numpy as np

from cvrp.compiled import Problem, distance, inlined, kernel

_LONGEST_MOVED = 3
# A move takes time in proportion to how far apart its ends are in the tour.
_FARTHEST_APART = 5000


@kernel
def shorten_tour(problem: Problem, neighbours: np.ndarray, customers: np.ndarray) -> np.ndarray:
    """Improve a tour of all customers until no move helps. Nothing one-way is ever reversed."""
    path = np.zeros(len(customers) + 2, np.int64)  # The depot stands at both ends.
    place = np.zeros(len(neighbours), np.int64)
    for position, customer in enumerate(customers):
        path[position + 1], place[customer] = customer, position + 1
    improved = True
    while improved:
        improved = False
        for customer in customers:
            for neighbour in neighbours[customer]:
                i, j = place[customer], place[neighbour]
                if abs(i - j) <= _FARTHEST_APART:
                    improved |= try_moves(problem, path, place, i, j)
    return path[1:-1].copy()


@inlined
def try_moves(problem: Problem, path: np.ndarray, place: np.ndarray, i: int, j: int) -> bool:
    """Apply a 2-opt or Or-opt that makes positions ``i`` and ``j`` adjacent, if one is shorter.

    Returns whether it did. ``place``, each node's position in the path, is kept up to date.
    """
    if problem.symmetric and _two_opt(problem, path, place, min(i, j), max(i, j)):
        return True
    return _or_opt(problem, path, place, i, j)


@inlined
def _arc(problem: Problem, path: np.ndarray, i: int, j: int) -> float:
    return distance(problem.metric, path[i], path[j])


@inlined
def _shorter(added: float, removed: float) -> bool:
    """Whether the added arcs are shorter than the removed ones by more than a rounding error."""
    return added < removed * (1 - 1e-12)


@kernel(allocates=False)
def _reverse(path: np.ndarray, place: np.ndarray, first: int, last: int) -> None:
    while first < last:
        path[first], path[last] = path[last], path[first]
        place[path[first]], place[path[last]] = first, last
        first, last = first + 1, last - 1


@kernel(allocates=False)
def _two_opt(problem: Problem, path: np.ndarray, place: np.ndarray, i: int, j: int) -> bool:
    """Make the positions ``i < j`` adjacent, by reversing what lies between."""
    for first, last in ((i + 1, j), (i, j - 1)):
        added = _arc(problem, path, first - 1, last) + _arc(problem, path, first, last + 1)
        removed = _arc(problem, path, first - 1, first) + _arc(problem, path, last, last + 1)
        if _shorter(added, removed):
            _reverse(path, place, first, last)
            return True
    return False


@kernel(allocates=False)
def _or_opt(problem: Problem, path: np.ndarray, place: np.ndarray, first: int, j: int) -> bool:
    """Move a string that starts at ``first`` to just before or after position ``j``."""
    for last in range(first, min(first + _LONGEST_MOVED, len(path) - 1)):
        closing = _arc(problem, path, first - 1, last + 1)
        opened = _arc(problem, path, first - 1, first) + _arc(problem, path, last, last + 1)
        for gap in (j - 1, j):
            if first - 1 <= gap <= last:
                continue
            added = closing + _arc(problem, path, gap, first) + _arc(problem, path, last, gap + 1)
            if _shorter(added, opened + _arc(problem, path, gap, gap + 1)):
                # Three reversals exchange two adjacent blocks.
                a, b, c = (first, last, gap) if gap > last else (gap + 1, first - 1, last)
                _reverse(path, place, a, b)
                _reverse(path, place, b + 1, c)
                _reverse(path, place, a, c)
                return True
    return False
