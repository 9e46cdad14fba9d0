"""Rules: a user's own limits and costs of a route, and how the referee calls them."""

import copy
import difflib
import inspect
import linecache
import math
import traceback
from collections.abc import Callable, Mapping
from numbers import Real
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from cvrp.errors import InputError
from cvrp.model.route_view import RouteView
from cvrp.model.schedule import RuleScore
from cvrp.registry import RULE_METHODS, as_object, free_name, is_helper, load_plugin

# An excess up to this is a rounding error. The search allows half of it.
TOLERANCE = 1e-9
_MOST_SHOWN = 12


class Rule(Protocol):
    """A plugin that changes the problem. Its entry-point group is ``cvrp.rules``.

    A rule is a dataclass with ``excess``, ``cost`` or both. The search compiles them, and the
    referee runs them as plain Python, so they must depend on nothing but the route and the fields.
    An optional ``prepare(instance)`` is not compiled, and returns the rule to use for an instance.
    """

    def excess(self, route: RouteView) -> float:
        """Say how far a route is from being allowed.

        Parameters
        ----------
        route
            One route, with its vehicle type.

        Returns
        -------
        float
            0 or less if the route is allowed. The larger it is, the further the route is from it.
        """

    def cost(self, route: RouteView) -> float:
        """Say what the rule adds to the cost of a route.

        Parameters
        ----------
        route
            One route, with its vehicle type.

        Returns
        -------
        float
            A finite number, which may be negative.
        """


class RuleError(InputError):
    """A rule that raised, or returned no number."""


def named_rules(given: Any) -> dict[str, Any] | None:
    """The value of ``rule=`` as objects by name: from a name, a class, an object, or several."""
    if isinstance(given, Mapping):
        return {str(name): _as_rule(rule) for name, rule in given.items()} or None
    named: dict[str, Any] = {}
    for own in given if type(given) in (list, tuple) else [given]:
        if own is not None and not (isinstance(own, str) and own == "none"):
            rule = _as_rule(own)
            named[free_name(own if isinstance(own, str) else type(rule).__name__, named)] = rule
    return named or None


def _as_rule(given: Any) -> Any:
    rule = as_object("rule", load_plugin("rule", given) if isinstance(given, str) else given)
    names = [name for name in dir(type(rule)) if callable(getattr(type(rule), name))]
    for method in (name for name in (*RULE_METHODS, "prepare") if not hasattr(rule, name)):
        for near in difflib.get_close_matches(method, names, n=len(names), cutoff=0.8):
            if not is_helper(rule, near):
                raise RuleError(
                    f"rule {type(rule).__name__}: nothing calls {near}(). Did you mean {method}()?"
                )
    return rule


def prepared_rules(instance: Any) -> dict[str, Any]:
    """The rules of an ``Instance`` after their ``prepare``, which sees it without any rule."""
    if not instance.rule:
        return {}
    bare = copy.copy(instance)
    vars(bare)["rule"] = None
    return {name: _prepared(name, rule, bare) for name, rule in instance.rule.items()}


def _prepared(name: str, rule: Any, instance: Any) -> Any:
    if callable(getattr(rule, "prepare", None)):
        rule = _call(name, copy.copy(rule).prepare, instance, "in prepare()")
        if not any(callable(getattr(rule, method, None)) for method in RULE_METHODS):
            raise RuleError(f"rule {name}: prepare() must return the rule to use, not {rule!r}")
    return rule


def rule_scores(route: RouteView) -> tuple[RuleScore, ...]:
    """The excess and the cost of a route under each rule of its instance."""
    scores = []
    for name, rule in route._instance.prepared_rules.items():
        excess, cost = (_value(name, rule, method, route) for method in RULE_METHODS)
        scores.append(RuleScore(name, excess if excess > TOLERANCE else 0.0, cost))
    return tuple(scores)


def _value(name: str, rule: Any, method: str, route: RouteView) -> float:
    if not callable(function := getattr(rule, method, None)):
        return 0.0
    where = f"on the route {[*route[:_MOST_SHOWN]]}" + " and so on" * (len(route) > _MOST_SHOWN)
    value = _call(name, function, route, where)
    if not isinstance(value, Real | np.bool_) or math.isnan(number := float(value)):
        remedy = "it must return a number"
    elif method == "cost" and math.isinf(number):
        remedy = "a cost must be finite; to forbid a route, use excess()"
    else:
        return number
    shown = "NaN" if isinstance(value, Real) and value != value else value
    raise RuleError(f"rule {name}: {method}() returned {shown} {where}; {remedy}")


def _call(name: str, method: Callable[[Any], Any], argument: Any, where: str) -> Any:
    """Call a rule's method. An exception is raised again with the line of the rule's own file."""
    try:
        return method(argument)
    except InputError as error:
        raise RuleError(f"rule {name}: {error}") from error
    except Exception as error:
        own = getattr(getattr(inspect.unwrap(method), "__code__", None), "co_filename", "")
        lines = [
            f.lineno or 0 for f in traceback.extract_tb(error.__traceback__) if f.filename == own
        ]
        place = ""
        if lines:
            source = linecache.getline(own, lines[-1]).strip()
            place = f" ({Path(own).name} line {lines[-1]}{f', `{source}`' if source else ''})"
        message = f"rule {name} raised {type(error).__name__}: {error}{place}, {where}"
        raise RuleError(message) from error
