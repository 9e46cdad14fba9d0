"""Completing a path to a route, with a label from the other end."""

from typing import Any

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_exact.pricing.graph import Graph, drive, sides_fit
from cvrp_exact.pricing.labels import STEPS, Labels, step_of
from cvrp_exact.pricing.ng_routes import carried
from cvrp_exact.pricing.prices import Prices, shared_penalty


@inlined
def may_join(
    graph: Graph, prices: Prices, own: Any, backward: Labels, head: int, threshold: float
) -> bool:
    """A quick necessary test for a join below ``threshold``, which saves most calls of
    ``completion``.
    """
    step = step_of(graph.limit - own.level, graph.limit)
    return own.cost + prices.arcs[own.node, head] + backward.cheapest[head, step] < threshold


@kernel(allocates=False)
def completion(
    graph: Graph,
    prices: Prices,
    own: Any,
    state: np.ndarray,
    sides: np.ndarray,
    backward: Labels,
    head: int,
    threshold: float,
    any_will_do: bool,
) -> tuple[float, int]:
    """The cheapest route that goes on from a label to ``head``: its cost and its backward label.

    If none is below the threshold, that label is -1.
    """
    so_far = own.cost + prices.arcs[own.node, head]
    free = graph.limit - own.level - drive(graph, own.node, head)
    memory, found = carried(graph.near, own.memory, own.node, head), -1
    place = backward.newest[head]
    while place >= 0:
        bucket = backward.buckets[place]
        place = bucket.earlier
        for label in range(bucket.start, bucket.end if bucket.lowest <= free else 0):
            other = backward.table[label]
            cost = so_far + other.cost
            if cost >= threshold:
                break
            if (
                other.level <= free
                and not other.memory & memory
                and sides_fit(graph, sides, own.node, head, backward.sides[label])
            ):
                cost += shared_penalty(prices, state, own.node, head, backward.states[label])
                if cost < threshold:
                    threshold, found = cost, label
        if any_will_do and found >= 0:
            break
    return threshold, found


@kernel
def cheapest_rests(graph: Graph, inward: np.ndarray, cheapest: np.ndarray, half: int) -> np.ndarray:
    """[node, step]: no path from the node to the end costs less, with so much of the level free."""
    rests = np.full((len(inward), half + 1), np.inf)
    for head in range(len(inward)):
        for tail in range(len(inward)):
            if inward[head, tail] < np.inf:
                # The drive takes at least this many whole steps of what is free.
                lost = drive(graph, tail, head) // (graph.limit // STEPS + 1)
                for step in range(max(lost, 1), half + 1):
                    rest = inward[head, tail] + cheapest[head, max(step - lost, 1)]
                    rests[tail, step] = min(rests[tail, step], rest)
    return rests
