"""A plugin's fields as config values: their defaults, and checking what users put in them."""

import dataclasses
import enum
import types
import typing
from collections.abc import Mapping
from typing import Any

from cvrp.errors import InputError
from cvrp.pipeline.registry import parameter_fields

# OmegaConf's mark for a value that must be given.
REQUIRED = "???"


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
    usual, hints = defaults(plugin), _hints(plugin)
    found = {}
    for name, default in usual.items():
        value = values.get(name, default)
        if value == REQUIRED:
            raise InputError(f"{prefix}.{name} has no default; give it a value")
        if value != default or isinstance(value, bool) != isinstance(default, bool):
            hint = hints.get(name, Any)
            try:
                found[name] = _convert(value, hint)
            except ValueError:
                message = f"{prefix}.{name} must be {_describe(hint)}, not {value!r}"
                raise InputError(message) from None
    return found


def accepts(plugin: type, name: str, value: Any) -> bool:
    """Whether a value fits the type of a field."""
    try:
        _convert(value, _hints(plugin).get(name, Any))
    except ValueError:
        return False
    return True


def _hints(plugin: type) -> dict[str, Any]:
    try:
        return typing.get_type_hints(plugin)
    except NameError:  # Annotations that exist only for type checkers.
        return {}


def _as_data(value: Any) -> Any:
    if isinstance(value, enum.Enum):
        return value.name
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
