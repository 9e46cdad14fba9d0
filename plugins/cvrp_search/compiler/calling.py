"""A numba intrinsic that calls an operator's machine code by its address."""

from collections.abc import Sequence
from typing import Any

from numba import extending, types

from cvrp_kernels.numba_internals import cgutils

_ARGUMENTS = (types.voidptr, types.voidptr, types.int64)


def _call_address(_: Any, code: Any, fields: Any, view: Any, argument: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Sequence) -> Any:
        convention = context.call_conv
        kind = convention.get_function_type(types.float64, _ARGUMENTS)
        function = builder.inttoptr(args[0], kind.as_pointer())
        values = [*(builder.inttoptr(address, cgutils.voidptr_t) for address in args[1:3]), args[3]]
        status, result = convention.call_function(
            builder, function, types.float64, _ARGUMENTS, values
        )
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return result

    return types.float64(*[types.int64] * 4), generate


# In a kernel: ``call_address(code, fields, view, argument)``. The callee's exceptions pass through.
call_address: Any = extending.intrinsic(_call_address)
