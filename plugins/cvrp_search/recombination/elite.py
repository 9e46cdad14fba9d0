"""An elite set: good solutions that keep a distance from each other."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from cvrp_search.solution.routes import Routes

# At first, members must differ by this share of the first members' mean distance.
_SPACING = 0.5
_FEWEST = 2


class Member(NamedTuple):
    length: float
    routes: Routes
    links: np.ndarray

    @classmethod
    def of(cls, routes: Routes, length: float) -> "Member":
        return cls(length, routes, undirected_links(routes))

    def beats(self, other: "Member") -> bool:
        return self.length < other.length * (1 - 1e-12)

    def distance(self, other: "Member") -> int:
        """How many customers have other neighbours there."""
        return int(np.count_nonzero(self.links != other.links))


def undirected_links(routes: Routes) -> np.ndarray:
    """A number for each customer's pair of neighbours, whichever comes first."""
    links = routes.links()
    return links.min(axis=0) << 32 | links.max(axis=0)


class Elite:
    """Its members, the best first.

    Both the room and the least distance shrink over the search (Segura et al., 2016), so that it
    explores for as long as the budget allows, and still ends on the best two.
    """

    def __init__(self, members: list[Member], room: int) -> None:
        self.members = sorted(members, key=lambda member: member.length)
        distances = [one.distance(other) for one, other in combinations(members, 2)]
        self._first_spacing = _SPACING * sum(distances) / max(1, len(distances))
        self._first_room = room
        self.shrink(1.0)

    def shrink(self, left: float) -> None:
        """Set the room and the least distance for when this share of the search is left."""
        self._room = round(_FEWEST + (self._first_room - _FEWEST) * left)
        self._spacing = self._first_spacing * left
        del self.members[self._room :]

    def has_room_for(self, length: float) -> bool:
        return length < (self.members[-1].length if len(self.members) >= self._room else np.inf)

    def add(self, child: Member, parent: Member) -> None:
        """A child must beat all who are too close, and replaces them; or else a parent it beats."""
        rivals = [member for member in self.members if child.distance(member) <= self._spacing]
        if not rivals and child.beats(parent):
            rivals = [parent]
        if all(map(child.beats, rivals)):
            others = [one for one in self.members if not any(one is rival for rival in rivals)]
            self.members = sorted([*others, child], key=lambda member: member.length)[: self._room]
