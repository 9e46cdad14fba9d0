"""``Struct``: the Python side of an object that kernels receive as one pointer."""

import enum
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, ClassVar, dataclass_transform, get_args

import numba
import numpy as np
from numba import types

from cvrp import InputError
from cvrp.compiled import fingerprint
from cvrp_kernels.structs.lowering import StructType, register_class
from cvrp_kernels.structs.sequences import SequenceType

# Part of each type's name, so that cached machine code is not used with a changed layout.
_OWN_SOURCE = tuple(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_numba_type = cache(numba.from_dtype)  # It is slow for records.


@dataclass(frozen=True)
class Native:
    """A value that a kernel has made, such as a dict, as the field of a struct.

    Attributes
    ----------
    kind
        Its numba type.
    words
        The value as numba stores it.
    owner
        The object that keeps the value's memory alive.
    """

    kind: types.Type
    words: np.ndarray
    owner: Any


@dataclass_transform(kw_only_default=True)
class Struct:
    """Named values in one block of memory. Declare the fields as for a dataclass.

    A named tuple is passed field by field and cannot change; numba's ``StructRef`` counts
    references, which the hot loops cannot afford. A struct has neither cost. Python owns its
    memory, so keep it alive while a kernel uses it.

    A field holds a number, an optional one, an enum, text, an array, a named tuple, another
    struct or a ``Native`` value. Only numbers and enums can be assigned, and in a ``frozen=True``
    class nothing can.
    Kernels can call the methods that are kernels or inlined, and the properties that are kernels.
    A subclass inherits both. For ``sequence=True``, see ``SequenceType``.
    """

    _frozen: ClassVar[bool]
    _is_sequence: ClassVar[bool]
    _defaults: ClassVar[dict[str, Any]] = {}
    _hints: ClassVar[dict[str, Any]] = {}

    def __init_subclass__(cls, frozen: bool = False, sequence: bool = False) -> None:
        cls._frozen, cls._is_sequence = frozen, sequence
        own = {name: vars(cls)[name] for name in cls.__annotations__ if name in vars(cls)}
        cls._defaults, cls._hints = cls._defaults | own, cls._hints | cls.__annotations__
        for name in own:
            delattr(cls, name)

    def __init__(self, **given: Any) -> None:
        if numba.config.DISABLE_JIT:
            raise InputError(
                "this search runs only as compiled code, so unset NUMBA_DISABLE_JIT. "
                "To debug an operator in plain Python, use cvrp.testing.dry_run"
            )
        values = self._defaults | given
        hints = self._hints
        fields = {name: _Field(values[name], hints.get(name)) for name in sorted({*hints, *values})}
        layout = np.dtype([(name, field.dtype) for name, field in fields.items()], align=True)
        memory = np.zeros(1, layout)
        for name, field in fields.items():
            memory[name] = field.words
        offsets: Any = layout.fields
        owner: Any = type(self)
        kinds = tuple((name, field.kind, offsets[name][1]) for name, field in fields.items())
        vars(self).update(
            {name: values[name] for name, field in fields.items() if not field.is_number},
            address=memory.ctypes.data,
            _record=memory[0],
            _buffers=[field.buffer for field in fields.values()],
            _numba_type_=_struct_type(owner, kinds),
        )

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self)["_record"].dtype.fields:
            raise AttributeError(f"{type(self).__name__} has no '{name}'")
        return self._record[name].item()

    def __setattr__(self, name: str, value: Any) -> None:
        if not self._numba_type_.is_assignable(name):
            raise AttributeError(f"{type(self).__name__}.{name} cannot be assigned")
        self._record[name] = value


class _Field:
    """One field of a struct: its numba type, and the 8-byte words that are stored for it."""

    def __init__(self, value: Any, hint: Any) -> None:
        self.is_number, self.buffer = False, value
        self.words: Any
        if hint in (int | None, float | None):
            self.words = np.array([value or 0, value is not None], get_args(hint)[0])
            self.kind = types.Optional(_numba_type(self.words.dtype))
        elif isinstance(value, Struct | tuple):
            self.buffer = value if isinstance(value, Struct) else _from_named_tuple(value)
            self.kind, self.words = self.buffer._numba_type_, np.int64(self.buffer.address)
        elif isinstance(value, Native):
            self.kind, self.words = value.kind, value.words
        elif isinstance(value, enum.Enum):
            self.kind, self.words = numba.typeof(value), np.asarray(value.value)
        elif isinstance(value, str):
            self.kind, self.buffer = types.unicode_type, np.array([*map(ord, value), 0], np.uint32)
            self.words = np.array([self.buffer.ctypes.data, len(value)])
        elif isinstance(value, np.ndarray):
            self.buffer = np.ascontiguousarray(value)
            self.kind = types.Array(_numba_type(value.dtype), value.ndim, "C")
            self.words = np.array([self.buffer.ctypes.data, *value.shape])
        else:
            self.is_number, self.words = True, np.asarray(value, float if hint is float else None)
            self.kind = _numba_type(self.words.dtype)
        self.dtype = np.dtype((self.words.dtype, self.words.shape))


def _from_named_tuple(value: Any) -> Struct:
    kind: type = type(value)
    return _class_like(kind)(**value._asdict())


@cache
def _class_like(named_tuple: type) -> type[Struct]:
    """A frozen struct class with the fields of a named tuple."""
    members = {"__annotations__": dict(named_tuple.__annotations__)}
    return type(named_tuple.__name__, (Struct,), members, frozen=True)


@cache
def _struct_type(
    owner: type[Struct], fields: tuple[tuple[str, types.Type, int], ...]
) -> StructType:
    """The numba type of a struct class with these fields.

    Numba keys its cache on a type's name, so the name includes a hash of the layout and the
    methods.
    """
    layout = tuple((name, str(kind), offset) for name, kind, offset in fields)
    members = tuple(
        (name, member)
        for base in owner.__mro__[: owner.__mro__.index(Struct)]
        for name, member in vars(base).items()
        if not name.startswith("__") and name != "_hints"
    )
    name = f"{owner.__name__}_{fingerprint(members, layout, _OWN_SOURCE)}"
    register_class(name, owner)
    return (SequenceType if owner._is_sequence else StructType)(name, fields, owner._frozen)
