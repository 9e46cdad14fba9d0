"""Phrases that the verdict and the notes share: numbers, lists, counts and settings in words."""

from collections.abc import Sequence

import pandas as pd

# What each key of a budget gives a method. ``{}`` is the value.
_BUDGETS = {
    "seconds": "a time limit of {} s per run",
    "per_customer": "a time limit of {} s per customer",
    "iterations": "an iteration limit of {} per search",
    "threads": "a thread count of {}",
}


def listed(items: Sequence[str], most: int = 5) -> str:
    """``a, b and c``. With more than ``most`` items, the last ones are only counted."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} others"]
    comma = "; " if any("," in item for item in items) else ", "
    return " and ".join(filter(None, [comma.join(items[:-1]), items[-1]]))


def number(value: float, digits: int = 2) -> str:
    """A number with ``digits`` decimals, or a dash for a missing one."""
    return "-" if pd.isna(value) else f"{round(value, digits) + 0.0:.{digits}f}"


def counted(count: int, noun: str) -> str:
    """``1 run`` or ``2 runs``."""
    return f"{count} {noun}{'s' * int(count != 1)}"


def described(settings: Sequence[str]) -> str:
    """Settings such as ``seconds=1`` and ``rounding=exact`` as one phrase."""
    phrases = []
    for setting in settings:
        key, _, value = setting.partition("=")
        phrases.append(_BUDGETS[key].format(value) if key in _BUDGETS else f"the setting {setting}")
    return listed(phrases, most=len(phrases))
