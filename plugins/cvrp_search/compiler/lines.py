"""Finding the line at which compiled code raised an exception.

Compiled code has no traceback. A function that raises returns the status code 1, and numba takes
any higher code for the same. So each exit with an exception returns a code that stands for its file
and line. This costs nothing while no exception is raised.
"""

import zlib
from types import CodeType
from typing import Any

from cvrp_kernels.numba_internals import BaseNativeLowering, Lower, ir, llvm, register_pass

_RAISED = 1
# The code of each function that has been made compilable, by the status code of each of its lines.
_places: dict[int, tuple[CodeType, int]] = {}


def _status(code: CodeType, line: int) -> int:
    """A number from 2 to 2**31 - 1. It does not depend on the folder, as cached code may move."""
    return 2 + zlib.crc32(repr((code.co_qualname, code.co_code, line)).encode()) % (2**31 - 2)


def register_lines(code: CodeType) -> None:
    """Remember the status codes of a function's lines, and those of its inner functions."""
    for line in lines_of(code):
        _places[_status(code, line)] = (code, line)


def lines_of(code: CodeType) -> set[int]:
    """The lines of a function and of its inner functions."""
    inner = (lines_of(own) for own in code.co_consts if isinstance(own, CodeType))
    return {line for _, _, line in code.co_lines() if line}.union(*inner)


def raised_at(status: int) -> tuple[CodeType, int] | None:
    """The function and the line that returned this status code, if it is a user's."""
    return _places.get(status)


class _LowerWithLines(Lower):
    """Numba's lowering. Where a statement exits with code 1, its line's code is returned."""

    _line = 0

    def lower_inst(self, step: Any) -> None:
        code, first = self.func_ir.func_id.code, self.builder.block
        known = len(self.function.blocks)
        super().lower_inst(step)
        if step.loc.filename == code.co_filename:  # Otherwise it was inlined from elsewhere.
            self._line = step.loc.line
        if isinstance(step, ir.Return):
            return
        for block in (first, *self.function.blocks[known:]):
            if getattr(leave := block.terminator, "opname", None) == "ret":
                builder, (status,) = llvm.IRBuilder(block), leave.operands
                builder.position_before(leave)
                is_unmarked = builder.icmp_signed("==", status, status.type(_RAISED))
                marked = builder.select(is_unmarked, status.type(_status(code, self._line)), status)
                leave.replace_usage(status, marked)


@register_pass(mutates_CFG=True, analysis_only=False)
class LoweringWithLines(BaseNativeLowering):
    """The pass that replaces numba's ``NativeLowering``."""

    _name = "lowering_with_lines"
    lowering_class = _LowerWithLines
