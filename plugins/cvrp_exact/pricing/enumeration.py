"""Listing every route that a better solution could use (Baldacci, Christofides, Mingozzi, 2008).

Paths grow by one customer at a time, while some backward label completes them within the room. Of
two paths with the same customers and the same end, the cheaper can take the other's place in any
solution if it needs no more of any resource. That must keep the solution in its branch, so the two
must also enter each set that has been branched on equally often.
"""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_exact.pricing.completion import completion, may_join
from cvrp_exact.pricing.concatenation import SLICE
from cvrp_exact.pricing.graph import Graph, level_at, spend
from cvrp_exact.pricing.labelling import Labelling
from cvrp_exact.pricing.labels import Labels, TooManyLabelsError, paths_of
from cvrp_exact.pricing.ng_routes import ITSELF, carried
from cvrp_exact.pricing.prices import Prices, advance, shared_penalty
from cvrp_exact.pricing.rows import Rows

_MOST_PATHS = 1 << 20
_PATH = np.dtype(
    [
        *[(name, "f8") for name in ("cost", "length")],
        *[(name, "i8") for name in ("level", "memory", "code")],
        *[(name, "i4") for name in ("node", "parent")],
    ]
)


class _Paths(NamedTuple):
    """The enumerated paths. The first is empty, and any other that ends at the depot is a route."""

    table: np.ndarray
    states: np.ndarray
    sides: np.ndarray
    visited: np.ndarray  # For each path, a bit for each node.
    slots: np.ndarray  # A hash table of the paths by their codes, with 0 for a free slot.
    distances: np.ndarray
    codes: np.ndarray  # A path's code adds up those of its arcs.


def enumerate_routes(
    labelling: Labelling, room: float, distances: np.ndarray, rows: Rows, rng: np.random.Generator
) -> np.ndarray:
    """The routes with a reduced cost below ``room``, up to which the labels are complete."""
    graph, prices, nodes = labelling.graph, labelling.prices, len(distances)
    paths = _Paths(
        np.zeros(_MOST_PATHS, _PATH),
        np.zeros((_MOST_PATHS, prices.members.shape[1]), np.int64),
        np.zeros((_MOST_PATHS, len(graph.first_sides)), np.int64),
        np.zeros((_MOST_PATHS, nodes // 64 + 1), np.int64),
        np.zeros(2 * _MOST_PATHS, np.int32),
        distances,
        _arc_codes(rows.sets[~rows.are_cuts], rng),
    )
    paths.sides[0], done, count = graph.first_sides, 0, 1
    while done < count:
        labelling.look_at_clock()
        end = min(done + SLICE, count)
        count = _grow(graph, prices, labelling.backward, paths, done, end, count, room)
        # If there are many paths at a low level already, the enumeration could not finish.
        filled = paths.table["level"][done:end].mean() / graph.limit
        if not 0 < count < _MOST_PATHS * (0.05 + 2 * filled**2):
            raise TooManyLabelsError
        done = end
    table = paths.table[:count]
    routes = paths_of(table, table["parent"][table["node"] == 0][1:])
    sizes = np.count_nonzero(routes, axis=1)[:, None]
    return np.take_along_axis(routes, np.maximum(sizes - 1 - np.arange(routes.shape[1]), -1), 1)


def _arc_codes(sets: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """A random number for the arc's head, and one for each set that it enters."""
    numbers = rng.integers(-(2**63), 2**63, sum(sets.shape))
    return (~sets.T * numbers[: len(sets)]) @ sets + numbers[len(sets) :]


@kernel(allocates=False)
def _grow(
    graph: Graph,
    prices: Prices,
    backward: Labels,
    paths: _Paths,
    start: int,
    end: int,
    count: int,
    room: float,
) -> int:
    """Extend some paths. Returns the new number of paths, or -1 if there are too many.

    All paths of one size are made before the first of them is extended.
    """
    for parent in range(start, end):
        old, state, sides = paths.table[parent], paths.states[parent], paths.sides[parent]
        for head in range(len(graph.stays) if old.node or not parent else 0):
            if (
                not paths.visited[parent, head >> 6] >> (head & 63) & 1
                and may_join(graph, prices, old, backward, head, room)
                and completion(graph, prices, old, state, sides, backward, head, room, True)[1] >= 0
            ):
                if count == len(paths.table):
                    return -1
                _write(graph, prices, paths, parent, head, count)
                twin = _twin(paths, count)
                if twin == count:
                    count += 1
                elif not _replaces(paths, twin, count):
                    _write(graph, prices, paths, parent, head, twin)
    return count


@inlined
def _write(graph: Graph, prices: Prices, paths: _Paths, parent: int, head: int, place: int) -> None:
    old, new = paths.table[parent], paths.table[place]
    new.cost = old.cost + prices.arcs[old.node, head]
    new.cost += shared_penalty(prices, paths.states[parent], old.node, head, prices.members[head])
    new.length = old.length + paths.distances[old.node, head]
    new.level = level_at(graph, old.level, old.node, head)
    new.code = old.code + paths.codes[old.node, head]
    spend(graph, paths.sides[parent], old.node, head, paths.sides[place])
    new.memory = carried(graph.near, old.memory, old.node, head) | ITSELF
    new.node, new.parent = head, parent
    advance(prices, paths.states[parent], old.node, head, paths.states[place])
    for word in range(paths.visited.shape[1]):
        paths.visited[place, word] = paths.visited[parent, word]
    paths.visited[place, head >> 6] |= 1 << (head & 63)


@inlined
def _replaces(paths: _Paths, one: int, other: int) -> bool:
    """Whether one of two paths with the same customers, end and set entries is as good."""
    first, second = paths.table[one], paths.table[other]
    needs_less = first.level <= second.level
    for side in range(paths.sides.shape[1]):
        needs_less &= paths.sides[one, side] <= paths.sides[other, side]
    return first.length <= second.length and (needs_less or first.node == 0)


@inlined
def _twin(paths: _Paths, place: int) -> int:
    """Look up an earlier path that can replace this one, or be replaced by it; or add this one.

    Returns the index of the path that is in the hash table afterwards.
    """
    own = paths.table[place]
    slot = (own.code + own.node) & (len(paths.slots) - 1)
    while paths.slots[slot]:
        other = paths.slots[slot]
        alike = paths.table[other].code == own.code and paths.table[other].node == own.node
        for word in range(paths.visited.shape[1] if alike else 0):
            alike &= paths.visited[other, word] == paths.visited[place, word]
        if alike and (_replaces(paths, other, place) or _replaces(paths, place, other)):
            return other
        slot = (slot + 1) & (len(paths.slots) - 1)
    paths.slots[slot] = place
    return place
