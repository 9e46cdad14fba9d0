"""Sweep clustering (Gillett and Miller, 1974)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from cvrp import Context, Instance
from cvrp_classic.clusterer import ClassicalClusterer
from cvrp_classic.polar import by_angle, cannot_sweep, surplus, widths
from cvrp_kernels.route_search import path_length, short_path, too_long

# The share of the time limit after which no further start angle is tried.
_TIME_SHARE = 0.5


@dataclass(frozen=True)
class Sweep(ClassicalClusterer):
    """Turn a ray around the depot, closing a cluster whenever the vehicle is full.

    From Gillett and Miller (1974). Each customer's angle is tried as the start, in both
    directions, for up to half of the time. The best sweep is the one with the shortest 2-opt
    tours, among those that keep the fleet limit if any does. Ours leaves out their exchanges
    between neighbouring clusters.

    Parameters
    ----------
    starts
        The most start angles that are tried.
    """

    starts: int = field(default=1000, metadata={"range": (1, 1000), "log": True})

    def __post_init__(self) -> None:
        if self.starts < 1:
            raise ValueError("starts must be at least 1")

    def unsupported(self, instance: Instance) -> str | None:
        return cannot_sweep(instance) or too_long(instance, power=2)

    def partition(self, instance: Instance, context: Context) -> list[list[int]]:
        count, order = instance.num_customers, by_angle(instance)[0]
        circles = [_Circle(instance, way, context) for way in (order, order[::-1])]
        best, lowest = [], (np.inf, np.inf)
        for start in np.linspace(0, count, min(count, self.starts), endpoint=False, dtype=int):
            for circle in circles:
                sectors = list(circle.sectors(int(start)))
                rank = surplus(instance, len(sectors)), sum(circle.length(*s) for s in sectors)
                if rank < lowest:
                    best, lowest = [circle.customers(*sector) for sector in sectors], rank
            if context.progress() >= _TIME_SHARE and context.iterations != 0:
                break
        return [cluster.tolist() for cluster in best]


class _Circle:
    """The customers in one direction around the depot. A sector is a (start, size) among them."""

    def __init__(self, instance: Instance, order: np.ndarray, context: Context) -> None:
        self._problem, self._context = instance.problem, context
        self._twice, self._widths = np.tile(order, 2), widths(instance, order).tolist()
        self.length = cache(self._length)  # Most sectors belong to many sweeps.

    def sectors(self, start: int) -> Iterator[tuple[int, int]]:
        """Cut the circle into full sectors, beginning at position ``start``."""
        left = count = len(self._widths)
        while left:
            size = min(self._widths[start], left)
            yield start, size
            start, left = (start + size) % count, left - size

    def customers(self, start: int, size: int) -> np.ndarray:
        return self._twice[start : start + size]

    def _length(self, start: int, size: int) -> float:
        path = short_path(self._problem, self.customers(start, size), self._context)
        return path_length(self._problem, path)
