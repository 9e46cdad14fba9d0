"""Groups of customers that may not share a route."""

from dataclasses import dataclass, replace
from typing import Any, Self

from cvrp import Instance, RouteView
from cvrp_rules.columns import per_node


@dataclass(frozen=True)
class Apart:
    """Customers of different groups may not share a route, such as food and chemicals.

    Parameters
    ----------
    groups
        A name or number for each node, the depot first. 0, None or an empty cell goes with any.
    column
        The table's column that holds the groups, if ``groups`` is not given.
    """

    groups: Any = None
    column: str = "group"

    def prepare(self, instance: Instance) -> Self:
        numbers = {"": 0, "0": 0, "0.0": 0}

        def number(text: str) -> int:
            return numbers.setdefault(text.casefold(), len(numbers))

        return replace(self, groups=per_node(instance, "groups", self.groups, self.column, number))

    def excess(self, route: RouteView) -> float:
        """The number of customers that must leave for one group to remain."""
        grouped = first = mixed = 0
        for customer in route:
            group = self.groups[customer]
            if group:
                grouped, first = grouped + 1, first or group
                mixed += group != first
        if not mixed:
            return 0
        largest = 0
        for customer in route:
            size = 0
            for other in route:
                size += self.groups[other] == self.groups[customer] != 0
            largest = max(largest, size)
        return grouped - largest
