"""Searching a fractional solution for sets of customers: those to cut on, and to branch on.

A set's *crossings* are its size less the flow inside it: the number of times that the solution
enters it. A capacity cut is violated where they are fewer than the vehicles that the set needs.
The search is greedy growth with short tabu searches, after Augerat et al. (1998).
"""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_exact.cutting.flows import fractionality
from cvrp_kernels.random_stream import below, new_stream, uniform

_LEAST_VIOLATION = 0.01
_TABU_STEPS, _TENURE = 12, 4
_TOTALS = np.dtype([("crossings", "f8"), ("load", "i8"), ("size", "i8"), ("code", "i8")])


class _Set(NamedTuple):
    """A set of customers that is being grown or shrunk, with its load and crossings."""

    flows: np.ndarray
    demands: np.ndarray
    mask: np.ndarray
    ties: np.ndarray  # Each node's flow to the set.
    totals: np.ndarray  # One record. Its code is a hash of the mask.


class _Best(NamedTuple):
    """The distinct sets with the highest scores so far. A score of 0 marks a free place."""

    masks: np.ndarray
    scores: np.ndarray
    codes: np.ndarray


def violated_sets(
    flows: np.ndarray, demands: np.ndarray, capacity: int, most: int, stream: np.ndarray
) -> np.ndarray:
    """Masks of up to ``most`` customer sets whose capacity cut ``flows`` violates.

    The search is heuristic, so it may miss some.
    """
    best, customers = _new_best(most, len(demands)), len(demands) - 1
    _seek_cuts(_new_set(flows, demands), capacity, min(customers, 200), best, stream)
    return best.masks[best.scores > 0]


def branching_sets(flows: np.ndarray, demands: np.ndarray, most: int) -> np.ndarray:
    """The masks of up to ``most`` heavy sets that are entered about one and a half times."""
    best = _new_best(most, len(demands))
    _seek_branches(_new_set(flows, demands), best)
    return best.masks[best.scores > 0]


def branching_pairs(flows: np.ndarray, most: int) -> np.ndarray:
    """The masks of up to ``most`` pairs of customers whose flow is furthest from whole."""
    misses = np.triu(fractionality(flows))
    places = np.argsort(-misses, axis=None, kind="stable")[:most]
    ends = np.array(np.unravel_index(places[misses.flat[places] >= misses.max() / 2], misses.shape))
    return (ends.T[:, :, None] + 1 == np.arange(len(flows))).any(axis=1)


def warm_up_separation() -> None:
    flows, demands = np.zeros((3, 3)), np.arange(3)
    violated_sets(flows, demands, 2, 1, new_stream(np.random.default_rng(0)))
    branching_sets(flows, demands, 1)


def _new_set(flows: np.ndarray, demands: np.ndarray) -> _Set:
    nodes = len(demands)
    return _Set(
        flows, np.array(demands), np.zeros(nodes, bool), np.zeros(nodes), np.zeros(1, _TOTALS)
    )


def _new_best(most: int, nodes: int) -> _Best:
    return _Best(np.zeros((most, nodes), bool), np.zeros(most), np.zeros(most, np.int64))


@kernel
def _seek_cuts(own: _Set, capacity: int, walks: int, best: _Best, stream: np.ndarray) -> None:
    """Grow a set from each of many customers, with a tabu search each time it needs another
    vehicle.
    """
    customers, totals = len(own.mask) - 1, own.totals[0]
    free_at = np.zeros(customers + 1, np.int64)
    for walk in range(walks):
        _restart(own, walk + 1 if walks == customers else below(stream, customers) + 1)
        bias, vehicles = uniform(stream) / capacity, 1
        # On a large instance, most walks stay small.
        largest = customers if walks == customers else walks / 4 + customers * uniform(stream) ** 4
        while totals.size < min(largest, customers):
            _toggle(own, _closest(own, bias))
            _offer_cut(own, capacity, best)
            if totals.load > vehicles * capacity:
                _tabu_search(own, capacity, vehicles * capacity, free_at, best, stream)
                vehicles += 1


@kernel(allocates=False)
def _tabu_search(
    own: _Set, capacity: int, load: int, free_at: np.ndarray, best: _Best, stream: np.ndarray
) -> None:
    """Add and drop customers to find a set with few crossings and a demand above ``load``."""
    totals, price = own.totals[0], (1 + 5 * uniform(stream)) / capacity
    free_at[:] = 0
    for step in range(_TABU_STEPS):
        chosen, lowest = 0, np.inf
        for customer in range(1, len(own.mask)):
            sign = -1 if own.mask[customer] else 1
            lacking = load + 1 - totals.load - sign * own.demands[customer]
            cost = sign * (1 - own.ties[customer]) + (lacking > 0) * (0.05 + price * lacking)
            if cost < lowest and free_at[customer] <= step and totals.size + sign > 1:
                chosen, lowest = customer, cost
        if chosen:
            _toggle(own, chosen)
            free_at[chosen] = step + 2 + below(stream, _TENURE)
            _offer_cut(own, capacity, best)


@kernel(allocates=False)
def _seek_branches(own: _Set, best: _Best) -> None:
    totals = own.totals[0]
    for first in range(1, len(own.mask)):
        _restart(own, first)
        while totals.size < len(own.mask) - 1 and totals.crossings < 2.5:
            _toggle(own, _closest(own, 0.0))
            miss = abs(totals.crossings - 1.5)
            if miss < 0.45:
                _offer(own, best, (totals.load + 1.0) ** 0.5 / (miss + 0.1))


@inlined
def _restart(own: _Set, customer: int) -> None:
    totals = own.totals[0]
    own.mask[:], own.ties[:] = False, 0.0
    totals.crossings, totals.load, totals.size, totals.code = 0.0, 0, 0, 0
    _toggle(own, customer)


@kernel(allocates=False)
def _toggle(own: _Set, customer: int) -> None:
    totals, sign = own.totals[0], -1 if own.mask[customer] else 1
    own.mask[customer] = sign > 0
    totals.crossings += sign * (1 - own.ties[customer])
    totals.load += sign * own.demands[customer]
    totals.size += sign
    mixed = customer * 0x2545F4914F6CDD1D
    totals.code += sign * (mixed ^ mixed >> 29) * mixed
    for node in range(len(own.ties)):
        own.ties[node] += sign * own.flows[customer, node]


@inlined
def _closest(own: _Set, bias: float) -> int:
    """The customer outside with the most flow to the set, plus ``bias`` times its demand."""
    chosen, highest = 0, -np.inf
    for customer in range(1, len(own.mask)):
        pull = own.ties[customer] + bias * own.demands[customer]
        if pull > highest and not own.mask[customer]:
            chosen, highest = customer, pull
    return chosen


@inlined
def _offer_cut(own: _Set, capacity: int, best: _Best) -> None:
    """Keep the current set among the best if its cut is violated.

    The score is violation / sqrt(size), because small sets give sparse rows.
    """
    totals = own.totals[0]
    violation = max(1, (totals.load + capacity - 1) // capacity) - totals.crossings
    if violation > _LEAST_VIOLATION:
        _offer(own, best, violation / totals.size**0.5)


@kernel(allocates=False)
def _offer(own: _Set, best: _Best, score: float) -> None:
    worst = 0
    for place in range(len(best.scores)):
        if best.codes[place] == own.totals[0].code:
            return
        if best.scores[place] < best.scores[worst]:
            worst = place
    if score > best.scores[worst]:
        best.scores[worst], best.codes[worst] = score, own.totals[0].code
        for node in range(len(own.mask)):
            best.masks[worst, node] = own.mask[node]
