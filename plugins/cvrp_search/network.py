"""An instance as the searches see it: renumbered, so that near customers are near in memory."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cvrp import Instance
from cvrp.compiled import Metric, distance, inlined, kernel
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_kernels.integers import index

NEIGHBOURS = 64
# The distances to this many of a customer's neighbours are kept beside the list.
CLOSEST = 10


class Network(NamedTuple):
    """The fields of ``Problem``, and what searches need beside them."""

    metric: Metric
    demands: np.ndarray
    capacity: int
    service_times: np.ndarray  # Zeros without a length limit, where they mean nothing.
    max_length: float
    symmetric: bool
    customers: int
    near: np.ndarray  # For each customer, the nearest others.
    near_lengths: np.ndarray  # From the customer to the closest of them.
    fewest: bool  # Whether fewer vehicles beat a lower cost.
    load_per_length: float  # Turns excess length into excess load; 0 without a length limit.


class Renumbering:
    """The network of an instance, and the way between their numbers."""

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
            )
        self.instance, problem = instance, instance.problem
        near = instance.neighbours(NEIGHBOURS).view(np.uint32)
        frozen_zeros = np.zeros_like(problem.service_times)
        frozen_zeros.flags.writeable = False
        self.network = Network(
            problem.metric,
            problem.demands,
            problem.capacity,
            frozen_zeros if instance.max_length is None else problem.service_times,
            problem.max_length,
            problem.symmetric,
            instance.num_customers,
            near,
            _near_lengths(problem.metric, near),
            instance.minimize_vehicles,
            problem.capacity / problem.max_length,
        )

    def inward(self, routes: Iterable[Sequence[int]]) -> tuple[np.ndarray, np.ndarray]:
        """Routes of the instance as a giant tour of the network, with its cuts."""
        tour, cuts = join_routes(routes)
        return self._own[tour], cuts

    def outward(self, tour: np.ndarray, cuts: np.ndarray) -> list[list[int]]:
        return cut_tour(self._original[tour], cuts)


def _curve_order(instance: Instance) -> np.ndarray:
    """The nodes along a Z-shaped space-filling curve, after the depot. A matrix keeps its order."""
    if instance.matrix is not None or instance.coordinates is None:
        return np.arange(instance.num_customers + 1)
    points = instance.coordinates[1:] - instance.coordinates.min(axis=0)
    cells = (points * (65535 / max(points.max(initial=0), 1e-300))).astype(np.int64)
    for shift, mask in ((8, 0x00FF00FF), (4, 0x0F0F0F0F), (2, 0x33333333), (1, 0x55555555)):
        cells = (cells | cells << shift) & mask
    return np.r_[0, np.argsort(cells[:, 0] << 1 | cells[:, 1], kind="stable") + 1]


@kernel
def _near_lengths(metric: Metric, near: np.ndarray) -> np.ndarray:
    lengths = np.empty((len(near), min(CLOSEST, near.shape[1])))
    for node in range(len(lengths)):
        for k in range(lengths.shape[1]):
            lengths[node, k] = distance(metric, node, near[node, k])
    return lengths


@inlined
def arc(network: Network, tail: int, head: int) -> float:
    """The distance between two stops. Every stop numbered above the customers is the depot."""
    i = index(tail if tail <= network.customers else 0)
    j = index(head if head <= network.customers else 0)
    return distance(network.metric, i, j)


@inlined
def excess(network: Network, load: int, length: float) -> float:
    """How far a route is over its limits, in units of load."""
    over = float(max(load - network.capacity, 0))
    if length > network.max_length:
        over += (length - network.max_length) * network.load_per_length
    return over
