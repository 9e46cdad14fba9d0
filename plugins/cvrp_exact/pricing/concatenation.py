"""Joining forward and backward labels into complete routes."""

import numpy as np

from cvrp.compiled import kernel
from cvrp_exact.pricing.completion import completion, may_join
from cvrp_exact.pricing.graph import Graph
from cvrp_exact.pricing.labelling import Labelling
from cvrp_exact.pricing.labels import Labels, paths_of
from cvrp_exact.pricing.prices import Prices
from cvrp_exact.pricing.routes import as_table

# Taking a few routes through each customer keeps them varied.
_PER_CUSTOMER = 3
# The time limit is checked after each this many labels.
SLICE = 2000
_JOIN = np.dtype([("cost", "f8"), ("forward", "i8"), ("backward", "i8")])


def cheapest_routes(labelling: Labelling, most: int) -> tuple[np.ndarray, float]:
    """Some routes of negative reduced cost, and the least reduced cost of any route, or 0."""
    labelling.cross_half()
    forward, backward = labelling.forward, labelling.backward
    joins, count = (
        np.zeros((len(forward.newest), _PER_CUSTOMER), _JOIN),
        forward.totals[0]["labels"],
    )
    for start in range(1, count, SLICE):
        labelling.look_at_clock()
        end = min(start + SLICE, count)
        _join_all(
            labelling.graph, labelling.prices, forward, backward, labelling.half, start, end, joins
        )
    best = np.sort(joins[joins["cost"] < 0], order="cost")[: 2 * most]
    ends = paths_of(forward.table, best["forward"]), paths_of(backward.table, best["backward"])
    routes: dict[tuple[int, ...], None] = {}
    for first, second in zip(*(end.tolist() for end in ends), strict=True):
        route = tuple(filter(None, first[::-1] + second))
        routes[min(route, route[::-1]) if forward is backward else route] = None
    return as_table(list(routes)[:most]).stops, float(joins["cost"].min())


@kernel(allocates=False)
def _join_all(
    graph: Graph,
    prices: Prices,
    forward: Labels,
    backward: Labels,
    half: int,
    start: int,
    end: int,
    joins: np.ndarray,
) -> None:
    """Join a range of forward labels with backward labels, and keep the cheapest routes.

    Each route is joined at its first customer past the half, or else at its last customer.
    """
    for label in range(start, end):
        own = forward.table[label]
        best, worst = joins[own.node], 0
        for place in range(len(best)):
            worst = place if best[place].cost > best[worst].cost else worst
        join = best[worst]
        for head in range(len(graph.stays) if own.level > half else 1):
            if may_join(graph, prices, own, backward, head, join.cost):
                state, sides = forward.states[label], forward.sides[label]
                cost, other = completion(
                    graph, prices, own, state, sides, backward, head, join.cost, False
                )
                if other >= 0:
                    join.cost, join.forward, join.backward = cost, label, other
