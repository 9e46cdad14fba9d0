"""A limit on the number of stops."""

from dataclasses import dataclass

from cvrp import RouteView


@dataclass(frozen=True)
class MaxStops:
    """A route has at most so many customers.

    Parameters
    ----------
    limit
        The most customers.
    """

    limit: int = 8

    def __post_init__(self) -> None:
        if self.limit < 1:
            raise ValueError("limit must be at least 1")

    def excess(self, route: RouteView) -> float:
        return max(0, len(route) - self.limit)
