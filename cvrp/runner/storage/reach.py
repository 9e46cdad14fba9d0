"""A hash of the code and values that a plugin reaches. Its neighbours in a file do not count."""

import dataclasses
import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import CodeType, FunctionType, ModuleType
from typing import Any

from cvrp.compiled import fingerprint
from cvrp.compiled.hashing import covers, package_of


def reach_fingerprint(
    roots: list[Any], follows: Callable[[str], bool], with_foreign_values: bool = False
) -> str:
    """``fingerprint`` covers functions and constants. This adds the classes, containers and
    objects that those reach, as far as ``follows`` accepts the name of their package.

    Foreign values are the objects of other libraries, such as a table or a model's weights.
    """
    reached, seen, parts = list(roots), set[int](), list[Any]()
    for value in reached:  # This grows.
        if id(value) not in seen:
            seen.add(id(value))
            inner = list(_contents(value, follows))
            parts += [(value, *inner), value] if inner else []
            reached += inner
            if with_foreign_values and not inner and not covers(value):
                with suppress(Exception):
                    parts.append(pickle.dumps(value))
    return fingerprint(roots[0], *parts)


def _contents(value: Any, follows: Callable[[str], bool]) -> Iterator[Any]:
    def is_own(owner: Any) -> bool:
        return follows(package_of(owner))

    if isinstance(value, dict):
        yield from value.items()
    elif isinstance(value, list | tuple):
        yield from value
    elif isinstance(value, set):
        yield frozenset(value)
    elif isinstance(value, staticmethod | classmethod | property):
        yield value.fget if isinstance(value, property) else value.__func__
    elif isinstance(value, FunctionType):
        if is_own(value):
            yield from (value.__defaults__, value.__kwdefaults__)
            yield from _named_by(value, is_own)
    elif isinstance(value, type):
        for base in (base for base in value.__mro__ if is_own(base)):
            members = vars(base).items()
            yield from (member for name, member in members if _is_written(name))
        for field in dataclasses.fields(value) if dataclasses.is_dataclass(value) else ():
            yield field.name, str(field.type), field.type, field.default, field.default_factory
    elif is_own(type(value)):
        slots = [name for name in getattr(value, "__slots__", ()) if _is_written(name)]
        yield type(value)
        yield getattr(value, "__dict__", {}) | {name: getattr(value, name, None) for name in slots}


def _is_written(name: str) -> bool:
    """Whether a member is one that an author writes, and not Python's own."""
    return not name.startswith("__") or name in ("__init__", "__post_init__", "__call__")


def _named_by(function: FunctionType, is_own: Callable[[Any], bool]) -> list[Any]:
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
        if isinstance(value, ModuleType) and is_own(value) and value not in opened:
            opened.add(value)
            found += [vars(value)[name] for name in names if name in vars(value)]
    return found
