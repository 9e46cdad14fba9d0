"""Converting an operator object to a struct, which is its ``self`` in compiled code.

The field values are stored in memory and not in the machine code, so changing one needs no new
compilation.
"""

import copy
import dataclasses
import enum
import typing
from collections.abc import Mapping, Set
from contextlib import suppress
from functools import cache
from inspect import getattr_static, getmembers_static, isfunction
from types import FunctionType
from typing import Any

import numpy as np
from numba import types

from cvrp.compiled import fingerprint, references
from cvrp_kernels.structs import Native, Struct
from cvrp_search.compiler.containers import as_native, as_python
from cvrp_search.compiler.functions import as_field, compilable

_NOT_COMPILED = ("warm_up", "unsupported")
# A field with such an annotation has one compiled type, whether it holds 1, 1.5 or None.
_NUMBER_HINTS = (float, float | None, int | None)


def as_struct(operator: Any) -> Struct:
    """Copy an operator's fields into a struct whose methods are compilable.

    Compiled code that assigns to a field changes only this copy.
    """
    owner: Any = type(operator)
    annotations, methods, values, unusable = _annotations(owner), [], {}, []
    hints = {name: hint for name, hint in annotations.items() if hint in _NUMBER_HINTS}
    for name in dir(operator):
        if name.startswith("__") or name in _NOT_COMPILED or name in vars(Struct):
            continue
        if name == "prepare" and not is_helper(operator, name):
            continue
        if _function(getattr_static(owner, name, None)):
            methods.append(name)
            continue
        value = getattr(operator, name, None)
        is_nested = dataclasses.is_dataclass(value) and not isinstance(value, type)
        field = as_struct(value) if is_nested else as_field(value)
        if field is None or _will_nest(value, annotations.get(name)):
            field = as_native(value, annotations.get(name))
        if isinstance(field, np.ndarray) and "float" in _annotation(owner, name):
            field = field.astype(float)
        if not isinstance(value, hints.get(name, int) | int):
            hints.pop(name, None)
        if field is not None or name in hints:
            values[name] = field
        else:
            unusable.append((name, _complaint(value)))
    declared = tuple((name, hints.get(name)) for name in values)
    version = fingerprint(*(_function(getattr_static(owner, name)) for name in methods))
    return _struct_class(owner, version, (*methods,), declared, (*unusable,))(**values)


def _will_nest(value: Any, hint: Any) -> bool:
    """Whether a sequence is empty, but declared to hold something other than numbers."""
    if not isinstance(value, list | tuple) or value:
        return False
    items = typing.get_args(hint)[:1]
    return any(own is str or typing.get_origin(own) in (tuple, set, frozenset) for own in items)


def _complaint(value: Any) -> str:
    """What a field holds that cannot be compiled, and what to do."""
    kind = type(value).__name__
    if hasattr(value, "__missing__"):
        return f"a {kind}; store dict(...) of it, and read that with .get(key, default)"
    if isinstance(value, Mapping | Set | list | tuple):
        return f"a {kind} whose entries are not all of one kind, such as numbers or lists of them"
    if callable(value):
        return "a function; make it a method, or call it by its own name"
    if hasattr(value, "to_numpy"):
        return f"a {kind}; store its .to_numpy()"
    held = "None" if value is None else f"a {kind}"
    return f"{held}; use numbers, text, arrays, or lists, sets and dicts of them"


def is_helper(operator: Any, method: str) -> bool:
    """Whether any other method of an operator uses this name."""
    members = getmembers_static(type(operator), isfunction)
    return any(method in references(own).attributes for name, own in members if name != method)


def read_back(operator: Any, struct: Struct) -> Any:
    """A copy of an operator, with the values that compiled code has changed in its struct."""
    ended, kinds = copy.copy(operator), struct._numba_type_
    for name in kinds.fields:
        if isinstance(kinds.fields[name][0], types.Optional):
            continue
        old, new = getattr(operator, name), getattr(struct, name)
        if isinstance(new, Struct):
            new = read_back(old, new)
        elif isinstance(new, Native):
            if _are_equal(old, new := as_python(new)):
                continue
        elif isinstance(new, np.ndarray):
            if np.array_equal(old, new):
                continue
        elif not kinds.is_assignable(name) or isinstance(old, enum.Enum) or old == new:
            continue
        object.__setattr__(ended, name, new)
    return ended


def _are_equal(old: Any, new: Any) -> bool:
    """Whether two containers have equal entries, whatever the types of their sequences."""
    if isinstance(new, dict):
        return old.keys() == new.keys() and all(_are_equal(old[key], new[key]) for key in new)
    if isinstance(new, list | tuple | np.ndarray):
        return len(old) == len(new) and all(map(_are_equal, old, new))
    return bool(old == new)


@cache
def _struct_class(
    owner: type, version: str, methods: tuple[str, ...], declared: tuple, unusable: tuple
) -> type[Struct]:
    """Create the struct class for an operator class, with compilable copies of its methods.

    ``version`` is a hash of the methods. It is part of the cache key, so that a function that a
    notebook redefines gives a new class.
    """
    members: dict[str, Any] = {}
    for name in methods:
        member = getattr_static(owner, name)
        method = compilable(_function(member))
        members[name] = method if isinstance(member, FunctionType) else type(member)(method)
    frozen = getattr(getattr(owner, "__dataclass_params__", None), "frozen", False)
    members |= {"__annotations__": dict(declared), "_unusable": unusable}
    members["_names"] = (*dict(declared), *methods)
    return type("Operator", (Struct,), members, frozen=frozen)


def _function(member: object) -> Any:
    """The function of a method, a static method or a property; otherwise None."""
    if isinstance(member, staticmethod | property):
        member = member.fget if isinstance(member, property) else member.__func__
    return member if isinstance(member, FunctionType) else None


def _annotation(owner: type, name: str) -> str:
    """The annotation of a dataclass field as text, or an empty string."""
    return str(getattr(getattr(owner, "__dataclass_fields__", {}).get(name), "type", ""))


def _annotations(owner: type) -> dict[str, Any]:
    """The annotations of the fields as types, unless one of them cannot be evaluated."""
    with suppress(NameError, TypeError):
        return typing.get_type_hints(owner)
    return {}
