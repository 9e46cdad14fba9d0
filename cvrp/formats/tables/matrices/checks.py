"""Entries of a matrix that may not mean what they say, and places that are far from any road."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from cvrp.formats.matrix_placeholders import closed_roads
from cvrp.formats.questions import Question
from cvrp.formats.tables.words import listed

Called = Callable[[int], str]

# A stop is far if its distance from the middle is this many times that of the next nearer stop. A
# depot may lie out of town, so its factor is higher.
_FAR, _FAR_DEPOT = 10, 50
# Its nearest road to the other stops must also be this many times their reach from the middle.
_FAR_BY_EVERY_ROAD = 3
# Two places are at one address if their ways to others differ by less than this share of the median
# way. So many others are compared.
_SAME_ADDRESS, _COMPARED = 0.05, 200
# The summary names places that lie so many metres from their roads.
_TOLD_METRES = 500


def false_zeros(matrix: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
    """Each place with the places that are 0 away from it, though they are at another address."""
    is_whole = (matrix[:_COMPARED] % 1 == 0).all()
    ways = matrix[:, :: math.ceil(len(matrix) / _COMPARED)]
    # Rounding to whole numbers makes the ways of close neighbours differ by 1.
    slack = np.maximum(_SAME_ADDRESS * np.median(ways, axis=1), is_whole)
    for place, row in enumerate(matrix):
        zeros = np.flatnonzero(row == 0)
        gaps = np.maximum(abs(ways[zeros] - ways[place]).max(axis=1), matrix[zeros, place])
        if len(apart := zeros[gaps > slack[place]]):
            yield place, apart


def zero_questions(matrix: np.ndarray, what: str, called: Called) -> list[Question]:
    """``what`` is ``distance`` or ``duration``."""
    if len(matrix) > 1 and not matrix.any():
        text = f"every {what} is zero; correct the {what}s, or accept them with zero:free"
        return [Question(text, "zero:free")]
    for place, others in false_zeros(matrix):
        text = (
            f"the {what} from {called(place)} to {called(others[0])} is zero, though they are not "
            "at one place; zero:closed closes all such roads, and zero:free takes them as written"
        )
        return [Question(text, "zero:closed", "zero:free")]
    return []


def far_questions(
    matrix: np.ndarray, what: str, depots: Sequence[int], called: Called
) -> list[Question]:
    """A question about the places that are far by every road that is open."""
    middle = (matrix.sum(axis=0) + matrix.sum(axis=1)).argmin()
    reach = np.maximum(matrix[middle], matrix[:, middle])
    factors = np.full(len(matrix), _FAR)
    factors[list(depots)] = _FAR_DEPOT
    if not (far := beyond_gap(reach, factors)):
        return []
    near = np.setdiff1d(np.arange(len(matrix)), far)
    limit = _FAR_BY_EVERY_ROAD * np.minimum(matrix[middle, near], matrix[near, middle]).max()
    nearest = {k: max(matrix[k, near].min(), matrix[near, k].min()) for k in far}
    closed = matrix[closed_roads(matrix)].min(initial=np.inf)
    closed = closed if closed >= 9999 else np.inf  # 999 may be a real distance.
    stops = [called(k) for k in far if limit < nearest[k] < closed]
    text = (
        f"{listed(stops)} {'lies' if len(stops) == 1 else 'lie'} far from all other stops; "
        f"correct the {what}s, or accept them with far:keep"
    )
    return [Question(text, "far:keep")] * bool(stops)


def beyond_gap(reach: np.ndarray, factors: np.ndarray) -> list[int]:
    """The nodes beyond the first wide gap in ``reach`` that has most nodes on its near side.

    A gap is wide if the next node's reach is larger by its factor.
    """
    order = np.argsort(reach, kind="stable")
    inner, outer = reach[order[:-1]], reach[order[1:]]
    gaps = np.flatnonzero((outer > factors[order[1:]] * inner) & (inner > 0)) + 1
    gaps = gaps[gaps >= 0.6 * len(reach)]
    return sorted(order[gaps[0] :].tolist()) if len(gaps) else []


def moved_questions(moved: np.ndarray, limit: float, called: Called) -> list[Question]:
    """A question about the places that OSRM moved by more than ``limit`` metres."""
    if not (stops := _moved(moved, limit, called)):
        return []
    answer = f"snap:{math.ceil(moved.max() / 1000)}km"
    text = (
        f"{stops}; correct the coordinates, or use a map that covers them. With {answer}, routes "
        "lead only to that road"
    )
    return [Question(text, answer)]


def moved_summary(moved: np.ndarray, called: Called) -> str:
    return _moved(moved, _TOLD_METRES, called)


def _moved(moved: np.ndarray, limit: float, called: Called) -> str:
    far = sorted(np.flatnonzero(moved > limit).tolist(), key=lambda place: -moved[place])
    stops = [f"{called(k)} is {moved[k] / 1000:,.1f} km" for k in far]
    return f"{listed(stops)} from the nearest road" * bool(stops)
