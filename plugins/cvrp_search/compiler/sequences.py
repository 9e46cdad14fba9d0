"""What numba lacks of sequences, such as a route or a list as an index."""

import operator
from typing import Any

import numpy as np
from numba import extending, types

from cvrp_kernels.structs.sequences import SequenceType
from cvrp_search.compiler.errors import MistakeError


def item_at(values: Any, position: int) -> Any:
    """``values[position]``, also of a range. Compiling fails for a dict or a set."""
    return values[position]


# Numba compares the annotations of an overload with those of its implementation.
@extending.overload(item_at, jit_options={"forceinline": True})
def _item_at(values, position):  # type: ignore[no-untyped-def]
    if isinstance(values, types.RangeType):
        return lambda values, position: values.start + position * values.step
    if isinstance(values, types.DictType | types.Set):
        raise MistakeError("only a sequence can be reversed; put it in list(...) first")
    return lambda values, position: values[position]


@extending.overload(operator.getitem)
def _gather(array, positions):  # type: ignore[no-untyped-def]
    """``weights[route]``, or the same with a list of whole numbers."""

    def gather(array, positions):  # type: ignore[no-untyped-def]
        found = np.empty((len(positions),) + array.shape[1:], array.dtype)  # noqa: RUF005
        for k, position in enumerate(positions):
            if not -len(array) <= position < len(array):
                raise IndexError("index is out of bounds")
            found[k] = array[position]
        return found

    is_list = isinstance(positions, types.List) and isinstance(positions.dtype, types.Integer)
    fits = isinstance(array, types.Array) and (is_list or isinstance(positions, SequenceType))
    return gather if fits else None


@extending.overload(sum)
def _sum(values, start=0):  # type: ignore[no-untyped-def]
    """The sum of a route, a set or a dict's values. Numba has its own for the other iterables."""

    def add_up(values, start=0):  # type: ignore[no-untyped-def]
        total = start
        for value in values:
            total += value
        return total

    is_known = isinstance(values, types.Array | types.List | types.BaseTuple | types.RangeType)
    return add_up if isinstance(values, types.IterableType) and not is_known else None


@extending.overload(np.array)
def _copy(values, dtype=None):  # type: ignore[no-untyped-def]
    """``np.array`` of an array, which a slice of a route is."""
    if not isinstance(values, types.Array):
        return None
    if dtype is None or isinstance(dtype, types.NoneType | types.Omitted):
        return lambda values, dtype=None: values.copy()
    return lambda values, dtype=None: values.astype(dtype)


@extending.overload(bool)
def _has_items(route):  # type: ignore[no-untyped-def]
    return (lambda route: len(route) > 0) if isinstance(route, SequenceType) else None


def require_two(size: int) -> None:
    """Compiling fails unless ``size`` is written as 2. A tuple's length is part of its type."""


@extending.overload(require_two, prefer_literal=True)
def _require_two(size):  # type: ignore[no-untyped-def]
    if getattr(size, "literal_value", None) != 2:
        raise MistakeError("only combinations(values, 2) can be compiled; write nested loops")
    return lambda size: None
