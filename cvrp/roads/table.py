"""The distances and driving times between all places: OSRM's table, read or asked for in blocks."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.roads.server import Arrays, Server, TooBigError

# By default, OSRM answers for up to 100 sources and 100 destinations.
_BLOCK = 100


class RoadTable(NamedTuple):
    """Kilometres and minutes from each row's place to each column's. NaN is a closed road.

    ``moved`` has the metres from each place to the road that stands for it.
    """

    distances: np.ndarray
    durations: np.ndarray
    moved: np.ndarray


def parse_reply(reply: Any) -> RoadTable:
    """Read a reply of the table service. A matrix that it lacks is empty."""
    if not isinstance(reply, dict) or not reply.keys() & {"distances", "durations"}:
        said = f" It says {str(reply['code'])[:40]!r}." if _has_code(reply) else ""
        raise InputError(f"this is no reply of OSRM's table service, as it has no durations.{said}")
    try:
        metres, seconds = (
            np.array(reply.get(name, np.empty((0, 0))), np.float64)
            for name in ("distances", "durations")
        )
        moved = np.array([own.get("distance", 0) for own in reply.get("sources", ())], np.float64)
    except (TypeError, ValueError, AttributeError):
        raise InputError("the reply's distances and durations must be rows of numbers") from None
    if metres.ndim != 2 or seconds.ndim != 2 or np.isinf(metres).any() or np.isinf(seconds).any():
        raise InputError("the reply's distances and durations must be rows of numbers")
    # Between two places on one piece of road, OSRM may give a distance just below zero.
    return RoadTable(metres.clip(0) / 1000, seconds.clip(0) / 60, moved)


def _has_code(reply: Any) -> bool:
    return isinstance(reply, dict) and "code" in reply


def ask_table(server: Server, degrees: np.ndarray) -> RoadTable:
    """The table for places given as ``lat, lon``. Each block is asked for once, and then kept."""
    places, numbers = np.unique(degrees.round(6), axis=0, return_inverse=True)
    count = len(places)
    table = RoadTable(np.empty((count, count)), np.empty((count, count)), np.empty(count))
    parts = [slice(start, start + _BLOCK) for start in range(0, count, _BLOCK)]
    asker = _Asker(server, len(parts) ** 2)
    try:
        for rows, columns in product(parts, repeat=2):
            sources, targets = places[rows], places[columns]
            question = b"table %d " % len(sources) + sources.tobytes() + targets.tobytes()
            block = server.kept(question, partial(asker.block, sources, targets))
            table.distances[rows, columns] = block["distances"]
            table.durations[rows, columns], table.moved[rows] = block["durations"], block["moved"]
            asker.advance()
    finally:
        asker.close()
    pairs = np.ix_(numbers, numbers)
    return RoadTable(table.distances[pairs], table.durations[pairs], table.moved[numbers])


class _Asker:
    """Asks for blocks, in smaller parts if the server needs that, and shows the progress."""

    def __init__(self, server: Server, blocks: int) -> None:
        self._server, self._blocks, self._done = server, blocks, 0
        self._size = _BLOCK
        self._bar: Any = None

    def block(self, sources: np.ndarray, targets: np.ndarray) -> Arrays:
        if self._bar is None and self._blocks > 1:
            self._start_bar()
        while True:
            try:
                parts = [
                    [self._ask(rows, columns) for columns in self._split(targets)]
                    for rows in self._split(sources)
                ]
            except TooBigError:
                if self._size == 1:
                    raise
                self._size //= 2
            else:
                return {
                    "distances": np.block([[part.distances for part in row] for row in parts]),
                    "durations": np.block([[part.durations for part in row] for row in parts]),
                    "moved": np.concatenate([row[0].moved for row in parts]),
                }

    def _split(self, places: np.ndarray) -> Iterator[np.ndarray]:
        return (places[start : start + self._size] for start in range(0, len(places), self._size))

    def _ask(self, sources: np.ndarray, targets: np.ndarray) -> RoadTable:
        numbers = [*map(str, range(len(sources) + len(targets)))]
        options = (
            f"sources={';'.join(numbers[: len(sources)])}"
            f"&destinations={';'.join(numbers[len(sources) :])}"
            "&annotations=duration,distance&generate_hints=false"
        )
        table = parse_reply(self._server.get("table", np.r_[sources, targets], options))
        if {table.distances.shape, table.durations.shape} != {(len(sources), len(targets))}:
            raise InputError("the server's answer lacks distances or durations for some places")
        is_told = table.moved.shape == (len(sources),)
        return table if is_told else table._replace(moved=np.zeros(len(sources)))

    def _start_bar(self) -> None:
        from rich.console import Console
        from rich.progress import Progress

        self._bar = Progress(console=Console(stderr=True))
        self._bar.add_task("Asking for the roads", total=self._blocks, completed=self._done)
        self._bar.start()

    def advance(self) -> None:
        self._done += 1
        if self._bar is not None:
            self._bar.update(self._bar.task_ids[0], completed=self._done)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.stop()
