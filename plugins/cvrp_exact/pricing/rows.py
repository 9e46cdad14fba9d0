"""The master's rows beyond "serve each customer once". Each is about a set of customers.

A *crossing* row counts how often the routes, or those of one vehicle type, enter the set. Capacity
cuts, two-path cuts, fleet limits and branches are of this kind, and their duals only change the
costs of arcs. A *subset row* counts every second visit to the set, and starts anew at each edge
outside the row's memory.
"""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import kernel
from cvrp_exact.model.problem import Problem
from cvrp_exact.pricing.routes import Routes

ENTRY_CUT, AT_LEAST, AT_MOST, SUBSET_ROW = range(4)
ALL_TYPES = -1


class Rows(NamedTuple):
    """Each has a line in every array. Sets are masks over the nodes.

    A memory has a line of words for each node, with a bit for each edge of that node. Rows that
    are *lifted* forget nothing, and their memories have no lines.
    """

    kinds: np.ndarray
    sets: np.ndarray
    memories: np.ndarray
    sides: np.ndarray
    types: np.ndarray  # The vehicle type whose routes count, or ALL_TYPES.

    @property
    def from_below(self) -> np.ndarray:
        """A mask of the rows that have a lower bound. The others have an upper bound."""
        return self.kinds <= AT_LEAST

    @property
    def are_cuts(self) -> np.ndarray:
        """A mask of the rows that every solution satisfies, and that may therefore be dropped."""
        return np.isin(self.kinds, (ENTRY_CUT, SUBSET_ROW))

    @property
    def are_lifted(self) -> bool:
        return self.memories.shape[1] == 0

    def only(self, chosen: np.ndarray) -> "Rows":
        return Rows(*(array[chosen] for array in self))

    def plus(self, more: "Rows") -> "Rows":
        more = more.lifted() if self.are_lifted else more
        return Rows(*map(np.concatenate, zip(self, more, strict=True)))

    def lifted(self) -> "Rows":
        """The same rows with a full memory, which is valid once the routes are enumerated."""
        return self._replace(memories=self.memories[:, :0].copy())


def words_of(masks: np.ndarray) -> np.ndarray:
    """Pack the last axis of a boolean array into 64-bit words."""
    *shape, size = masks.shape
    bits = np.zeros((*shape, -(-size // 64) * 64), bool)
    bits[..., :size] = masks
    return np.packbits(bits, bitorder="little").view("<i8").reshape(*shape, bits.shape[-1] // 64)


def crossing_rows(kind: int, sets: np.ndarray, sides: object, types: object = ALL_TYPES) -> Rows:
    """Rows of one kind that bound how often routes enter each of ``sets`` by ``sides``."""
    count, nodes = sets.shape
    memories = np.zeros((count, nodes, -(-nodes // 64)), np.int64)
    return Rows(
        np.full(count, kind), sets, memories, np.full(count, sides, float), np.full(count, types)
    )


def capacity_cuts(problem: Problem, sets: np.ndarray) -> Rows:
    """The rounded capacity cut of each customer set. Only required customers need a vehicle."""
    is_required = problem.is_required
    needs = [problem.model.vehicles(mask) * (mask & is_required).any() for mask in sets]
    return crossing_rows(ENTRY_CUT, sets, needs)


def coefficients(rows: Rows, routes: Routes) -> np.ndarray:
    """The coefficient of each route in each row, as a table with a line for each row."""
    counts = (rows.types[:, None] == routes.types) | (rows.types[:, None] == ALL_TYPES)
    return np.asarray(_entries(rows, routes.stops) * counts)


@kernel
def _entries(rows: Rows, routes: np.ndarray) -> np.ndarray:
    table = np.zeros((len(rows.kinds), len(routes)), np.int16)
    for row in range(len(rows.kinds)):
        inside, memory = rows.sets[row], rows.memories[row]
        for line in range(len(routes)):
            total, odd, tail = 0, False, 0
            for place in range(routes.shape[1]):
                head = routes[line, place]
                if head == 0:
                    break
                if rows.kinds[row] == SUBSET_ROW:
                    if odd and len(memory):
                        odd = memory[tail, head >> 6] >> (head & 63) & 1 != 0
                    total += odd & inside[head]
                    odd ^= inside[head]
                else:
                    total += inside[head] > inside[tail]
                tail = head
            table[row, line] = total
    return table
