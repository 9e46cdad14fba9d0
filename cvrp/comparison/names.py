"""The shortest names that tell the methods of a comparison apart."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple

import pandas as pd

from cvrp.errors import InputError
from cvrp.formats.results.table import REPORTED
from cvrp.instances.reading import SETTINGS
from cvrp.pipeline.method import LIMITS

# Matches just before a setting of a label, such as "seconds=".
_KEY = rf"(?=(?:{'|'.join((*LIMITS, 'threads', 'rule', *SETTINGS))})=)"
# A stage's label is abridged if it has more characters than this.
_LONGEST_STAGE = 48

Stages = tuple[str, ...]


class Names(NamedTuple):
    """The short name for each stored label, and what all methods share and no name shows."""

    short: dict[str, str]
    shared_stages: list[str]
    shared_settings: list[str]


def split_settings(label: str) -> tuple[str, list[str]]:
    """Split ``a+b [seconds=1, threads=2]`` into ``a+b`` and the list of its settings."""
    found = re.fullmatch(rf"(.*?) \[{_KEY}(.*)\]", label, re.DOTALL)
    return (found[1], re.split(rf", {_KEY}", found[2])) if found else (label, [])


def short_names(runs: pd.DataFrame) -> Names:
    """Name each method of these runs.

    A label that the user chose is kept. Settings in which methods differ are added in brackets.
    """
    methods = runs.drop_duplicates("method").set_index("method")
    ours = methods[methods.origin == ""]
    settings = {label: split_settings(text)[1] for label, text in ours.configuration.items()}
    shared = [
        one
        for one in next(iter(settings.values()), [])
        if all(one in own for own in settings.values())
    ]
    made = ours[ours.label == ours.configuration]
    texts = {label: split_settings(label)[0] for label in made.index}
    stems, left_out = _stage_names({texts[label]: made.pipeline[label] for label in made.index})
    short = {}
    for label, row in methods.iterrows():
        own = [one for one in settings.get(label, ()) if one not in shared]
        short[label] = stems[texts[label]] if label in texts else row.label
        short[label] += f" [{', '.join(own)}]" * bool(own) + " (reported)" * (
            row.origin == REPORTED
        )
    left_out = left_out if len(made) == len(ours) else []
    return Names(_distinct(short, lambda label: label), left_out, shared)


def _distinct(names: Mapping[str, str], longer: Callable[[str], str]) -> dict[str, str]:
    """Replace each name that occurs more than once by ``longer(key)``."""
    counts = Counter(names.values())
    return {key: name if counts[name] == 1 else longer(key) for key, name in names.items()}


def _stage_names(pipelines: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
    """A name for each chain of stages, and the stages that all chains have and no name shows.

    ``pipelines`` maps a chain, such as ``cw_parallel+ga``, to the pipeline that it came from.
    """
    chains = {text: _split_stages(text) for text in pipelines}
    named = {}
    for text, chain in chains.items():
        others = [own for key, own in chains.items() if key != text]
        is_lone = list(pipelines.values()).count(pipelines[text]) == 1
        if is_lone and _plain_stages(pipelines[text]) == text:
            named[text] = pipelines[text]
        else:
            named[text] = "+".join(_abridged(stage, others) for stage in _own_part(chain, others))
    named = _distinct(named, lambda text: text)
    shown = {stage for name in named.values() for stage in _split_stages(name)}
    first, *rest = chains.values() or [()]
    return named, [s for s in first if s not in shown and rest and all(s in own for own in rest)]


def _own_part(chain: Stages, others: list[Stages]) -> Stages:
    """The distinctive stages of a chain, at least one.

    Trailing stages are dropped if all other chains end with them, and leading stages if any other
    chain starts with them.
    """
    start, end = 0, len(chain)
    while (
        end > 1
        and others
        and all(own[end - len(chain) - 1 :] == chain[end - 1 :] for own in others)
    ):
        end -= 1
    while start + 1 < end and any(own[: start + 1] == chain[: start + 1] for own in others):
        start += 1
    return chain[start:end]


def _abridged(stage: str, others: list[Stages]) -> str:
    """Shorten a long stage label by dropping the words that all stages of its plugin share."""
    name, _, parameters = stage.removesuffix(")").partition("(")
    if len(stage) <= _LONGEST_STAGE:
        return stage
    namesakes = [s for own in others for s in own if s.partition("(")[0] == name]
    known = [s.removesuffix(")").partition("(")[2].split() for s in namesakes]
    words = [word for word in parameters.split() if not all(word in own for own in known)]
    return f"{name}({' '.join(words).rstrip(',')})" if words else name


def _split_stages(text: str) -> Stages:
    """Split a chain at each ``+`` outside parentheses."""
    stages, depth = [""], 0
    for char in text:
        depth = max(0, depth + (char == "(") - (char == ")"))
        if char == "+" and not depth:
            stages.append("")
        else:
            stages[-1] += char
    return tuple(stages)


def _plain_stages(pipeline: str) -> str | None:
    """The chain of stages of a pipeline without overrides, or None if it is not installed."""
    from cvrp.config.arguments import draft_method

    with suppress(InputError):
        return split_settings(draft_method({"pipeline": pipeline}).finish().label)[0]
    return None
