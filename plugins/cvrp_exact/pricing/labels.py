"""Labels, and the rule by which one dominates another.

A label stands for a path from the depot. Those that reach one node in one step of the main
resource form a *bucket*, in the order of their reduced costs (Sadykov, Uchoa and Pessoa, 2021).
"""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined
from cvrp_exact.pricing.ng_routes import ITSELF
from cvrp_exact.pricing.prices import Prices, penalty

# The main resource is cut into this many steps, which must be even.
STEPS = 32
_RECENT = 8
LABEL = np.dtype(
    [("cost", "f8"), ("level", "i8"), ("memory", "i8"), ("node", "i4"), ("parent", "i4")]
)
# No level in a bucket is below `lowest` or above `limit`. `earlier` is the node's last bucket.
BUCKET = np.dtype(
    [("lowest", "i8"), ("limit", "i8"), ("start", "i4"), ("end", "i4"), ("earlier", "i8")]
)
TOTALS = np.dtype([(name, "i8") for name in ("labels", "buckets", "step", "node", "quiet")])


class TooManyLabelsError(Exception):
    """Pricing has reached its cap on memory."""


class Labels(NamedTuple):
    """The labels of one direction. The first is the empty path at the depot."""

    table: np.ndarray
    states: np.ndarray  # For each label, that of the subset rows.
    sides: np.ndarray  # For each label, its other resources.
    buckets: np.ndarray
    newest: np.ndarray  # Each node's newest bucket, or -1.
    cheapest: np.ndarray  # [node, step] is the least cost of its labels up to that step.
    dominant: np.ndarray  # [node, step]: a label of a later step that costs this much is dominated.
    recent: np.ndarray  # For each node, the labels that have dominated another last, or 0.
    seen: np.ndarray  # For each node, the end of the labels offered to it in this step.
    totals: np.ndarray  # One record: the sizes, and where the labelling goes on.


def new_labels(prices: Prices, first_sides: np.ndarray, most: int) -> Labels:
    nodes, words = prices.members.shape
    labels = Labels(
        np.empty(most, LABEL),
        np.empty((most, words), np.int64),
        np.empty((most, len(first_sides)), np.int64),
        np.empty(most, BUCKET),
        np.full(nodes, -1),
        np.full((nodes, STEPS + 1), np.inf),
        np.full((nodes, STEPS + 1), np.inf),
        np.zeros((nodes, _RECENT if len(first_sides) else 0), np.int64),
        np.zeros(nodes, np.int64),
        np.array([(1, 1, 1, 1, 0)], TOTALS),
    )
    labels.table[0], labels.buckets[0] = (0, 0, 0, 0, 0), (0, 0, 0, 1, -1)
    labels.states[0] = labels.newest[0] = labels.cheapest[0] = 0
    labels.sides[0] = first_sides
    return labels


def paths_of(table: np.ndarray, places: np.ndarray) -> np.ndarray:
    """A line for each of some labels, with its customers from the last to the first, then 0."""
    steps = [places]
    while steps[-1].any():
        steps.append(table["parent"][steps[-1]])
    return table["node"][np.array(steps).T].astype(np.int16)


@inlined
def step_of(level: int, limit: int) -> int:
    """The first step, from 1 on, that reaches this level."""
    return max(1, (level * STEPS + limit - 1) // limit)


@inlined
def dominator(labels: Labels, prices: Prices, label: int, start: int, end: int) -> int:
    """One of a bucket's labels that can go wherever this one can at no higher cost, or else 0.

    It needs no more of any resource, and no customer in its memory that this one lacks. It must
    also stay cheaper after paying for each subset row in which it alone is odd (Jepsen et al.,
    2008).
    """
    own = labels.table[label]
    for rival in range(start, end):
        other = labels.table[rival]
        lead = own.cost - other.cost
        if lead < 0:
            break
        if other.memory & ~own.memory or other.level > own.level:
            continue
        needs_more = False
        for side in range(labels.sides.shape[1]):
            needs_more |= labels.sides[rival, side] > labels.sides[label, side]
        if needs_more:
            continue
        for word in range(labels.states.shape[1]):
            lead -= penalty(prices, word, labels.states[rival, word] & ~labels.states[label, word])
            if lead < 0:
                break
        if lead >= 0:
            return rival
    return 0


@inlined
def dominated_by_older(labels: Labels, prices: Prices, label: int) -> bool:
    """Whether a label in any earlier bucket of the same node dominates this one.

    With sides there is no cost above which all labels are dominated, so many come here. A few
    labels dominate most of them, and those that did so last are tried first.
    """
    node, found, rank = labels.table[label].node, 0, 0
    recent, place = labels.recent[node], labels.newest[node]
    for rank in range(len(recent)):
        if recent[rank]:
            found = dominator(labels, prices, label, recent[rank], recent[rank] + 1)
        if found or not recent[rank]:
            break
    while place >= 0 and not found:
        bucket = labels.buckets[place]
        found, place = dominator(labels, prices, label, bucket.start, bucket.end), bucket.earlier
    if found and len(recent):
        for later in range(rank, 0, -1):
            recent[later] = recent[later - 1]
        recent[0] = found
    return found > 0


@inlined
def close_bucket(labels: Labels, prices: Prices, end: int, limit: int) -> None:
    """Make a bucket of the labels from the last bucket's end to this one."""
    totals = labels.totals[0]
    bucket, node, dominant = labels.buckets[totals.buckets], totals.node, np.inf
    bucket.start, bucket.end, bucket.earlier = totals.labels, end, labels.newest[node]
    bucket.lowest = bucket.limit = limit
    for label in range(bucket.start, end):
        own, state = labels.table[label], labels.states[label]
        bucket.lowest = min(bucket.lowest, own.level)
        if own.memory == ITSELF and own.cost < dominant and not labels.sides.shape[1]:
            worst = own.cost
            for word in range(len(state)):
                worst += penalty(prices, word, state[word])
            dominant = min(dominant, worst)
    cheapest = labels.table[bucket.start].cost
    for step in range(totals.step, STEPS + 1):
        labels.cheapest[node, step] = min(labels.cheapest[node, step], cheapest)
        labels.dominant[node, step] = min(labels.dominant[node, step], dominant)
    labels.newest[node] = totals.buckets
    totals.labels, totals.buckets = end, totals.buckets + 1
