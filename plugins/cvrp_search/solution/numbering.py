"""Renumbering the customers, so that those who are near on the map are near in memory."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from cvrp import Instance
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_search.solution.routes import Routes


class Renumbering:
    """The renumbered ``instance``, and the way between its numbers and the original's."""

    def __init__(self, instance: Instance) -> None:
        self._original = order = _curve_order(instance)
        self._own = np.argsort(order)
        if instance.matrix is None:
            assert instance.coordinates is not None
            instance = replace(
                instance,
                coordinates=instance.coordinates[order],
                demands=instance.demands[order],
                service_times=instance.service_times[order],
                service=None,
            )
        self.instance = instance

    def inward(self, routes: Iterable[Sequence[int]]) -> Routes:
        tour, cuts = join_routes(routes)
        return Routes(self._own[tour], cuts)

    def outward(self, routes: Routes) -> list[list[int]]:
        return cut_tour(self._original[routes.tour], routes.cuts)


def _curve_order(instance: Instance) -> np.ndarray:
    """The nodes along a Z-shaped space-filling curve, after the depot. A matrix keeps its order."""
    if instance.matrix is not None or instance.coordinates is None:
        return np.arange(instance.num_customers + 1)
    points = instance.coordinates[1:] - instance.coordinates.min(axis=0)
    cells = (points * (65535 / max(points.max(initial=0), 1e-300))).astype(np.int64)
    for shift, mask in ((8, 0x00FF00FF), (4, 0x0F0F0F0F), (2, 0x33333333), (1, 0x55555555)):
        cells = (cells | cells << shift) & mask
    return np.r_[0, np.argsort(cells[:, 0] << 1 | cells[:, 1], kind="stable") + 1]
