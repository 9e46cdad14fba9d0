"""Ending an endless loop. Compiled code cannot be interrupted, so its loops watch the clock."""

import sys
from typing import Any

from numba import types
from numba.core import ir
from numba.core.analysis import compute_cfg_from_blocks
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.ir_utils import build_definitions

from cvrp.compiled import fingerprint, inlined
from cvrp_search.compiler.errors import EndlessLoopError, place

_MOST_SECONDS = 3
# C's processor clock, and its ticks in that time.
_clock = types.ExternalFunction("clock", types.long_())
_MOST_TICKS = _MOST_SECONDS * (1000 if sys.platform == "win32" else 1_000_000)
_PASSES_A_LOOK = 1024


def _counter(where: str) -> Any:
    message = f"the loop at {where} ran for {_MOST_SECONDS} s in one call; does it end?"

    def count(state: int) -> int:
        """``state`` has the time of the first look at the clock, and the passes since the last."""
        if (state + 1) % _PASSES_A_LOOK:
            return state + 1
        now = _clock() + 1
        first = state // _PASSES_A_LOOK or now
        if now - first > _MOST_TICKS:
            raise EndlessLoopError(message)
        return first * _PASSES_A_LOOK

    count.__qualname__ += fingerprint(message)  # Cached machine code is linked by name.
    return inlined(count)


@register_pass(mutates_CFG=False, analysis_only=False)
class LimitLoops(FunctionPass):
    """Put ``state = count(state)`` at the head of each loop."""

    _name = "limit_loops"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        blocks = state.func_ir.blocks
        heads = [blocks[label] for label in compute_cfg_from_blocks(blocks).loops()]
        entry = blocks[min(blocks)]
        counted = entry.scope.redefine("loop_state", entry.loc)
        for head in heads:
            at = head.terminator.loc
            count = entry.scope.redefine("$count", at)
            counter = _counter(place(state.func_id.code, at.line))
            head.body[:0] = [
                ir.Assign(ir.Global("count", counter, at), count, at),
                ir.Assign(ir.Expr.call(count, [counted], (), at), counted, at),
            ]
        if heads:
            entry.body.insert(-1, ir.Assign(ir.Const(0, entry.loc), counted, entry.loc))
            state.func_ir._definitions = build_definitions(blocks)
            state.typingctx.refresh()
        return bool(heads)
