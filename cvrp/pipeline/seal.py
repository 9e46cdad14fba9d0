"""Detecting that a plugin has modified its instance, which is meant to be read-only."""

import zlib

import numpy as np

from cvrp.model.instance import Instance

# For an array above this size, only its read-only flag is checked, because comparing its content
# would add to the run's time.
_MOST_BYTES = 2_000_000


class Seal:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._print = self._take_print()

    def is_broken(self) -> bool:
        return self._take_print() != self._print

    def _take_print(self) -> list[object]:
        values = [*self._instance._attributes.values(), self._instance._loads.demands]
        return [_summary(value) if isinstance(value, np.ndarray) else value for value in values]


def _summary(array: np.ndarray) -> tuple[int, bool, int]:
    content = zlib.crc32(array.tobytes()) if array.nbytes <= _MOST_BYTES else 0
    return id(array), array.flags.writeable, content
