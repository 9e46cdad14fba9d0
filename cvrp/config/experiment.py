"""Experiment files, which hold shared keys and a list of methods."""

import re
import shlex
from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import yaml

from cvrp.config.folders import config_file
from cvrp.config.hydra_keys import is_hydra_key, refusal
from cvrp.config.overrides import TEXT_KEYS, Overrides, flatten, parse_overrides
from cvrp.errors import InputError
from cvrp.formats.text import decode, read_bytes

_NESTED = re.compile(r"^\$\{[^}]*\$\{")
# Quoted text, an escape that is kept, or (as a named group) the backslashes of a Windows path.
_BACKSLASHES = re.compile(
    r"""'[^']*'|"(?:\\.|[^"\\])*"|(?P<share>(?<==)\\\\(?=\w))|\\[\s"'\\]|(?P<lone>\\)"""
)


def experiment_grids(name: Any, given: Overrides, config_dirs: Sequence[Path]) -> list[Overrides]:
    """One grid for each line of an experiment. The command line wins over the file.

    ``pipeline=`` on the command line picks among the experiment's methods, and adds those
    pipelines that the experiment does not have.
    """
    path = config_file("experiment", name, config_dirs)
    try:
        shared, lines = _read(path, config_dirs)
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{path}: {' '.join(str(error).split())}") from error
    grids = [shared | line for line in lines]
    if "pipeline" not in given:
        return [grid | given for grid in grids]
    return [
        grid | given | {"pipeline": [pipeline]}
        for pipeline in given["pipeline"]
        for grid in [g for g in grids if pipeline in g.get("pipeline", ())] or [shared]
    ]


def _words(line: str) -> list[str]:
    """Split a line as a shell would. A backslash escapes only a space, a quote or a backslash."""
    return shlex.split(_BACKSLASHES.sub(lambda found: found[0] * (1 + bool(found.lastgroup)), line))


def _read(path: Path, config_dirs: Sequence[Path]) -> tuple[Overrides, list[Overrides]]:
    content = yaml.safe_load(decode(read_bytes(path)))
    lines = content.pop("methods", None) if isinstance(content, dict) else None
    if not (isinstance(lines, list) and lines and all(isinstance(line, str) for line in lines)):
        raise ValueError("an experiment needs 'methods', a list of lines such as pipeline=ga")
    keys, methods = flatten(content), [_words(line) for line in lines]
    for word in filter(is_hydra_key, chain(keys, *methods)):
        raise refusal(word, "an experiment")
    shared: Overrides = {}
    for key, value in keys.items():
        if key in TEXT_KEYS and value is not None:
            shared[key] = [",".join(map(str, value)) if isinstance(value, list) else str(value)]
        elif type(value) is str and not _NESTED.search(value):
            shared |= parse_overrides([f"{key}={value}"], config_dirs)
        else:  # A nested interpolation needs no quotes in a file.
            shared[key] = [value]
    return shared, [parse_overrides(words, config_dirs) for words in methods]
