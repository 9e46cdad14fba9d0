"""Numba's compiler pipeline, extended with the passes and checks that operators need."""

import operator
import random
from typing import Any

import numpy as np
from numba import types

from cvrp_kernels.numba_internals import (
    AnalysisPass,
    InlineClosureLikes,
    IRProcessing,
    LiteralUnroll,
    NativeLowering,
    NopythonTypeInference,
    compiler,
    errors,
    get_definition,
    guard,
    ir,
    register_pass,
)
from cvrp_kernels.structs.lowering import StructType
from cvrp_kernels.structs.sequences import SequenceType
from cvrp_search.compiler.callees import operation
from cvrp_search.compiler.coercions import CoerceCalls
from cvrp_search.compiler.dicts import TypeDefaults
from cvrp_search.compiler.endless_loops import LimitLoops
from cvrp_search.compiler.errors import (
    JOINING,
    UNSEEDED,
    MistakeError,
    OperatorError,
    explain,
    type_name,
)
from cvrp_search.compiler.inlining import InlineCalls
from cvrp_search.compiler.lines import LoweringWithLines
from cvrp_search.compiler.powers import MatchPowers


class OperatorCompiler(compiler.CompilerBase):
    """Numba's pipeline with more of Python, limits on loops, and checks for mistakes."""

    def define_pipelines(self) -> list[Any]:
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(InlineCalls, IRProcessing)
        passes.add_pass_after(CoerceCalls, InlineCalls)
        passes.add_pass_after(MatchPowers, InlineClosureLikes)
        passes.add_pass_after(LimitLoops, LiteralUnroll)
        kinds = [own for own, _ in passes.passes]
        passes.add_pass_after(TypeDefaults, kinds[kinds.index(NopythonTypeInference) - 1])
        passes.add_pass_after(_RefuseMistakes, NopythonTypeInference)
        passes.passes = [
            (LoweringWithLines if own is NativeLowering else own, text)
            for own, text in passes.passes
        ]
        passes.finalize()
        return [passes]

    def compile_extra(self, func: Any) -> Any:
        try:
            return super().compile_extra(func)
        except (OperatorError, errors.ForceLiteralArg):
            raise
        except Exception as error:
            raise explain(func.__code__, error) from None


@register_pass(mutates_CFG=False, analysis_only=True)
class _RefuseMistakes(AnalysisPass):
    """Refuse code that compiles, but would differ from Python or ignore the run's seed."""

    _name = "refuse_mistakes"

    def __init__(self) -> None:
        AnalysisPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        for block in state.func_ir.blocks.values():
            for step in block.body:
                if isinstance(step, ir.SetAttr):
                    _check_assignment(step, state.typemap)
                elif isinstance(step, ir.SetItem | ir.StaticSetItem):
                    _check_item(step, state.typemap)
                elif isinstance(step, ir.Assign) and _is_unseeded(step, state.typemap):
                    raise MistakeError(UNSEEDED, step.loc.line)
                elif isinstance(step, ir.Assign) and _joins_slices(step.value, state):
                    raise MistakeError(JOINING, step.loc.line)
        return False


def _check_assignment(step: ir.SetAttr, kinds: dict[str, Any]) -> None:
    """Refuse an assignment to a frozen or non-numeric field, or of a float to an integer field."""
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


def _check_item(step: ir.SetItem | ir.StaticSetItem, kinds: dict[str, Any]) -> None:
    """Refuse storing a float in an array or dict of integers, which would truncate it."""
    target, value = kinds[step.target.name], kinds[step.value.name]
    items = getattr(target, "value_type", getattr(target, "dtype", None))
    if isinstance(items, types.Integer) and isinstance(value, types.Float):
        sentence = "a float is stored among whole numbers; fill them with 0.0, or store int(...)"
        raise MistakeError(sentence, step.loc.line)


def _joins_slices(value: Any, state: Any) -> bool:
    """Whether an expression is ``route[k:] + route[:k]``, which would add two arrays' entries."""

    def is_slice(variable: ir.Var) -> bool:
        made = guard(get_definition, state.func_ir, variable)
        return (
            operation(made).endswith("getitem")
            and isinstance(state.typemap[made.value.name], SequenceType)
            and isinstance(state.typemap[variable.name], types.Array)
        )

    is_sum = operation(value) == "binop" and value.fn is operator.add
    return is_sum and is_slice(value.lhs) and is_slice(value.rhs)


def _is_unseeded(step: ir.Assign, kinds: dict[str, Any]) -> bool:
    """Whether a step uses ``random`` or ``numpy.random``, which the run's seed does not control."""
    module = getattr(kinds.get(step.target.name), "pymod", None)
    value = step.value.value if isinstance(step.value, ir.Global | ir.FreeVar) else None
    generator = getattr(value, "__self__", None)
    return module in (random, np.random) or isinstance(
        generator, random.Random | np.random.RandomState
    )
