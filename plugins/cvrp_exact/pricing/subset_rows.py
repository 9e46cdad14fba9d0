"""Subset-row cuts (Jepsen et al., 2008) with a limited memory (Pecin et al., 2017).

Among any three customers, at most one route serves two or more, and no route serves one customer
twice. A cut's memory is just large enough to count the routes that violate it, which lets labels
forget it early.
"""

from itertools import pairwise

import numpy as np

from cvrp.compiled import kernel
from cvrp_exact.pricing.routes import Routes
from cvrp_exact.pricing.rows import ALL_TYPES, SUBSET_ROW, Rows, words_of

_LEAST_VIOLATION, _LEAST_REPEAT = 0.02, 0.05
# In one round, a customer joins at most this many cuts.
_PER_CUSTOMER = 4


def violated_subset_rows(routes: Routes, shares: np.ndarray, rows: Rows, by_edges: bool) -> Rows:
    """Cuts against these shares of routes. Each keeps the memory of any row on the same set.

    A memory of single edges suits long routes. Otherwise it has all edges among its customers,
    which takes more labels and fewer rounds.
    """
    nodes = rows.sets.shape[1]
    visits = routes.visits(nodes).T.copy()
    masks = _violated_sets(visits, shares)
    memories = words_of(masks[:, :, None] & masks[:, None])
    for mask, memory in zip([] if rows.are_lifted else masks, memories, strict=False):
        for earlier in rows.memories[(rows.kinds == SUBSET_ROW) & (rows.sets == mask).all(axis=1)]:
            memory |= earlier
        edges = np.unpackbits(memory.view(np.uint8), 1, nodes, "little").astype(bool)
        for route in routes.stops[visits[mask].sum(axis=0) > 1]:
            _remember(route, mask, edges)
        ends = edges.any(axis=0)
        memory[:] = words_of(edges if by_edges else np.outer(ends, ends))
    sides = np.floor(masks.sum(axis=1) / 2)
    return Rows(
        np.full(len(masks), SUBSET_ROW), masks, memories, sides, np.full(len(masks), ALL_TYPES)
    )


def _violated_sets(visits: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """The customers that routes visit twice, and a spread of the most violated triples."""
    nodes, together = len(visits), ((visits > 0) * shares) @ (visits > 0).T
    triples, violations = _violated_triples(visits, shares, together)
    sets = list(np.eye(nodes, dtype=bool)[1:][(visits[1:] // 2) @ shares > _LEAST_REPEAT])
    joined = np.zeros(nodes, int)
    for triple in triples[np.argsort(-violations, kind="stable")[: 50 * nodes]]:
        if joined[triple].max() < _PER_CUSTOMER:
            joined[triple] += 1
            sets.append(np.bincount(triple, minlength=nodes) > 0)
    return np.array(sets, bool).reshape(-1, nodes)


def _remember(route: np.ndarray, mask: np.ndarray, edges: np.ndarray) -> None:
    """Add to a cut's memory the edges that a route uses between two visits to the cut's set.

    With three visits, only the shorter stretch is needed.
    """
    places = np.flatnonzero(mask[route]).tolist()
    stretches = [(route[one:other], route[one + 1 : other + 1]) for one, other in pairwise(places)]
    if len(stretches) == 2:
        stretches = [min(stretches, key=lambda stretch: np.count_nonzero(~edges[stretch]))]
    for tails, heads in stretches[::2]:
        edges[tails, heads] = edges[heads, tails] = True


@kernel
def _violated_triples(
    visits: np.ndarray, shares: np.ndarray, together: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The triples of customers whose subset row is violated, and the violation of each.

    ``together[i, j]`` is the total share of the routes that serve both customers.
    """
    triples, violations, count = np.zeros((100_000, 3), np.int64), np.zeros(100_000), 0
    for i in range(1, len(visits)):
        for j in range(1, i):
            for k in range(1, j):
                if together[i, j] + together[i, k] + together[j, k] > 1 + _LEAST_VIOLATION:
                    total = -1.0
                    for line in range(len(shares)):
                        pairs = (visits[i, line] + visits[j, line] + visits[k, line]) >> 1
                        total += shares[line] * pairs
                    if total > _LEAST_VIOLATION and count < len(triples):
                        triples[count, 0], triples[count, 1], triples[count, 2] = i, j, k
                        violations[count] = total
                        count += 1
    return triples[:count], violations[:count]
