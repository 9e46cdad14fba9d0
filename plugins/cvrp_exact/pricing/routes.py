"""Many routes as one table, with the vehicle type of each."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cvrp import Route


@dataclass(frozen=True, eq=False)
class Routes:
    """Each row of ``stops`` has a route's customers, padded with at least one 0."""

    stops: np.ndarray
    types: np.ndarray

    def __len__(self) -> int:
        return len(self.types)

    def __getitem__(self, chosen: Any) -> "Routes":
        return Routes(self.stops[chosen], self.types[chosen])

    def __add__(self, more: "Routes") -> "Routes":
        width = max(self.stops.shape[1], more.stops.shape[1])
        stops = np.zeros((len(self) + len(more), width), np.int16)
        stops[: len(self), : self.stops.shape[1]] = self.stops
        stops[len(self) :, : more.stops.shape[1]] = more.stops
        return Routes(stops, np.concatenate([self.types, more.types]))

    def listed(self) -> list[Route]:
        rows = zip(self.stops.tolist(), self.types.tolist(), strict=True)
        return [Route(filter(None, stops), kind) for stops, kind in rows]

    def visits(self, nodes: int) -> np.ndarray:
        """How often each route (row) visits each customer. The depot's column is 0."""
        visits = np.zeros((len(self), nodes), np.int16)
        np.add.at(visits, (np.arange(len(self))[:, None], self.stops), 1)
        visits[:, 0] = 0
        return visits

    def flows(self, shares: np.ndarray, nodes: int) -> np.ndarray:
        """The flow on each edge, both directions summed, if each route is used by its share."""
        total = np.zeros((nodes, nodes))
        np.add.at(total, (np.roll(self.stops, 1, axis=1), self.stops), shares[:, None])
        total[0, 0] = 0
        return total + total.T

    def costs(self, arcs: np.ndarray) -> np.ndarray:
        """The sum of ``arcs[type]`` along each route, from the depot and back."""
        tails = np.roll(self.stops, 1, axis=1)
        return np.where(tails | self.stops, arcs[self.types[:, None], tails, self.stops], 0).sum(1)


def of_type(kind: int, stops: np.ndarray) -> Routes:
    return Routes(stops, np.full(len(stops), kind, np.int16))


def as_table(routes: Sequence[Sequence[int]]) -> Routes:
    """Put routes into a table. One that names no vehicle type has the first."""
    stops = np.zeros((len(routes), max(map(len, routes), default=0) + 1), np.int16)
    for line, route in zip(stops, routes, strict=True):
        line[: len(route)] = route
    types = [getattr(route, "vehicle_type", None) or 0 for route in routes]
    return Routes(stops, np.array(types, np.int16))
