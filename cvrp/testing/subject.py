"""The plugin under test."""

from typing import Any, NamedTuple

from cvrp.errors import InputError, require_choice, unknown
from cvrp.registry import (
    ALL_KINDS,
    KINDS,
    OPERATOR_KINDS,
    RULE_METHODS,
    as_object,
    is_built_in,
    kinds_of,
    load_plugin,
    plugin_names,
    require_plugin,
)


class Subject(NamedTuple):
    kind: str
    name: str
    plugin: Any

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"


def registered_kinds(name: str, kind: str | None) -> list[str]:
    """The kinds under which a name is installed, or the one that was asked for.

    A built-in operator gives way to a stage, or to another package's operator, of its name.
    """
    if kind is not None:
        require_choice("kind", kind, ALL_KINDS)
        require_plugin(kind, name)
        return [kind]
    if kinds := [kind for kind in ALL_KINDS if name in plugin_names(kind)]:
        first = [k for k in kinds if k in KINDS or not is_built_in(k, name)]
        return first or kinds
    error = unknown("plugin", name, (known for kind in ALL_KINDS for known in plugin_names(kind)))
    raise InputError(f"{error} A new package needs `pip install` first.")


def subjects(plugin: object, kind: str | None) -> list[Subject]:
    """A subject for each kind that a name, class or object stands for."""
    if isinstance(plugin, str):
        kinds = registered_kinds(plugin, kind)
        return [Subject(own, plugin, as_object(own, load_plugin(own, plugin))) for own in kinds]
    if kind is not None:
        require_choice("kind", kind, ALL_KINDS)
    kinds = [kind] if kind else kinds_of(plugin)
    if not kinds:
        methods = ", ".join([*(KINDS | OPERATOR_KINDS).values(), *RULE_METHODS])
        raise InputError(f"{plugin!r} is no plugin: it needs one of {methods}")
    objects = {own: as_object(own, plugin) for own in kinds}
    return [Subject(own, type(made).__name__, made) for own, made in objects.items()]
