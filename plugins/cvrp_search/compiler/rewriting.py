"""Changing the expressions of a function's IR, with new steps in front of them."""

from collections.abc import Callable
from functools import partial
from typing import Any

from cvrp_kernels.numba_internals import build_definitions, ir

# Adds a step that computes a value before the expression, and returns that step's variable.
Assign = Callable[[Any], Any]


def rewrite_expressions(state: Any, rewrite: Callable[[Any, Any, Assign], None]) -> bool:
    """Call ``rewrite(state, expression, assign)`` on each expression; say if steps were added."""
    function, changed = state.func_ir, False
    function._definitions = build_definitions(function.blocks)
    for block in function.blocks.values():
        body: list[Any] = []
        for step in block.body:
            if isinstance(step, ir.Assign) and isinstance(step.value, ir.Expr):
                rewrite(state, step.value, partial(_assign, body, block.scope, step.value.loc))
            body.append(step)
        changed |= len(body) > len(block.body)
        block.body = body
    function._definitions = build_definitions(function.blocks)
    state.typingctx.refresh()
    return changed


def _assign(body: list[Any], scope: Any, at: ir.Loc, value: Any) -> Any:
    body.append(ir.Assign(value, scope.redefine("$rewritten", at), at))
    return body[-1].target
