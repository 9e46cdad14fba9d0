"""Soft time windows: a cost of being late."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from cvrp import Instance, RouteView
from cvrp_rules.reading import gaps_between_windows, per_node

# An arrival may be after a window's end by this factor, which is a rounding error.
_NOISE = 1 + 1e-9


@dataclass(frozen=True)
class SoftWindows:
    """Arriving after the promised time has a cost. Any windows of the instance stay hard.

    A vehicle that arrives between two windows counts as arriving when the later one opens.

    Parameters
    ----------
    price
        The cost of a unit of time, such as a minute, by which a customer is reached late.
    promised
        A time for each node, the depot first, as a number or as ``"10:30"``. None or an empty cell
        promises nothing.
    column
        The table's column that holds those times, if ``promised`` is not given. Read the table with
        ``columns=other:promised``, so that the column is not taken for hard windows.
    """

    price: float = 1.0
    promised: Any = None
    column: str = "promised"
    gaps: np.ndarray = field(default_factory=lambda: np.empty((0, 0, 2)), init=False, compare=False)

    def __post_init__(self) -> None:
        if not 0 <= self.price < math.inf:
            raise ValueError("price must be at least 0")

    def prepare(self, instance: Instance) -> Self:
        times = per_node(instance, "promised", self.promised, self.column, _minutes)
        ready = replace(self, promised=times)
        vars(ready)["gaps"] = gaps_between_windows(instance)
        return ready

    def cost(self, route: RouteView) -> float:
        late = 0.0
        for k in range(len(route)):
            arrival, customer = route.arrival(k), route[k]
            for gap in range(self.gaps.shape[1]):
                if arrival > self.gaps[customer, gap, 0] * _NOISE:
                    arrival = max(arrival, self.gaps[customer, gap, 1])
            late += max(0.0, arrival - self.promised[customer])
        return self.price * late


def _minutes(text: str) -> float:
    if ":" not in text:
        return float(text or "inf")
    return sum(
        float(part) * unit for part, unit in zip(text.split(":"), (60, 1, 1 / 60), strict=False)
    )
