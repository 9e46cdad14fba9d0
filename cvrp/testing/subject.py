"""The plugin under test."""

from typing import Any, NamedTuple

from cvrp.errors import InputError, require_choice, unknown
from cvrp.pipeline.registry import KINDS, as_object, load_plugin, plugin_names, require_plugin


class Subject(NamedTuple):
    kind: str
    name: str
    plugin: Any

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"


def registered_kinds(name: str, kind: str | None) -> list[str]:
    """The kinds under which a name is installed, or the one that was asked for."""
    if kind is not None:
        require_choice("kind", kind, KINDS)
        require_plugin(kind, name)
        return [kind]
    if kinds := [kind for kind in KINDS if name in plugin_names(kind)]:
        return kinds
    error = unknown("plugin", name, (known for kind in KINDS for known in plugin_names(kind)))
    raise InputError(f"{error} A new package needs `pip install` first.")


def subjects(plugin: object, kind: str | None) -> list[Subject]:
    """A subject for each kind that a name, class or object stands for."""
    if isinstance(plugin, str):
        kinds = registered_kinds(plugin, kind)
        return [Subject(own, plugin, as_object(own, load_plugin(own, plugin))) for own in kinds]
    if kind is not None:
        require_choice("kind", kind, KINDS)
    kinds = [kind] if kind else [own for own, method in KINDS.items() if hasattr(plugin, method)]
    if not kinds:
        raise InputError(f"{plugin!r} is no plugin: it needs one of {', '.join(KINDS.values())}")
    objects = {own: as_object(own, plugin) for own in kinds}
    return [Subject(own, type(made).__name__, made) for own, made in objects.items()]
