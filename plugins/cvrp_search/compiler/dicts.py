"""Making ``d[k] = d.get(k, 0) + 1`` compile for a dict that starts empty.

Numba learns an empty dict's type from the first value stored in it, and here that value depends on
the dict. So the result of ``get`` is first given the type of its default. The pass must
follow those that give each assignment a variable of its own.
"""

from typing import Any

from numba import extending

from cvrp_kernels.numba_internals import (
    FunctionPass,
    build_definitions,
    get_definition,
    guard,
    ir,
    register_pass,
)


@extending.register_jitable
def _get(mapping: Any, key: Any, default: Any) -> Any:
    return mapping[key] if key in mapping else default  # noqa: SIM401


@register_pass(mutates_CFG=False, analysis_only=False)
class TypeDefaults(FunctionPass):
    """Rewrite ``x = d.get(k, default)`` as ``x = default; x = _get(d, k, default)``."""

    _name = "type_defaults"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        function, lookups = state.func_ir, set[str]()
        if not any(_makes_a_dict(step) for own in function.blocks.values() for step in own.body):
            return False
        function._definitions = build_definitions(function.blocks)
        for block in function.blocks.values():
            for step in list(block.body):
                call: Any = getattr(step, "value", None)
                if _op(call) != "call" or len(call.args) != 2 or call.kws:
                    continue
                method = guard(get_definition, function, call.func)
                if (
                    _op(method) == "getattr"
                    and method.attr == "get"
                    and _is_local(function, method.value)
                ):
                    lookups.add(call.func.name)
                    default = ir.Assign(call.args[1], step.target, step.loc)
                    block.body.insert(block.body.index(step), default)
                    call.args = [method.value, *call.args]
        for block in function.blocks.values():
            for step in block.find_insts(ir.Assign):
                if step.target.name in lookups:
                    step.value = ir.Global("get", _get, step.loc)
        function._definitions = build_definitions(function.blocks)
        state.typingctx.refresh()
        return bool(lookups)


def _is_local(function: Any, variable: Any) -> bool:
    """Whether a variable is no argument, global or attribute, all of which have a known type."""
    made = guard(get_definition, function, variable)
    is_given = isinstance(made, ir.Arg | ir.Global | ir.FreeVar)
    return not is_given and _op(made) != "getattr"


def _makes_a_dict(step: Any) -> bool:
    value = getattr(step, "value", None)
    return value.value is dict if isinstance(value, ir.Global) else _op(value) == "build_map"


def _op(value: Any) -> str:
    return value.op if isinstance(value, ir.Expr) else ""
