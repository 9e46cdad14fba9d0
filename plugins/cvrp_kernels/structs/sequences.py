"""Structs that kernels can index, measure and loop over, like a tuple of integers."""

import operator
from collections.abc import Sequence
from typing import Any

from numba import extending, types

from cvrp_kernels.structs.lowering import StructType

_ITEMS = types.Array(types.int64, 1, "C")


class SequenceType(StructType, types.IterableType):
    """The type of a struct whose items are the first ``_size`` entries of its array ``_items``.

    Its method ``_fill()`` is called before any item is read, so ``len`` alone needs no items.
    """

    @property
    def iterator_type(self) -> Any:
        return _ITEMS.iterator_type


extending.register_model(SequenceType)(extending.models.OpaqueModel)


@extending.lower_builtin("getiter", SequenceType)
def _iterate(context: Any, builder: Any, signature: Any, args: Sequence) -> Any:
    items = context.compile_internal(builder, _listed, _ITEMS(*signature.args), args)
    return context.get_function("getiter", _ITEMS.iterator_type(_ITEMS))(builder, [items])


def _listed(struct: Any) -> Any:
    struct._fill()
    return struct._items[: struct._size]


# Numba compares the annotations of an overload with those of its implementation.
@extending.overload(len, jit_options={"forceinline": True})
def _length(struct):  # type: ignore[no-untyped-def]
    return (lambda struct: struct._size) if isinstance(struct, SequenceType) else None


@extending.overload(operator.getitem, jit_options={"forceinline": True})
def _item(struct, position):  # type: ignore[no-untyped-def]
    def one(struct, position):  # type: ignore[no-untyped-def]
        if not -struct._size <= position < struct._size:
            raise IndexError("the position is out of range")
        struct._fill()
        return struct._items[position if position >= 0 else position + struct._size]

    def some(struct, position):  # type: ignore[no-untyped-def]
        struct._fill()
        return struct._items[: struct._size][position].copy()

    if isinstance(struct, SequenceType) and isinstance(position, types.SliceType):
        return some
    return one if isinstance(struct, SequenceType) and isinstance(position, types.Integer) else None


@extending.overload(operator.contains)
def _contains(struct, item):  # type: ignore[no-untyped-def]
    def contains(struct, item):  # type: ignore[no-untyped-def]
        found = False
        for own in struct:
            found |= own == item
        return found

    return contains if isinstance(struct, SequenceType) else None
