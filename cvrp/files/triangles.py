"""Matrices that give each distance one way only, and pad the other."""

import numpy as np

MIRRORED = "the matrix gives each distance one way only, so it is used for both ways"


def mirror_triangle(matrix: np.ndarray) -> bool:
    """If only a triangle holds distances, copy it over the padding: NaN, 0 or a negative."""
    given = matrix > 0
    np.fill_diagonal(given, False)
    # Between only two places, a 0 is as likely to be a free way back.
    if not np.isnan(matrix).any() and (len(matrix) == 2 or not given.any()):
        return False
    if not _is_triangle(given):
        return False
    matrix[given.T] = matrix.T[given.T]
    matrix[(matrix == 0).T] = 0.0
    return True


def _is_triangle(given: np.ndarray) -> bool:
    """Whether some order of the places puts all that is given on one side of the diagonal."""
    entering = given.sum(axis=0)
    for _ in range(len(given)):
        if entering[first := entering.argmin()] > 0:
            return False
        entering -= given[first]
        entering[first] = len(given)
    return True
