"""Two-path cuts (Kohl et al., 1999).

If no vehicle has the time to serve a set of customers one after the other, then routes enter the
set at least twice.
"""

import numpy as np

from cvrp.compiled import kernel
from cvrp_exact.pricing.graph import Graph, level_at
from cvrp_exact.pricing.rows import ENTRY_CUT, Rows, crossing_rows

_LARGEST_SET, _MOST_CUTS = 13, 30
_LEAST_VIOLATION = 0.05


def violated_two_paths(graphs: list[Graph], flows: np.ndarray, is_required: np.ndarray) -> Rows:
    """Cuts against these flows. ``graphs`` has the forward graph of each vehicle type."""
    entries_of: dict[frozenset[int], float] = {}
    is_served: dict[frozenset[int], bool] = {}
    for first in np.flatnonzero(is_required).tolist():
        best = None
        for members, entries in reversed(_grown_sets(flows, is_required, first)):
            if members not in is_served:
                is_served[members] = any(has_path(own, np.array([*members])) for own in graphs)
            if is_served[members]:
                break
            if best is None or entries <= best[1]:
                best = members, entries
        entries_of.update([best] if best else [])
    chosen = sorted(entries_of, key=entries_of.__getitem__)[:_MOST_CUTS]
    masks = [np.isin(np.arange(len(flows)), [*members]) for members in chosen]
    return crossing_rows(ENTRY_CUT, np.array(masks, bool).reshape(-1, len(flows)), 2)


def _grown_sets(
    flows: np.ndarray, is_required: np.ndarray, first: int
) -> list[tuple[frozenset[int], float]]:
    """The sets that are entered less than twice, as one grows along the largest flows."""
    members, entries, sets = [first], 1.0, []
    ties = np.where(is_required, flows[first], -np.inf)
    while len(members) < _LARGEST_SET:
        ties[members[-1]] = -np.inf
        if ties[closest := int(ties.argmax())] <= 0:
            break
        members.append(closest)
        entries, ties = entries + 1 - ties[closest], ties + flows[closest]
        if entries < 2 - _LEAST_VIOLATION:
            sets.append((frozenset(members), entries))
    return sets


@kernel
def has_path(graph: Graph, members: np.ndarray) -> bool:
    """Whether the main resource allows a path through exactly these customers, in some order."""
    size = len(members)
    levels = np.full((1 << size, size), graph.limit + 1)  # By the visited members and the last.
    for last in range(size):
        levels[1 << last, last] = min(graph.lowest[members[last]], graph.limit + 1)
    for visited in range(1, 1 << size):
        for last in range(size):
            level, tail = levels[visited, last], members[last]
            if level > graph.highest[tail]:
                continue
            if visited == (1 << size) - 1:
                return True
            for following in range(size):
                if not visited >> following & 1:
                    more = visited | 1 << following
                    reached = level_at(graph, level, tail, members[following])
                    levels[more, following] = min(levels[more, following], reached)
    return False
