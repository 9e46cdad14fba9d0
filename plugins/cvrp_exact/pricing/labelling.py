"""Labelling in the order of load, from both ends to half the capacity (Righini and Salani, 2006).

Beyond the half, a label is kept only if the other end's labels could complete it cheaply enough.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_exact.cutting.model import OutOfTimeError
from cvrp_exact.pricing.labels import (
    STEPS,
    Labels,
    TooManyLabelsError,
    close_bucket,
    dominated,
    dominated_by_older,
    new_labels,
    step_of,
)
from cvrp_exact.pricing.ng_routes import ITSELF, Graph, carried
from cvrp_exact.pricing.prices import Prices, advance, shared_penalty

MOST_LABELS = 1_000_000
# The time limit is checked after each this many extensions.
_SLICE = 20_000
_DONE, _PAUSED, _FULL = range(3)


class _Scope(NamedTuple):
    last_step: int
    reach: int  # A heavier label is not extended.
    width: int  # The most labels in a bucket.
    ceilings: np.ndarray  # [node, step of the load still free]: a label must cost less.


class Labelling:
    """The labels of both directions under some prices, at first up to half the capacity.

    With a ``width``, a bucket keeps only so many labels, and routes may be missed.
    """

    def __init__(
        self,
        graph: Graph,
        prices: Prices,
        expired: Callable[[], bool],
        width: int = MOST_LABELS,
    ) -> None:
        self.graph, self.prices, self._expired, self._width = graph, prices, expired, width
        self._reversed = prices.reversed()
        self.forward = self.backward = new_labels(prices, MOST_LABELS)
        if not np.array_equal(prices.arcs, prices.arcs.T):
            self.backward = new_labels(prices, MOST_LABELS)
        half = _Scope(STEPS // 2, graph.capacity, width, np.empty((0, 0)))
        self._run(self.forward, self._reversed, half)
        self._run(self.backward, prices, half)

    def cross_half(self) -> None:
        """Add the forward labels that have just passed the half, and could end below zero."""
        self._go_on(self.forward, self.backward, self._reversed, self.graph.capacity // 2, 0.0)

    def complete(self, threshold: float) -> None:
        """Add all labels of both directions that could end in a route below ``threshold``.

        Call this in place of ``cross_half``.
        """
        self._go_on(self.forward, self.backward, self._reversed, self.graph.capacity, threshold)
        self._go_on(self.backward, self.forward, self.prices, self.graph.capacity, threshold)

    def look_at_clock(self) -> None:
        if self._expired():
            raise OutOfTimeError

    def _go_on(
        self, labels: Labels, opposite: Labels, inward: Prices, reach: int, threshold: float
    ) -> None:
        # Past the half, the rest of a route has at most half the load, and all such labels exist.
        steps = opposite.cheapest.T[: STEPS // 2 + 1]
        completions = np.array([(inward.arcs + costs[:, None]).min(axis=0) for costs in steps])
        ceilings = threshold - completions.T.copy()
        self._run(labels, inward, _Scope(STEPS, reach, self._width, ceilings))

    def _run(self, labels: Labels, inward: Prices, scope: _Scope) -> None:
        while (ended := _label(self.graph, inward, labels, scope)) == _PAUSED:
            self.look_at_clock()
        if ended == _FULL:
            raise TooManyLabelsError


@kernel(allocates=False)
def _label(graph: Graph, inward: Prices, labels: Labels, scope: _Scope) -> int:
    """Go round the customers in each step, until a whole round has made no label.

    ``inward.arcs[j, i]`` is the cost of extending a label from ``i`` to ``j``.
    """
    totals, customers, work = labels.totals[0], len(graph.demands) - 1, 0
    while totals.step <= scope.last_step:
        if work > _SLICE:
            return _PAUSED
        end = _gather(graph, inward, labels, scope, totals.node)
        if end < 0 or 2 * end - totals.labels > len(labels.table):
            return _FULL
        work += end - totals.labels
        totals.quiet += 1
        if end > totals.labels:
            end = _sift(inward, labels, scope.width, end)
            close_bucket(labels, inward, end, totals.step * graph.capacity // STEPS)
            totals.quiet = 0
        totals.node = totals.node % customers + 1
        if totals.quiet == customers:
            totals.step, totals.quiet = totals.step + 1, 0
            labels.seen[:] = 0
    return _DONE


@inlined
def _gather(graph: Graph, inward: Prices, labels: Labels, scope: _Scope, head: int) -> int:
    """Write this step's new extensions to a node after the labels. Returns their end, or -1."""
    totals, demand = labels.totals[0], graph.demands[head]
    # A parent's load must be above the first and at most the second, to arrive in this step.
    above = (totals.step - 1) * graph.capacity // STEPS - demand
    most = min(totals.step * graph.capacity // STEPS - demand, scope.reach)
    seen, labels.seen[head], end = labels.seen[head], totals.labels, totals.labels
    # After the step's first round, any new parent is of this step, which may be too heavy.
    if most <= above or (seen and most <= above + demand):
        return end
    ceiling = labels.dominant[head, totals.step - 1]
    if len(scope.ceilings):
        free = graph.capacity - (above + demand + 1)
        ceiling = min(ceiling, scope.ceilings[head, step_of(free, graph.capacity)])
    for tail in range(len(graph.demands)):
        highest, place = ceiling - inward.arcs[head, tail], labels.newest[tail]
        while place >= 0 and labels.cheapest[tail, totals.step] < highest:
            bucket = labels.buckets[place]
            if bucket.start < seen or bucket.limit <= above:
                break
            if end + bucket.end - bucket.start > len(labels.table):
                return -1
            for parent in range(bucket.start, bucket.end if bucket.lightest <= most else 0):
                if labels.table[parent].cost >= highest:
                    break
                if above < labels.table[parent].load <= most:
                    end += _extend(graph, inward, labels, parent, head, end, ceiling)
            place = bucket.earlier
    return end


@inlined
def _extend(
    graph: Graph, inward: Prices, labels: Labels, parent: int, head: int, place: int, ceiling: float
) -> bool:
    """Write the extension of label ``parent`` to ``head`` at index ``place``; return whether to
    keep it.
    """
    old, new = labels.table[parent], labels.table[place]
    memory = carried(graph, old.memory, old.node, head)
    if memory & ITSELF:
        return False
    new.cost = old.cost + inward.arcs[head, old.node]
    new.cost += shared_penalty(inward, labels.states[parent], old.node, head, inward.members[head])
    new.load, new.memory = old.load + graph.demands[head], memory | ITSELF
    new.node, new.parent = head, parent
    advance(inward, labels.states[parent], old.node, head, labels.states[place])
    return new.cost < ceiling and not dominated_by_older(labels, inward, place)


@kernel(allocates=False)
def _sift(prices: Prices, labels: Labels, width: int, end: int) -> int:
    """Sort the new labels by cost and drop the dominated ones; return the index after the last
    kept.
    """
    start = kept = labels.totals[0].labels
    heap = labels.table[end : 2 * end - start]
    for place in range(len(heap) - 1, -1, -1):
        _sink(heap, place, len(heap), labels.table[start + place])
    for size in range(len(heap) - 1, -1, -1):
        labels.table[kept] = heap[0]
        _sink(heap, 0, size, heap[size])
        own = labels.table[kept]
        tail = labels.table[own.parent].node
        advance(prices, labels.states[own.parent], tail, own.node, labels.states[kept])
        kept += not dominated(labels, prices, kept, start, kept)
        if kept - start == width:
            break
    return kept


@inlined
def _sink(heap: np.ndarray, place: int, size: int, label: Any) -> None:
    """Sift ``label`` down a binary heap of ``size`` entries, starting at index ``place``."""
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += child + 1 < size and heap[child + 1].cost < heap[child].cost
        if heap[child].cost >= label.cost:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = label
