"""The words of a command line."""

import argparse
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from cvrp.config.hydra_keys import is_hydra_key, refusal, refuse_hydra_flags
from cvrp.errors import InputError, unknown

if TYPE_CHECKING:
    from cvrp.pipeline.method import Method


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `python -m cvrp --help`.")


def parse_flags(words: list[str]) -> argparse.Namespace:
    refuse_hydra_flags(words)
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("overrides", nargs="*")
    parser.add_argument("-m", "--multirun", action="store_true")
    parser.add_argument("-r", "--run", action="store_true")
    parser.add_argument("-c", "--cfg", choices=["job", "hydra", "all"])
    parser.add_argument("--resolve", action="store_true")  # What --cfg prints is always resolved.
    parser.add_argument("-cd", "--config-dir", action="append", default=[], type=Path)
    flags = parser.parse_intermixed_args(words)
    if flags.cfg not in (None, "job"):
        raise InputError(f"Hydra's --cfg {flags.cfg} has no effect in cvrp. Use --cfg job.")
    if flags.resolve and not flags.cfg:
        raise InputError("--resolve goes with --cfg job")
    if flags.run and flags.multirun:
        raise InputError("--run and --multirun exclude each other; give one of them")
    for folder in flags.config_dir:
        if not folder.is_dir():
            raise InputError(f"--config-dir {folder} is not a folder")
    return flags


def split_words(words: Sequence[str], keys: Collection[str]) -> dict[str, str]:
    """Read ``key=value`` words. ``--key value`` and ``--key=value`` mean the same.

    Interpolations are resolved, and may refer to the other words.
    """
    options = {}
    remaining = iter(words)
    for word in remaining:
        key, equals, value = word.removeprefix("--").partition("=")
        if is_hydra_key(key):
            raise refusal(key, "this command")
        if key not in keys or not (equals or word.startswith("--")):
            raise unknown("key", key, [f"{known}=" for known in keys])
        options[key] = value if equals else next(remaining, "")
    if any("${" in value for value in options.values()):
        from cvrp.config.interpolation import Resolver

        return Resolver().texts(options)
    return options


def split_paths(
    words: Sequence[str], keys: Collection[str], most: int
) -> tuple[list[str], dict[str, str]]:
    """The first words that are no options, and the options. A path may hold ``=``."""
    paths, others, remaining = list[str](), list[str](), iter(words)
    for word in remaining:
        key, equals, _ = word.removeprefix("--").partition("=")
        is_option = key in keys and (equals or word.startswith("--"))
        (others if is_option or len(paths) == most else paths).append(word)
        if is_option and not equals:
            others.append(next(remaining, ""))
    return paths, split_words(others, keys)


def split_rules(words: Sequence[str]) -> tuple["Method | None", list[str]]:
    """A method with the rules of ``rule=`` and their fields, if any; and the other words."""
    about_rules = [word for word in words if re.match(r"rule(\.[^=]+)?=", word)]
    if not about_rules:
        return None, list(words)
    from cvrp.config.sweep import compose_sweep

    arms = compose_sweep(
        ["pipeline=cw_parallel", "tracking.enabled=false", *about_rules], True
    ).arms
    if len(arms) > 1:
        raise InputError("this command takes one problem; for two rules at once, write rule=[a,b]")
    return arms[0].method, [word for word in words if word not in about_rules]


def typed(text: str) -> Any:
    """A number if the text is one, else the text."""
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text
