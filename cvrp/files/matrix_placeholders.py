"""Placeholders in distance matrices: the padding of a triangle, and closed roads."""

import re

import numpy as np

MIRRORED = "the matrix gives each distance one way only, so it is used for both ways"
_PLACEHOLDER = re.compile(r"9{3,}|10{4,}|32767|65535")


def mirror_triangle(matrix: np.ndarray) -> bool:
    """If only a triangle holds distances, copy it over the padding, and return True.

    The padding may be NaN, 0, a negative number, or one huge number such as 9999.
    """
    given = matrix > 0
    np.fill_diagonal(given, False)
    if len(matrix) > 2 and (huge := closed_roads(matrix)).any():
        is_half = 2 * huge.sum() == len(matrix) * (len(matrix) - 1) and _is_triangle(huge)
        given &= ~(huge & is_half)
    # Between only two places, a 0 is as likely to be a free way back.
    if not np.isnan(matrix).any() and (len(matrix) == 2 or not given.any()):
        return False
    if not _is_triangle(given):
        return False
    matrix[given.T] = matrix.T[given.T]
    matrix[(matrix == 0).T] = 0.0
    return True


def closed_roads(matrix: np.ndarray) -> np.ndarray:
    """A mask of the entries that hold a number such as 9999 or 2147483647 for "no road".

    That is the largest entry off the diagonal, if it has such a form and is at least ten times as
    large as any other.
    """
    off_diagonal = ~np.eye(len(matrix), dtype=bool) & np.isfinite(matrix)
    largest = matrix.max(where=off_diagonal, initial=0.0)
    if largest < 1e9 and not _PLACEHOLDER.fullmatch(f"{largest:.0f}"):
        return np.zeros(matrix.shape, bool)
    closed = off_diagonal & (matrix == largest)
    next_largest = matrix.max(where=off_diagonal & ~closed, initial=0.0)
    return closed & (0 < 10 * next_largest <= largest)


def _is_triangle(given: np.ndarray) -> bool:
    """Whether some order of the places puts all that is given on one side of the diagonal."""
    entering = given.sum(axis=0)
    for _ in range(len(given)):
        if entering[first := entering.argmin()] > 0:
            return False
        entering -= given[first]
        entering[first] = len(given)
    return True
