"""Groups of customers that may not share a trip."""

from dataclasses import dataclass, replace
from typing import Any, Self

from cvrp import Instance, RouteView
from cvrp_rules.reading import per_node, trip_stop


@dataclass(frozen=True)
class Apart:
    """Customers of different groups may not share a trip, such as food and chemicals.

    Parameters
    ----------
    groups
        A name or number for each node, the depot first. 0, None or an empty cell goes with any.
    column
        The table's column that holds the groups, if ``groups`` is not given.
    by_trip
        Whether a vehicle may serve another group after a reload.
    """

    groups: Any = None
    column: str = "group"
    by_trip: bool = True

    def prepare(self, instance: Instance) -> Self:
        numbers = {"": 0, "0": 0, "0.0": 0}

        def number(text: str) -> int:
            return numbers.setdefault(text.casefold(), len(numbers))

        return replace(self, groups=per_node(instance, "groups", self.groups, self.column, number))

    def excess(self, route: RouteView) -> float:
        """The number of customers that must leave for one group to remain in each trip."""
        surplus = first = 0
        while first < len(route):
            stop = trip_stop(route, first) if self.by_trip else len(route)
            surplus, first = surplus + self._surplus(route, first, stop), stop
        return surplus

    def _surplus(self, route: RouteView, first: int, stop: int) -> int:
        grouped = seen = mixed = 0
        for k in range(first, stop):
            group = self.groups[route[k]]
            if group:
                grouped, seen = grouped + 1, seen or group
                mixed += group != seen
        if not mixed:
            return 0
        largest = 0
        for k in range(first, stop):
            group, size = self.groups[route[k]], 0
            for other in range(first, stop):
                size += self.groups[route[other]] == group != 0
            largest = max(largest, size)
        return grouped - largest
