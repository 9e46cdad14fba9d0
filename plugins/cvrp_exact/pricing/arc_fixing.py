"""Ruling out the arcs that no better solution can use (Irnich et al., 2010)."""

import numpy as np

from cvrp.compiled import kernel
from cvrp_exact.pricing.completion import completion, may_join
from cvrp_exact.pricing.concatenation import SLICE
from cvrp_exact.pricing.graph import Graph
from cvrp_exact.pricing.labelling import Labelling
from cvrp_exact.pricing.labels import Labels
from cvrp_exact.pricing.prices import Prices


def usable_arcs(labelling: Labelling, room: float) -> np.ndarray:
    """A mask of the arcs that lie on some route with a reduced cost below ``room``.

    The labelling must have been completed for that threshold.
    """
    forward, backward = labelling.forward, labelling.backward
    usable, count = np.zeros(labelling.prices.arcs.shape, bool), forward.totals[0]["labels"]
    for start in range(0, count, SLICE):
        labelling.look_at_clock()
        end = min(start + SLICE, count)
        _mark(labelling.graph, labelling.prices, forward, backward, start, end, room, usable)
    return usable | usable.T if forward is backward else usable


@kernel(allocates=False)
def _mark(
    graph: Graph,
    prices: Prices,
    forward: Labels,
    backward: Labels,
    start: int,
    end: int,
    room: float,
    usable: np.ndarray,
) -> None:
    for label in range(start, end):
        own, state, sides = forward.table[label], forward.states[label], forward.sides[label]
        for head in range(len(usable)):
            if not usable[own.node, head] and may_join(graph, prices, own, backward, head, room):
                other = completion(graph, prices, own, state, sides, backward, head, room, True)[1]
                usable[own.node, head] = other >= 0
