"""Renumbering the customers so that near ones lie close in memory, which saves cache misses."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numba import extending, types

from cvrp import Instance
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_kernels.integers import index, wide
from cvrp_search.engine.solution.routes import Routes


class Renumbering:
    """A copy of an instance with renumbered customers, and the mapping in both directions.

    Attributes
    ----------
    instance
        The renumbered instance, on which the search works.
    original
        The original number of each of its nodes.
    """

    def __init__(self, instance: Instance) -> None:
        self.original = order = _curve_order(instance)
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
        return cut_tour(self.original[routes.tour], routes.cuts)


def renumbered(table: Any, number: int) -> int:
    """``table[number]``, or ``number`` itself if it is out of range or ``table`` is no array.

    The second case is decided when a kernel is compiled, so it takes no time.
    """
    return table[number] if np.ndim(table) and 0 <= number < len(table) else number


@extending.overload(renumbered, jit_options={"forceinline": True, "_nrt": False})
def _renumbered(table, number):  # type: ignore[no-untyped-def]  # Numba compares annotations too.
    if not isinstance(table, types.Array):
        return lambda table, number: number
    return lambda table, number: wide(table[index(number)]) if 0 <= number < len(table) else number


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
