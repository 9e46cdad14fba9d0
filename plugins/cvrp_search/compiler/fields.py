"""An operator's ``self`` in compiled code: a struct with its values and its methods.

Values lie in memory, not in the machine code, so that changing one compiles nothing.
"""

import dataclasses
import inspect
import typing
from contextlib import suppress
from types import FunctionType
from typing import Any

from cvrp.compiled import fingerprint
from cvrp_kernels.structs import Struct
from cvrp_search.compiler.functions import compilable
from cvrp_search.compiler.values import as_field

_NOT_COMPILED = ("warm_up", "unsupported")
_NUMBER_HINTS = (float, float | None, int | None)

# By fingerprint, so that an operator that has not changed keeps its compiled methods.
_classes: dict[str, type[Struct]] = {}


def as_struct(operator: Any) -> Struct:
    """A copy, which an operator that is not frozen may change without touching the original."""
    owner, methods, values, unusable = type(operator), {}, {}, []
    hints = _number_hints(owner)
    for name in dir(operator):
        if name.startswith("__") or name in _NOT_COMPILED or name in vars(Struct):
            continue
        if method := _method(inspect.getattr_static(operator, name)):
            methods[name] = method
            continue
        value = getattr(operator, name, None)
        is_nested = dataclasses.is_dataclass(value) and not isinstance(value, type)
        field = as_struct(value) if is_nested else as_field(value)
        if not isinstance(value, int | float | None) or (
            value is None and hints.get(name) is float
        ):
            hints.pop(name, None)
        if field is not None or name in hints:
            values[name] = field
        else:
            unusable.append((name, "None" if value is None else f"a {type(value).__name__}"))
    frozen = getattr(getattr(owner, "__dataclass_params__", None), "frozen", False)
    about = {"_unusable": tuple(unusable), "_names": (*values, *methods), "_is_frozen": frozen}
    hints = {name: hint for name, hint in hints.items() if name in values}
    made = type("Operator", (Struct,), methods | about | {"__annotations__": hints}, frozen=frozen)
    return _classes.setdefault(fingerprint(made, repr(hints)), made)(**values)


def _method(member: object) -> Any:
    if isinstance(member, FunctionType):
        return compilable(member)
    if isinstance(member, staticmethod) and isinstance(member.__func__, FunctionType):
        return staticmethod(compilable(member.__func__))
    if isinstance(member, property) and isinstance(member.fget, FunctionType):
        return property(compilable(member.fget))
    return None


def _number_hints(owner: type) -> dict[str, Any]:
    """With these, ``1`` or ``None`` in place of ``1.5`` is no new type."""
    with suppress(NameError, TypeError):
        hints = typing.get_type_hints(owner)
        return {name: hint for name, hint in hints.items() if hint in _NUMBER_HINTS}
    return {}
