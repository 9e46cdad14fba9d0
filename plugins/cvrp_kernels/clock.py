"""Clocks that compiled code can read without the GIL."""

import sys
import time
from collections.abc import Sequence
from typing import Any

from numba import extending, types

from cvrp.compiled import inlined
from cvrp_kernels.numba_internals import cgutils, llvm

# Windows has no `clock_gettime`. There both clocks are C's `clock()`, in elapsed milliseconds.
_IS_WINDOWS = sys.platform == "win32"
_ELAPSED = getattr(time, "CLOCK_MONOTONIC", 0)
_THREAD = getattr(time, "CLOCK_THREAD_CPUTIME_ID", 0)


def _read_clock(_: Any, clock_id: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Sequence) -> Any:
        int32, int64 = llvm.IntType(32), llvm.IntType(64)
        if _IS_WINDOWS:
            kind = llvm.FunctionType(int32, [])
            clock = cgutils.get_or_insert_function(builder.module, kind, "clock")
            return builder.mul(builder.sext(builder.call(clock, []), int64), int64(1000))
        timespec = cgutils.alloca_once(builder, llvm.LiteralStructType([int64, int64]))
        kind = llvm.FunctionType(int32, [int32, timespec.type])
        clock = cgutils.get_or_insert_function(builder.module, kind, "clock_gettime")
        builder.call(clock, [args[0], timespec])
        seconds, nanoseconds = cgutils.unpack_tuple(builder, builder.load(timespec), 2)
        return builder.add(
            builder.mul(seconds, int64(1_000_000)), builder.sdiv(nanoseconds, int64(1000))
        )

    return types.int64(types.int32), generate


_microseconds: Any = extending.intrinsic(_read_clock)


@inlined
def elapsed_microseconds() -> int:
    """Wall-clock time from an arbitrary start. For compiled code only."""
    return _microseconds(_ELAPSED)


@inlined
def thread_microseconds() -> int:
    """The processor time that the calling thread has used. For compiled code only."""
    return _microseconds(_THREAD)
