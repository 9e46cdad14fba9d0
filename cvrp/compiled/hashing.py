"""A hash of all that decides a compiled function's machine code.

Numba notices edits only to a kernel's own file. It freezes the functions and constants that the
kernel reaches, by whatever name, so the hash follows the same names through the bytecode.
"""

import enum
import hashlib
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.core.typing.templates import builtin_registry

# The functions that numba compiles from their own bytecode wherever a kernel calls them.
jitable: set[Callable[..., Any]] = set()
# Numba has its own versions of what these offer.
_LIBRARIES = {"numba", "numpy", *sys.stdlib_module_names}
_HEAP_TYPE = 1 << 9  # Set in the flags of a class that a class statement made.
_PLAIN = (range, bool, int, float, complex, str, bytes, type(None), enum.Enum, np.generic, np.dtype)


def fingerprint(*values: object) -> str:
    """A hash that is equal in every process, until code or a constant that these reach is edited.

    A class stands for its methods and attributes. Comments and line numbers do not count.
    """
    walk = _Walk()
    for value in values:
        walk.add(_members(value) if isinstance(value, type) else value)
    return walk.digest.hexdigest()[:16]


def _members(kind: type) -> tuple[tuple[str, object], ...]:
    found = {}
    for base in filter(_is_own, reversed(kind.__mro__)):
        for name, member in vars(base).items():
            if isinstance(member, FunctionType) or not name.startswith("__"):
                found[name] = getattr(member, "fget", member)
    return tuple(sorted(found.items()))


class _Walk:
    def __init__(self) -> None:
        self.digest = hashlib.sha256()
        self._seen: dict[int, int] = {}

    def add(self, value: Any) -> None:
        if isinstance(value, _PLAIN):
            self._write(repr(value))
        elif isinstance(value, np.ndarray):
            self._write(f"{value.dtype}{value.shape}")
            self.digest.update(value.tobytes())
        elif isinstance(value, tuple) or _is_plain_list(value):
            self._write(f"{getattr(value, '_fields', '')}{len(value)}")
            for item in value:
                self.add(item)
        elif isinstance(value, frozenset):
            self._write(repr(sorted(map(repr, value))))
        elif isinstance(value, CodeType):
            self.add((value.co_code, value.co_names, value.co_varnames, value.co_consts))
        elif id(value) in self._seen:
            self._write(f"#{self._seen[id(value)]}")
        else:
            self._seen[id(value)] = len(self._seen)
            self._add_named(value)

    def _write(self, text: str) -> None:
        self.digest.update(text.encode(errors="replace") + b"\0")

    def _add_named(self, value: Any) -> None:
        self._write(str(getattr(value, "__name__", type(value).__name__)))
        if isinstance(value, ModuleType):
            return
        # Kernels have the first of these attributes, and numba's ufuncs and cfuncs the second.
        if inner := getattr(value, "py_func", None) or getattr(value, "__wrapped__", None):
            self.add(repr(getattr(value, "targetoptions", "")))
            if isinstance(inner, FunctionType) and _is_own(inner):
                self._add_code(inner)
        elif isinstance(value, FunctionType) and _is_own(value):
            self._add_code(value)
            if value not in jitable and id(value) in _overloaded(len(builtin_registry.globals)):
                with suppress(OSError):  # An ``@overload`` beside it supplies its compiled form.
                    self.digest.update(Path(value.__code__.co_filename).read_bytes())
        elif isinstance(value, enum.EnumType):
            self.add(tuple(value.__members__.values()))
        elif isinstance(value, type) and issubclass(value, tuple):
            defaults = getattr(value, "_field_defaults", {})
            self.add((getattr(value, "_fields", ()), *defaults.items()))

    def _add_code(self, function: FunctionType) -> None:
        self.add((function.__code__, function.__defaults__))
        names = list(dict.fromkeys(_names(function.__code__)))
        reached = [function.__globals__[name] for name in names if name in function.__globals__]
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # The cell is still empty.
                reached.append(cell.cell_contents)
        opened = set[ModuleType | type]()
        for value in reached:  # This grows by what is reached as ``module.name`` or ``Class.name``.
            self.add(value)
            if isinstance(value, ModuleType | type) and _is_own(value) and value not in opened:
                opened.add(value)
                for members in map(vars, getattr(value, "__mro__", [value])):
                    reached += [members[name] for name in names if name in members]


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


@lru_cache(maxsize=1)
def _overloaded(count: int) -> set[int]:
    """Numba's list only grows, so its length tells whether this is still true."""
    return {id(known) for known, _ in builtin_registry.globals[:count]}


def _is_plain_list(value: object) -> bool:
    return isinstance(value, list | tuple) and all(
        isinstance(item, (*_PLAIN, np.ndarray)) or _is_plain_list(item) for item in value
    )


def covers(value: object) -> bool:
    """Whether ``fingerprint`` looks at more of a value than the name of its type."""
    is_code = isinstance(value, type | FunctionType | ModuleType) or hasattr(value, "py_func")
    return is_code or isinstance(value, (*_PLAIN, np.ndarray, tuple, frozenset))


def package_of(value: FunctionType | ModuleType | type) -> str:
    """Empty for code that ``exec`` made in a namespace without a name."""
    module = value.__name__ if isinstance(value, ModuleType) else value.__module__ or ""
    is_written = isinstance(value, FunctionType) or getattr(value, "__flags__", 0) & _HEAP_TYPE
    return "" if module == "builtins" and is_written else module.partition(".")[0]


def _is_own(value: FunctionType | ModuleType | type) -> bool:
    return package_of(value) not in _LIBRARIES
