"""A solution as drivers follow it: the stops of each route, with loads, distances and times."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from cvrp.check.referee import vehicle_name
from cvrp.check.solution import Solution
from cvrp.model.details import Details, load_titles
from cvrp.model.features import looks_rich
from cvrp.model.globe import degrees_of
from cvrp.model.instance import Instance
from cvrp.model.schedule import Activity
from cvrp.notation.clock import format_clock_time
from cvrp.notation.durations import format_minutes
from cvrp.notation.numbers import first_few, format_column, format_cost, plain

# The columns that show arrival, start of service and departure as times of day.
CLOCK_COLUMNS = ("arrival time", "service from", "departure time")
_TIME_DECIMALS = 2
# The header of an infeasible plan's first column, and the text in each of its rows.
INFEASIBLE, WARNING = "infeasible", "INFEASIBLE: do not drive"


class Plan:
    """A solution as a table of stops. Each route starts at its depot.

    Loads and distances are cumulative. Times are on the clock of the windows and hours. Without
    any, they count from the route's start.

    Attributes
    ----------
    columns, nodes
        The cells of the routes' stops, and the place of each row.
    load_columns, other_columns
        The headers of what is delivered or picked up at a stop, and of the table's own columns.
    violations
        Why the plan is infeasible, if it is. Its first column then says so in each row.
    has_clock
        Whether the times are minutes since midnight.
    streets
        For each route: the latitudes and longitudes of its streets, if a server has given them.
    """

    def __init__(self, solution: Solution) -> None:
        self.instance = instance = solution.instance
        paths = [
            own.activities[: -1 if instance.open_routes else None] for own in solution.schedules
        ]
        activities = [own for path in paths for own in path]
        sizes = np.array([len(path) for path in paths], np.int64)
        self.nodes = np.array([own.place for own in activities], np.int64)
        self._ends, self._solution, self.unserved = sizes.cumsum(), solution, solution.unserved
        self.has_clock, self._vehicles = _has_clock(instance), vehicle_names(solution)
        self.streets: list[np.ndarray | None] = [None] * len(paths)
        self.load_columns: list[str] = []
        self.other_columns: list[str] = []
        # What is known of each place, whether or not it is on a route.
        self._by_place: dict[str, Sequence[Any]] = {}
        distances = self._so_far(np.array([own.leg for own in activities]))
        self.columns: dict[str, list[Any]] = {}
        self.violations = solution.violations
        if self.violations:
            self._add(INFEASIBLE, [WARNING] * instance._distances.places)
        self.columns["route"] = np.repeat(np.arange(1, len(paths) + 1), sizes).tolist()
        self.columns["stop"] = [stop for path in paths for stop in range(len(path))]
        self._add("name", place_names(instance))
        self._add_loads(sizes)
        self.columns["distance"] = _rounded(distances, _distance_decimals(distances))
        if self._vehicles:
            self.columns["vehicle"] = np.repeat(self._vehicles, sizes).tolist()
        if instance._in_minutes or (looks_rich(instance) and instance.general.is_timed):
            self._add_times(activities)
        self._add_places()

    @cached_property
    def table(self) -> dict[str, list[Any]]:
        """``columns``, followed by a row without a route for each customer that is left out.

        If customers may be left out, a last column ``unserved`` has the reasons. The first cell of
        an infeasible plan also has its first violations.
        """
        blank = [None] * len(self.instance.demands)
        table = {
            name: [*cells, *(self._by_place.get(name, blank)[node] for node in self.unserved)]
            for name, cells in self.columns.items()
        }
        if self.violations:
            table[INFEASIBLE][0] = self.warning
        if self.instance.prizes is None and not self.instance.unserved and not self.unserved:
            return table
        return table | {"unserved": [""] * len(self.nodes) + [*self._solution.reasons.values()]}

    @property
    def warning(self) -> str:
        """One line that says that the plan is infeasible, and why. It is empty for any other."""
        return f"{WARNING} this plan. {first_few(self.violations)}" * bool(self.violations)

    def _add(self, title: str, by_place: Sequence[Any], blank: Any = "") -> None:
        """A column with a value for each node. Further depots that lack one get ``blank``."""
        self._by_place[title], count = by_place, len(by_place)
        self.columns[title] = [by_place[k] if k < count else blank for k in self.nodes.tolist()]

    def _add_loads(self, sizes: np.ndarray) -> None:
        """For each kind of load: each stop's own, and the sum so far. With pickups, also theirs."""
        instance, self._sums = self.instance, list[tuple[np.ndarray, np.ndarray | None]]()
        rows = np.where(self.nodes < len(instance.demands), self.nodes, 0)
        deliveries = instance.demands.reshape(len(instance.demands), -1).T
        pickups = instance.pickups if "pickups" in instance.features else None
        for kind, (title, _) in enumerate(load_titles(instance)):
            named, delivered = f" {title}" * (kind > 0), self._so_far(deliveries[kind, rows])
            self._add_load(title or "demand", deliveries[kind])
            self.columns[f"load{named}"] = _exact(delivered)
            collected = None
            if pickups is not None:
                self._add_load(f"pickup{named}", own := pickups.reshape(len(pickups), -1)[:, kind])
                collected, at_start = (
                    self._so_far(own[rows]),
                    delivered[self._ends - 1].repeat(sizes),
                )
                self.columns[f"on board{named}"] = _rounded(at_start - delivered + collected, 9)
            self._sums.append((delivered, collected))

    def _add_load(self, title: str, loads: np.ndarray) -> None:
        self._add(title, [plain(load) for load in loads.tolist()], 0)
        self.load_columns.append(title)

    def _add_times(self, activities: list[Activity]) -> None:
        instance, rows = self.instance, [(a.arrival, a.begin, a.departure) for a in activities]
        arrivals, services, departures = np.array(rows).reshape(-1, 3).T
        times = {"arrival": arrivals, "waiting": services - arrivals, "departure": departures}
        if not looks_rich(instance):
            del times["waiting"]
        self.columns |= {name: _rounded(own, _TIME_DECIMALS) for name, own in times.items()}
        if self.has_clock:
            self._add("window", [_window_text(*own) for own in instance.general.windows.tolist()])
            for name, own in zip(CLOCK_COLUMNS, (arrivals, services, departures), strict=True):
                self.columns[name] = [*map(format_clock_time, own.tolist())]

    def _so_far(self, values: np.ndarray) -> np.ndarray:
        return np.concatenate([part.cumsum() for part in np.split(values, self._ends[:-1])])

    def _add_places(self) -> None:
        degrees, details = degrees_of(self.instance), self.instance.details
        points = self.instance.coordinates if degrees is None else degrees
        if points is not None:
            for axis, own in zip(
                "xy" if degrees is None else ("lat", "lon"), points.T, strict=True
            ):
                self._add(axis, [plain(value) for value in own.tolist()])
        taken = {"arrival", "departure", *["unserved"] * looks_rich(self.instance)}
        for title, cells in details.columns if details else ():
            while title.casefold() in {*map(str.casefold, self.columns), *taken}:
                title += " (table)"
            self._add(title, cells)
            self.other_columns.append(title)

    @property
    def paths(self) -> list[np.ndarray]:
        """The places of each route, with its depots."""
        return np.split(self.nodes, self._ends)[:-1]

    @cached_property
    def totals(self) -> list[dict[str, Any]]:
        """Each route's stops, load, distance and minutes; and any vehicle, start, end and cost."""
        instance, solution, columns, found = self.instance, self._solution, self.columns, []
        has_costs = instance.fleet is not None or instance.vehicle_cost > 0 or bool(instance.rule)
        for k, last in enumerate((self._ends - 1).tolist()):
            own = {"stops": len(solution.routes[k]), "load": columns["load"][last]}
            own |= {"distance": columns["distance"][last], "minutes": None}
            if "departure" in columns:
                first = self._ends[k - 1] if k else 0
                start, end = columns["arrival"][first], columns["departure"][last]
                own["minutes"] = plain(round(end - start, _TIME_DECIMALS))
                if self.has_clock:
                    own["minutes"] = round(end) - round(start)
                    own |= {"start": format_clock_time(start), "end": format_clock_time(end)}
            own |= {"vehicle": self._vehicles[k]} if self._vehicles else {}
            found.append(
                own | ({"cost": round(solution.schedules[k].cost, 6)} if has_costs else {})
            )
        return found

    def route_table(self) -> list[list[str]]:
        """A header, and a row for each route, as text with units."""
        totals, unit = self.totals, units(self.instance)[1]
        decimals = max(0, _distance_decimals(np.array([own["distance"] for own in totals])) - 2)
        duration = format_minutes if self.instance._in_minutes else format_cost
        costs = format_column([own.get("cost") for own in totals])
        rows = [
            {
                "route": str(k + 1),
                "vehicle": own.get("vehicle"),
                "stops": str(own["stops"]),
                "load": self._load_text(k),
                "distance": f"{own['distance']:.{decimals}f} {unit}".strip(),
                "start": own.get("start"),
                "end": own.get("end"),
                "duration": None if own["minutes"] is None else duration(own["minutes"]),
                "cost": costs[k] if "cost" in own else None,
            }
            for k, own in enumerate(totals)
        ]
        header = [
            name for name, cell in (rows[0] if rows else {"route": ""}).items() if cell is not None
        ]
        return [header, *([str(row[name]) for name in header] for row in rows)]

    def _load_text(self, route: int) -> str:
        """A route's deliveries and its capacity, for each kind of load; and any pickups."""
        instance, last, texts = self.instance, self._ends[route] - 1, []
        own = instance.vehicle_types[self._solution._types[route]] if instance.fleet else instance
        kinds = zip(self._sums, np.atleast_1d(own.capacity), load_titles(instance), strict=True)
        for (delivered, collected), capacity, (_, unit) in kinds:
            back = "" if collected is None else f" out, {collected[last]:.10g} in,"
            texts.append(f"{delivered[last]:.10g}{back} of {capacity:.10g} {unit}".strip())
        return "; ".join(texts)


def vehicle_names(solution: Solution) -> list[str]:
    """The name of each route's vehicle. The list is empty if all vehicles are alike and unnamed."""
    instance = solution.instance
    listed = instance.details.vehicles if instance.details else ()
    if instance.fleet is not None and [n for n, _ in listed] != [t.name for t in instance.fleet]:
        listed = ()  # The fleet has been replaced since its table was read.
    kinds = len(instance.vehicle_types) if looks_rich(instance) else 1
    if kinds == 1 and len(listed) != 1 and not (instance.fleet and instance.fleet[0].name):
        return []
    names = {
        (kind, number): name
        for kind, (_, own) in enumerate(listed if len(listed) == kinds else ())
        for number, name in enumerate(own)
    }
    vehicles = zip(solution._types, solution._numbers, strict=True)
    return [names.get(own) or vehicle_name(instance, own[0]) for own in vehicles]


def _has_clock(instance: Instance) -> bool:
    parts: tuple[Any, ...] = (*(instance.fleet or ()), *(instance.depots or ()))
    has_hours = instance.windows is not None or any(own.hours for own in parts)
    return has_hours and instance._in_minutes


def _window_text(opens: float, closes: float) -> str:
    if closes == np.inf:
        return f"from {format_clock_time(opens)}" if opens else ""
    return (f"{format_clock_time(opens)}-" if opens else "by ") + format_clock_time(closes)


def _exact(sums: np.ndarray) -> list[float]:
    """Sums of loads without their round-off."""
    return [plain(float(f"{value:.15g}")) for value in sums.tolist()]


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
    details = instance.details or Details()
    return details.load_unit, "km" if on_globe else details.distance_unit


def _distance_decimals(distances: np.ndarray) -> int:
    """Three, or enough for five digits of the longest route."""
    longest = distances.max(initial=0)
    return max(3, 4 - math.floor(math.log10(longest))) if longest else 3


def _rounded(values: np.ndarray, decimals: int) -> list[float]:
    return [plain(round(value, decimals)) for value in values.tolist()]
