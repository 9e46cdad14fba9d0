"""Python's functions of iterables, written as loops that are inlined where they are called.

A call gets the first definition whose signature it fits, and is left to numba if it fits none. A
parameter named ``lazy`` fits only a generator. Each generator here has one ``yield``.
"""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from cvrp_search.compiler.sequences import item_at, require_two

# The first value of a variable that is set before it is read. It is dropped, and so has no type.
UNSET: Any = object()


def _same(value: Any) -> Any:
    return value


def _any(values: Any) -> bool:
    for value in values:  # noqa: SIM110
        if value:
            return True
    return False


def _all(values: Any) -> bool:
    for value in values:  # noqa: SIM110
        if not value:
            return False
    return True


def _sum(lazy: Any, start: Any = 0) -> Any:
    return _reduce(operator.add, lazy, start)


def _prod(values: Any, *, start: Any = 1) -> Any:
    return _reduce(operator.mul, values, start)


def _reduce(function: Any, values: Any, initial: Any) -> Any:
    for value in values:
        initial = function(initial, value)
    return initial


def _extreme(values: Any, key: Any, beats: Any) -> tuple[bool, Any]:
    """Whether there is any value, and the first one whose key no other ``beats``."""
    found = False
    best = UNSET
    best_rank = UNSET
    for value in values:
        rank = key(value)
        if not found or beats(rank, best_rank):
            found, best, best_rank = True, value, rank
    return found, best


def _min(lazy: Any) -> Any:
    return _min_by(lazy, key=_same)


def _min_by(values: Any, *, key: Any) -> Any:
    found, best = _extreme(values, key, operator.lt)
    if not found:
        raise ValueError("min() of an empty sequence; give it default=")
    return best


def _min_or(values: Any, *, default: Any, key: Any = _same) -> Any:
    found, best = _extreme(values, key, operator.lt)
    return best if found else default


def _min_of_two(a: Any, b: Any, *, key: Any) -> Any:
    return b if key(a) > key(b) else a


def _max(lazy: Any) -> Any:
    return _max_by(lazy, key=_same)


def _max_by(values: Any, *, key: Any) -> Any:
    found, best = _extreme(values, key, operator.gt)
    if not found:
        raise ValueError("max() of an empty sequence; give it default=")
    return best


def _max_or(values: Any, *, default: Any, key: Any = _same) -> Any:
    found, best = _extreme(values, key, operator.gt)
    return best if found else default


def _max_of_two(a: Any, b: Any, *, key: Any) -> Any:
    return b if key(a) < key(b) else a


def _next(lazy: Any) -> Any:
    for value in lazy:
        return value
    raise StopIteration


def _next_or(values: Any, default: Any) -> Any:
    for value in values:
        return value
    return default


def _list(lazy: Any) -> list:
    items = []
    for value in lazy:
        items.append(value)
    return items


def _set(lazy: Any) -> set:
    return set(_list(lazy))


def _dict(lazy: Any) -> dict:
    items = {}
    for key, value in lazy:
        items[key] = value
    return items


def _fromiter(values: Any, dtype: Any) -> np.ndarray:
    return np.array(_list(values), dtype)


def _extend(values: Any, lazy: Any) -> None:
    for value in lazy:
        values.append(value)


def _sorted(lazy: Any, *, reverse: bool = False) -> list:
    return sorted(_list(lazy), reverse=reverse)


def _sorted_by(values: Any, *, key: Any, reverse: bool = False) -> list:
    items, sign = _list(values), -1 if reverse else 1
    ranked = sorted([(key(items[k]), sign * k) for k in range(len(items))], reverse=reverse)
    return [items[sign * k] for _, k in ranked]


def _sort(values: Any, *, key: Any, reverse: bool = False) -> None:
    values[:] = _sorted_by(values, key=key, reverse=reverse)


def _reversed(values: Any) -> Iterator:
    return _backwards(values, len(values))


def _backwards(values: Any, count: int) -> Iterator:
    while 0 < count <= len(values):  # The loop that takes the values may shorten the list.
        count -= 1
        yield item_at(values, count)


def _enumerate(lazy: Any, start: int = 0) -> Iterator:
    for value in lazy:
        yield start, value
        start += 1


def _enumerate_from(values: Any, *, start: int) -> Iterator:
    return enumerate(values, start)


def _zip(lazy: Any, others: Any) -> Iterator:
    return _zip_checked(lazy, others, strict=False)


def _zip_second(values: Any, lazy: Any, *, strict: bool = False) -> Iterator:
    rest = iter(values)
    found, first = _advance(rest)
    if found or strict:
        for second in lazy:
            if not found:
                raise ValueError("the arguments of zip() differ in length")
            yield first, second
            found, first = _advance(rest)
            if not (found or strict):
                return
        if found and strict:
            raise ValueError("the arguments of zip() differ in length")


def _zip_checked(values: Any, others: Any, *, strict: bool) -> Iterator:
    rest = iter(others)
    for first in values:
        found, second = _advance(rest)
        if not found and strict:
            raise ValueError("the arguments of zip() differ in length")
        if not found:
            return
        yield first, second
    if strict and _advance(rest)[0]:
        raise ValueError("the arguments of zip() differ in length")


def _advance(iterator: Any) -> tuple[bool, Any]:
    """Whether an iterator has a next value, and that value."""
    found = False
    first = UNSET
    for value in iterator:
        found, first = True, value
        break
    return found, first


def _map(function: Any, values: Any) -> Iterator:
    for value in values:
        yield function(value)


def _filter(function: Any, values: Any) -> Iterator:
    for value in values:
        if function(value):
            yield value


def _pairwise(values: Any) -> Iterator:
    has_previous = False
    previous = UNSET
    for value in values:
        if has_previous:
            yield previous, value
        has_previous, previous = True, value


def _accumulate(values: Any, func: Any = operator.add) -> Iterator:
    has_total = False
    total = UNSET
    for value in values:
        has_total, total = True, func(total, value) if has_total else value
        yield total


def _combinations(values: Any, r: int) -> Iterator:
    require_two(r)
    return _pairs(_list(values))


def _pairs(items: list) -> Iterator:
    for i in range(len(items)):
        for j in range(i + 1, len(items)):
            yield items[i], items[j]


def _product(values: Any, others: Any) -> Iterator:
    return _crossed(_list(values), _list(others))


def _crossed(firsts: list, seconds: list) -> Iterator:
    for first in firsts:
        for second in seconds:
            yield first, second


# By function, or by the name of a method.
DEFINITIONS: dict[Any, tuple[Callable[..., Any], ...]] = {
    any: (_any,),
    all: (_all,),
    sum: (_sum,),
    min: (_min, _min_by, _min_or, _min_of_two),
    max: (_max, _max_by, _max_or, _max_of_two),
    next: (_next, _next_or),
    list: (_list,),
    set: (_set,),
    dict: (_dict,),
    sorted: (_sorted, _sorted_by),
    reversed: (_reversed,),
    enumerate: (_enumerate, _enumerate_from),
    zip: (_zip, _zip_second, _zip_checked),
    map: (_map,),
    filter: (_filter,),
    math.prod: (_prod,),
    functools.reduce: (_reduce,),
    itertools.pairwise: (_pairwise,),
    itertools.accumulate: (_accumulate,),
    itertools.combinations: (_combinations,),
    itertools.product: (_product,),
    np.fromiter: (_fromiter,),
    "extend": (_extend,),
    "sort": (_sort,),
}
# Numba has generators of its own for these, which serve where no single loop takes the values.
IN_NUMBA = (_map, _filter)
