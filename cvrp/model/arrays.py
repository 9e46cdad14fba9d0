"""Converting users' lists and tables to checked, read-only arrays."""

import numpy as np
from numpy.typing import ArrayLike

from cvrp.errors import InputError

# Whole numbers up to here are exact in a float.
LARGEST_NUMBER = 2.0**53


def frozen(array: np.ndarray) -> np.ndarray:
    """Make an array read-only, and return it."""
    array.flags.writeable = False
    return array


def as_floats(what: str, values: ArrayLike) -> np.ndarray:
    """Copy lists, arrays or tables into a new array."""
    try:
        return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be numbers in rows of equal length") from error


def check_numbers(what: str, array: np.ndarray, shape: tuple[int, ...], least: float) -> np.ndarray:
    """Freeze an array after checking its shape and the range of its values."""
    if array.shape != shape:
        raise InputError(
            f"{what} must have shape {shape}, with the depot first; this has shape {array.shape}"
        )
    for extreme in (array.min(), array.max()):
        if not abs(extreme) <= LARGEST_NUMBER:
            raise InputError(f"{what} must be finite and below 9e15, not {extreme:g}")
        if extreme < least:
            raise InputError(f"{what} cannot be negative, but one is {extreme:g}")
    return frozen(array)
