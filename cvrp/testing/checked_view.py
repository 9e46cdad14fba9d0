"""Holding an uncompiled operator to the types that the compiler would ask of it."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from cvrp.errors import InputError, suggestion
from cvrp.pipeline.operators import View

_MEMBERS = {name: member for name, member in vars(View).items() if not name.startswith("_")}


class CheckedView:
    """Passes calls on to the search's view, unless they break the annotations of ``View``."""

    def __init__(self, view: View, operator: str) -> None:
        self._view, self._operator = view, operator

    def __getattr__(self, name: str) -> Any:
        if name not in _MEMBERS:
            raise AttributeError(f"the view has no '{name}'. {suggestion(name, _MEMBERS)}")
        return self._method(name) if callable(_MEMBERS[name]) else getattr(self._view, name)

    def __dir__(self) -> list[str]:
        return list(_MEMBERS)

    def _method(self, name: str) -> Callable[..., Any]:
        signature = inspect.signature(_MEMBERS[name])

        def call(*given: Any, **named: Any) -> Any:
            _, *arguments = signature.bind(self, *given, **named).arguments.items()
            values = []
            for parameter, value in arguments:
                kind = signature.parameters[parameter].annotation
                if not (_is_whole(value) if kind is int else _is_number(value)):
                    wanted = "a whole number" if kind is int else "a number"
                    raise InputError(
                        f"{self._operator}: view.{name}() takes {wanted} as {parameter}, "
                        f"not {value!r}"
                    )
                values.append(kind(value))
            return getattr(self._view, name)(*values)

        return call


@dataclass(frozen=True)
class CheckedOperator:
    """An operator of any kind, which sees a :class:`CheckedView` and whose result is checked."""

    title: str
    operator: Any

    def ruin(self, view: View, centre: int) -> None:
        returned = self.operator.ruin(CheckedView(view, self.title), centre)
        if hasattr(returned, "__iter__"):
            remedy = "call view.remove() for each customer"
            raise InputError(f"{self.title}: a ruin returns nothing; {remedy}")

    def key(self, view: View, customer: int) -> float:
        return self._number(self.operator.key(CheckedView(view, self.title), customer))

    def repair(self, view: View) -> None:
        if hasattr(self.operator.repair(CheckedView(view, self.title)), "__iter__"):
            remedy = "call view.insert() for each customer"
            raise InputError(f"{self.title}: a repair returns nothing; {remedy}")

    def learn(self, view: View) -> None:
        self.operator.learn(CheckedView(view, self.title))

    def threshold(self, view: View) -> float:
        return self._number(self.operator.threshold(CheckedView(view, self.title)))

    def _number(self, value: Any) -> float:
        if not _is_number(value) or np.isnan(float(value)):
            raise InputError(f"{self.title}: it must return a number, not {value!r}")
        return float(value)


def _is_whole(value: object) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool)


def _is_number(value: object) -> bool:
    return isinstance(value, Real | np.bool_)
