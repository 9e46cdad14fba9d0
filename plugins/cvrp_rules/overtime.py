"""Overtime: a cost of the time beyond a normal day."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from cvrp import InputError, Instance, RouteView, VehicleType
from cvrp_rules.reading import minutes

_ALIKE = "Vehicles that differ only in their names are one type; give each its own shift."


@dataclass(frozen=True)
class Overtime:
    """The time by which a route lasts longer than a normal day costs extra.

    cost = price * max(0, duration - after). A shift remains the hard limit. Each field is one
    value, a list with one for each vehicle type, or a dict by the types' names or labels. A type
    that a dict leaves out has no overtime.

    Parameters
    ----------
    after
        The length of a normal day, such as ``480`` or ``"7h30"``.
    price
        The cost of a unit of time beyond it, such as a minute, on top of any hourly cost.
    """

    after: Any = 480
    price: Any = 1.0

    def prepare(self, instance: Instance) -> Self:
        types = instance.vehicle_types
        after = [minutes("after", own) for own in _per_type("after", self.after, types, math.inf)]
        prices = _per_type("price", self.price, types, 0)
        if not all(
            isinstance(own, int | float | np.number) and 0 <= own < math.inf for own in prices
        ):
            raise InputError(f"price must be a number of at least 0, not {self.price!r}")
        return replace(self, after=np.array(after), price=np.array(prices, np.float64))

    def cost(self, route: RouteView) -> float:
        kind = route.vehicle_type
        return float(self.price[kind] * max(0.0, route.duration - self.after[kind]))


def _per_type(field: str, given: Any, types: tuple[VehicleType, ...], default: float) -> list[Any]:
    if isinstance(given, Mapping):
        names = [[name for name in (own.name, *own.labels) if name] for own in types]
        known = sorted({name for own in names for name in own})
        if unknown := [name for name in given if name not in known]:
            hint = f"They are {', '.join(known)}." if known else _ALIKE
            raise InputError(f"{field} names '{unknown[0]}', which is no vehicle type. {hint}")
        return [next((given[name] for name in own if name in given), default) for own in names]
    if np.ndim(given) == 0:
        return [given] * len(types)
    if len(given) != len(types):
        raise InputError(
            f"{field} needs one value, or one for each of {len(types)} vehicle types. {_ALIKE}"
        )
    return list(given)
