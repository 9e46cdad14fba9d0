"""The stages and operators that a user puts in place of a pipeline's own."""

from collections.abc import Mapping
from typing import Any

from cvrp.config.plugin_source import NONE
from cvrp.errors import InputError
from cvrp.pipeline.method import Stage
from cvrp.pipeline.packed import Packed
from cvrp.pipeline.parameters import own_fields
from cvrp.registry import ALL_KINDS, LIST_KINDS, as_object, free_name

FIRST_STAGES = ("constructor", "clusterer")


def replacements(choices: Mapping[str, Any]) -> dict[str, list[Stage]]:
    """The plugins that the user chose for each kind of stage; an empty list removes it."""
    named = {kind: _stages(kind, choices[kind]) for kind in ALL_KINDS if kind in choices}
    firsts = [f"{kind}={named[kind][0].name}" for kind in FIRST_STAGES if named.get(kind)]
    if len(firsts) + (choices.get("start") is not None) > 1:
        both = " and ".join([*firsts, "start="][:2])
        raise InputError(f"{both} both replace the first stage; name only one of them")
    return {kind: [] for kind in FIRST_STAGES} | named if firsts else named


def _stages(kind: str, chosen: Any) -> list[Stage]:
    values = [v for v in (chosen if type(chosen) in (list, tuple) else [chosen]) if v is not None]
    stages: list[Stage] = []
    for value in values:
        if not isinstance(value, str | int | float | list | dict):
            taken = [*(stage.name for stage in stages), *(v for v in values if type(v) is str)]
            plugin = value if isinstance(value, Packed) else as_object(kind, value)
            stages.append(_of_object(kind, plugin, taken))
        elif value != NONE:
            stages.append(Stage(kind, str(value)))
    names = [stage.name for stage in stages]
    if len(names) > 1 and kind not in LIST_KINDS:
        raise InputError(f"a pipeline has one {kind}; to compare, use {kind}={','.join(names)} -m")
    if len(set(names)) < len(names):
        raise InputError(f"{kind}=[{','.join(names)}] repeats a name; give each {kind} once")
    return stages


def _of_object(kind: str, plugin: Any, taken: list[str]) -> Stage:
    """A stage named after the object's class, and numbered if that name is in use."""
    is_packed = isinstance(plugin, Packed)
    name = free_name(plugin.name if is_packed else type(plugin).__name__, taken)
    return Stage(kind, name, plugin.own_fields if is_packed else own_fields(plugin), given=plugin)
