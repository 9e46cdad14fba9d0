"""Labelling in the order of the main resource, from both ends (Righini and Salani, 2006).

The two ends meet at the *half*. Beyond it, a label is kept only if the other end's labels could
complete it cheaply enough.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_exact.model.two_index import OutOfTimeError
from cvrp_exact.pricing.completion import cheapest_rests
from cvrp_exact.pricing.graph import Graph, level_at, spend
from cvrp_exact.pricing.labels import (
    STEPS,
    Labels,
    TooManyLabelsError,
    close_bucket,
    dominated_by_older,
    dominator,
    new_labels,
    step_of,
)
from cvrp_exact.pricing.ng_routes import ITSELF, carried
from cvrp_exact.pricing.prices import Prices, advance, shared_penalty

MOST_LABELS = 1_000_000
# The time limit is checked after each this many extensions.
_SLICE = 20_000
_DONE, _PAUSED, _FULL = range(3)


class _Scope(NamedTuple):
    last_step: int
    reach: int  # A label of a higher level is not extended.
    width: int  # The most labels in a bucket.
    ceilings: np.ndarray  # [node, step of what is still free]: a label must cost less.


class _End(NamedTuple):
    """One direction of the search."""

    graph: Graph
    inward: Prices
    labels: Labels
    half: int  # Its last step before the half.


class Labelling:
    """The labels of both directions under one vehicle type's prices, at first up to the half.

    With a ``width``, a bucket keeps only so many labels, and routes may be missed.

    Attributes
    ----------
    graph
        The forward graph.
    half
        The highest level of a forward label that has not passed the half.
    """

    def __init__(
        self,
        graphs: tuple[Graph, Graph],
        prices: Prices,
        half: int,
        expired: Callable[[], bool],
        width: int = MOST_LABELS,
    ) -> None:
        self.graph, self.prices, self._expired, self._width = graphs[0], prices, expired, width
        self.forward = self.backward = new_labels(prices, self.graph.first_sides, MOST_LABELS)
        if graphs[0] is graphs[1] and np.array_equal(prices.arcs, prices.arcs.T):
            half = STEPS // 2
        else:
            self.backward = new_labels(prices, graphs[1].first_sides, MOST_LABELS)
        self.half = half * self.graph.limit // STEPS
        self._ends = (
            _End(graphs[0], prices.reversed(), self.forward, half),
            _End(graphs[1], prices, self.backward, STEPS - half),
        )
        for end in self._ends:
            self._run(end, _Scope(end.half, self.graph.limit, width, np.empty((0, 0))))

    @property
    def sizes(self) -> tuple[int, int]:
        """The numbers of forward and of backward labels."""
        return int(self.forward.totals[0]["labels"]), int(self.backward.totals[0]["labels"])

    def cross_half(self) -> None:
        """Add the forward labels that have just passed the half, and could end below zero."""
        self._go_on(*self._ends, self.half, 0.0)

    def complete(self, threshold: float) -> None:
        """Add all labels of both directions that could end in a route below ``threshold``.

        Call this in place of ``cross_half``.
        """
        for own, opposite in (self._ends, self._ends[::-1]):
            self._go_on(own, opposite, self.graph.limit, threshold)

    def look_at_clock(self) -> None:
        if self._expired():
            raise OutOfTimeError

    def _go_on(self, own: _End, opposite: _End, reach: int, threshold: float) -> None:
        # Past the half, the rest of a route is within the other half, and all such labels exist.
        rests = cheapest_rests(own.graph, own.inward.arcs, opposite.labels.cheapest, opposite.half)
        self._run(own, _Scope(STEPS, reach, self._width, threshold - rests))

    def _run(self, end: _End, scope: _Scope) -> None:
        while (ended := _label(end.graph, end.inward, end.labels, scope)) == _PAUSED:
            self.look_at_clock()
        if ended == _FULL:
            raise TooManyLabelsError


@kernel(allocates=False)
def _label(graph: Graph, inward: Prices, labels: Labels, scope: _Scope) -> int:
    """Go round the customers in each step, until a whole round has made no label.

    ``inward.arcs[j, i]`` is the cost of extending a label from ``i`` to ``j``.
    """
    totals, customers, work = labels.totals[0], len(graph.stays) - 1, 0
    while totals.step <= scope.last_step:
        if work > _SLICE:
            return _PAUSED
        end = _gather(graph, inward, labels, scope, totals.node)
        if end < 0 or 2 * end - totals.labels > len(labels.table):
            return _FULL
        work += end - totals.labels
        totals.quiet += 1
        if end > totals.labels:
            end = _sift(graph, inward, labels, scope.width, end)
            close_bucket(labels, inward, end, totals.step * graph.limit // STEPS)
            totals.quiet = 0
        totals.node = totals.node % customers + 1
        if totals.quiet == customers:
            totals.step, totals.quiet = totals.step + 1, 0
            labels.seen[:] = 0
    return _DONE


@inlined
def _gather(graph: Graph, inward: Prices, labels: Labels, scope: _Scope, head: int) -> int:
    """Write this step's new extensions to a node after the labels. Returns their end, or -1."""
    totals = labels.totals[0]
    # The step has the levels above the first and up to the second.
    low = (totals.step - 1) * graph.limit // STEPS - (totals.step == 1)
    high = min(totals.step * graph.limit // STEPS, graph.highest[head])
    seen, labels.seen[head], end = labels.seen[head], totals.labels, totals.labels
    waits = graph.lowest[head] > low
    if high < max(low + 1, graph.lowest[head]):
        return end
    if scope.reach + graph.most_uses[head] <= low and not waits:
        return end
    # After the step's first round, any new parent is of this step, which may be too late.
    if seen and min(high - graph.least_uses[head], scope.reach) <= low:
        return end
    ceiling = labels.dominant[head, totals.step - 1]
    if len(scope.ceilings):
        ceiling = min(ceiling, scope.ceilings[head, step_of(graph.limit - low - 1, graph.limit)])
    for tail in range(len(graph.stays)):
        highest, place = ceiling - inward.arcs[head, tail], labels.newest[tail]
        if not labels.cheapest[tail, totals.step] < highest:
            continue
        # A parent's level must be above the first and at most the second, to arrive in this step.
        above = -1 if waits else low - graph.uses[head, tail]
        most = min(high - graph.uses[head, tail], scope.reach)
        while above < most and place >= 0:
            bucket = labels.buckets[place]
            if bucket.start < seen or bucket.limit <= above:
                break
            if end + bucket.end - bucket.start > len(labels.table):
                return -1
            for parent in range(bucket.start, bucket.end if bucket.lowest <= most else 0):
                if labels.table[parent].cost >= highest:
                    break
                if above < labels.table[parent].level <= most:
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
    memory = carried(graph.near, old.memory, old.node, head)
    if memory & ITSELF or not spend(
        graph, labels.sides[parent], old.node, head, labels.sides[place]
    ):
        return False
    new.cost = old.cost + inward.arcs[head, old.node]
    new.cost += shared_penalty(inward, labels.states[parent], old.node, head, inward.members[head])
    new.level, new.memory = level_at(graph, old.level, old.node, head), memory | ITSELF
    new.node, new.parent = head, parent
    advance(inward, labels.states[parent], old.node, head, labels.states[place])
    return new.cost < ceiling and not dominated_by_older(labels, inward, place)


@kernel(allocates=False)
def _sift(graph: Graph, prices: Prices, labels: Labels, width: int, end: int) -> int:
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
        spend(graph, labels.sides[own.parent], tail, own.node, labels.sides[kept])
        kept += not dominator(labels, prices, kept, start, kept)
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
