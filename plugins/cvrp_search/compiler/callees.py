"""Finding the code that a call runs, if it is an inner function or one of ``definitions``."""

import inspect
from collections.abc import Hashable
from types import CellType, FunctionType, ModuleType
from typing import Any, NamedTuple

from cvrp_kernels.numba_internals import get_definition, guard, ir
from cvrp_search.compiler import definitions
from cvrp_search.compiler.errors import MistakeError


class Callee(NamedTuple):
    """A function to inline, with the caller's variables for its parameters and its closure.

    The argument for a parameter that keeps a constant default is that constant.
    """

    function: Any
    arguments: list[Any]
    closure: list[ir.Var]

    @property
    def is_generator(self) -> bool:
        return inspect.isgeneratorfunction(self.function)

    @property
    def is_definition(self) -> bool:
        """Whether it is from ``definitions``, and so not the author's own code."""
        return self.function.__globals__ is vars(definitions)


def operation(value: Any) -> str:
    """The kind of an expression of numba's IR, such as "call". Empty for anything else."""
    return value.op if isinstance(value, ir.Expr) else ""


def callee_of(caller: Any, call: Any) -> Callee | None:
    """What to inline for an expression in the IR ``caller``, or None."""
    if operation(call) != "call" or call.vararg or call.varkwarg:
        return None
    made, arguments = guard(get_definition, caller, call.func), list(call.args)
    if operation(made) == "make_function":
        return _inner_function(caller, made, call)
    key = _constant(caller, made)
    if getattr(key, "__globals__", None) is vars(definitions):
        return Callee(key, [*_bind(key, arguments, call).values()], [])
    if key is None and operation(made) == "getattr":
        key, arguments = made.attr, [made.value, *arguments]
    for function in definitions.DEFINITIONS.get(key, ()):
        try:
            bound = _bind(function, arguments, call)
        except TypeError:
            continue
        if "lazy" not in bound or _is_generator(caller, bound["lazy"]):
            return Callee(function, [*bound.values()], [])
    return None


def _bind(function: Any, arguments: list[ir.Var], call: Any) -> dict[str, Any]:
    bound = inspect.signature(function).bind(*arguments, **dict(call.kws))
    bound.apply_defaults()
    return bound.arguments


def _constant(caller: Any, made: Any) -> Any:
    """The function or the module that an expression names, as ``itertools.pairwise`` does."""
    value = made.value if isinstance(made, ir.Global | ir.FreeVar) else None
    if operation(made) == "getattr":
        module = _constant(caller, guard(get_definition, caller, made.value))
        value = getattr(module, made.attr, None) if isinstance(module, ModuleType) else None
    is_named = isinstance(value, ModuleType) or (callable(value) and isinstance(value, Hashable))
    return value if is_named else None


def _is_generator(caller: Any, variable: ir.Var) -> bool:
    callee = callee_of(caller, guard(get_definition, caller, variable))
    return callee is not None and callee.is_generator


def _inner_function(caller: Any, made: Any, call: Any) -> Callee:
    """The callee for a lambda, an inner function, a comprehension or a generator expression."""
    code, closure = made.code, [_cell(caller, own) for own in _items(caller, made.closure)]
    if code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS):
        raise MistakeError("an inner function cannot take * or **; pass a list", call.loc.line)
    is_own = code.co_filename == definitions.__file__
    scope = vars(definitions) if is_own else caller.func_id.func.__globals__
    cells = tuple(CellType(None) for _ in closure)
    function = FunctionType(code, scope, None, _items(caller, made.defaults) or None, cells)
    try:
        return Callee(function, [*_bind(function, call.args, call).values()], closure)
    except TypeError as error:
        raise MistakeError(f"this call does not fit: {error}", call.loc.line) from None


def _items(caller: Any, given: Any) -> tuple:
    """The variables or the constants in an inner function's closure, or in its defaults."""
    if not isinstance(given, ir.Var):
        return given or ()
    made = get_definition(caller, given)
    return tuple(made.value if isinstance(made, ir.Const) else made.items)


def _cell(caller: Any, variable: ir.Var) -> ir.Var:
    """The variable of which this one is a temporary copy. A closure must see its later values."""
    source, *others = caller._definitions[variable.name]
    is_copy = variable.is_temp and isinstance(source, ir.Var) and not others
    return _cell(caller, source) if is_copy else variable
