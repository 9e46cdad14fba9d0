"""Fields that hold dicts, sets or ragged lists, as numba's own containers.

Python lays such a value out in flat arrays, a *column* for each level of nesting. One kernel builds
the containers from those, and is compiled and cached for each shape of nesting.
"""

from collections.abc import Mapping, Sequence, Set
from itertools import accumulate, chain
from numbers import Integral, Real
from typing import Any, NamedTuple, get_args, get_origin

import numba
import numpy as np
from numba import extending, typed, types

from cvrp.compiled import kernel
from cvrp_kernels.numba_internals import DictModel
from cvrp_kernels.structs import Native


class _Column(NamedTuple):
    """Containers of one kind. The entries of number k are ``starts[k]:starts[k + 1]`` of ``items``.

    ``items`` is an array of numbers or a column. A tuple of columns stands for tuples.
    """

    starts: np.ndarray
    items: Any


class _Texts(_Column): ...


class _Arrays(_Column): ...


class _Lists(_Column): ...


class _Sets(_Column): ...


class _Dicts(_Column): ...


class _FieldDict(types.DictType):
    """The type of a dict whose values may be lists or sets.

    Numba's own takes those only inside a tuple, because it could not copy changes back to Python.
    A tuple of one value is stored as that value is.
    """

    def __init__(self, wrapped: types.DictType) -> None:
        super().__init__(wrapped.key_type, wrapped.value_type)
        self.value_type = wrapped.value_type[0]
        self.keyvalue_type = types.Tuple([self.key_type, self.value_type])
        self.name = f"dict({self.key_type}, {self.value_type})"

    def __unliteral__(self) -> types.Type:
        return self


extending.register_model(_FieldDict)(DictModel)


def as_native(value: Any, hint: Any) -> Native | None:
    """A dict, a set or a sequence as a struct's field, or None if it holds what cannot be compiled.

    ``hint`` is the field's annotation, which says what an empty container will hold.
    """
    if isinstance(value, np.ndarray | tuple):
        value = value.tolist() if isinstance(value, np.ndarray) else list(value)
    if not isinstance(value, Mapping | Set | list):
        return None
    words = np.zeros(2, np.int64)
    try:
        owner = _build(_column([value], hint, int), words)
    except (TypeError, OverflowError, RecursionError, numba.NumbaError):
        return None
    _read.compile((numba.typeof(owner),))  # type: ignore[attr-defined]  # Not while a run is timed.
    return Native(numba.typeof(owner).item_type[0], words, owner)


def as_python(field: Native) -> Any:
    """The present value of a field that ``as_native`` made."""
    return _restored(_read(field.owner), field.kind)


def _restored(value: Any, kind: types.Type) -> Any:
    if isinstance(kind, types.DictType):
        return {key: _restored(own, kind.value_type) for key, own in value}
    if isinstance(kind, types.List):
        return [_restored(own, kind.dtype) for own in value]
    return value


def _column(values: Sequence[Any], hint: Any, usual: type) -> Any:
    """Lay out values of one kind. Raises ``TypeError`` if they differ, or have no layout.

    Without any value, the kind is that of ``hint``, or else the ``usual`` one.
    """
    if type(None) in get_args(hint):
        hint = get_args(hint)[0]
    kinds, inner = set(map(type, values)), get_args(hint)
    if not values:
        named = get_origin(hint) or hint
        kinds = {named if isinstance(named, type) and named is not Any else usual}

    def are(kind: Any) -> bool:
        return all(issubclass(own, kind) for own in kinds)

    def nested(column: type[_Column], parts: Sequence[Any], hint: Any) -> _Column:
        starts = np.array([0, *accumulate(map(len, parts))], np.int64)
        return column(starts, _column([*chain.from_iterable(parts)], hint, int))

    if are(bool | np.bool_):
        return np.array(values, bool)
    if are(Real):
        return np.array(values, np.int64 if are(Integral) and hint is not float else float)
    if are(str):
        return nested(_Texts, [[*map(ord, text)] for text in values], int)
    if are(Mapping) and not any(hasattr(own, "__missing__") for own in kinds):
        key, item = inner if len(inner) == 2 else (None, None)
        starts, keys = nested(_Dicts, values, key)
        return _Dicts(starts, (keys, _column([v for d in values for v in d.values()], item, float)))
    if are(Set):
        return nested(_Sets, values, inner[0] if inner else None)
    hints = () if ... in inner else inner
    sizes = {len(own) for own in values if isinstance(own, tuple)} or {len(hints)}
    if are(tuple) and len(sizes) == 1 and (size := sizes.pop()):
        hints = hints if len(hints) == size else (None,) * size
        return tuple(_column([own[k] for own in values], hints[k], int) for k in range(size))
    if are(np.ndarray) and all(own.ndim == 1 and own.dtype.kind in "biuf" for own in values):
        return nested(_Arrays, values, None)
    if are(list | tuple | range) or kinds == {Sequence}:
        return nested(_Lists, values, inner[0] if inner else None)
    raise TypeError


@kernel
def _build(column: _Column, words: np.ndarray) -> Any:
    """Build a column's first value, store it in ``words``, and return a list that owns it."""
    owner = typed.List()
    value = _value(column, 0)
    owner.append((value,))
    _store(value, words)
    return owner


@kernel
def _read(owner: Any) -> Any:
    return _without_dicts(owner[0][0])


@extending.intrinsic
def _store(_: Any, value: Any, words: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Sequence) -> None:
        data = context.data_model_manager[value].as_data(builder, args[0])
        memory = context.make_array(words)(context, builder, args[1]).data
        builder.store(data, builder.bitcast(memory, data.type.as_pointer()))

    return types.none(value, words), generate


@extending.intrinsic
def _unwrapped(_: Any, wrapped: Any) -> Any:
    """The same dict, with each tuple of one value read as that value."""

    def generate(context: Any, builder: Any, signature: Any, args: Sequence) -> Any:
        context.nrt.incref(builder, wrapped, args[0])
        return args[0]

    if not wrapped.is_precise():
        return None
    is_plain = not isinstance(wrapped.value_type[0], types.List | types.Set)
    plain = is_plain and types.DictType(wrapped.key_type, wrapped.value_type[0])
    return (plain or _FieldDict(wrapped))(wrapped), generate


def _value(column: Any, k: int) -> Any:
    """Value number ``k`` of a column."""
    raise NotImplementedError("only the overload below is called")


@extending.overload(_value)
def _compiled_value(column, k):  # type: ignore[no-untyped-def]  # Numba compares annotations.
    def entries(column, k):  # type: ignore[no-untyped-def]
        return [_value(column.items, j) for j in range(column.starts[k], column.starts[k + 1])]

    def mapping(column, k):  # type: ignore[no-untyped-def]
        built = {}
        for j in range(column.starts[k], column.starts[k + 1]):
            built[_value(column.items[0], j)] = (_value(column.items[1], j),)
        return _unwrapped(built)

    if isinstance(column, types.Array):
        return lambda column, k: column[k]
    if not isinstance(column, types.BaseNamedTuple):
        if len(column) == 1:
            return lambda column, k: (_value(column[0], k),)
        return lambda column, k: (_value(column[0], k),) + _value(column[1:], k)  # noqa: RUF005
    return {
        _Lists: entries,
        _Dicts: mapping,
        _Sets: lambda column, k: set(_value(_Lists(column.starts, column.items), k)),
        _Arrays: lambda column, k: column.items[column.starts[k] : column.starts[k + 1]].copy(),
        _Texts: lambda column, k: "".join(
            [chr(code) for code in column.items[column.starts[k] : column.starts[k + 1]]]
        ),
    }[column.instance_class]


def _without_dicts(value: Any) -> Any:
    """A copy with a list of pairs for each dict. Python reads those without compiling."""
    raise NotImplementedError("only the overload below is called")


@extending.overload(_without_dicts)
def _compiled_without_dicts(value):  # type: ignore[no-untyped-def]
    if isinstance(value, types.DictType):
        return lambda value: [(key, _without_dicts(own)) for key, own in value.items()]
    if isinstance(value, types.List):
        return lambda value: [_without_dicts(own) for own in value]
    return (lambda value: value.copy()) if isinstance(value, types.Set) else lambda value: value
