"""The petal method (Foster and Ryan, 1976; Ryan, Hjorring and Glover, 1993)."""

from dataclasses import dataclass

import numpy as np

from cvrp import Context, Instance
from cvrp.compiled import Problem, kernel
from cvrp_classic.clusterer import ClassicalClusterer
from cvrp_classic.polar import by_angle, cannot_sweep, surplus, widths
from cvrp_kernels.giant_tour import cut_tour
from cvrp_kernels.route_search import cheapest_gap, insert_and_mend, path_length
from cvrp_kernels.split import cuts_from_starts

# Customers times the square of the widest petal. At this size the method takes some seconds.
_MOST_STEPS = 100_000_000


@dataclass(frozen=True)
class Petal(ClassicalClusterer):
    """Evaluate every sector of customers that fits a vehicle, and choose the cheapest cover.

    From Ryan, Hjorring and Glover (1993), who find that cover by shortest paths. This version uses
    only the order by angle, and evaluates a petal by insertion, 2-opt and Or-opt instead of an
    exact tour. If the best cover exceeds the fleet limit, it takes the best with the fewest petals.
    """

    def unsupported(self, instance: Instance) -> str | None:
        if reason := cannot_sweep(instance):
            return reason
        widest = int(widths(instance, by_angle(instance)[0]).max(initial=0))
        if instance.num_customers * widest**2 > _MOST_STEPS:
            return f"there are too many petals, of up to {widest:,} customers"
        return None

    def partition(self, instance: Instance, context: Context) -> list[list[int]]:
        order = by_angle(instance)[0]
        sizes = widths(instance, order)
        lengths = np.full((len(order), sizes.max()), np.inf)
        for first, size in enumerate(sizes):
            _price_petals(instance.problem, order, first, lengths[first, :size])
        clusters = _best_cover(order, lengths, sizes)
        if surplus(instance, len(clusters)):
            vehicle_price = 1 + lengths[np.isfinite(lengths)].max() * len(clusters)
            clusters = _best_cover(order, lengths + vehicle_price, sizes)
        context.record(petals=int(sizes.sum()))
        return clusters


@kernel
def _price_petals(problem: Problem, order: np.ndarray, first: int, lengths: np.ndarray) -> None:
    """Fill in the tour lengths of the petals of 1, 2, ... customers from one position on."""
    path, place = np.zeros(len(lengths) + 2, np.int64), np.empty(len(order) + 1, np.int64)
    for size in range(len(lengths)):
        customer = order[(first + size) % len(order)]
        position, _ = cheapest_gap(problem, path[: size + 2], customer, 1.0, np.inf)
        insert_and_mend(problem, path[: size + 3], place, position, customer)
        lengths[size] = path_length(problem, path[: size + 3])


def _best_cover(order: np.ndarray, lengths: np.ndarray, sizes: np.ndarray) -> list[list[int]]:
    """The cheapest set of petals that covers the circle, as lists of customers.

    Every cover has a cut within the narrowest full petal, so only those starts are tried.
    """
    narrowest = int(sizes.argmin())
    starts = [(narrowest + 1 + k) % len(order) for k in range(sizes[narrowest])]
    start = min(starts, key=lambda start: _shortest_path(lengths, start)[0])
    return cut_tour(np.roll(order, -start), cuts_from_starts(_shortest_path(lengths, start)[1]))


@kernel
def _shortest_path(lengths: np.ndarray, start: int) -> tuple[float, np.ndarray]:
    """The cost of the cheapest cover from ``start``, and the start of the petal before each
    position.
    """
    count = len(lengths)
    label, begins = np.full(count + 1, np.inf), np.zeros(count + 1, np.int64)
    label[0] = 0.0
    for i in range(count):
        for j in range(i + 1, min(i + lengths.shape[1], count) + 1):
            cost = label[i] + lengths[(start + i) % count, j - i - 1]
            if cost < label[j]:
                label[j], begins[j] = cost, i
    return label[count], begins
