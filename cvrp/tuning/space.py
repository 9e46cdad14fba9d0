"""The parameters to tune and their ranges, from plugins' fields or from the command line."""

import typing
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.errors import HydraException
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)

from cvrp.config.overrides import parse_overrides
from cvrp.errors import InputError
from cvrp.pipeline.method import Method
from cvrp.pipeline.registry import KINDS, load_plugin, parameter_fields

Space = dict[str, BaseDistribution]


def split_ranges(words: Sequence[str]) -> tuple[list[str], dict[str, Any]]:
    """The ordinary overrides, and for each ranged parameter its choices or its interval."""
    plain, ranges = [], dict[str, Any]()
    for word in words:
        key, _, text = word.partition("=")
        if "." not in key or key.partition(".")[0] not in KINDS:
            plain.append(word)
        elif "interval(" in text:
            try:
                ranges[key] = OverridesParser.create().parse_overrides([f"key={text}"])[0].value()
            except HydraException as error:
                raise InputError(f"cannot read {word}; write interval(low,high)") from error
        elif len(values := parse_overrides([word])[key]) > 1:
            ranges[key] = values
        else:
            plain.append(word)
    return plain, ranges


def search_space(method: Method, given: dict[str, Any]) -> Space:
    """The given ranges, or without any, those that the method's plugins declare."""
    fields = {key: (hint, metadata) for key, hint, metadata in _fields(method)}
    space: Space = {}
    for key, chosen in given.items():
        if key not in fields:
            raise InputError(f"no stage has the parameter '{key}'. See `python -m cvrp list`.")
        if isinstance(chosen, list):
            space[key] = CategoricalDistribution(chosen)
        else:
            space[key] = _interval(
                key, fields[key][0], chosen.start, chosen.end, "log" in chosen.tags
            )
    for key, (hint, metadata) in {} if given else fields.items():
        if "range" in metadata:
            low, high = metadata["range"]
            space[key] = _interval(key, hint, low, high, metadata.get("log", False))
        elif "choices" in metadata:
            space[key] = CategoricalDistribution(metadata["choices"])
    if not space:
        raise InputError("no plugin of this pipeline declares a range; give one: KEY=interval(1,9)")
    return space


def _fields(method: Method) -> Iterator[tuple[str, Any, Any]]:
    for stage in method.stages:
        plugin, hints = load_plugin(stage.kind, stage.name), {}
        with suppress(NameError):
            hints = typing.get_type_hints(plugin)
        for field in parameter_fields(plugin):
            yield f"{stage.key}.{field.name}", hints.get(field.name), field.metadata


def _interval(key: str, hint: Any, low: Any, high: Any, log: bool) -> BaseDistribution:
    try:
        if int in (hint, *typing.get_args(hint)):
            return IntDistribution(int(low), int(high), log=log)
        return FloatDistribution(low, high, log=log)
    except ValueError as error:
        raise InputError(f"the range of {key} is not valid: {error}") from error
