"""A process whose clocks stand still or jump, for Python and for compiled code alike.

Compiled code is linked to ``clock_gettime`` when it is loaded. So the clocks must be replaced in a
new process, before it calls any kernel.
"""

import ctypes
import random
import time

from llvmlite import binding  # noqa: TID251 (only this test links symbols)

_CLOCK_GETTIME = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_int64))


class Clock:
    """Each reading jumps ahead by up to an hour with the probability ``jumpiness``."""

    def __init__(self):
        self.jumpiness, self.compiled_readings = 0.0, 0
        self._now, self._random = 1.0, random.Random(0)
        self._compiled = _CLOCK_GETTIME(self._clock_gettime)
        binding.add_symbol("clock_gettime", ctypes.cast(self._compiled, ctypes.c_void_p).value)
        time.perf_counter = time.monotonic = time.process_time = self.read

    def read(self):
        if self._random.random() < self.jumpiness:
            self._now += 3600 * self._random.random()
        return self._now

    def _clock_gettime(self, clock, timespec):
        """A thread's processor time stays real. It only ends an operator's endless loop."""
        self.compiled_readings += 1
        seconds = self.read() if clock == time.CLOCK_MONOTONIC else time.clock_gettime(clock)
        timespec[0], timespec[1] = int(seconds), int(seconds % 1 * 1e9)
        return 0
