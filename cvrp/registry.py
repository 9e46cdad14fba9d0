"""Finding plugins through entry points. Only those that are asked for are imported."""

import copy
import dataclasses
import inspect
import os
import re
from collections.abc import Container, Iterable
from contextlib import suppress
from functools import cache
from importlib import metadata
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from types import CodeType
from typing import Any

from cvrp.errors import InputError, unknown

# Each kind of stage and its one method, in the order of a pipeline.
KINDS = {
    "constructor": "construct",
    "clusterer": "cluster",
    "router": "route",
    "improver": "improve",
}
# The same for the steps inside an improver that takes operators.
OPERATOR_KINDS = {"ruin": "ruin", "order": "key", "repair": "repair", "acceptance": "threshold"}
# A rule changes the problem. It has one of these methods, or both.
RULE_METHODS = ("excess", "cost")
ALL_KINDS = KINDS | OPERATOR_KINDS | {"rule": "excess() or cost"}
# A method may have several plugins of these kinds, so their parameters stand under their names.
LIST_KINDS = ("improver", "ruin", "rule")
# What an improver that takes operators uses, unless it is given others.
STOCK_OPERATORS = {
    "ruin": "strings",
    "order": "mixed",
    "repair": "greedy",
    "acceptance": "annealing",
}


_all_entry_points = cache(lambda: metadata.entry_points())


@cache
def _claims(kind: str) -> dict[str, list[metadata.EntryPoint]]:
    """The entry points of one kind, by name.

    Another package's operator or rule replaces a built-in one of the same name, except a stock
    operator.
    """
    claims: dict[str, list[metadata.EntryPoint]] = {}
    for entry in _all_entry_points().select(group=f"cvrp.{kind}s"):
        claims.setdefault(entry.name, []).append(entry)
    for name, entries in claims.items():
        if kind not in KINDS and len(entries) > 1:
            is_stock = name == STOCK_OPERATORS.get(kind)
            claims[name] = [e for e in entries if _is_built_in(e) == is_stock] or entries
    return claims


def _is_built_in(entry: metadata.EntryPoint) -> bool:
    return entry.dist is not None and entry.dist.name == "cvrp-lab"


def is_built_in(kind: str, name: str) -> bool:
    """Whether the plugin of this name comes with cvrp."""
    return all(map(_is_built_in, _claims(kind).get(name, [])))


@cache
def built_in_packages() -> frozenset[str]:
    """The top-level packages that come with cvrp."""
    entries = (e for kind in ALL_KINDS for own in _claims(kind).values() for e in own)
    plugins = {entry.module.partition(".")[0] for entry in entries if _is_built_in(entry)}
    return frozenset({"cvrp", "cvrp_kernels", *plugins})


def hiding(kind: str, name: str) -> str | None:
    """A notice if another package's operator replaces the built-in one of this name."""
    used = _claims(kind).get(name, [])
    entries = _all_entry_points().select(group=f"cvrp.{kind}s", name=name)
    if hidden := [_package(entry) for entry in entries if entry not in used]:
        others = " and ".join(hidden)
        return f"{kind} '{name}' is that of {provider(kind, name)}, which hides that of {others}"
    return None


def plugin_names(kind: str) -> list[str]:
    """The installed plugins of one kind."""
    return sorted(_claims(kind))


def require_plugin(kind: str, name: str) -> None:
    """Refuse a name that no package has registered."""
    if name in _claims(kind):
        return
    if others := [f"{other}={name}" for other in reversed(ALL_KINDS) if name in _claims(other)]:
        raise InputError(f"'{name}' is no {kind}; use {' or '.join(others)}")
    raise not_installed(kind, name, _claims(kind))


def not_installed(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for an unknown name, which may be that of a package in this folder."""
    if os.path.isfile(os.path.join(str(name), "pyproject.toml")):
        return InputError(f"unknown {what} '{name}'. Install it first: pip install -e ./{name}")
    return unknown(what, name, known)


@cache
def provider(kind: str, name: str) -> str:
    """The package that registered a plugin, with its version."""
    return " and ".join(map(_package, _claims(kind)[name]))


def _package(entry: metadata.EntryPoint) -> str:
    return f"{entry.dist.name} {entry.dist.version}" if entry.dist else entry.module


class BrokenPluginError(InputError):
    """A plugin that is installed but cannot be used. It fails its own runs only."""


def load_plugin(kind: str, name: str) -> type:
    """Import a plugin's class."""
    require_plugin(kind, name)
    entries = _claims(kind)[name]

    def broken(fault: str) -> BrokenPluginError:
        return BrokenPluginError(f"{kind} '{name}' from {provider(kind, name)} {fault}")

    if len(entries) > 1:
        raise broken("is registered twice; uninstall one of these packages")
    try:
        plugin = entries[0].load()
    except (Exception, SystemExit) as error:
        fault = f"cannot be imported: {type(error).__name__}: {error}"
        if getattr(error, "name", None) in (entries[0].module, entries[0].attr):
            fault += f". If {entries[0].value} has moved, mend the entry point and install again"
        raise broken(fault) from error
    if not isinstance(plugin, type) or not _is_of_kind(plugin, kind):
        raise broken(f"must be a class with the method {ALL_KINDS[kind]}()")
    try:
        for field in parameter_fields(plugin):
            if field.default_factory is not dataclasses.MISSING:
                field.default_factory()
    except Exception as error:
        raise broken(f"has a default that fails: {type(error).__name__}: {error}") from error
    return plugin


def as_object(kind: str, plugin: object) -> Any:
    """A user's plugin object, or one made from a class, if it has the method of its kind."""
    if not _is_of_kind(plugin, kind):
        raise InputError(f"{plugin!r} is no {kind}: it has no method {ALL_KINDS[kind]}()")
    return plugin() if isinstance(plugin, type) else plugin


def _is_of_kind(plugin: object, kind: str) -> bool:
    methods = RULE_METHODS if kind == "rule" else [ALL_KINDS[kind]]
    return any(callable(getattr(plugin, method, None)) for method in methods)


def kinds_of(plugin: object) -> list[str]:
    """The plugin kinds whose method an object has.

    A stage is never also taken for an operator, nor either of them for a rule.
    """
    kinds = [kind for kind in ALL_KINDS if _is_of_kind(plugin, kind)]
    if "repair" in kinds and is_helper(plugin, "repair"):
        kinds.remove("repair")
    operators = [kind for kind in kinds if kind in OPERATOR_KINDS]
    return [kind for kind in kinds if kind in KINDS] or operators or kinds


def prepared_operator(kind: str, operator: Any, instance: object) -> Any:
    """What an operator's ``prepare(instance)`` returns. A helper of that name is not called."""
    try:
        inspect.signature(operator.prepare).bind(instance)
    except (AttributeError, TypeError, ValueError):
        return operator
    if is_helper(operator, "prepare"):
        return operator
    if not _is_of_kind(ready := copy.copy(operator).prepare(instance), kind):
        raise InputError(f"prepare() must return the {kind} to use, not {ready!r}")
    return ready


def is_helper(plugin: object, method: str) -> bool:
    """Whether any other method of a plugin uses this name."""
    owner = plugin if isinstance(plugin, type) else type(plugin)
    others = (member for name, member in inspect.getmembers_static(owner) if name != method)
    codes = [own.__code__ for own in others if inspect.isfunction(own)]
    for code in codes:  # The list grows by the inner functions.
        codes += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
    return any(method in code.co_names for code in codes)


def free_name(stem: str, taken: Container[str]) -> str:
    """The name of an object's class, with a number from 2 on if that name is in use."""
    stem = re.sub(r"\W", "_", stem)
    return next(name for k in count(1) if (name := f"{stem}{k if k > 1 else ''}") not in taken)


def takes_operators(improver: object) -> bool:
    """Whether an improver, or its class, can be given operators."""
    return callable(getattr(improver, "with_operators", None))


@cache
def shipped_config_folders() -> dict[Path, str]:
    """The folders that packages name under ``cvrp.configs``, found without importing them."""
    folders = {}
    for entry in _all_entry_points().select(group="cvrp.configs"):
        top, *inner = entry.module.split(".")
        with suppress(ImportError, ValueError):
            spec = find_spec(top)
            for place in (spec and spec.submodule_search_locations) or ():
                folders[Path(place, *inner)] = _package(entry)
    return folders


def parameter_fields(plugin: object) -> list[dataclasses.Field]:
    """The fields that users may set, of a plugin or of its class."""
    fields = dataclasses.fields(plugin) if dataclasses.is_dataclass(plugin) else ()
    return [field for field in fields if field.init]
