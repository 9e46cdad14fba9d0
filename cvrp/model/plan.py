"""A solution as drivers follow it: the stops of each route, with loads, distances and times."""

import math
from typing import Any, NamedTuple

import numpy as np

from cvrp.model.arrays import plain
from cvrp.model.durations import format_minutes
from cvrp.model.globe import degrees_of
from cvrp.model.instance import Instance
from cvrp.model.solution import Solution

_TIME_DECIMALS = 2


class RouteTotals(NamedTuple):
    stops: int
    load: float
    distance: float
    minutes: float | None


class Plan:
    """A solution as a table of stops.

    ``columns`` has its cells, and ``nodes`` the node of each row.

    Each route starts at the depot. Loads and distances are cumulative, and times are minutes since
    the route's start.
    """

    def __init__(self, solution: Solution) -> None:
        self.instance = instance = solution.instance
        home = [] if instance.open_routes else [0]
        paths = [[0, *route, *home] for route in solution.routes]
        sizes = np.array([len(path) for path in paths], np.int64)
        self.nodes = nodes = np.array([node for path in paths for node in path], np.int64)
        self._ends = sizes.cumsum()
        places = np.arange(len(nodes)) - np.repeat(self._ends - sizes, sizes)
        legs = instance._distances.many(np.where(places > 0, np.roll(nodes, 1), 0), nodes)
        distances = self._so_far(legs)
        names = instance.names or ("depot", *map(str, range(1, len(instance.demands))))
        self.columns: dict[str, list[Any]] = {
            "route": np.repeat(np.arange(1, len(paths) + 1), sizes).tolist(),
            "stop": places.tolist(),
            "name": [names[node] for node in nodes.tolist()],
            "demand": [plain(demand) for demand in instance.demands[nodes].tolist()],
            "load": [
                plain(float(f"{load:.15g}")) for load in self._so_far(instance.demands[nodes])
            ],
            "distance": _rounded(distances, _distance_decimals(distances)),
        }
        if instance.speed is not None:
            self._add_times(distances, instance.speed)
        self._add_places()
        self._stops = [len(route) for route in solution.routes]

    def _so_far(self, values: np.ndarray) -> np.ndarray:
        return np.concatenate([part.cumsum() for part in np.split(values, self._ends[:-1])])

    def _add_times(self, distances: np.ndarray, speed: float) -> None:
        given = self.instance.service
        service = (self.instance.service_times * 60 / speed if given is None else given)[self.nodes]
        departures = distances * 60 / speed + self._so_far(service)
        self.columns["arrival"] = _rounded(departures - service, _TIME_DECIMALS)
        self.columns["departure"] = _rounded(departures, _TIME_DECIMALS)

    def _add_places(self) -> None:
        degrees, details = degrees_of(self.instance), self.instance.details
        points = self.instance.coordinates if degrees is None else degrees
        if points is not None:
            for axis, values in zip(
                "xy" if degrees is None else ("lat", "lon"), points[self.nodes].T, strict=True
            ):
                self.columns[axis] = [plain(value) for value in values.tolist()]
        self.other_columns = []
        for title, cells in details.columns if details else ():
            while title.casefold() in {*map(str.casefold, self.columns), "arrival", "departure"}:
                title += " (table)"
            self.columns[title] = [cells[node] for node in self.nodes.tolist()]
            self.other_columns.append(title)

    @property
    def totals(self) -> list[RouteTotals]:
        loads, distances = self.columns["load"], self.columns["distance"]
        times = self.columns.get("departure", [None] * len(loads))
        lasts = zip(self._stops, (self._ends - 1).tolist(), strict=True)
        return [RouteTotals(stops, loads[k], distances[k], times[k]) for stops, k in lasts]

    def route_table(self) -> list[list[str]]:
        """A header, and a row for each route, as text with units."""
        load_unit, distance_unit = units(self.instance)
        totals = self.totals
        decimals = max(0, _distance_decimals(np.array([route.distance for route in totals])) - 2)
        header = ["route", "stops", "load", "distance", "duration"]
        rows = [
            [
                str(number),
                str(route.stops),
                f"{route.load:.10g} of {self.instance.capacity:.10g} {load_unit}".strip(),
                f"{route.distance:.{decimals}f} {distance_unit}".strip(),
                format_minutes(route.minutes or 0),
            ]
            for number, route in enumerate(totals, 1)
        ]
        return [row if self.instance.speed else row[:-1] for row in (header, *rows)]


def wants_plan(instance: Instance) -> bool:
    """Whether runs write a table of stops: the instance has names, or a delivery day's keys."""
    return bool(instance.names or instance.speed or instance.open_routes or instance.vehicle_cost)


def units(instance: Instance) -> tuple[str, str]:
    """The units of load and of distance, each empty if it is unknown."""
    on_globe = instance.metric in ("GREAT_CIRCLE", "GEO")
    return instance.details.load_unit if instance.details else "", "km" if on_globe else ""


def _distance_decimals(distances: np.ndarray) -> int:
    """Three, or enough for five digits of the longest route."""
    longest = distances.max(initial=0)
    return max(3, 4 - math.floor(math.log10(longest))) if longest else 3


def _rounded(values: np.ndarray, decimals: int) -> list[float]:
    return [plain(round(value, decimals)) for value in values.tolist()]
