"""Placeholders in a file's matrix: the padding of a triangle, and closed roads."""

import numpy as np

from cvrp.model.closed_roads import placeholders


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
    """A mask of the placeholders in a matrix that may have gaps, and anything on its diagonal."""
    found = placeholders(np.where(np.eye(len(matrix), dtype=bool), 0.0, matrix))
    return np.zeros(matrix.shape, bool) if found is None else found


def _is_triangle(given: np.ndarray) -> bool:
    """Whether some order of the places puts all that is given on one side of the diagonal."""
    entering = given.sum(axis=0)
    for _ in range(len(given)):
        if entering[first := entering.argmin()] > 0:
            return False
        entering -= given[first]
        entering[first] = len(given)
    return True
