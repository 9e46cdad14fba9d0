"""Compiling an operator, or loading it from the cache, and finding the address of its code."""

import inspect
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any

from numba import types

from cvrp.compiled import fingerprint, kernel
from cvrp_kernels.structs import Struct
from cvrp_search.compiler.arguments import amount, nothing, number
from cvrp_search.compiler.errors import OperatorError, explain, place
from cvrp_search.compiler.fields import as_struct

_OWN_SOURCE = tuple(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))


def _ruin(operator: Any, view: Any, centre: int) -> float:
    return nothing(operator.ruin(view, centre))


def _key(operator: Any, view: Any, customer: int) -> float:
    return number(operator.key(view, customer))


def _threshold(operator: Any, view: Any, _: int) -> float:
    return amount(operator.threshold(view))


# For each kind: the function that the loop calls, the operator's method, and its arguments.
_ENTRIES: dict[str, tuple[Callable[..., float], str, tuple[str, ...]]] = {
    "ruin": (_ruin, "ruin", ("self", "view", "centre")),
    "order": (_key, "key", ("self", "view", "customer")),
    "acceptance": (_threshold, "threshold", ("self", "view")),
}

# Each compiled kernel and its address. Keeping the kernel keeps its machine code loaded.
_compiled: dict[tuple[str, Any, Any], tuple[Any, int]] = {}


def compile_operator(kind: str, name: str, operator: Any, view: Struct) -> tuple[int, Struct]:
    """Compile an operator of this ``kind``, and return its address and the struct for its ``self``.

    Raises ``OperatorError``, which names the operator and the line at fault.
    """
    try:
        method = _checked_method(kind, operator)
        fields = as_struct(operator)
        key = (kind, fields._numba_type_, view._numba_type_)
        if key not in _compiled:
            try:
                _compiled[key] = _compile(*key)
            except OperatorError:
                raise
            except Exception as error:
                raise explain(method.__code__, error) from None
    except OperatorError as error:
        raise OperatorError(f"{kind} {name}: {error}") from None
    return _compiled[key][1], fields


def _checked_method(kind: str, operator: Any) -> FunctionType:
    """The operator's ``ruin``, ``key`` or ``threshold`` function, with its signature checked."""
    _, name, arguments = _ENTRIES[kind]
    method, wanted = inspect.getattr_static(operator, name, None), f"{name}({', '.join(arguments)})"
    if isinstance(method, staticmethod):
        method, arguments = method.__func__, arguments[1:]
    if not isinstance(method, FunctionType):
        raise OperatorError(f"it needs a plain method {wanted}, without a decorator")
    try:
        inspect.signature(method).bind(*arguments)
    except TypeError:
        raise OperatorError(f"{place(method.__code__)}: the method must be {wanted}") from None
    return method


def _compile(kind: str, fields: Any, view: Any) -> tuple[Any, int]:
    """Compile the function through which the loop calls an operator; return it and its address.

    The function is copied under a name that includes the operator's hash, so each operator has its
    own cache entry.
    """
    template = _ENTRIES[kind][0]
    entry = FunctionType(template.__code__, globals())
    entry.__name__ = entry.__qualname__ = (
        f"{kind}_{fingerprint(fields.name, view.name, _OWN_SOURCE)}"
    )
    compiled: Any = kernel(entry)
    signature = (fields, view, types.int64)
    compiled.compile(signature)
    result = compiled.overloads[signature]
    return compiled, result.library.get_pointer_to_function(result.fndesc.llvm_func_name)
