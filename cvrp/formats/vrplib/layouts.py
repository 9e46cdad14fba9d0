"""TSPLIB's nine ways to write a distance matrix."""

import numpy as np

from cvrp.errors import suggestion
from cvrp.formats.vrplib.sections import Entry

# Each triangle read by columns is the opposite triangle read by rows.
# The values say: is it the upper triangle by rows, and is the diagonal written?
_TRIANGLES = {
    "UPPER_ROW": (True, False),
    "LOWER_COL": (True, False),
    "UPPER_DIAG_ROW": (True, True),
    "LOWER_DIAG_COL": (True, True),
    "LOWER_ROW": (False, False),
    "UPPER_COL": (False, False),
    "LOWER_DIAG_ROW": (False, True),
    "UPPER_DIAG_COL": (False, True),
}


def read_matrix(weights: Entry, layout: Entry | None, nodes: int) -> np.ndarray:
    """Unfold an ``EDGE_WEIGHT_SECTION`` into a square matrix."""
    name = layout.word if layout else "FULL_MATRIX"
    if layout and name != "FULL_MATRIX" and name not in _TRIANGLES:
        hint = suggestion(name, ["FULL_MATRIX", *_TRIANGLES])
        raise layout.error(f"unknown EDGE_WEIGHT_FORMAT '{name}'. {hint}")
    upper, diagonal = _TRIANGLES.get(name, (False, False))
    needed = nodes * (nodes + (1 if diagonal else -1)) // 2 if name in _TRIANGLES else nodes**2
    values = weights.numbers(finite=False)
    if len(values) != needed:
        raise weights.error(
            f"EDGE_WEIGHT_SECTION has {len(values)} numbers, but EDGE_WEIGHT_FORMAT {name} "
            f"with DIMENSION {nodes} needs {needed}"
        )
    full = name == "FULL_MATRIX"
    matrix = values.reshape(nodes, nodes) if full else _unfold(values, nodes, upper, diagonal)
    np.fill_diagonal(matrix, 0.0)
    if not matrix.min() >= 0:
        i, j = np.argwhere(~(matrix >= 0))[0]
        raise weights.error(
            f"row {i + 1}, column {j + 1} of EDGE_WEIGHT_SECTION is {matrix[i, j]:g}, but a "
            "distance must be a number from 0; for a closed road, write inf"
        )
    return matrix


def _unfold(values: np.ndarray, nodes: int, upper: bool, diagonal: bool) -> np.ndarray:
    matrix = np.zeros((nodes, nodes))
    taken = 0
    for i in range(nodes):
        start, stop = (i + 1 - diagonal, nodes) if upper else (0, i + diagonal)
        matrix[i, start:stop] = matrix[start:stop, i] = values[taken : taken + stop - start]
        taken += stop - start
    return matrix
