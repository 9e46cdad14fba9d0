"""Calls that Python allows, but that numba knows only with other types or under another name."""

from typing import Any

import numpy as np
from numba import extending, types

from cvrp_kernels.numba_internals import (
    FunctionPass,
    get_definition,
    guard,
    ir,
    register_pass,
)
from cvrp_kernels.structs.lowering import StructType
from cvrp_kernels.structs.sequences import SequenceType
from cvrp_search.compiler.callees import operation
from cvrp_search.compiler.rewriting import Assign, rewrite_expressions

_SET_METHODS = {
    *("intersection", "union", "difference", "symmetric_difference"),
    *("isdisjoint", "issubset", "issuperset", "intersection_update", "difference_update"),
}


def _for_numpy(values: Any) -> Any:
    """A route or a list of numbers as an array, and anything else as it is."""
    raise NotImplementedError("only the overload below is called")


# Numba compares the annotations of an overload with those of its implementation.
@extending.overload(_for_numpy, jit_options={"forceinline": True})
def _compiled_for_numpy(values):  # type: ignore[no-untyped-def]
    if isinstance(values, SequenceType):
        return lambda values: values[:]
    if isinstance(values, types.List) and isinstance(values.dtype, types.Number | types.Boolean):
        return lambda values: np.array(values)
    return (lambda values: values) if values.is_precise() else None


def _for_method(values: Any, owner: Any) -> Any:
    """The argument of a set's method as a set, and that of any other ``owner`` as it is."""
    raise NotImplementedError("only the overload below is called")


@extending.overload(_for_method)
def _compiled_for_method(values, owner):  # type: ignore[no-untyped-def]
    if isinstance(owner, types.Set) and not isinstance(values, types.Set):
        return lambda values, owner: set(values)
    return lambda values, owner: values


@register_pass(mutates_CFG=False, analysis_only=False)
class CoerceCalls(FunctionPass):
    """Rewrite three kinds of call.

    - ``np.mean(values)`` gets an array, if ``values`` is a route or a list.
    - ``some_set.union(values)`` gets a set.
    - ``route.distance(a, b)`` calls ``_call_distance``, because ``distance`` is a property.
    """

    _name = "coerce_calls"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        return rewrite_expressions(state, _rewrite)


def _rewrite(state: Any, call: Any, assign: Assign) -> None:
    """If the expression is such a call, change its function or its first argument."""
    at = call.loc

    def source(variable: ir.Var) -> Any:
        return guard(get_definition, state.func_ir, variable)

    def coerce(coercion: Any, *others: ir.Var) -> None:
        callee = assign(ir.Global("coercion", coercion, at))
        call.args = [assign(ir.Expr.call(callee, [call.args[0], *others], (), at)), *call.args[1:]]

    if call.op != "call" or operation(member := source(call.func)) != "getattr":
        return
    owner, name = source(member.value), f"_call_{member.attr}"
    kind = state.args[owner.index] if isinstance(owner, ir.Arg) else None
    if isinstance(kind, StructType) and kind.member(name):
        call.func = assign(ir.Expr.getattr(member.value, name, at))
    elif call.args and isinstance(owner, ir.Global | ir.FreeVar):
        first = source(call.args[0])
        is_fixed = isinstance(first, ir.Const | ir.Global) or operation(first) == "build_tuple"
        # Numba fills `np.array([... for ...])` without a list, if it sees that very call.
        makes_array = member.attr == "array" and operation(first) == "build_list"
        if owner.value is np and not is_fixed and not makes_array:
            coerce(_for_numpy)
    elif call.args and member.attr in _SET_METHODS:
        coerce(_for_method, member.value)
