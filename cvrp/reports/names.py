"""The shortest names that tell the methods of a comparison apart."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple

import pandas as pd

from cvrp.data.reading import SETTINGS
from cvrp.errors import InputError
from cvrp.files.results_table import REPORTED

_KEY = rf"(?=(?:{'|'.join(('seconds', 'per_customer', 'iterations', 'threads', *SETTINGS))})=)"
_LONGEST_STAGE = 48

Stages = tuple[str, ...]


class Names(NamedTuple):
    """``short`` is by stored label. ``shared`` is what the names leave out, as all runs have it."""

    short: dict[str, str]
    shared: list[str]


def split_settings(label: str) -> tuple[str, list[str]]:
    """``a+b [seconds=1, threads=2]`` as its stages, and each of its settings."""
    found = re.fullmatch(rf"(.*?) \[{_KEY}(.*)\]", label, re.DOTALL)
    return (found[1], re.split(rf", {_KEY}", found[2])) if found else (label, [])


def short_names(runs: pd.DataFrame) -> Names:
    """A label that the user chose stays as it is. Settings in which methods differ always show."""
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
    return Names(_distinct(short, lambda label: label), [*left_out, *shared])


def _distinct(names: Mapping[str, str], longer: Callable[[str], str]) -> dict[str, str]:
    counts = Counter(names.values())
    return {key: name if counts[name] == 1 else longer(key) for key, name in names.items()}


def _stage_names(pipelines: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
    """A name for each chain of stages, and the stages that all have and no name shows."""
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
    """Without the first stages that another method has too, and the last that all have."""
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
    """Of long parameters, such as a command, the words that its namesakes do not all have."""
    name, _, parameters = stage.removesuffix(")").partition("(")
    if len(stage) <= _LONGEST_STAGE:
        return stage
    namesakes = [s for own in others for s in own if s.partition("(")[0] == name]
    known = [s.removesuffix(")").partition("(")[2].split() for s in namesakes]
    words = [word for word in parameters.split() if not all(word in own for own in known)]
    return f"{name}({' '.join(words).rstrip(',')})" if words else name


def _split_stages(text: str) -> Stages:
    stages, depth = [""], 0
    for char in text:
        depth = max(0, depth + (char == "(") - (char == ")"))
        if char == "+" and not depth:
            stages.append("")
        else:
            stages[-1] += char
    return tuple(stages)


def _plain_stages(pipeline: str) -> str | None:
    """What a pipeline is made of when nothing is changed, if it is installed here."""
    from cvrp.config.arguments import draft_method

    with suppress(InputError):
        return split_settings(draft_method({"pipeline": pipeline}).finish().label)[0]
    return None
