"""Ending an endless loop. Compiled code cannot be interrupted, so its loops read the clock."""

from typing import Any

from cvrp.compiled import fingerprint, inlined
from cvrp_kernels.clock import thread_microseconds
from cvrp_kernels.numba_internals import (
    FunctionPass,
    build_definitions,
    compute_cfg_from_blocks,
    ir,
    register_pass,
)
from cvrp_search.compiler.errors import EndlessLoopError, MistakeError, place

# The processor time of its own thread that one call of an operator may spend in loops.
_MOST_SECONDS = 3
_PASSES_PER_CHECK = 1024


def _counter(where: str) -> Any:
    """Create the function that counts the passes of the loop at ``where``, and raises after 3 s."""
    message = f"the loop at {where} ran for {_MOST_SECONDS} s in one call; does it end?"

    def count(state: int) -> int:
        """state = (time of the first check) * _PASSES_PER_CHECK + passes since the last check."""
        if (state + 1) % _PASSES_PER_CHECK:
            return state + 1
        now = thread_microseconds() + 1
        first = state // _PASSES_PER_CHECK or now
        if now - first > _MOST_SECONDS * 1_000_000:
            raise EndlessLoopError(message)
        return first * _PASSES_PER_CHECK

    count.__qualname__ += fingerprint(message)  # Cached machine code is linked by name.
    return inlined(count)


@register_pass(mutates_CFG=False, analysis_only=False)
class LimitLoops(FunctionPass):
    """Refuse loops without an exit, and put ``state = count(state)`` at the head of the others."""

    _name = "limit_loops"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        blocks = state.func_ir.blocks
        loops = compute_cfg_from_blocks(blocks).loops()
        for label, loop in loops.items():
            if not loop.exits and not state.func_ir.is_generator:
                line = blocks[label].terminator.loc.line
                raise MistakeError("this loop has no break or return, so it cannot end", line)
        heads = [blocks[label] for label in loops]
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
