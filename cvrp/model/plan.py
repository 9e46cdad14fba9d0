"""A solution as drivers follow it: the stops of each route, with loads, distances and times."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from cvrp.model.arrays import plain
from cvrp.model.durations import format_minutes
from cvrp.model.formats import format_cost
from cvrp.model.globe import degrees_of
from cvrp.model.instance import Instance
from cvrp.model.schedule import vehicle_name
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
    the route's start. On an instance with features, they are on the clock of its windows.
    """

    def __init__(self, solution: Solution) -> None:
        self.instance = instance = solution.instance
        paths = [
            _path(instance, *own) for own in zip(solution.routes, solution._types, strict=True)
        ]
        sizes = np.array([len(path) for path in paths], np.int64)
        self.nodes = nodes = np.array([node for path in paths for node in path], np.int64)
        self._ends, self._solution = sizes.cumsum(), solution
        places = np.arange(len(nodes)) - np.repeat(self._ends - sizes, sizes)
        legs = instance._distances.many(np.where(places > 0, np.roll(nodes, 1), nodes), nodes)
        distances = self._so_far(legs)
        names = place_names(instance)
        self.columns: dict[str, list[Any]] = {
            "route": np.repeat(np.arange(1, len(paths) + 1), sizes).tolist(),
            "stop": places.tolist(),
            "name": [names[node] for node in nodes.tolist()],
        }
        self._add_loads("demand", "load", instance.demands)
        if "pickups" in instance.features and instance.pickups is not None:
            self._add_loads("pickup", "picked up", instance.pickups)
        self.columns["distance"] = _rounded(distances, _distance_decimals(distances))
        if instance.features:
            self._add_schedules(sizes)
        elif instance.speed is not None:
            self._add_times(distances, instance.speed)
        self._add_places()
        self._stops = [len(route) for route in solution.routes]

    @property
    def unserved(self) -> tuple[int, ...]:
        """The customers that are in no route."""
        return self._solution.unserved

    def _add_loads(self, each: str, so_far: str, loads: np.ndarray) -> None:
        """Two columns for each kind of load. From the second kind on, they are numbered."""
        rows = np.where(self.nodes < len(loads), self.nodes, 0)
        for kind, own in enumerate(loads.reshape(len(loads), -1)[rows].T, 1):
            number = f" {kind}" * (kind > 1)
            self.columns[each + number] = [plain(load) for load in own.tolist()]
            self.columns[so_far + number] = [plain(float(f"{v:.15g}")) for v in self._so_far(own)]

    def _add_schedules(self, sizes: np.ndarray) -> None:
        """The vehicles if there are several types, and the times if they are known or matter."""
        instance, solution = self.instance, self._solution
        if len(instance.vehicle_types) > 1:
            names = [vehicle_name(instance, kind) for kind in solution._types]
            self.columns["vehicle"] = np.repeat(names, sizes).tolist()
        if not (instance.general.is_timed or instance._in_minutes):
            return
        rows = []
        for own, kind in zip(solution.schedules, solution._types, strict=True):
            rows.append(
                (own.start, own.start, own.start + instance.general.vehicles["loading"][kind])
            )
            rows += zip(own.arrivals, own.services, own.departures, strict=True)
            rows += [(own.end,) * 3] * (not instance.open_routes)
        arrivals, services, departures = np.array(rows).reshape(-1, 3).T
        times = {"arrival": arrivals, "waiting": services - arrivals, "departure": departures}
        self.columns |= {name: _rounded(own, _TIME_DECIMALS) for name, own in times.items()}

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
            self.columns[title] = [cells[k] if k < len(cells) else "" for k in self.nodes.tolist()]
            self.other_columns.append(title)

    @property
    def totals(self) -> list[RouteTotals]:
        loads, distances = self.columns["load"], self.columns["distance"]
        times = self.columns.get("departure", [None] * len(loads))
        lasts = zip(self._stops, (self._ends - 1).tolist(), strict=True)
        totals = [RouteTotals(stops, loads[k], distances[k], times[k]) for stops, k in lasts]
        if not (self.instance.features and "departure" in self.columns):
            return totals
        durations = (round(own.duration, _TIME_DECIMALS) for own in self._solution.schedules)
        return [own._replace(minutes=time) for own, time in zip(totals, durations, strict=True)]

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
                f"{self._load_text(number - 1)} {load_unit}".strip(),
                f"{route.distance:.{decimals}f} {distance_unit}".strip(),
                (format_minutes if self.instance._in_minutes else format_cost)(route.minutes or 0),
            ]
            for number, route in enumerate(totals, 1)
        ]
        table = [row if "departure" in self.columns else row[:-1] for row in (header, *rows)]
        if "vehicle" in self.columns:
            names = ["vehicle", *(self.columns["vehicle"][end - 1] for end in self._ends)]
            table = [[*row, name] for row, name in zip(table, names, strict=True)]
        return table

    def _load_text(self, route: int) -> str:
        """A route's deliveries and its capacity, for each kind of load; and any pickups."""
        instance, last = self.instance, self._ends[route] - 1
        own = (
            instance.vehicle_types[self._solution._types[route]] if instance.features else instance
        )
        texts = []
        for kind, capacity in enumerate(np.atleast_1d(own.capacity), 1):
            number = f" {kind}" * (kind > 1)
            text = f"{self.columns['load' + number][last]:.10g}"
            if "picked up" in self.columns:
                text += f" out, {self.columns['picked up' + number][last]:.10g} in,"
            texts.append(f"{text} of {capacity:.10g}")
        return "; ".join(texts)


def _path(instance: Instance, route: Sequence[int], vehicle_type: int) -> list[int]:
    start, end = route_ends(instance, vehicle_type)
    return [start, *route] if instance.open_routes else [start, *route, end]


def route_ends(instance: Instance, vehicle_type: int) -> tuple[int, int]:
    """The places at which a vehicle type starts and ends."""
    if len(instance.depots or ()) < 2:
        return 0, 0
    own = instance.general.vehicles[vehicle_type]
    return int(own["start"]), int(own["end"])


def place_names(instance: Instance) -> list[str]:
    """The name of each place: its own, or else a customer's number or the word depot."""
    names = [*(instance.names or ("depot", *map(str, range(1, len(instance.demands)))))]
    depots = [own.name or f"depot {k}" for k, own in enumerate(instance.depots or (), 1)]
    return [*(depots[:1] or names[:1]), *names[1:], *depots[1:]]


def wants_plan(instance: Instance) -> bool:
    """Whether runs write a table of stops: the instance has names, features or a day's keys."""
    has_day = instance.speed or instance.open_routes or instance.vehicle_cost
    return bool(instance.names or instance.features or has_day)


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
