"""Which Python values compiled code can hold."""

import enum
from typing import Any

import numpy as np


def as_array(values: Any) -> np.ndarray | None:
    """A copy of a sequence of numbers, or of equally long sequences of them. Otherwise None."""
    try:
        array = np.array(values)
    except ValueError:
        return None
    return array if array.dtype.kind in "biuf" and array.ndim else None


def as_field(value: Any) -> Any:
    """A value as a struct holds it, or None if it cannot."""
    if isinstance(value, enum.Enum) and not isinstance(value.value, int):
        return str(value.value) if isinstance(value, str) else None
    if isinstance(value, int) and not -(2**63) <= value < 2**63:
        return None
    if isinstance(value, int | float | str | enum.Enum | np.number | np.bool_):
        return value
    return as_array(value) if isinstance(value, list | tuple | range | np.ndarray) else None
