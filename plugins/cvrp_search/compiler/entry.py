"""Compiling an operator or a rule, or loading it from the cache, and finding its addresses."""

import inspect
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple

from cvrp.compiled import fingerprint, kernel
from cvrp_kernels.structs import Struct
from cvrp_search.compiler.arguments import amount, nothing, number
from cvrp_search.compiler.calling import address_of
from cvrp_search.compiler.errors import OperatorError, explain, place
from cvrp_search.compiler.fields import as_struct, is_helper

_OWN_SOURCE = tuple(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))


def _ruin(operator: Any, view: Any, centre: int) -> float:
    return nothing(operator.ruin(view, view._shown(centre)), "a ruin", "remove")


def _key(operator: Any, view: Any, customer: int) -> float:
    return number(operator.key(view, view._shown(customer)))


def _repair(operator: Any, view: Any, _: int) -> float:
    return nothing(operator.repair(view), "a repair", "insert")


def _threshold(operator: Any, view: Any, _: int) -> float:
    return amount(operator.threshold(view))


def _learn(operator: Any, view: Any, _: int) -> float:
    operator.learn(view)
    return 0.0


def _excess(rule: Any, route: Any, _: int) -> float:
    return number(rule.excess(route))


def _cost(rule: Any, route: Any, _: int) -> float:
    return number(rule.cost(route))


# For each method: the function through which the loop calls it, and its arguments.
_ENTRIES: dict[str, tuple[Callable[..., float], tuple[str, ...]]] = {
    "ruin": (_ruin, ("self", "view", "centre")),
    "key": (_key, ("self", "view", "customer")),
    "repair": (_repair, ("self", "view")),
    "threshold": (_threshold, ("self", "view")),
    "learn": (_learn, ("self", "view")),
    "excess": (_excess, ("self", "route")),
    "cost": (_cost, ("self", "route")),
}
_METHODS = {"ruin": "ruin", "order": "key", "repair": "repair", "acceptance": "threshold"}

# Each compiled kernel and its address. Keeping the kernel keeps its machine code loaded.
_compiled: dict[tuple[str, Any, Any], tuple[Any, int]] = {}


class Compiled(NamedTuple):
    """The address of each method, an operator's main one first, and the struct for ``self``."""

    addresses: dict[str, int]
    fields: Struct


def compile_plugin(kind: str, name: str, plugin: Any, view: Struct) -> Compiled:
    """Compile an operator of this ``kind``, or a rule. ``view`` is what its methods will get.

    Raises ``OperatorError``, which names the plugin and the line at fault.
    """
    try:
        methods = {own: _checked_method(own, plugin) for own in _method_names(kind, plugin)}
        fields, addresses = as_struct(plugin), {}
        for own, method in methods.items():
            if (key := (own, fields._numba_type_, view._numba_type_)) not in _compiled:
                try:
                    _compiled[key] = _compile(*key)
                except OperatorError:
                    raise
                except Exception as error:
                    raise explain(method.__code__, error) from None
            addresses[own] = _compiled[key][1]
    except OperatorError as error:
        text = str(error).replace("the operator", "the rule") if kind == "rule" else error
        raise OperatorError(f"{kind} {name}: {text}") from None
    return Compiled(addresses, fields)


def _method_names(kind: str, plugin: Any) -> list[str]:
    if kind == "rule":
        return [name for name in ("excess", "cost") if callable(getattr(plugin, name, None))]
    return [_METHODS[kind], *["learn"] * learns(plugin)]


def learns(operator: Any) -> bool:
    """Whether an operator has ``learn(view)``, and not a helper method of that name."""
    try:
        inspect.signature(operator.learn).bind("view")
    except (AttributeError, TypeError, ValueError):
        return False
    return not is_helper(operator, "learn")


def _checked_method(name: str, plugin: Any) -> FunctionType:
    """The function of one of a plugin's methods, with its signature checked."""
    arguments = _ENTRIES[name][1]
    method, wanted = inspect.getattr_static(plugin, name, None), f"{name}({', '.join(arguments)})"
    if isinstance(method, staticmethod):
        method, arguments = method.__func__, arguments[1:]
    if not isinstance(method, FunctionType):
        raise OperatorError(f"it needs a plain method {wanted}, without a decorator")
    try:
        inspect.signature(method).bind(*arguments)
    except TypeError:
        raise OperatorError(f"{place(method.__code__)}: the method must be {wanted}") from None
    return method


def _compile(method: str, fields: Any, view: Any) -> tuple[Any, int]:
    """Compile the function through which the loop calls a method; return it and its address.

    The function is copied under a name that includes the plugin's hash, so each plugin has its
    own cache entry.
    """
    entry = FunctionType(_ENTRIES[method][0].__code__, globals())
    entry.__name__ = entry.__qualname__ = (
        f"{method}_{fingerprint(fields.name, view.name, _OWN_SOURCE)}"
    )
    compiled = kernel(entry)
    return compiled, address_of(compiled, fields, view)
