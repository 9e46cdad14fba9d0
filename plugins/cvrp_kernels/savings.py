"""The list of savings (Clarke and Wright, 1964), sorted from the largest saving down."""

from dataclasses import replace

import numpy as np

from cvrp import Instance
from cvrp.compiled import Problem, distance, inlined, kernel

# Above this many customers, only pairs of near neighbours are listed.
ALL_PAIRS_LIMIT = 2000
NEIGHBOURS = 100


def savings_list(instance: Instance, shape: float = 1.0) -> np.ndarray:
    """The pairs ``(i, j)`` whose saving is not negative: by falling saving, rising i, rising j.

    On a symmetric instance ``i < j``; otherwise the pair means that ``j`` follows ``i``.
    ``shape`` weighs the joining arc. It changes the order of the list, but not its pairs.
    """
    if instance.num_customers <= ALL_PAIRS_LIMIT:
        pairs = _all_pairs(instance.num_customers, instance.symmetric)
    else:
        pairs = _near_pairs(instance.neighbours(NEIGHBOURS), instance.symmetric)
    return _by_saving(instance.problem, pairs, shape)


def savings_among(instance: Instance, customers: np.ndarray, shape: float) -> np.ndarray:
    """A savings list like ``savings_list``, for the near pairs among some sorted customers."""
    nodes = np.r_[0, customers].astype(np.int32)
    part = replace(
        instance,
        demands=np.zeros(len(nodes)),
        coordinates=None if instance.coordinates is None else instance.coordinates[nodes],
        matrix=None if instance.matrix is None else instance.matrix[np.ix_(nodes, nodes)],
        service_times=np.zeros(len(nodes)),
        names=None,
        shift=None,
        service=None,
        rule=None,
    )
    near = _near_pairs(part.neighbours(NEIGHBOURS), instance.symmetric)
    return _by_saving(instance.problem, nodes[near], shape)


def _by_saving(problem: Problem, pairs: np.ndarray, shape: float) -> np.ndarray:
    """Drop the pairs with a negative saving, and sort the rest by falling saving."""
    savings, whole = _savings(problem, pairs, 1.0)
    if shape != 1:
        pairs = pairs[savings >= 0]
        return pairs[np.argsort(-_savings(problem, pairs, float(shape))[0], kind="stable")]
    if whole and savings.max(initial=0) < 4 * len(savings) + 2**16:
        return _counting_sort(pairs, savings)
    return pairs[np.argsort(-savings, kind="stable")[: np.count_nonzero(savings >= 0)]]


@inlined
def saving(problem: Problem, i: int, j: int) -> float:
    """The distance saved by driving from ``i`` to ``j`` directly: c(i,0) + c(0,j) - c(i,j)."""
    metric = problem.metric
    return distance(metric, i, 0) + distance(metric, 0, j) - distance(metric, i, j)


@kernel
def _all_pairs(customers: int, symmetric: bool) -> np.ndarray:
    pairs = np.empty((customers * (customers - 1) // (2 if symmetric else 1), 2), np.int32)
    count = 0
    for i in range(1, customers + 1):
        for j in range(i + 1 if symmetric else 1, customers + 1):
            if i != j:
                pairs[count, 0], pairs[count, 1] = i, j
                count += 1
    return pairs


def _near_pairs(neighbours: np.ndarray, symmetric: bool) -> np.ndarray:
    """Each pair in which one customer is near the other, once, in rising order."""
    own = np.arange(1, len(neighbours), dtype=np.int64)[:, None]
    near = neighbours[1:].astype(np.int64)
    if symmetric:
        codes = (np.minimum(own, near) << 32 | np.maximum(own, near)).ravel()
    else:
        codes = np.concatenate([own << 32 | near, near << 32 | own], axis=None)
    codes.sort()
    codes = codes[np.r_[True, codes[1:] != codes[:-1]]]
    pairs = np.empty((len(codes), 2), np.int32)
    pairs[:, 0], pairs[:, 1] = codes >> 32, codes & 0xFFFFFFFF
    return pairs


@kernel
def _savings(problem: Problem, pairs: np.ndarray, shape: float) -> tuple[np.ndarray, bool]:
    """Each pair's saving, and whether all are whole numbers."""
    savings = np.empty(len(pairs))
    whole = True
    for k in range(len(pairs)):
        i, j = pairs[k, 0], pairs[k, 1]
        savings[k] = saving(problem, i, j)
        if shape != 1:
            savings[k] -= (shape - 1) * distance(problem.metric, i, j)
        whole &= savings[k] == np.floor(savings[k])
    return savings, whole


@kernel
def _counting_sort(pairs: np.ndarray, savings: np.ndarray) -> np.ndarray:
    """Sort pairs by falling integer saving, stably and in linear time, and drop negative ones.

    A comparison sort would take most of the time of the savings method.
    """
    top = 0
    for value in savings:
        top = max(top, int(value))
    starts = np.zeros(top + 2, np.int64)
    for value in savings:
        if value >= 0:
            starts[top - int(value) + 1] += 1
    for rank in range(top + 1):
        starts[rank + 1] += starts[rank]
    ordered = np.empty((starts[top + 1], 2), np.int32)
    for k in range(len(pairs)):
        if savings[k] >= 0:
            rank = top - int(savings[k])
            ordered[starts[rank], 0], ordered[starts[rank], 1] = pairs[k, 0], pairs[k, 1]
            starts[rank] += 1
    return ordered
