"""The rules by which adaptive large neighbourhood search removes customers."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search.edits import cut_out
from cvrp_search.network import Network, arc
from cvrp_search.plan import ABSENT, Plan, route_of

RANDOM, WORST, RELATED = range(3)
REMOVALS = 3

# Worst removal takes the dearest of so many. Related removal draws a rank to this power.
_RIVALS, _POWER = 8, 6


@kernel(allocates=False)
def remove(
    network: Network, plan: Plan, rule: int, removed: np.ndarray, count: int, stream: np.ndarray
) -> None:
    """Make ``count`` customers absent, as a trial, and list them."""
    for k in range(count):
        if rule == WORST:
            customer = _dear(network, plan, stream)
        elif rule == RELATED and k:
            customer = _near(network, plan, wide(removed[below(stream, k)]), stream)
        else:
            customer = _any(network, plan, stream)
        cut_out(network, plan, customer, 1, removed, k)


@kernel(allocates=False)
def _any(network: Network, plan: Plan, stream: np.ndarray) -> int:
    while True:
        customer = 1 + below(stream, network.customers)
        if route_of(plan, customer) != ABSENT:
            return customer


@inlined
def _dear(network: Network, plan: Plan, stream: np.ndarray) -> int:
    """Of a few random customers, the one whose removal saves most."""
    dearest, highest = 0, -np.inf
    for _ in range(_RIVALS):
        customer = _any(network, plan, stream)
        stop = plan.stops[customer]
        saving = stop.into + stop.out - arc(network, wide(stop.prev), wide(stop.next))
        if saving > highest:
            dearest, highest = customer, saving
    return dearest


@inlined
def _near(network: Network, plan: Plan, removed: int, stream: np.ndarray) -> int:
    """A customer near a removed one, and most often the nearest who is left."""
    rank = int(uniform(stream) ** _POWER * network.near.shape[1])
    for customer in network.near[removed, rank:]:
        if route_of(plan, wide(customer)) != ABSENT:
            return wide(customer)
    return _any(network, plan, stream)
