"""Numba's compiler, with the guards that other people's code needs."""

import random
from typing import Any

import numpy as np
from numba import types
from numba.core import compiler, errors, ir
from numba.core.analysis import compute_cfg_from_blocks
from numba.core.compiler_machinery import AnalysisPass, FunctionPass, register_pass
from numba.core.ir_utils import build_definitions
from numba.core.typed_passes import NopythonTypeInference
from numba.core.untyped_passes import LiteralUnroll

from cvrp.compiled import inlined
from cvrp_kernels.structs.lowering import StructType
from cvrp_search.compiler.errors import (
    UNSEEDED,
    EndlessLoopError,
    MistakeError,
    OperatorError,
    explain,
    place,
    type_name,
)

# Compiled code cannot be interrupted, so one call of a function gets only so many loop passes.
MOST_PASSES = 100_000_000


class OperatorCompiler(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_LimitLoops, LiteralUnroll)
        passes.add_pass_after(_RefuseMistakes, NopythonTypeInference)
        passes.finalize()
        return [passes]

    def compile_extra(self, func: Any) -> Any:
        try:
            return super().compile_extra(func)
        except (OperatorError, errors.ForceLiteralArg):
            raise
        except Exception as error:
            raise explain(func.__code__, error) from None


def _counter(where: str) -> Any:
    message = f"the loop at {where} went round {MOST_PASSES:,} times in one call; does it end?"

    def count(passes: int) -> int:
        if passes > MOST_PASSES:
            raise EndlessLoopError(message)
        return passes + 1

    count.__qualname__ += message.encode().hex()[:200]  # Cached machine code is linked by name.
    return inlined(count)


@register_pass(mutates_CFG=False, analysis_only=False)
class _LimitLoops(FunctionPass):
    """Put ``passes = count(passes)`` at the head of each loop."""

    _name = "limit_loops"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        blocks = state.func_ir.blocks
        heads = [blocks[label] for label in compute_cfg_from_blocks(blocks).loops()]
        entry = blocks[min(blocks)]
        passes = entry.scope.redefine("loop_passes", entry.loc)
        for head in heads:
            at = head.terminator.loc
            count = entry.scope.redefine("$count", at)
            counter = _counter(place(state.func_id.code, at.line))
            head.body[:0] = [
                ir.Assign(ir.Global("count", counter, at), count, at),
                ir.Assign(ir.Expr.call(count, [passes], (), at), passes, at),
            ]
        if heads:
            entry.body.insert(-1, ir.Assign(ir.Const(0, entry.loc), passes, entry.loc))
            state.func_ir._definitions = build_definitions(blocks)
            state.typingctx.refresh()
        return bool(heads)


@register_pass(mutates_CFG=False, analysis_only=True)
class _RefuseMistakes(AnalysisPass):
    """Refuse what would compile, but not do what it does in Python or not repeat."""

    _name = "refuse_mistakes"

    def __init__(self) -> None:
        AnalysisPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        for block in state.func_ir.blocks.values():
            for step in block.body:
                if isinstance(step, ir.SetAttr):
                    _check_assignment(step, state.typemap)
                elif isinstance(step, ir.Assign) and _is_unseeded(step, state.typemap):
                    raise MistakeError(UNSEEDED, step.loc.line)
        return False


def _check_assignment(step: ir.SetAttr, kinds: dict[str, Any]) -> None:
    struct, value = kinds[step.target.name], kinds[step.value.name]
    if not isinstance(struct, StructType):
        return
    if struct.frozen:
        raise MistakeError(f"'{step.attr}' cannot be assigned: its class is frozen", step.loc.line)
    if not struct.is_assignable(step.attr):
        raise MistakeError("only fields that are plain numbers can be assigned", step.loc.line)
    if isinstance(value, types.Float) and not isinstance(struct.fields[step.attr][0], types.Float):
        sentence = f"'{step.attr}' is given {type_name(value)}; declare it as one"
        raise MistakeError(sentence, step.loc.line)


def _is_unseeded(step: ir.Assign, kinds: dict[str, Any]) -> bool:
    module = getattr(kinds.get(step.target.name), "pymod", None)
    value = step.value.value if isinstance(step.value, ir.Global | ir.FreeVar) else None
    generator = getattr(value, "__self__", None)
    return module in (random, np.random) or isinstance(
        generator, random.Random | np.random.RandomState
    )
