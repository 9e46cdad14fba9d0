"""Resources: whatever a route uses up, such as load, time, distance or stops.

A path's *level* of a resource starts at 0. On going from i to j it becomes
``max(level + drives[i, j], opens[j]) + stays[j]``, and must not exceed ``closes[j] + stays[j]``.
Only time has windows. All numbers are whole, so a route fits from its start exactly if it fits from
its end. They are rounded in the route's favour, so no route that the referee allows is lost.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

# A limit is scaled to just below 2 to this power. Floats hold sums of such numbers exactly.
_BITS = 48


class Resource(NamedTuple):
    """One resource of one vehicle type. Node 0 is its start as a tail, and its end as a head."""

    drives: np.ndarray
    stays: np.ndarray
    opens: np.ndarray
    closes: np.ndarray
    limit: float

    def reversed(self) -> "Resource":
        """The same resource for paths that are built backwards, with the level counted down."""
        opens, closes = (self.limit - own - self.stays for own in (self.closes, self.opens))
        return Resource(self.drives.T, self.stays, opens, closes, self.limit)

    def narrowed(self, arcs: np.ndarray) -> "Resource":
        """The resource with windows that hold only levels which some route over ``arcs`` has."""
        forward = self._replace(opens=self._earliest(arcs))
        backward = forward.reversed()
        return backward._replace(opens=backward._earliest(arcs.T)).reversed()

    def fitting_arcs(self) -> np.ndarray:
        """A mask of the arcs that reach their head in time from the least level at their tail."""
        arrivals = np.maximum((self.opens + self.stays)[:, None] + self.drives, self.opens)
        return np.asarray((arrivals <= self.closes) & (self.opens <= self.closes)[:, None])

    def share_of(self, route: Sequence[int]) -> float:
        """The share of the limit that a route uses, without any waiting."""
        used = self.drives[[0, *route], [*route, 0]].sum() + self.stays[[*route]].sum()
        return float(used / self.limit)

    def _earliest(self, arcs: np.ndarray) -> np.ndarray:
        """The least level on arrival at each node, by the method of Bellman and Ford."""
        drives = np.where(arcs, self.drives, np.inf)
        earliest, changed = np.r_[0, np.full(len(arcs) - 1, np.inf)], np.arange(1)
        while len(changed):
            arrivals = ((earliest + self.stays)[changed, None] + drives[changed]).min(axis=0)
            arrivals = np.maximum(arrivals, self.opens)
            changed = np.flatnonzero((arrivals < earliest) & (arrivals <= self.closes))
            earliest[changed] = arrivals[changed]
        return earliest


def scale_of(limit: float) -> float:
    """The power of two that turns amounts up to ``limit`` into whole numbers."""
    return 2.0 ** (_BITS - math.frexp(limit)[1])


def whole_resource(
    drives: np.ndarray | float, stays: np.ndarray, limit: float, windows: np.ndarray | None = None
) -> Resource:
    """A resource from amounts in any unit. ``windows`` has a row for each node."""
    scale, nodes = scale_of(limit), len(stays)
    opens, closes = np.tile([0, limit], (nodes, 1)).T if windows is None else windows.T
    # Anything above the limit is as good as twice the limit, which keeps the numbers small.
    drives, stays, opens, closes = (
        np.floor(np.minimum(np.multiply(own, scale), 2.0 ** (_BITS + 1)))
        for own in (drives, stays, np.maximum(opens, 0), closes)
    )
    whole = max(1.0, math.floor(limit * scale))
    closes = np.minimum(closes, whole - stays)
    opens[0], closes[0] = 0, whole
    return Resource(np.broadcast_to(drives, (nodes, nodes)), stays, opens, closes, whole)


def load_resource(demands: np.ndarray, capacity: int) -> Resource:
    """A resource of whole amounts at the nodes."""
    surplus = max(0, capacity.bit_length() - _BITS)
    return whole_resource(0, demands >> surplus, capacity >> surplus)


def stops_resource(nodes: int, most: int) -> Resource:
    """The resource of which each visit to a customer takes one."""
    return load_resource(np.sign(np.arange(nodes)), most)
