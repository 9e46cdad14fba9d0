"""``key=`` for ``sorted``, ``list.sort``, ``min`` and ``max``.

Numba can call a lambda that uses local variables, but cannot pass it on. So such a call is replaced
by the body of one of these functions, which then calls the lambda on the spot.
"""

from typing import Any

from cvrp_kernels.numba_internals import (
    FunctionPass,
    build_definitions,
    get_definition,
    guard,
    inline_closure_call,
    ir,
    register_pass,
)


def _sorted(values: Any, key: Any, reverse: bool = False) -> list:
    items, sign = list(values), -1 if reverse else 1
    ranked = sorted([(key(items[k]), sign * k) for k in range(len(items))], reverse=reverse)
    return [items[sign * k] for _, k in ranked]


def _sort(values: Any, key: Any, reverse: bool = False) -> None:
    values[:] = sorted(values, key=key, reverse=reverse)


def _min(values: Any, key: Any) -> Any:
    items = list(values)
    return items[min([(key(items[k]), k) for k in range(len(items))])[1]]


def _max(values: Any, key: Any) -> Any:
    items = list(values)
    return items[-max([(key(items[k]), -k) for k in range(len(items))])[1]]


_BUILT_INS = {"sorted": _sorted, "min": _min, "max": _max}


@register_pass(mutates_CFG=True, analysis_only=False)
class InlineSortKeys(FunctionPass):
    """Replace calls of ``sorted``, ``sort``, ``min`` or ``max`` with ``key=`` by inline code."""

    _name = "inline_sort_keys"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        changed = False
        while _inline_one(state.func_ir):
            state.func_ir._definitions, changed = build_definitions(state.func_ir.blocks), True
        return changed


def _inline_one(function: Any) -> bool:
    """Inline the first call with ``key=`` in a function's IR, and return whether there was one."""
    for block in function.blocks.values():
        for position, step in enumerate(block.body):
            call: Any = getattr(step, "value", None)
            if getattr(call, "op", None) != "call" or "key" not in dict(call.kws):
                continue
            callee = guard(get_definition, function, call.func)
            if isinstance(callee, ir.Global) and callee.name in _BUILT_INS and len(call.args) == 1:
                body: Any = _BUILT_INS[callee.name]
            elif getattr(callee, "op", None) == "getattr" and callee.attr == "sort":
                body, call.args = _sort, [callee.value]
            else:
                continue
            inline_closure_call(function, globals(), block, position, body)
            return True
    return False
