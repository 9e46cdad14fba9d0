"""Refusing a textbook instance whose shift or length limit a simple bound shows to be too tight."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.model.distances import Distances
from cvrp.notation.numbers import plain

# How an error ends if not every customer fits.
ALLOW = "To plan the rest, add unserved=allow"

_MOST_NAMED = 3
_NOISE = 1 + 1e-9


class RouteLimit(NamedTuple):
    """The limit on a route's length, with the shift and speed that it came from, if any."""

    max_length: float
    shift: float | None
    speed: float | None

    @property
    def name(self) -> str:
        """The limit as the user stated it, for messages."""
        if self.shift is None:
            return f"max_length={plain(self.max_length)}"
        return f"the shift of {self.shift:g} minutes"

    def amount(self, length: float) -> str:
        """A length in the unit in which the user stated the limit, for messages."""
        if self.shift is None or self.speed is None:
            return f"a length of {length:.6g}"
        return f"{plain(math.ceil(600 * length / self.speed / _NOISE) / 10)} minutes"


def require_servable(
    limit: RouteLimit,
    distances: Distances,
    service: np.ndarray,
    has_matrix: bool,
    called: Callable[[int], str],
) -> None:
    """Refuse the limit if even the shortest route to some customer breaks it.

    ``service`` has the service time of each node, and ``called(node)`` names one in the message.
    """
    nodes = np.arange(len(service))
    measure, depot = distances.many, np.zeros_like(nodes)
    out, back = measure(depot, nodes), measure(nodes, depot)
    if has_matrix and (out + back + service > limit.max_length).any():
        # Where the direct road is closed, the way may lead through other customers.
        out = shortest_ways(out, lambda node: measure(depot + node, nodes), service)
        back = shortest_ways(back, lambda node: measure(nodes, depot + node), service)
    least = out + back + service
    beyond = np.flatnonzero(least > limit.max_length * _NOISE)
    if len(beyond):
        worst = beyond[np.argsort(-least[beyond], kind="stable")][:_MOST_NAMED].tolist()
        needs = [f"{called(customer)} needs {limit.amount(least[customer])}" for customer in worst]
        needs += [f"and {len(beyond) - len(worst)} more"] * (len(beyond) > len(worst))
        hours = f"; for hours, write shift={limit.shift}h" * (0 < (limit.shift or 0) <= 24)
        raise InputError(
            f"no vehicle can serve every stop within {limit.name}: "
            f"{', '.join(needs)}, on a route of its own{hours}. {ALLOW}"
        )


def require_enough_vehicles(
    limit: RouteLimit, distances: Distances, service: np.ndarray, max_vehicles: int
) -> None:
    """Refuse a fleet that cannot cover all service times and each customer's shortest way in."""
    total = service.sum() + _least_approaches(distances, len(service)).sum()
    if (fleet := math.ceil(total / limit.max_length / _NOISE)) > max_vehicles:
        raise InputError(
            f"the fleet is too small for {limit.name}: all stops need at least "
            f"{limit.amount(total)}, so {fleet} vehicles or more, but the limit is "
            f"{max_vehicles}; raise max_vehicles=, or lift it with max_vehicles=free. {ALLOW}"
        )


def shortest_ways(
    direct: np.ndarray,
    arcs: Callable[[int], np.ndarray],
    service: np.ndarray,
    via_depot: bool = False,
) -> np.ndarray:
    """Dijkstra's method from the depot, with the service of each customer on the way.

    A way leads through node 0 only if ``via_depot``.
    """
    lengths, settled = direct.copy(), (np.arange(len(direct)) == 0) & (not via_depot)
    while not settled.all():
        waiting = np.flatnonzero(~settled)
        settled[node := int(waiting[lengths[waiting].argmin()])] = True
        lengths = np.minimum(lengths, lengths[node] + service[node] + arcs(node))
    return lengths


def _least_approaches(distances: Distances, nodes: int) -> np.ndarray:
    """For each customer, a lower bound on the length of the arc by which it is reached."""
    customers, measure = np.arange(1, nodes), distances.many
    least = measure(np.zeros_like(customers), customers)
    if len(customers) > 1:
        nearest = distances.neighbours(1)[1:, 0].astype(np.int64)
        least = np.min([least, measure(nearest, customers), measure(customers, nearest)], axis=0)
    return least
