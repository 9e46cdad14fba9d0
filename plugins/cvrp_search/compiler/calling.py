"""Calling machine code by its address, so that new code does not recompile its caller."""

from collections.abc import Sequence
from typing import Any

from numba import extending, types

from cvrp_kernels.numba_internals import cgutils

_ARGUMENTS = (types.voidptr, types.voidptr, types.int64)


def address_of(function: Any, first: Any, second: Any) -> int:
    """Compile a kernel of two structs of these types and an integer, which returns a float."""
    function.compile(signature := (first, second, types.int64))
    result = function.overloads[signature]
    return int(result.library.get_pointer_to_function(result.fndesc.llvm_func_name))


def _call_address(_: Any, code: Any, fields: Any, view: Any, argument: Any, fault: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Sequence) -> Any:
        convention = context.call_conv
        kind = convention.get_function_type(types.float64, _ARGUMENTS)
        function = builder.inttoptr(args[0], kind.as_pointer())
        values = [*(builder.inttoptr(address, cgutils.voidptr_t) for address in args[1:3]), args[3]]
        status, result = convention.call_function(
            builder, function, types.float64, _ARGUMENTS, values
        )
        with cgutils.if_unlikely(builder, status.is_error):
            builder.store(status.code, context.make_array(fault)(context, builder, args[4]).data)
            convention.return_status_propagate(builder, status)
        return result

    return types.float64(*[types.int64] * 4, fault), generate


# In a kernel: ``call_address(code, fields, view, argument, fault)``. The callee's exceptions pass
# through, and their status code is stored in ``fault``, an array of one int32.
call_address: Any = extending.intrinsic(_call_address)
