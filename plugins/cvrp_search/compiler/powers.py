"""Giving ``**`` and ``pow`` the result that they have in Python.

Numba keeps a power of two integers an integer, so ``4 ** -2`` would be 0 instead of 0.0625. An
exponent that is written with a minus sign is therefore made a float. Any other integer exponent
is checked at run time, because the type of the result cannot depend on its value.
"""

import operator
from typing import Any

from numba import extending, types

from cvrp_kernels.numba_internals import (
    FunctionPass,
    get_definition,
    guard,
    ir,
    register_pass,
)
from cvrp_search.compiler.rewriting import Assign, rewrite_expressions

_INTEGERS = (types.Integer, types.Boolean)
_NEGATIVE = "a whole number is raised to a negative power; write float(base) ** exponent"
_ZERO = "0 cannot be raised to a negative power"


def _checked(base: Any, exponent: Any) -> Any:
    """Return the exponent, or raise if ``base ** exponent`` would differ from Python's result."""
    raise NotImplementedError("only the overload below is called")


@extending.overload(_checked)
def _compiled_checked(base, exponent):  # type: ignore[no-untyped-def]  # Numba compares annotations.
    if not isinstance(base, (types.Float, *_INTEGERS)) or isinstance(exponent, types.Array):
        return lambda base, exponent: exponent
    are_integers = isinstance(base, _INTEGERS) and isinstance(exponent, _INTEGERS)

    def checked(base, exponent):  # type: ignore[no-untyped-def]
        if exponent < 0 and base == 0:
            raise ZeroDivisionError(_ZERO)
        if are_integers and exponent < 0:
            raise ValueError(_NEGATIVE)
        return exponent

    return checked


@register_pass(mutates_CFG=False, analysis_only=False)
class MatchPowers(FunctionPass):
    """Rewrite ``a ** b`` as ``a ** _checked(a, b)``, with ``1.0 * b`` for a negated ``b``."""

    _name = "match_powers"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        return rewrite_expressions(state, _rewrite)


def _rewrite(state: Any, expression: Any, assign: Assign) -> None:
    """If the expression is a power, replace its exponent."""
    function, at = state.func_ir, expression.loc
    is_operator = expression.op.endswith("binop") and expression.fn in (operator.pow, operator.ipow)
    if is_operator:
        base, exponent = expression.lhs, expression.rhs
    elif expression.op == "call" and len(expression.args) == 2:
        callee = guard(get_definition, function, expression.func)
        if not (isinstance(callee, ir.Global) and callee.value is pow):
            return
        base, exponent = expression.args
    else:
        return
    written = guard(get_definition, function, exponent)
    constant = written.value if isinstance(written, ir.Const | ir.Global | ir.FreeVar) else None
    is_constant = isinstance(constant, int | float)
    if isinstance(constant, int | float) and constant >= 0:
        return
    is_negated = (
        isinstance(written, ir.Expr) and written.op == "unary" and written.fn is operator.neg
    )
    if is_constant or is_negated:
        exponent = assign(ir.Expr.binop(operator.mul, assign(ir.Const(1.0, at)), exponent, at))
    check = assign(ir.Global("checked", _checked, at))
    exponent = assign(ir.Expr.call(check, [base, exponent], (), at))
    if is_operator:
        expression.rhs = exponent
    else:
        expression.args = [base, exponent]
