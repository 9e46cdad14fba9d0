"""Dual values in the form in which pricing uses them, and their Lagrangian bound."""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_exact.pricing.routes import Routes
from cvrp_exact.pricing.rows import ALL_TYPES, SUBSET_ROW, Rows, words_of
from cvrp_kernels.numba_internals import trailing_zeros

# The relative rounding error allowed for in a sum, which matters where huge duals cancel.
_ROUND_OFF = 1e-13


class Prices(NamedTuple):
    """A route's reduced cost is that of its arcs, plus a penalty whenever a subset row counts it.

    Each subset row has a bit in a line of words. A path's *state* has that bit set while the row
    remembers an odd number of visits.
    """

    arcs: np.ndarray  # For each vehicle type, or for one. Infinite where an arc is ruled out.
    members: np.ndarray  # For each node, the rows whose set has it.
    memories: np.ndarray  # For each edge, the rows whose memory has it.
    penalties: np.ndarray  # For each bit. None is negative.

    def of_type(self, kind: int) -> "Prices":
        return self._replace(arcs=self.arcs[kind])

    def reversed(self) -> "Prices":
        """One type's prices for paths that are built backwards from the depot."""
        return self._replace(arcs=self.arcs.T.copy())


def prices_of(duals: np.ndarray, rows: Rows, costs: np.ndarray) -> Prices:
    """Convert the master's duals, of the customers and then of the rows, to reduced arc costs.

    Symmetric costs stay symmetric.
    """
    nodes = costs.shape[1]
    visits, of_rows = np.r_[0, duals[: nodes - 1]], duals[nodes - 1 :]
    crossing, subset = (rows.kinds != SUBSET_ROW) & (of_rows != 0), rows.kinds == SUBSET_ROW
    subset &= of_rows != 0

    def gains(kind: int, at_nodes: np.ndarray) -> np.ndarray:
        """A route leaves a set as often as it enters it, so each direction gets half the dual."""
        chosen = crossing & (rows.types == kind)
        inside = rows.sets[chosen].astype(float)
        leaving = (inside.T * of_rows[chosen]) @ (1 - inside) + at_nodes[:, None]
        return np.asarray((leaving + leaving.T) / 2)

    arcs = costs - gains(ALL_TYPES, visits)
    for kind in set(rows.types[crossing].tolist()) - {ALL_TYPES}:
        arcs[kind] -= gains(kind, 0 * visits)
    members, memories = words_of(rows.sets[subset].T), _by_edge(rows.memories, subset, nodes)
    return Prices(arcs, members, memories, -of_rows[subset])


def dual_value(duals: np.ndarray, rows: Rows) -> float:
    """A solution within the rows costs at least this, plus the reduced costs of its routes.

    That holds for any duals that have the right signs and exceed no prize, so HiGHS's tolerances
    cannot make it false.
    """
    sides = np.r_[np.ones(len(duals) - len(rows.sides)), rows.sides]
    return float(duals @ sides - _ROUND_OFF * np.abs(duals) @ (1 + sides))


@kernel
def _by_edge(memories: np.ndarray, chosen: np.ndarray, nodes: int) -> np.ndarray:
    rows, lifted = np.flatnonzero(chosen), memories.shape[1] == 0
    words = np.full((nodes, nodes, (len(rows) + 63) // 64), -1 if lifted else 0, np.int64)
    for bit, row in enumerate(rows):
        for tail in range(memories.shape[1]):
            for word in range(memories.shape[2]):
                heads = memories[row, tail, word]
                while heads:
                    words[tail, 64 * word + trailing_zeros(heads), bit >> 6] |= 1 << (bit & 63)
                    heads &= heads - 1
    return words


@inlined
def penalty(prices: Prices, word: int, bits: int) -> float:
    """The sum of the penalties of the subset rows whose bits are set in one 64-bit word."""
    total = 0.0
    while bits:
        total += prices.penalties[64 * word + trailing_zeros(bits)]
        bits &= bits - 1
    return total


@inlined
def shared_penalty(
    prices: Prices, first: np.ndarray, tail: int, head: int, second: np.ndarray
) -> float:
    """The penalty for joining two paths: that of the rows in both states that remember the edge."""
    total = 0.0
    for word in range(len(first)):
        both = first[word] & second[word]
        if both:
            total += penalty(prices, word, both & prices.memories[head, tail, word])
    return total


@inlined
def advance(prices: Prices, state: np.ndarray, tail: int, head: int, after: np.ndarray) -> None:
    """Write into ``after`` a path's subset-row state once it has gone from ``tail`` to ``head``."""
    for word in range(len(state)):
        after[word] = (state[word] & prices.memories[head, tail, word]) ^ prices.members[head, word]


def reduced_costs(prices: Prices, routes: Routes) -> np.ndarray:
    """The reduced cost of each route, under the prices of all vehicle types."""
    return _reduced_costs(prices, routes.stops, routes.types)


@kernel
def _reduced_costs(prices: Prices, routes: np.ndarray, types: np.ndarray) -> np.ndarray:
    sums, state = np.zeros(len(routes)), np.zeros(prices.members.shape[1], np.int64)
    for line in range(len(routes)):
        state[:] = 0
        for place in range(routes.shape[1]):
            tail, head = routes[line, place - 1], routes[line, place]
            sums[line] += prices.arcs[types[line], tail, head]
            sums[line] += shared_penalty(prices, state, tail, head, prices.members[head])
            advance(prices, state, tail, head, state)
            if head == 0:
                break
    return sums
