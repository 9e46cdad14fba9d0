"""A user's plugin object on its way to a worker process."""

import copy
import pickle
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from cvrp.errors import InputError


@dataclass(frozen=True)
class Packed:
    """A pickled plugin object.

    Only the worker unpacks it, so a faulty object fails only its own runs.

    Attributes
    ----------
    name
        The name of the object's class.
    content
        The pickle. It is empty if ``fault`` says why the object could not be pickled.
    code
        A hash of the object's code and values.
    parameters
        Its fields that are numbers or text, for the record.
    own_fields
        Its fields that differ from their defaults, for the label.
    original
        The object itself, which only the process that packed it has.
    """

    name: str
    content: bytes = field(default=b"", repr=False)
    code: str = ""
    parameters: dict[str, Any] = field(default_factory=dict)
    takes_operators: bool = False
    fault: str = ""
    own_fields: dict[str, Any] = field(default_factory=dict)
    original: Any = field(default=None, repr=False, compare=False)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "original"}

    def unpack(self) -> Any:
        """A new copy, so that no run sees what another has changed."""
        if self.fault:
            raise InputError(self.fault)
        return copy.deepcopy(_load(self.content) if self.original is None else self.original)


_load = lru_cache(maxsize=8)(pickle.loads)
