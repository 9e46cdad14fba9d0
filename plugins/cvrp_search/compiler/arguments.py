"""Compile-time checks of the types that an operator passes to the view or returns."""

from typing import Any

import numpy as np
from numba import extending, types

from cvrp_kernels.numba_internals import errors
from cvrp_search.compiler.errors import MistakeError, type_name


def whole(value: Any) -> int:
    """Convert an argument of a view's method to int64. Compiling fails if it is not an integer."""
    return int(value)


@extending.overload(whole, jit_options={"forceinline": True, "_nrt": False})
def _whole(value):  # type: ignore[no-untyped-def]  # Numba compares annotations too.
    if not isinstance(getattr(value, "type", value), types.Integer):
        # A variable that starts as None is typed so at first, and numba must be free to try again.
        error = errors.TypingError if value == types.none else MistakeError
        raise error(f"the view takes a whole number here, not {type_name(value)}")
    return lambda value: np.int64(value + 0)


def number(value: Any) -> float:
    """Convert a key or a rule's result to float. Compiling fails if a path returns no number."""
    return float(value)


@extending.overload(number)
def _number(value):  # type: ignore[no-untyped-def]
    if isinstance(value, types.Optional):
        raise MistakeError(
            "it must return a number on every path; if x starts as None, return float(x)"
        )
    if not isinstance(value, types.Integer | types.Float | types.Boolean):
        raise MistakeError(f"it must return a number, not {type_name(value)}")
    return lambda value: np.float64(value)


def amount(value: Any) -> float:
    """Convert an acceptance's threshold to float. Compiling fails for a boolean or a non-number."""
    return float(value)


@extending.overload(amount)
def _amount(value):  # type: ignore[no-untyped-def]
    if isinstance(value, types.Boolean):
        raise MistakeError("it must return how much worse the trial may end, not True or False")
    return _number(value)


def nothing(value: Any, operator: str, call: str) -> float:
    """Discard an operator's result and return 0. Compiling fails if it returns a collection."""
    return 0.0


@extending.overload(nothing, prefer_literal=True)
def _nothing(value, operator, call):  # type: ignore[no-untyped-def]
    if isinstance(value, types.IterableType):
        remedy = f"call view.{call.literal_value}() for each customer"
        raise MistakeError(f"{operator.literal_value} returns nothing; {remedy}")
    return lambda value, operator, call: 0.0


@extending.overload(float)
def _float(value):  # type: ignore[no-untyped-def]
    """Numba lacks ``float(True)``, and ``float`` of a variable that may also hold None."""
    if isinstance(value, types.Optional):
        return lambda value: value + 0.0
    return (lambda value: 1.0 if value else 0.0) if isinstance(value, types.Boolean) else None
