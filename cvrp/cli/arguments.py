"""The words of a command other than a run."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any

from cvrp.errors import unknown


def split_words(words: Sequence[str], keys: Collection[str]) -> dict[str, str]:
    """Read ``key=value`` words. ``--key value`` and ``--key=value`` mean the same."""
    options = {}
    remaining = iter(words)
    for word in remaining:
        key, equals, value = word.removeprefix("--").partition("=")
        if key not in keys or not (equals or word.startswith("--")):
            raise unknown("key", key, [f"{known}=" for known in keys])
        options[key] = value if equals else next(remaining, "")
    return options


def typed(text: str) -> Any:
    """A number if the text is one, else the text."""
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text
