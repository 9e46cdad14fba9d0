"""Mending set comprehensions. Numba adds each item to the loop's iterator instead of to the set."""

from typing import Any

from cvrp_kernels.numba_internals import ir
from cvrp_search.compiler.callees import operation


def mend_set_comprehensions(blocks: dict[int, Any]) -> None:
    """Give each ``add`` on an iterator its set. The blocks must still have the bytecode's order.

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
