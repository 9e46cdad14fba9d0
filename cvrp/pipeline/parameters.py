"""A plugin's fields as config values: their defaults, and checking what users put in them."""

import dataclasses
import enum
import types
import typing
from collections.abc import Mapping
from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.registry import parameter_fields

# OmegaConf's mark for a value that must be given.
REQUIRED = "???"
# The most characters of an object's field that a label shows.
_LONGEST_SHOWN = 40


def defaults(plugin: type) -> dict[str, Any]:
    """Each parameter's default, as plain data."""
    found = {}
    for field in parameter_fields(plugin):
        if field.default is not dataclasses.MISSING:
            found[field.name] = _as_data(field.default)
        elif field.default_factory is not dataclasses.MISSING:
            found[field.name] = _as_data(field.default_factory())
        else:
            found[field.name] = REQUIRED
    return found


def changed(plugin: type, values: Mapping[str, Any], prefix: str) -> dict[str, Any]:
    """The values that differ from the defaults, checked against the fields' types."""
    usual, hints = defaults(plugin), type_hints(plugin)
    found = {}
    for name, default in usual.items():
        value = values.get(name, default)
        if isinstance(value, np.ndarray):
            value = value.tolist()
        if isinstance(value, str) and value == REQUIRED:
            raise InputError(f"{prefix}.{name} has no default; give it a value")
        if value != default or isinstance(value, bool) != isinstance(default, bool):
            hint = hints.get(name, Any)
            try:
                found[name] = _convert(value, hint)
            except ValueError:
                message = f"{prefix}.{name} must be {_describe(hint)}, not {value!r}"
                raise InputError(message) from None
    return found


def own_fields(plugin: object) -> dict[str, Any]:
    """The fields that tell a user's plugin object apart from the default one of its class.

    A short, plain value is given as it is. Any other, such as an array, is given as its type and
    a hash of its content.
    """
    from cvrp.compiled import fingerprint

    if isinstance(plugin, type):
        return {}
    values, usual = getattr(plugin, "__dict__", {}), dict[str, Any]()
    if dataclasses.is_dataclass(plugin):
        fields = parameter_fields(plugin)
        values = {field.name: getattr(plugin, field.name, None) for field in fields}
        usual = {field.name: field.default for field in fields}
    found = {}
    for name, value in values.items():
        default = usual.get(name, dataclasses.MISSING)
        if value is default or (_is_short(value) and _is_short(default) and value == default):
            continue
        digest = "" if _is_short(value) else f"{type(value).__name__}#{fingerprint(value)[:8]}"
        found[name] = digest or _as_data(value)
    return found


def _is_short(value: Any) -> bool:
    items = value if type(value) in (tuple, list) else [value]
    is_plain = all(isinstance(item, int | float | str | enum.Enum | None) for item in items)
    return is_plain and len(items) <= _LONGEST_SHOWN and len(str(value)) <= _LONGEST_SHOWN


def accepts(plugin: type, name: str, value: Any) -> bool:
    """Whether a value fits the type of a field."""
    try:
        _convert(value, type_hints(plugin).get(name, Any))
    except ValueError:
        return False
    return True


def type_hints(plugin: type) -> dict[str, Any]:
    """The annotation of each field, or none if they cannot be resolved."""
    try:
        return typing.get_type_hints(plugin)
    except NameError:  # Annotations that exist only for type checkers.
        return {}


def _as_data(value: Any) -> Any:
    if isinstance(value, enum.Enum):
        return value.name
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, tuple | list):
        return [_as_data(item) for item in value]
    return value


def _convert(value: Any, hint: Any) -> Any:
    origin, options = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        for option in options:
            try:
                return _convert(value, option)
            except ValueError:
                continue
    elif origin is typing.Literal:
        if value in options:
            return value
    elif (origin or hint) in (tuple, list):
        if isinstance(value, list):
            return (origin or hint)(value)
    elif isinstance(hint, enum.EnumType):
        if isinstance(value, str) and value in hint.__members__:
            return hint[value]
    elif hint not in _WORDS or type(value) is hint:
        return value
    elif hint in (int, float) and type(value) in (int, float) and value % 1 == 0:
        return hint(value)
    raise ValueError(value)


_WORDS = {
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    str: "text",
    type(None): "null",
}


def _describe(hint: Any) -> str:
    origin, options = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        return " or ".join(map(_describe, options))
    if origin is typing.Literal or isinstance(hint, enum.EnumType):
        return " or ".join(map(str, options or hint.__members__))
    return _WORDS.get(hint, "a list")
