"""Writing a plugin as a module of its own: its class, all that the class uses, and its fields.

The script or notebook that defined it is not copied, because importing that would run the study.
"""

import ast
import builtins
import dataclasses
import enum
import inspect
import io
import linecache
import math
import pickle
import symtable
import sys
import textwrap
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from cvrp.compiled import references
from cvrp.compiled.bytecode import in_development, package_of
from cvrp.registry import built_in_packages

_LONGEST_LISTED = 200
_HEADER = '"""A plugin of a study, with all that it uses. `python -m cvrp repeat` runs this."""\n'
_BESIDE = "pathlib.Path(__file__.removesuffix('.py') + {!r})"
_RESTORED = """\
def _restored(owner, /, **attributes):
    made = object.__new__(owner)
    for name, value in attributes.items():
        object.__setattr__(made, name, value)
    return made"""


def standalone_module(plugin: Any) -> dict[str, str | bytes]:
    """The files, by their endings, of a module whose ``plugin`` equals this object or class.

    Raises ``LookupError`` if some source cannot be found, or has changed since it was imported.
    """
    writer = _Writer(package_of(plugin if isinstance(plugin, type) else type(plugin)))
    try:
        last = f"plugin = {writer.expression(plugin)}\n"
    except (RecursionError, SyntaxError) as error:
        raise LookupError(str(error)) from error
    imports = sorted(writer.imports, key=lambda line: ("__future__" not in line, line))
    parts = ["\n".join([_HEADER, *imports]), *writer.definitions, last]
    return writer.files | {".py": "\n\n\n".join(parts)}


class _Writer:
    """Collects the imports, definitions and files that the expressions of some values need."""

    def __init__(self, package: str) -> None:
        self.imports: set[str] = set()
        self.definitions: list[str] = []
        self.files: dict[str, str | bytes] = {}
        self._package = package
        self._bound: dict[str, Any] = {}

    def expression(self, value: Any) -> str:
        """Python source that gives an equal value."""
        kind = type(value)
        if kind is float and not math.isfinite(value):
            return f"float('{value}')"
        if kind in (type(None), bool, int, float, str, bytes, range):
            return repr(value)
        if kind in (list, tuple, set, frozenset):
            items = f"[{', '.join(map(self.expression, value))}]"
            return items if kind is list else f"{kind.__name__}({items})"
        if kind is dict:
            return f"dict({self.expression(list(value.items()))})"
        if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "biuf":
            return self._array(value)
        if isinstance(value, enum.Enum):
            return f"{self.expression(kind)}[{value.name!r}]"
        if isinstance(defined := getattr(value, "py_func", value), type | FunctionType):
            self._bind(defined.__name__, value, ())
            return defined.__name__
        return self._object(value) if self._is_written(kind) else self._pickled(value)

    def _array(self, value: Any) -> str:
        self.imports.add("import numpy")
        if value.ndim == 0:
            return f"numpy.{value.dtype.name}({self.expression(value.item())})"
        if 0 < value.size <= _LONGEST_LISTED:
            return f"numpy.array({self.expression(value.tolist())}, '{value.dtype.name}')"
        np.save(content := io.BytesIO(), value)
        return f"numpy.load({self._file('npy', content.getvalue())})"

    def _object(self, value: Any) -> str:
        owner = self.expression(type(value))
        fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
        state = {own.name: getattr(value, own.name) for own in fields if hasattr(value, own.name)}
        state |= value._asdict() if isinstance(value, tuple) else getattr(value, "__dict__", {})  # type: ignore[attr-defined]
        arguments = ", ".join(f"{name}={self.expression(own)}" for name, own in state.items())
        is_plain = dataclasses.is_dataclass(value) and not hasattr(value, "__post_init__")
        if isinstance(value, tuple) or (
            is_plain and [*state] == [f.name for f in fields if f.init]
        ):
            return f"{owner}({arguments})"
        if _RESTORED not in self.definitions:
            self.definitions.insert(0, _RESTORED)
        return f"_restored({owner}, {arguments})"

    def _pickled(self, value: Any) -> str:
        try:
            content = pickle.dumps(value)
        except Exception as error:
            raise LookupError(f"a {type(value).__name__} cannot be written") from error
        self.imports.add("import pickle")
        return f"pickle.loads({self._file('pickle', content)}.read_bytes())"

    def _file(self, suffix: str, content: bytes) -> str:
        self.imports.add("import pathlib")
        self.files[ending := f"-{len(self.files) + 1}.{suffix}"] = content
        return _BESIDE.format(ending)

    def _is_written(self, value: type | FunctionType | ModuleType) -> bool:
        """Whether this is the user's own code, which a co-author cannot import."""
        package = package_of(value)
        if package in {*built_in_packages(), *sys.stdlib_module_names}:
            return False
        return package == self._package or in_development(package)

    def _bind(self, name: str, value: Any, attributes: tuple[str, ...]) -> None:
        """Give a global name this value. Of a user's module, only ``attributes`` are written."""
        is_module = isinstance(value, ModuleType)
        if name in self._bound and not (is_module and self._bound[name] is value):
            if self._bound[name] is not value:
                raise LookupError(f"two different values are called {name}")
            return
        is_new, self._bound[name] = name not in self._bound, value
        defined = getattr(value, "py_func", value)
        if is_module and not self._is_written(value):
            self.imports.add(f"import {value.__name__}" + f" as {name}" * (name != value.__name__))
        elif is_module:
            self.imports.add("import types")
            self.definitions += [f"{name} = types.SimpleNamespace()"] * is_new
            for own in (own for own in attributes if own in vars(value)):
                self.definitions.append(f"{name}.{own} = {self.expression(vars(value)[own])}")
        elif not isinstance(defined, type | FunctionType) or name != defined.__name__:
            self.definitions.append(f"{name} = {self.expression(value)}")
        elif self._is_written(defined):
            self._define(defined)
        else:
            self.imports.add(f"from {_home(value, defined)} import {name}")

    def _define(self, value: type | FunctionType) -> None:
        source, is_postponed = _source(value)
        scope = dict(vars(sys.modules.get(value.__module__) or ModuleType("")))
        for function in _functions(value):
            closure = zip(function.__code__.co_freevars, references(function).closure, strict=True)
            scope |= function.__globals__ | dict(closure)
        if is_postponed:
            self.imports.add("from __future__ import annotations")
        nodes = ast.walk(ast.parse(source))
        attributes = tuple(sorted({own.attr for own in nodes if isinstance(own, ast.Attribute)}))
        for name in sorted(_globals(symtable.symtable(source, "", "exec")) - {value.__name__}):
            if name in scope and not name.startswith("__"):
                self._bind(name, scope[name], attributes)
            elif not (is_postponed or name.startswith("__") or hasattr(builtins, name)):
                raise LookupError(f"{value.__name__} uses the local variable {name}")
        self.definitions.append(source)


def _home(value: Any, defined: type | FunctionType) -> str:
    """The shortest module path from which a library's class or function can be imported."""
    parts = defined.__module__.split(".")
    for module in (".".join(parts[: k + 1]) for k in range(len(parts))):
        if getattr(sys.modules.get(module), defined.__name__, None) is value:
            return module
    raise LookupError(f"{defined.__name__} cannot be imported by its name")


def _globals(table: symtable.SymbolTable) -> set[str]:
    own = {s.get_name() for s in table.get_symbols() if s.is_referenced() and s.is_global()}
    return own.union(*map(_globals, table.get_children()))


def _functions(value: type | FunctionType) -> list[FunctionType]:
    """A function itself, or the methods that are written in a class."""
    if not isinstance(value, type):
        return [inspect.unwrap(value)]
    members = (getattr(m, "fget", getattr(m, "__func__", m)) for m in vars(value).values())
    functions = [own for own in members if isinstance(own, FunctionType)]
    return [own for own in functions if f"{value.__name__}." in own.__code__.co_qualname]


def _source(value: type | FunctionType) -> tuple[str, bool]:
    """The text that defines a class or a function, and whether its file postpones annotations."""
    codes = [function.__code__ for function in _functions(value)]
    try:
        lines = linecache.getlines(codes[0].co_filename) if codes else inspect.findsource(value)[0]
        inside = codes[0].co_firstlineno if codes else inspect.findsource(value)[1] + 1
    except (OSError, TypeError) as error:
        raise LookupError(f"{value.__name__} has no source") from error
    tree = ast.parse(text := "".join(lines))
    written = {_summary(own) for own in _inner(compile(tree, "", "exec", dont_inherit=True))}
    for node in ast.walk(tree) if written.issuperset(map(_summary, codes)) else ():
        if isinstance(node, ast.ClassDef | ast.FunctionDef) and node.name == value.__name__:
            first = min(own.lineno for own in (node, *node.decorator_list))
            if first <= inside <= (node.end_lineno or 0):
                source = textwrap.dedent("".join(lines[first - 1 : node.end_lineno]))
                return source.rstrip(), "from __future__ import annotations" in text
    raise LookupError(f"the source of {value.__name__} is missing, or has changed since its import")


def _inner(code: CodeType) -> Iterator[CodeType]:
    for own in code.co_consts:
        if isinstance(own, CodeType):
            yield from (own, *_inner(own))


def _summary(code: CodeType) -> str:
    """What nearly any edit of a function changes. Its bytecode also depends on its cell."""
    constants = [own for own in code.co_consts if not isinstance(own, CodeType | frozenset)]
    return repr((code.co_name, code.co_firstlineno, code.co_names, code.co_varnames, constants))
