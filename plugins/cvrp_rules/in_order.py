"""An order among the customers of one route."""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

from cvrp import Instance, RouteView
from cvrp_rules.reading import per_node


@dataclass(frozen=True)
class InOrder:
    """Within a route, a customer of a lower rank comes before one of a higher rank.

    Parameters
    ----------
    ranks
        A number for each node, the depot first. With None or an empty cell, it may come anywhere.
    column
        The table's column that holds the ranks, if ``ranks`` is not given.
    by_trip
        Whether the order starts afresh after a reload.
    """

    ranks: Any = None
    column: str = "rank"
    by_trip: bool = False

    def prepare(self, instance: Instance) -> Self:
        ranks = per_node(instance, "ranks", self.ranks, self.column, lambda x: float(x or "nan"))
        return replace(self, ranks=ranks)

    def excess(self, route: RouteView) -> float:
        """The number of customers that follow one of a higher rank."""
        late, highest = 0, -math.inf
        for k, customer in enumerate(route):
            if self.by_trip and k and route.trip(k) != route.trip(k - 1):
                highest = -math.inf
            if self.ranks[customer] < highest:
                late += 1
            elif self.ranks[customer] > highest:
                highest = self.ranks[customer]
        return late
