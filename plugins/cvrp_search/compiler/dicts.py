"""Making ``get`` compile where numba cannot tell the type of the dict, or that of the default.

Numba learns an empty dict's type from the first value stored in it. In ``d[k] = d.get(k, 0) + 1``,
that value depends on the dict. So the result of ``get`` is first given the type of its default. In
``self.rivals.get(c, ())``, the empty default is given the type of the dict's values. The pass must
follow those that give each assignment a variable of its own.
"""

from typing import Any

import numpy as np
from numba import extending, types

from cvrp_kernels.numba_internals import (
    FunctionPass,
    build_definitions,
    get_definition,
    guard,
    ir,
    register_pass,
)
from cvrp_search.compiler.callees import operation


def _get(mapping: Any, key: Any, default: Any) -> Any:
    raise NotImplementedError("only the overload below is called")


# Numba compares the annotations of an overload with those of its implementation.
@extending.overload(_get)
def _compiled_get(mapping, key, default):  # type: ignore[no-untyped-def]
    if isinstance(mapping, types.DictType):
        return lambda mapping, key, default: mapping[key] if key in mapping else default  # noqa: SIM401
    return lambda mapping, key, default: mapping.get(key, default)


@extending.register_jitable
def _listed(mapping: Any, key: Any) -> list:
    """The items under a key. Without that key the list is empty, and yet has their type."""
    return [item for _ in range(int(key in mapping)) for item in mapping[key]]


def _get_or_empty(mapping: Any, key: Any) -> Any:
    raise NotImplementedError("only the overload below is called")


@extending.overload(_get_or_empty)
def _compiled_get_or_empty(mapping, key):  # type: ignore[no-untyped-def]
    values = getattr(mapping, "value_type", None)
    if isinstance(values, types.List):
        return lambda mapping, key: mapping[key] if key in mapping else _listed(mapping, key)
    if isinstance(values, types.Set):
        return lambda mapping, key: mapping[key] if key in mapping else set(_listed(mapping, key))
    if isinstance(values, types.UniTuple):
        return lambda mapping, key: _listed(mapping, key)
    if isinstance(values, types.Array):
        dtype = values.dtype
        return lambda mapping, key: _get(mapping, key, np.empty(0, dtype))
    return lambda mapping, key: mapping.get(key, ())


@register_pass(mutates_CFG=False, analysis_only=False)
class TypeDefaults(FunctionPass):
    """Rewrite ``x = d.get(k, default)`` as ``x = default; x = _get(d, k, default)``.

    A dict of a known type needs only the call, which is ``_get_or_empty`` for an empty default.
    """

    _name = "type_defaults"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        function, replaced = state.func_ir, dict[str, Any]()
        makes_a_dict = any(_makes_a_dict(s) for own in function.blocks.values() for s in own.body)
        function._definitions = build_definitions(function.blocks)
        for block in function.blocks.values():
            for step in list(block.body):
                call: Any = getattr(step, "value", None)
                if operation(call) != "call" or len(call.args) != 2 or call.kws:
                    continue
                method = guard(get_definition, function, call.func)
                if operation(method) != "getattr" or method.attr != "get":
                    continue
                if makes_a_dict and _is_local(function, method.value):
                    replaced[call.func.name] = ir.Global("get", _get, step.loc)
                    default = ir.Assign(call.args[1], step.target, step.loc)
                    block.body.insert(block.body.index(step), default)
                    call.args = [method.value, *call.args]
                elif call.args[1].is_temp and _is_empty(function, call.args[1]):
                    replaced[call.func.name] = ir.Global("get", _get_or_empty, step.loc)
                    replaced[call.args[1].name] = ir.Const(None, step.loc)
                    call.args = [method.value, call.args[0]]
                else:
                    replaced[call.func.name] = ir.Global("get", _get, step.loc)
                    call.args = [method.value, *call.args]
        for block in function.blocks.values():
            for step in block.find_insts(ir.Assign):
                step.value = replaced.get(step.target.name, step.value)
        function._definitions = build_definitions(function.blocks)
        state.typingctx.refresh()
        return bool(replaced)


def _is_empty(function: Any, variable: Any) -> bool:
    """Whether a variable is written as ``()``, ``[]`` or ``set()``."""
    made, *others = function._definitions[variable.name]
    if others or not isinstance(made, ir.Expr):
        return not others and isinstance(made, ir.Const) and made.value == ()
    if made.op == "call":
        callee = guard(get_definition, function, made.func)
        return isinstance(callee, ir.Global) and callee.value is set and not made.args
    return made.op in ("build_list", "build_tuple") and not made.items


def _is_local(function: Any, variable: Any) -> bool:
    """Whether a variable is no argument, global or attribute, all of which have a known type."""
    made = guard(get_definition, function, variable)
    is_given = isinstance(made, ir.Arg | ir.Global | ir.FreeVar)
    return not is_given and operation(made) != "getattr"


def _makes_a_dict(step: Any) -> bool:
    value = getattr(step, "value", None)
    return value.value is dict if isinstance(value, ir.Global) else operation(value) == "build_map"
