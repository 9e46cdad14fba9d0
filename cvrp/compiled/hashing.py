"""A hash of some code and of everything that it uses, which keys kernels and stored runs.

Numba notices edits only to a kernel's own file, although it also compiles in the functions and
constants that the kernel uses from other files. This hash follows the same references.
"""

import copyreg
import dataclasses
import enum
import functools
import hashlib
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np

from cvrp.compiled.bytecode import in_development, package_of, references
from cvrp.compiled.numba_internals import builtin_registry

# The functions under `@inlined`, which numba compiles from their bytecode wherever they are called.
jitable: set[Callable[..., Any]] = set()

# Numba has its own implementations of what these offer, so their Python code does not count.
_REIMPLEMENTED = {"numba", "numpy", *sys.stdlib_module_names}
# Kinds of value whose repr is complete, and equal in every process.
_PLAIN = (range, int, float, complex, str, bytes, type(None), type(...), np.generic, np.dtype)
# By id, each value whose content could not be read, and the random text that stands for it.
_unreadable: dict[int, tuple[object, str]] = {}


def fingerprint(*values: object) -> str:
    """Hash some values, with the code and the constants that they use.

    A function stands for its bytecode, its defaults, and the globals and closure that it reads.
    A class stands for its methods and attributes, and an object for its class and its state.
    Comments and line numbers do not count. Functions and classes of other installed libraries
    count by name only, unless numba compiles them.

    Parameters
    ----------
    *values
        Functions, kernels, classes, objects or plain data.

    Returns
    -------
    str
        16 hexadecimal digits, equal in every process until any of this is edited. If a value's
        state cannot be read, as with a lock or an open file, the hash differs in each process.
    """
    walk = _Walk({package_of(_defining(value)) for value in values})
    walk.add(values)
    return walk.digest.hexdigest()[:16]


def _defining(value: Any) -> FunctionType | type:
    value = getattr(value, "py_func", value)
    return value if isinstance(value, FunctionType | type) else type(value)


class _Walk:
    """Feeds values into a digest. It reads the code of ``packages`` and of those in development."""

    def __init__(self, packages: set[str]) -> None:
        self.digest = hashlib.sha256()
        self._followed = dict.fromkeys({"", *packages}, True)
        self._followed |= dict.fromkeys({"cvrp", *_REIMPLEMENTED}, False)
        # The number of each value met so far. Keeping the value prevents the reuse of its id.
        self._seen: dict[int, tuple[int, object]] = {}

    def add(self, value: Any) -> None:
        if isinstance(value, (*_PLAIN, enum.Enum, numba.types.Type)):
            self._write(repr(value))
        elif isinstance(value, tuple):
            self._write(f"{getattr(value, '_fields', '')}{len(value)}")
            for item in value:
                self.add(item)
        elif isinstance(value, slice):  # A constant of the bytecode from Python 3.14 on.
            self.add(("slice", value.start, value.stop, value.step))
        elif isinstance(value, CodeType):
            code = (value.co_code, value.co_exceptiontable, value.co_names, value.co_varnames)
            self.add((*code, value.co_consts))
        elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
            self._write(f"{value.dtype}{value.shape}")
            self.digest.update(value.tobytes())
        elif isinstance(value, set | frozenset):
            self._write(repr(sorted(map(fingerprint, value))))
        elif id(value) in self._seen:
            self._write(f"#{self._seen[id(value)][0]}")
        else:
            self._seen[id(value)] = (len(self._seen), value)
            try:
                self.add(self._parts(value))
            except Exception:
                self._write(_unreadable.setdefault(id(value), (value, uuid.uuid4().hex))[1])

    def _write(self, text: str) -> None:
        self.digest.update(text.encode(errors="backslashreplace") + b"\0")

    def _follows(self, value: FunctionType | type) -> bool:
        if (package := package_of(value)) not in self._followed:
            self._followed[package] = in_development(package)
        return self._followed[package]

    def _parts(self, value: Any) -> tuple[Any, ...]:
        """The values that decide the hash of a module, class, function or object."""
        if isinstance(value, ModuleType):
            return (value.__name__,)  # `_function_parts` adds the members that are used.
        if isinstance(value, type):
            return (value.__name__, *self._class_parts(value))
        if isinstance(value, staticmethod | classmethod):
            return (type(value), value.__func__)
        if isinstance(value, property):
            return (type(value), value.fget, value.fset)
        if isinstance(value, functools.cached_property):
            return (type(value), value.func)
        if isinstance(value, FunctionType):
            return (value.__name__, *self._function_parts(value))
        # Kernels have the first attribute. Numba's ufuncs and `functools.cache` have the second.
        inner = getattr(value, "py_func", None) or getattr(value, "__wrapped__", None)
        if isinstance(inner, FunctionType):
            options = getattr(value, "targetoptions", None)
            parts = self._function_parts(inner, is_compiled=package_of(type(value)) == "numba")
            return (inner.__name__, repr(options), *parts)
        return _state(value)

    def _class_parts(self, kind: type) -> Iterator[Any]:
        if isinstance(kind, enum.EnumType):
            yield tuple(kind.__members__.values())
            return
        if issubclass(kind, tuple):
            yield getattr(kind, "_fields", ()), tuple(getattr(kind, "_field_defaults", {}).items())
        for base in filter(self._follows, kind.__mro__):
            for name, member in list(vars(base).items()):
                is_pythons = name.startswith("__") or name == "_abc_impl"
                if isinstance(member, FunctionType) or not is_pythons:
                    yield name, member
        if dataclasses.is_dataclass(kind) and self._follows(kind):
            for field in dataclasses.fields(kind):
                yield field.name, str(field.type), field.default, field.default_factory

    def _function_parts(self, function: FunctionType, is_compiled: bool = False) -> Iterator[Any]:
        used = references(function)
        is_inlined = function in jitable
        is_overloaded = not is_inlined and id(function) in _overloaded(
            len(builtin_registry.globals)
        )
        is_compiled = is_compiled or is_inlined or is_overloaded
        if not (self._follows(function) or (is_compiled and _has_own_code(function))):
            # A library's decorator keeps the function that it wraps in its closure.
            yield from (inner for inner in used.closure if isinstance(inner, FunctionType))
            return
        yield function.__code__, function.__defaults__, function.__kwdefaults__
        if is_overloaded:
            with suppress(OSError):  # An `@overload` in the same file supplies its compiled form.
                yield Path(function.__code__.co_filename).read_bytes()
        values, opened = [*used.globals.values(), *used.closure], set[ModuleType]()
        for value in values:  # The list grows by the members used as `module.name`.
            yield value
            if isinstance(value, ModuleType) and _has_own_code(value) and value not in opened:
                opened.add(value)
                values += [vars(value)[name] for name in used.attributes if name in vars(value)]


def _state(value: Any) -> tuple[Any, ...]:
    """An object's class and content, as pickle would store them. Raises if pickle could not."""
    reduce = copyreg.dispatch_table.get(type(value))
    reduced = reduce(value) if reduce else value.__reduce_ex__(4)
    if isinstance(reduced, str):
        return (reduced,)
    return tuple(tuple(part) if isinstance(part, Iterator) else part for part in reduced)


def _has_own_code(value: FunctionType | ModuleType) -> bool:
    return package_of(value) not in _REIMPLEMENTED


@functools.lru_cache(maxsize=1)
def _overloaded(count: int) -> set[int]:
    """The ids of the first ``count`` functions that have an ``@overload``. The list only grows."""
    return {id(known) for known, _ in builtin_registry.globals[:count]}
