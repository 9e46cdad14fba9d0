"""The error for bad input, and the checks and suggestions that produce it."""

import difflib
import math
from collections.abc import Collection, Iterable
from numbers import Integral, Real


class InputError(ValueError):
    """Raised for a file, name or setting that cannot be used. It is a ``ValueError``.

    The message says what is wrong, where, and what to do.
    """


class NodeError(InputError):
    """A fault of one node, so that a reader can name its line."""

    def __init__(self, message: str, node: int = 0) -> None:
        super().__init__(message)
        self.node = node


class DemandError(NodeError):
    """A fault in the demand of one node."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """Offer the known name nearest to a mistyped one, or else list the choices."""
    choices = sorted(set(known))
    if nearest := difflib.get_close_matches(name, choices, n=1):
        return f"Did you mean '{nearest[0]}'?"
    if 0 < len(choices) <= 16:
        return f"Choose from: {', '.join(choices)}."
    return "See `python -m cvrp --help` and `python -m cvrp list`."


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among the known ones."""
    return InputError(f"unknown {what} '{name}'. {suggestion(str(name), known)}")


def require_choice(what: str, name: object, known: Collection[str]) -> None:
    """Refuse a name that is not among the known ones."""
    if not isinstance(name, str) or name not in known:
        raise unknown(what, name, known)


def require_whole(key: str, value: object, least: int) -> None:
    """Refuse anything but a whole number of at least ``least``."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{key} must be a whole number of at least {least}, not {value!r}")


def require_positive(key: str, value: object) -> None:
    """Refuse anything but a finite number above zero."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(f"{key} must be a number above 0, not {value!r}")


def require_not_negative(key: str, value: object) -> None:
    """Refuse anything but a finite number from zero on."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        raise InputError(f"{key} must be a number of at least 0, not {value!r}")


def require_flag(key: str, value: object) -> bool:
    """Refuse anything but true or false."""
    if type(value).__name__ != "bool":  # numpy's has that name too.
        raise InputError(f"{key} must be true or false, not {value!r}")
    return bool(value)
