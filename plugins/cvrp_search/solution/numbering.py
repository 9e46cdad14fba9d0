"""Renumbering the customers so that near ones lie close in memory, which saves cache misses."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from cvrp import Instance
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_search.solution.routes import Routes


class Renumbering:
    """A copy of an instance with renumbered customers, and the mapping in both directions.

    Attributes
    ----------
    instance
        The renumbered instance, on which the search works.
    """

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
        """Convert routes from the original customer numbers to the search's."""
        tour, cuts = join_routes(routes)
        return Routes(self._own[tour], cuts)

    def outward(self, routes: Routes) -> list[list[int]]:
        """Convert routes from the search's customer numbers to the original ones."""
        return cut_tour(self._original[routes.tour], routes.cuts)


def _curve_order(instance: Instance) -> np.ndarray:
    """The nodes in their new order: the depot, then the customers along a Z-order curve.

    An instance with a distance matrix keeps its order, because the matrix would have to be copied.
    """
    if instance.matrix is not None or instance.coordinates is None:
        return np.arange(instance.num_customers + 1)
    points = instance.coordinates[1:] - instance.coordinates.min(axis=0)
    cells = (points * (65535 / max(points.max(initial=0), 1e-300))).astype(np.int64)
    for shift, mask in ((8, 0x00FF00FF), (4, 0x0F0F0F0F), (2, 0x33333333), (1, 0x55555555)):
        cells = (cells | cells << shift) & mask
    return np.r_[0, np.argsort(cells[:, 0] << 1 | cells[:, 1], kind="stable") + 1]
