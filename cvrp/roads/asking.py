"""Asking a server for a block of the table, in requests as small as the server needs."""

from collections.abc import Callable, Iterator

import numpy as np

from cvrp.errors import InputError
from cvrp.roads.reply import RoadTable, parse_reply
from cvrp.roads.server import NoSegmentError, Server, TooBigError

# By default, OSRM answers for up to 100 sources and 100 destinations.
BLOCK = 100


class Asker:
    """Asks for the roads between places given as ``lat, lon``. ``called`` names such a place.

    OSRM moves a place from a small island to the mainland's roads, unless all places of the request
    are on that island. So each request also holds the ``depot``, and all treat a place alike.
    """

    def __init__(
        self, server: Server, depot: np.ndarray, called: Callable[[np.ndarray], str]
    ) -> None:
        self._server, self._depot, self._called, self._size = server, depot, called, BLOCK

    def block(self, sources: np.ndarray, targets: np.ndarray) -> RoadTable:
        while True:
            try:
                parts = [
                    [self._part(rows, columns) for columns in self._split(targets)]
                    for rows in self._split(sources)
                ]
            except TooBigError:
                self._size = min(self._size, max(len(sources), len(targets))) // 2
                if not self._size:
                    raise
            else:
                return RoadTable(
                    np.block([[part.distances for part in row] for row in parts]),
                    np.block([[part.durations for part in row] for row in parts]),
                    np.concatenate([np.max([p.moved for p in row], axis=0) for row in parts]),
                )

    def _split(self, places: np.ndarray) -> Iterator[np.ndarray]:
        return (places[start : start + self._size] for start in range(0, len(places), self._size))

    def _part(self, sources: np.ndarray, targets: np.ndarray) -> RoadTable:
        places = np.r_[sources, targets]
        if not (places == self._depot).all(axis=1).any():
            places = np.r_[places, [self._depot]]
        try:
            table = self._ask(places, len(sources), len(targets))
        except NoSegmentError as error:
            if (place := self._without_road(places)) is None:
                raise
            raise InputError(
                f"the server finds no road near {self._called(place)} at {place[0]},{place[1]} "
                "(NoSegment); correct its coordinates, or use a map that covers them"
            ) from error
        if {table.distances.shape, table.durations.shape} != {(len(sources), len(targets))}:
            raise InputError("the server's answer lacks distances or durations for some places")
        is_told = table.moved.shape == (len(sources),)
        return table if is_told else table._replace(moved=np.zeros(len(sources)))

    def _ask(self, places: np.ndarray, sources: int, targets: int) -> RoadTable:
        numbers = [*map(str, range(sources + targets))]
        options = (
            f"sources={';'.join(numbers[:sources])}&destinations={';'.join(numbers[sources:])}"
            "&annotations=duration,distance&generate_hints=false"
        )
        return parse_reply(self._server.get("table", places, options))

    def _without_road(self, places: np.ndarray) -> np.ndarray | None:
        """Find by bisection a place that the server refuses. Not every server says which it is."""
        for half in filter(len, np.array_split(places, 2)):
            try:
                self._ask(np.r_[half[:1], half], 1, 1)
            except NoSegmentError:
                return half[0] if len(half) == 1 else self._without_road(half)
        return None
