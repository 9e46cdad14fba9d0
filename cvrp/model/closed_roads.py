"""Closed roads: how a matrix states them, and their length for methods that know only lengths."""

import re

import numpy as np

from cvrp.model.arrays import LARGEST_NUMBER, frozen

# Numbers that people write for "no road". The largest entry of a matrix is such a placeholder if it
# has one of these forms, and is more than so many times as large as the next.
_NINES, _NINES_FACTOR = re.compile(r"9{4,}(\.9+)?"), 2
_ROUND, _ROUND_FACTOR = re.compile(r"999(\.9+)?|10{4,}|32767|65535|\d{10,}(\.\d+)?"), 10
# A smaller placeholder may be the true distance of a remote place.
_CERTAIN = 9999


def placeholders(matrix: np.ndarray) -> np.ndarray | None:
    """A mask of the entries that hold a number such as 9999 for "no road", or None if none does.

    The diagonal must be 0. Entries that are not finite are ignored.
    """
    least, largest = np.inf, _largest_below(matrix, np.inf)
    while True:
        text = f"{largest:.4f}".rstrip("0").rstrip(".")
        if not (is_nines := bool(_NINES.fullmatch(text))) and not _ROUND.fullmatch(text):
            break
        following = _largest_below(matrix, largest)
        factor = _NINES_FACTOR if is_nines else _ROUND_FACTOR
        if factor * following > largest or not (following or is_nines):
            break
        least, largest = largest, following
    return None if least == np.inf else (matrix >= least) & np.isfinite(matrix)


def _largest_below(matrix: np.ndarray, limit: float) -> float:
    largest = matrix.max(initial=0.0)
    return float(largest if largest < limit else matrix.max(where=matrix < limit, initial=0.0))


def replace_infinities(matrix: np.ndarray) -> None:
    """Write a placeholder over each entry that is infinite or too large to compute with."""
    if matrix.max(initial=0.0) > LARGEST_NUMBER:
        others = _largest_below(matrix, LARGEST_NUMBER)
        matrix[matrix > LARGEST_NUMBER] = _nines_above(max(_NINES_FACTOR * others, 1e5))


def _nines_above(number: float) -> float:
    return float("9" * len(f"{number + 1:.0f}"))


def find_closed_roads(
    matrices: tuple[np.ndarray | None, ...], nodes: int, open_routes: bool
) -> np.ndarray | None:
    """A mask of the roads that any of the matrices closes, or None if all are open.

    Any places after the first ``nodes`` are further depots.
    """
    masks = [own for m in matrices if m is not None and (own := _closed_in(m)) is not None]
    if not masks:
        return None
    closed = np.logical_or.reduce(masks)
    if open_routes:
        closed[:, 0] = closed[:, nodes:] = False
    return frozen(closed) if closed.any() else None


def _closed_in(matrix: np.ndarray) -> np.ndarray | None:
    if (closed := placeholders(matrix)) is None:
        return None
    is_remote = max(closed.sum(axis=0).max(), closed.sum(axis=1).max()) == len(matrix) - 1
    return closed & (matrix >= _CERTAIN) if is_remote else closed


def with_long_closed_roads(
    matrix: np.ndarray, closed: np.ndarray, vehicle_cost: float
) -> np.ndarray:
    """A copy in which each closed road is longer than any solution on open roads costs."""
    most = len(matrix) * (2 * matrix.max(where=~closed, initial=0.0) + vehicle_cost)
    return np.where(closed, np.maximum(matrix, _nines_above(max(most, _CERTAIN - 1))), matrix)
