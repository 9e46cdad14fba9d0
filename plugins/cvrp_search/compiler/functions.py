"""Compilable copies of an author's functions, so that they need no decorator.

The originals stay plain Python. A copy has globals of its own, in which the functions that it
calls are copies too.
"""

import enum
import sys
from pathlib import Path
from types import CellType, FunctionType, ModuleType
from typing import Any

import numba

from cvrp.compiled import fingerprint, references
from cvrp_search.compiler.errors import OperatorError, place
from cvrp_search.compiler.pipeline import OperatorCompiler
from cvrp_search.compiler.values import as_array


def compilable(function: FunctionType, callers: tuple[FunctionType, ...] = ()) -> Any:
    """A numba function with bounds checks and Python's arithmetic errors. It compiles when used."""
    code = function.__code__
    if function in callers:
        raise OperatorError(f"{place(code)}: recursion cannot be compiled; write a loop")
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
    version = fingerprint(copy, place(code), tuple(code.co_lines()))
    copy.__name__ = copy.__qualname__ = f"{code.co_name}_{version}"
    return numba.njit(
        copy,
        boundscheck=True,
        error_model="python",
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        pipeline_class=OperatorCompiler,
    )


def _translate(
    value: Any, names: tuple[str, ...], callers: tuple[FunctionType, ...], within: tuple = ()
) -> Any:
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
    """Numba compiles what it knows of another installed package, and refuses the rest."""
    module = value.__name__ if isinstance(value, ModuleType) else value.__module__ or ""
    package = module.partition(".")[0]
    if package in ((caller.__module__ or "").partition(".")[0], "cvrp_search"):
        return False
    file = Path(getattr(sys.modules.get(package), "__file__", None) or "")
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(file.parts)
    return is_installed or package in {"numpy", "numba", *sys.stdlib_module_names}
