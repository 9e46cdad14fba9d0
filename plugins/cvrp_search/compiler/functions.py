"""Compilable copies of an author's functions, so that they need no decorator.

The originals stay plain Python. A copy has globals of its own, in which the functions that it
calls are copies too.
"""

import enum
import sys
from pathlib import Path
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np

from cvrp.compiled import fingerprint, references
from cvrp_search.compiler.errors import RECURSION, OperatorError, place
from cvrp_search.compiler.lines import register_lines
from cvrp_search.compiler.pipeline import OperatorCompiler


def compilable(function: FunctionType, callers: tuple[FunctionType, ...] = ()) -> Any:
    """A numba copy of a function, which checks indices and raises on division by zero.

    It is compiled on first use. ``callers`` are the functions that call it, to detect recursion.
    """
    code = function.__code__
    if function in callers:
        raise OperatorError(f"{place(code)}: {RECURSION}")
    register_lines(code)
    used, callers = references(function), (*callers, function)
    # Numba's cache imports a function's module by its name, which a notebook's does not survive.
    scope = {"__name__": __name__}
    for name, value in used.globals.items():
        scope[name] = _translate(value, used.attributes, callers)
    cells = [_translate(value, used.attributes, callers) for value in used.closure]
    defaults = function.__defaults__ or ()
    if len(keywords := function.__kwdefaults__ or {}) == code.co_kwonlyargcount:
        # Numba mistakes the defaults of keyword-only arguments.
        code = code.replace(co_argcount=code.co_argcount + len(keywords), co_kwonlyargcount=0)
        defaults += tuple(keywords.values())
    copy = FunctionType(code, scope, None, defaults or None, tuple(map(CellType, cells)))
    # Machine code is linked by name, and its messages hold line numbers.
    version = fingerprint(copy, place(code), code.co_qualname, _line_table(code))
    copy.__name__ = copy.__qualname__ = f"{code.co_name}_{version}"
    return numba.njit(
        copy,
        boundscheck=True,
        error_model="python",
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        pipeline_class=OperatorCompiler,
    )


def _line_table(code: CodeType) -> tuple:
    inner = (_line_table(own) for own in code.co_consts if isinstance(own, CodeType))
    return (*code.co_lines(), *inner)


def _translate(
    value: Any, names: tuple[str, ...], callers: tuple[FunctionType, ...], within: tuple = ()
) -> Any:
    """Convert a global or closure value to a form that numba accepts.

    A list of numbers becomes an array, and a user's function a compilable copy. A user's module or
    class becomes a module with only the attributes in ``names``.
    """
    if isinstance(value, list):
        return value if (array := as_array(value)) is None else array
    if not isinstance(value, FunctionType | ModuleType | type) or _is_library(value, callers[-1]):
        return value
    if isinstance(value, FunctionType):
        return compilable(value, callers)
    if isinstance(value, type) and issubclass(value, tuple | enum.Enum | BaseException):
        return value
    # Of a module or a class, only the members that the function names are kept.
    members = ModuleType(f"{__name__}.{value.__name__}")
    for name in names:
        member = getattr(value, name, None)
        is_caller = any(member is caller for caller in callers)
        if member is not None and not is_caller and not any(member is outer for outer in within):
            setattr(members, name, _translate(member, names, callers, (*within, value)))
    return members


def _is_library(value: FunctionType | ModuleType | type, caller: FunctionType) -> bool:
    """Whether a value comes from the standard library or from another installed package.

    Such values are left to numba, which compiles those that it supports and refuses the rest.
    """
    module = value.__name__ if isinstance(value, ModuleType) else value.__module__ or ""
    package = module.partition(".")[0]
    if package in ((caller.__module__ or "").partition(".")[0], "cvrp_search", "cvrp_rules"):
        return False
    file = Path(getattr(sys.modules.get(package), "__file__", None) or "")
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(file.parts)
    return is_installed or package in {"numpy", "numba", *sys.stdlib_module_names}


def as_array(values: Any) -> np.ndarray | None:
    """A sequence of numbers, or of equally long sequences, as a new array.

    None for anything else.
    """
    try:
        array = np.array(values)
    except ValueError:
        return None
    return array if array.dtype.kind in "biuf" and array.ndim else None


def as_field(value: Any) -> Any:
    """Convert the value of an operator's field to what a struct stores, or None if it cannot."""
    if isinstance(value, enum.Enum) and not isinstance(value.value, int):
        return str(value.value) if isinstance(value, str) else None
    if isinstance(value, int) and not -(2**63) <= value < 2**63:
        return None
    if isinstance(value, int | float | str | enum.Enum | np.number | np.bool_):
        return value
    return as_array(value) if isinstance(value, list | tuple | range | np.ndarray) else None
