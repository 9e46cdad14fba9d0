"""The heuristic routers: the report's two, and local search."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cvrp import Context, Instance
from cvrp.compiled import Metric, kernel
from cvrp_kernels.route_search import order_by_nearest, short_path, too_long
from cvrp_kernels.toy import toy_instance


@dataclass(frozen=True)
class NearestNeighbour:
    """From the depot, always go to the nearest customer that is not yet visited."""

    def unsupported(self, instance: Instance) -> str | None:
        return too_long(instance, power=2)

    def warm_up(self) -> None:
        self.route(toy_instance(), [1, 2], Context())

    def route(self, instance: Instance, customers: Sequence[int], context: Context) -> list[int]:
        route = np.array(customers, np.int64)
        order_by_nearest(instance.problem.metric, route, 0)
        return route.tolist()


@dataclass(frozen=True)
class TrackPath:
    """Try each customer as the first stop, finish by nearest neighbour, and keep the shortest.

    Pilotto (2019) also calls this "Dijkstra". Its time is cubic in the size of a route.
    """

    def unsupported(self, instance: Instance) -> str | None:
        return too_long(instance, power=3)

    def warm_up(self) -> None:
        self.route(toy_instance(), [1, 2], Context())

    def route(self, instance: Instance, customers: Sequence[int], context: Context) -> list[int]:
        return _track(instance.problem.metric, np.array(sorted(customers), np.int64)).tolist()


@dataclass(frozen=True)
class TwoOpt:
    """Reverse a part of the route, or move up to three customers, while that shortens it.

    From Croes (1958) and Or (1976). It starts from the given order or from nearest neighbour's,
    whichever is shorter. A moved string keeps its direction, and on one-way distances nothing
    is reversed. On routes of over 100 customers, it stops when the time is up.
    """

    def unsupported(self, instance: Instance) -> str | None:
        return too_long(instance, power=2)

    def warm_up(self) -> None:
        self.route(toy_instance(), [1, 2], Context())

    def route(self, instance: Instance, customers: Sequence[int], context: Context) -> list[int]:
        return short_path(instance.problem, customers, context)[1:-1].tolist()


@kernel
def _track(metric: Metric, customers: np.ndarray) -> np.ndarray:
    """The shortest nearest-neighbour route over all choices of the first customer."""
    best, shortest = customers, np.inf
    for first in range(len(customers)):
        route = customers.copy()
        route[0], route[first] = route[first], route[0]
        length = order_by_nearest(metric, route, 1)
        if length < shortest:
            best, shortest = route, length
    return best
