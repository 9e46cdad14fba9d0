"""Mending the IR that numba makes from bytecode, where later passes could not compile it."""

import operator
from typing import Any

from cvrp_kernels.numba_internals import get_definition, guard, ir
from cvrp_search.compiler.callees import operation


def mend(function: Any) -> dict[int, Any]:
    """Mend a function's IR, whose blocks must still have the bytecode's order, and return those."""
    _mend_set_comprehensions(function.blocks)
    for block in function.blocks.values():
        _skip_shortcut(function, block)
    return dict(function.blocks)


def _skip_shortcut(function: Any, block: Any) -> None:
    """From 3.14 on, Python asks before ``any(... for ...)`` whether ``any`` is the built-in one.

    Numba cannot type that question, so the way of an ordinary call is always taken.
    """
    if not isinstance(branch := block.terminator, ir.Branch):
        return
    for step in block.find_insts(ir.Assign):
        if (
            operation(test := step.value) == "binop"
            and test.fn is operator.is_
            and test.lhs.is_temp
        ):
            known = getattr(guard(get_definition, function, test.rhs), "value", None)
            if known is any or known is all or known is tuple:
                step.value, block.body[-1] = (
                    ir.Const(False, step.loc),
                    ir.Jump(branch.falsebr, branch.loc),
                )


def _mend_set_comprehensions(blocks: dict[int, Any]) -> None:
    """Numba adds each item to the loop's iterator. Give each such ``add`` its set.

    A comprehension begins with an empty set and ends with its ``add``, and so they nest like
    brackets. A set of constants begins alike, and ends with an ``update``.
    """
    iterators, begun = set(), list[ir.Var]()
    for step in (own for label in sorted(blocks) for own in blocks[label].find_insts(ir.Assign)):
        value, kind = step.value, operation(step.value)
        is_given = isinstance(value, ir.Arg) and value.name in (".0", "implicit0")
        if kind == "getiter" or is_given or (isinstance(value, ir.Var) and value.name in iterators):
            iterators.add(step.target.name)
        elif kind == "build_set" and not value.items:
            begun.append(step.target)
        elif kind == "getattr" and begun:
            if value.attr == "add" and value.value.name in iterators:
                value.value = begun.pop()
            elif value.attr == "update" and value.value.name == begun[-1].name:
                begun.pop()
