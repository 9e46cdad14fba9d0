"""The parameters to tune and their ranges, from plugins' fields or from the command line."""

import typing
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)

from cvrp.config.nodes import plugin_nodes
from cvrp.config.overrides import parse_overrides, parse_value
from cvrp.errors import InputError
from cvrp.pipeline.method import Method, Stage
from cvrp.pipeline.parameters import type_hints
from cvrp.registry import ALL_KINDS, OPERATOR_KINDS, load_plugin, parameter_fields

Space = dict[str, BaseDistribution]


def split_ranges(words: Sequence[str]) -> tuple[list[str], dict[str, Any]]:
    """The ordinary overrides, and for each ranged parameter its choices or its interval."""
    plain, ranges = [], dict[str, Any]()
    for word in words:
        key, _, text = word.partition("=")
        if "." not in key or key.partition(".")[0] not in ALL_KINDS:
            plain.append(word)
        elif "interval(" in text:
            try:
                ranges[key] = parse_value(key, text).value()
            except InputError as error:
                raise InputError(f"cannot read {word}; write interval(low,high)") from error
        elif len(values := parse_overrides([word])[key]) > 1:
            ranges[key] = values
        else:
            plain.append(word)
    return plain, ranges


def search_space(method: Method, given: dict[str, Any], named: Collection[str] = ()) -> Space:
    """The given ranges, or without any, those that the method's plugins declare.

    Those of a stock operator count only if its kind is among the ``named`` keys.
    """
    if given:
        return _given_space(method, given)
    kinds = {*named, *(stage.kind for stage in method.operators)}
    changed = {stage.key: stage for stage in method.operators}
    every = [stage for stage, _ in plugin_nodes(method.config, OPERATOR_KINDS)]
    operators = [changed.get(stage.key, stage) for stage in every if stage.kind in kinds]
    space: Space = {}
    for stage in (*method.stages, *operators):
        for name, hint, metadata in _fields(stage):
            key, values = f"{stage.key}.{name}", metadata.get("range", metadata.get("choices"))
            if values is None:
                continue
            if "range" in metadata:
                low, high = values
                space[key] = _interval(key, hint, low, high, metadata.get("log", False))
            else:
                space[key] = CategoricalDistribution(values)
    if not space:
        raise InputError("no plugin of this pipeline declares a range; give one: KEY=interval(1,9)")
    return space


def _given_space(method: Method, given: dict[str, Any]) -> Space:
    plugins = [stage for stage, _ in plugin_nodes(method.config)]
    hints = {f"{own.key}.{name}": hint for own in plugins for name, hint, _ in _fields(own)}
    space: Space = {}
    for key, chosen in given.items():
        if key not in hints:
            raise InputError(f"no stage has the parameter '{key}'. See `python -m cvrp list`.")
        if isinstance(chosen, list):
            space[key] = CategoricalDistribution(chosen)
        else:
            space[key] = _interval(key, hints[key], chosen.start, chosen.end, "log" in chosen.tags)
    return space


def _fields(stage: Stage) -> Iterator[tuple[str, Any, Any]]:
    hints = type_hints(plugin := load_plugin(stage.kind, stage.name))
    for field in parameter_fields(plugin):
        yield field.name, hints.get(field.name), field.metadata


def _interval(key: str, hint: Any, low: Any, high: Any, log: bool) -> BaseDistribution:
    try:
        if int in (hint, *typing.get_args(hint)):
            return IntDistribution(int(low), int(high), log=log)
        return FloatDistribution(low, high, log=log)
    except ValueError as error:
        raise InputError(f"the range of {key} is not valid: {error}") from error
