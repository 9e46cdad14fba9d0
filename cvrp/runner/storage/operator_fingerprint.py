"""A hash of one operator's code and defaults, which its neighbours in a file do not change."""

import dataclasses
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import CodeType, FunctionType, ModuleType
from typing import Any

from cvrp.compiled import fingerprint


def operator_fingerprint(operator: type, follows: Callable[[str], bool]) -> str:
    """``fingerprint`` covers functions and constants. This adds the classes, containers and
    objects that those reach, as far as ``follows`` accepts the name of their package.

    The values are those of the default object, so that the hash is the same for all parameters.
    """
    reached: list[Any] = [operator]
    with suppress(Exception):  # A field has no default, or the operator's runs will fail.
        reached.append(operator())
    seen: set[int] = set()
    parts = []
    for value in reached:  # This grows.
        if id(value) not in seen:
            seen.add(id(value))
            inner = list(_contents(value, follows))
            parts += [(value, *inner), value] if inner else []
            reached += inner
    return fingerprint(operator, *parts)


def _contents(value: Any, follows: Callable[[str], bool]) -> Iterator[Any]:
    def is_own(module: str | None) -> bool:
        return follows((module or "").partition(".")[0])

    if isinstance(value, dict):
        yield from value.items()
    elif isinstance(value, list | tuple):
        yield from value
    elif isinstance(value, set):
        yield frozenset(value)
    elif isinstance(value, staticmethod | classmethod | property):
        yield value.fget if isinstance(value, property) else value.__func__
    elif isinstance(value, FunctionType):
        if is_own(value.__module__):
            yield from (value.__defaults__, value.__kwdefaults__)
            yield from _named_by(value, is_own)
    elif isinstance(value, type):
        for base in (base for base in value.__mro__ if is_own(base.__module__)):
            members = vars(base).items()
            yield from (member for name, member in members if _is_written(name))
        for field in dataclasses.fields(value) if dataclasses.is_dataclass(value) else ():
            yield field.name, str(field.type), field.type, field.default, field.default_factory
    elif is_own(type(value).__module__):
        slots = [name for name in getattr(value, "__slots__", ()) if _is_written(name)]
        yield type(value)
        yield getattr(value, "__dict__", {}) | {name: getattr(value, name, None) for name in slots}


def _is_written(name: str) -> bool:
    """Whether a member is one that an author writes, and not Python's own."""
    return not name.startswith("__") or name in ("__init__", "__post_init__", "__call__")


def _named_by(function: FunctionType, is_own: Callable[[str], bool]) -> list[Any]:
    """Its globals and closure, and what it may reach as ``module.name``."""
    codes = [function.__code__]
    for code in codes:
        codes += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    names = dict.fromkeys(name for code in codes for name in code.co_names)
    found = [function.__globals__[name] for name in names if name in function.__globals__]
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # The cell is still empty.
            found.append(cell.cell_contents)
    opened: set[ModuleType] = set()
    for value in found:
        if isinstance(value, ModuleType) and is_own(value.__name__) and value not in opened:
            opened.add(value)
            found += [vars(value)[name] for name in names if name in vars(value)]
    return found
