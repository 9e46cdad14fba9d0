"""Inlining inner functions, generator expressions and ``definitions``.

Numba cannot pass on a function that uses local variables, nor compile a generator expression. So
each call is replaced by the callee's body, and each generator is merged into the one loop that
takes its values. Values are still computed one at a time and in Python's order, and no list is
made. This works on numba's IR and not on the syntax tree, because a function that a notebook sends
to a worker has no source there.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cvrp_kernels.numba_internals import (
    FunctionPass,
    add_offset_to_labels,
    build_definitions,
    compiler,
    compute_cfg_from_blocks,
    ir,
    merge_adjacent_blocks,
    register_pass,
    rename_labels,
    replace_vars,
)
from cvrp_search.compiler.callees import Callee, callee_of, operation
from cvrp_search.compiler.definitions import IN_NUMBA, UNSET
from cvrp_search.compiler.errors import RECURSION, SHARED_GENERATOR, MistakeError
from cvrp_search.compiler.frontend import mend

_MOST_CALLS = 400  # Only an inner function that calls itself needs more.
_TRIED = "this cannot be compiled in a function with `try`; test for the case with `if` instead"


@register_pass(mutates_CFG=True, analysis_only=False)
class InlineCalls(FunctionPass):
    """Inline all calls that have a ``Callee``. Refuse a generator that no single loop takes."""

    _name = "inline_calls"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        function, count = state.func_ir, 0
        mend(function)
        _drop_unreachable(function)
        while call := _inline_one(function):
            if (count := count + 1) > _MOST_CALLS:
                raise MistakeError(RECURSION, call.step.loc.line)
            _drop_unreachable(function)
            _drop_unused(function)
        for call in _calls(function):
            if call.callee.function not in IN_NUMBA:
                sentence = _TRIED if _has_try(function) else SHARED_GENERATOR
                raise MistakeError(sentence, call.step.loc.line)
        if count:
            merge_adjacent_blocks(function.blocks)
            function.blocks = rename_labels(function.blocks)
        return bool(count)


class _Call(NamedTuple):
    label: int
    position: int
    step: ir.Assign
    callee: Callee


def _calls(function: Any) -> Iterator[_Call]:
    for label, block in function.blocks.items():
        for position, step in enumerate(block.body):
            if isinstance(step, ir.Assign) and (callee := callee_of(function, step.value)):
                yield _Call(label, position, step, callee)


def _steps(function: Any) -> Iterator[Any]:
    return (step for block in function.blocks.values() for step in block.body)


def _inline_one(function: Any) -> _Call | None:
    """Inline a call and return it. Generators come last, when their loops have been inlined."""
    for call in _calls(function):
        if not call.callee.is_generator:
            _inline(function, call)
            return call
    if _has_try(function):
        return None
    return next((call for call in _calls(function) if _merge(function, call)), None)


def _has_try(function: Any) -> bool:
    """Whether a function catches exceptions. Numba would miss those of a merged generator."""
    return any(
        isinstance(step.value, ir.Global) and step.value.name == "exception_check"
        for step in _steps(function)
        if isinstance(step, ir.Assign)
    )


def _inline(function: Any, call: _Call) -> None:
    block, (_, position, step, _) = function.blocks[call.label], call
    rest = _add_block(function, block.body[position + 1 :])
    binding, body = _body(function, call)
    block.body[position:] = [*binding, ir.Jump(min(body), step.loc)]
    for own in body.values():
        if isinstance(last := own.terminator, ir.Return):
            own.body[-1:] = [ir.Assign(last.value, step.target, last.loc), ir.Jump(rest, last.loc)]
    function.blocks |= body


def _add_block(function: Any, steps: list[Any]) -> int:
    label = max(function.blocks) + 1
    function.blocks[label] = ir.Block(function.blocks[label - 1].scope, steps[0].loc)
    function.blocks[label].body = steps
    return label


def _body(function: Any, call: _Call) -> tuple[list[Any], dict[int, Any]]:
    """The steps that bind a callee's parameters, and its blocks with new labels and variables.

    The steps of a definition get the line of its call, which is the one that an error must name.
    """
    callee, at, scope = call.callee, call.step.loc, function.blocks[call.label].scope
    blocks, binding = mend(compiler.run_frontend(callee.function)), []
    _rename(blocks, callee, scope)
    for block in blocks.values():
        steps, block.body, block.scope = block.body, [], scope
        for step in steps:
            value: Any = getattr(step, "value", None)
            if callee.is_definition:
                step.loc = at
                if isinstance(value, ir.Expr):
                    value.loc = at
            if isinstance(value, ir.FreeVar):
                step.value = callee.closure[value.index]
            elif operation(value) == "cast":
                step.value = value.value
            if isinstance(value, ir.Arg):
                binding.append(
                    ir.Assign(_as_ir(callee.arguments[value.index], at), step.target, at)
                )
            elif not (isinstance(value, ir.Global) and value.value is UNSET):
                block.body.append(step)
    return binding, add_offset_to_labels(blocks, max(function.blocks) + 1)


def _rename(blocks: dict[int, Any], callee: Callee, scope: Any) -> None:
    """Give a callee new variables in the caller's ``scope``. Only the author's keep their names."""
    cells = dict(zip(callee.function.__code__.co_freevars, callee.closure, strict=True))
    between, renamed = {}, {}
    for name, old in blocks[min(blocks)].scope.localvars._con.items():
        stem = name.partition(".")[0]
        shown = stem if stem.isidentifier() and not callee.is_definition else "$inlined"
        between[name] = ir.Var(scope, f"${name}$", old.loc)
        renamed[f"${name}$"] = cells.get(stem) or scope.redefine(shown, old.loc)
    # In two steps, because numba follows a chain of names, and old and new ones may be equal.
    replace_vars(blocks, between)
    replace_vars(blocks, renamed)


def _as_ir(argument: Any, at: ir.Loc) -> Any:
    if isinstance(argument, ir.Var):
        return argument
    return ir.Global("default", argument, at) if callable(argument) else ir.Const(argument, at)


def _merge(function: Any, call: _Call) -> bool:
    """Merge a generator into the loop that takes its values. Returns False if there is none.

    Entering the loop starts the generator, a ``yield`` goes to the loop's body, the end of the body
    resumes the generator, and its end leaves the loop.
    """
    names, blocks, at = _aliases(function, call.step.target.name), function.blocks, call.step.loc
    if (loop := _only_loop(function, call, names)) is None:
        return False
    (head, entries), (binding, body) = loop, _body(function, call)
    yields = [
        (block, position)
        for block in body.values()
        for position, step in enumerate(block.body)
        if isinstance(getattr(step, "value", None), ir.Yield)
    ]
    if len(yields) != 1:
        raise MistakeError("an inner generator can have only one yield; return a list", at.line)
    blocks |= body
    blocks[call.label].body[call.position : call.position + 1] = binding
    for block in blocks.values():
        block.body = [s for s in block.body if not (_is_copy(s) and s.target.name in names)]
    (block, position), branch = yields[0], blocks[head].terminator
    taking, leaving = _ways_on(blocks[head], block.body[position].value.value)
    resumed = _add_block(function, block.body[position + 1 :])
    block.body[position:] = [*taking, ir.Jump(branch.truebr, branch.loc)]
    ended = _add_block(function, [*leaving, ir.Jump(branch.falsebr, branch.loc)])
    for own in (*body.values(), blocks[resumed]):
        if isinstance(own.terminator, ir.Return):
            own.body[-1] = ir.Jump(ended, branch.loc)
    blocks[head].body = [ir.Jump(resumed, branch.loc)]
    for last in (blocks[label].terminator for label in entries):
        for way in ("target", "truebr", "falsebr"):
            if getattr(last, way, None) == head:
                setattr(last, way, min(body))
    return True


def _is_copy(step: Any) -> bool:
    """Whether a step gives a further name to a generator. The iterator of a generator is itself."""
    return isinstance(step, ir.Assign) and (
        isinstance(step.value, ir.Var) or operation(step.value) == "getiter"
    )


def _source(copy: ir.Assign) -> str:
    return str(getattr(copy.value, "value", copy.value).name)


def _aliases(function: Any, name: str) -> set[str]:
    """The variables that may hold what this one holds."""
    copies, names = [*filter(_is_copy, _steps(function))], {name}
    while more := {step.target.name for step in copies if _source(step) in names} - names:
        names |= more
    return names


def _only_loop(function: Any, call: _Call, names: set[str]) -> tuple[int, set[int]] | None:
    """The head of the loop over a generator with these ``names``, and the blocks that enter it.

    None if the generator has another use, or if the loop can begin twice with the same generator.
    """
    uses = [
        (label, step)
        for label, block in function.blocks.items()
        for step in block.body
        if step is not call.step
        and not (_is_copy(step) and _source(step) in names)
        and any(variable.name in names for variable in step.list_vars())
    ]
    if len(uses) != 1 or operation(getattr(uses[0][1], "value", None)) != "iternext":
        return None
    head, graph = uses[0][0], compute_cfg_from_blocks(function.blocks)
    entries = {own for own, _ in graph.predecessors(head) if head not in graph.dominators()[own]}
    reached, waiting = {head}, [head]
    while waiting:
        new = {own for own, _ in graph.successors(waiting.pop())} - reached - {call.label}
        reached, waiting = reached | new, [*waiting, *new]
    return None if reached & entries else (head, entries)


def _ways_on(head: Any, item: ir.Var) -> tuple[list[Any], list[Any]]:
    """The steps of a loop's head when its iterator gives ``item``, and when it gives no more."""
    taking, leaving, items = [], [], set()
    for step in head.body[:-1]:
        if operation(step.value) == "pair_first" or (_is_copy(step) and _source(step) in items):
            taking.append(ir.Assign(item, step.target, step.loc))
            items.add(step.target.name)
        elif operation(step.value) not in ("iternext", "pair_second"):
            taking.append(step)
            leaving.append(ir.Assign(step.value, step.target, step.loc))
    return taking, leaving


def _drop_unreachable(function: Any) -> None:
    for label in compute_cfg_from_blocks(function.blocks).dead_nodes():
        del function.blocks[label]
    function._definitions = build_definitions(function.blocks)


def _drop_unused(function: Any) -> None:
    """Drop the steps that only named the inlined functions, because numba cannot type them."""
    names: dict[str, list[Any]] = {}
    needed = []
    for step in _steps(function):
        if isinstance(step, ir.Assign) and (
            isinstance(step.value, ir.Var | ir.Global | ir.FreeVar)
            or operation(step.value) in ("make_function", "build_tuple", "getattr")
        ):
            names.setdefault(step.target.name, []).append(step)
        else:
            needed.append(step)
    for step in needed:  # The list grows by the steps that define what it uses.
        for variable in step.list_vars():
            needed += names.pop(variable.name, ())
    kept = set(map(id, needed))
    for block in function.blocks.values():
        block.body = [step for step in block.body if id(step) in kept]
    function._definitions = build_definitions(function.blocks)
