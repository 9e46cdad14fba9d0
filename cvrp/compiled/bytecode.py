"""What a function refers to, read from its bytecode, and which packages may be edited."""

import dis
import sysconfig
from contextlib import suppress
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

_INSTALL_FOLDERS = [Path(sysconfig.get_path(name)).resolve() for name in ("purelib", "platlib")]
_HEAP_TYPE = 1 << 9  # Set in the flags of a class that a class statement made.


class References(NamedTuple):
    """The values and attribute names that a function uses, its inner functions included.

    Attributes
    ----------
    globals : dict
        The module-level values that it reads, by name. Built-ins are left out.
    closure : list
        The values of its closure, in the order of its cells. An empty cell gives None.
    attributes : tuple of str
        Every name that follows a dot, such as ``sqrt`` in ``math.sqrt``.
    """

    globals: dict[str, Any]
    closure: list[Any]
    attributes: tuple[str, ...]


def references(function: FunctionType) -> References:
    """List what a function uses from outside its own body.

    Parameters
    ----------
    function
        A plain Python function. For a kernel, pass its ``py_func``.

    Returns
    -------
    tuple
        A named tuple of ``globals`` (a dict of the module-level values that it reads),
        ``closure`` (a list of values) and ``attributes`` (the names that follow a dot).
    """
    names, attributes = _names(function.__code__)
    closure: list[Any] = [None] * len(function.__closure__ or ())
    for position, cell in enumerate(function.__closure__ or ()):
        with suppress(ValueError):  # The cell is still empty.
            closure[position] = cell.cell_contents
    scope = function.__globals__
    return References({name: scope[name] for name in names if name in scope}, closure, attributes)


@lru_cache(maxsize=4096)
def _names(code: CodeType) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The global names and the attribute names in some code, each in the order of first use."""
    names: list[str] = []
    attributes: list[str] = []
    for step in dis.get_instructions(code):
        if step.opcode in dis.hasname:
            is_global = "GLOBAL" in step.opname or step.opname == "LOAD_NAME"
            (names if is_global else attributes).append(step.argval)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            inner_names, inner_attributes = _names(constant)
            names += inner_names
            attributes += inner_attributes
    return tuple(dict.fromkeys(names)), tuple(dict.fromkeys(attributes))


def package_of(value: FunctionType | ModuleType | type) -> str:
    """The top-level package of a value. Empty for code that ``exec`` made in a bare namespace."""
    module = value.__name__ if isinstance(value, ModuleType) else value.__module__ or ""
    is_written = isinstance(value, FunctionType) or getattr(value, "__flags__", 0) & _HEAP_TYPE
    return "" if module == "builtins" and is_written else module.partition(".")[0]


def package_locations(package: str) -> list[Path]:
    """The folders, or the one file, that hold a package. It is not imported."""
    try:
        spec = find_spec(package)
    except (ImportError, ValueError):
        return []
    places = (spec.submodule_search_locations or [spec.origin or ""]) if spec else []
    return [Path(place).resolve() for place in places if place]


def in_development(package: str) -> bool:
    """Whether a package is named ``cvrp_*``, or lies outside the installed libraries."""
    return package.startswith("cvrp_") or not any(
        place.is_relative_to(folder)
        for place in package_locations(package)
        for folder in _INSTALL_FOLDERS
    )
