"""The words of a command line."""

import argparse
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from cvrp.errors import InputError, unknown


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `python -m cvrp --help`.")


def parse_flags(words: list[str]) -> argparse.Namespace:
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("overrides", nargs="*")
    parser.add_argument("-m", "--multirun", action="store_true")
    parser.add_argument("-c", "--cfg", choices=["job"])
    parser.add_argument("-cd", "--config-dir", action="append", default=[], type=Path)
    flags = parser.parse_intermixed_args(words)
    for folder in flags.config_dir:
        if not folder.is_dir():
            raise InputError(f"--config-dir {folder} is not a folder")
    return flags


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
