"""An instance with features as the whole numbers that the peers take."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from cvrp import General, Instance, Route

# A peer gets this many units of a number that no power of ten up to 1,000 makes whole.
_FINEST = 1000.0
# The longest arc has between so many units in that case.
_LEAST_UNITS, _MOST_UNITS = 1e4, 1e8
NO_LIMIT = 2**60

Window = tuple[int, int]


class Roads(NamedTuple):
    """How one vehicle type gets from each place to each other.

    A closed road has the distance and the time of the longest open ones, so each peer must be told
    of ``closed`` in its own way. Only an unused vehicle goes straight from one depot to another, so
    those roads are open and free.
    """

    distances: np.ndarray
    times: np.ndarray
    closed: np.ndarray
    tolls: np.ndarray | None  # In the instance's own unit of cost.


class Pause(NamedTuple):
    """A break. Its windows are cut to the starts that leave room for the vehicle's other breaks."""

    duration: int
    windows: list[Window]
    max_load: Any


class Vehicle(NamedTuple):
    """A vehicle type. Its limits are named as in ``General.vehicles``, and may be ``NO_LIMIT``."""

    roads: Roads
    stays: np.ndarray  # For each place, the service at a customer or the loading at a depot.
    setups: np.ndarray
    breaks: list[Pause]
    start: int
    end: int
    first_start: int
    last_start: int
    last_end: int
    shift: int
    max_driving: int
    max_distance: int


class GeneralTables(NamedTuple):
    """Distances and times in whole units, by place.

    Times are rounded up and their limits down, so that a route which fits here fits the instance.
    The last place is a further depot, 0 away from all others, where open routes start or end.
    """

    vehicles: list[Vehicle]
    windows: list[list[Window]]  # A depot's one window is its hours.
    releases: np.ndarray
    locations: np.ndarray  # As in `General`.
    is_depot: np.ndarray
    distance_scale: float
    time_scale: float

    def work(self, kind: int) -> np.ndarray:
        """For each arc, the time that a vehicle type spends on it apart from driving and waiting.

        That is the stay and the setup at its tail. A setup that the place before can save is
        counted on the arc that leads to it, which is exact unless ``shared_setup`` gives a reason.
        """
        own, locations = self.vehicles[kind], self.locations
        shared = own.setups * _is_shared(locations)
        work = (own.stays + own.setups - shared)[:, None] + shared * (
            locations[:, None] != locations
        )
        work[np.ix_(self.is_depot, self.is_depot)] = 0
        np.fill_diagonal(work, 0)
        return np.asarray(work)

    def alike(self, *traits: Iterable[Any]) -> list[int]:
        """For each vehicle type, the first with the same roads, stays, setups and these traits."""
        firsts: dict[tuple[Any, ...], int] = {}
        keys = (
            (id(own.roads), *(np.asarray(a).tobytes() for a in (own.stays, own.setups, *others)))
            for own, *others in zip(self.vehicles, *traits, strict=True)
        )
        return [firsts.setdefault(key, kind) for kind, key in enumerate(keys)]


def general_tables(instance: Instance) -> GeneralTables:
    """Scale an instance's distances and times, each by a power of ten."""
    general, vehicles, depots = instance.general, instance.general.vehicles, instance.general.depots
    nodes, nowhere = len(general.service), len(general.locations)
    is_depot = np.r_[True, np.arange(1, nowhere + 1) >= nodes]
    ways = vehicles[["profile", "pace"]].tolist()
    roads = {way: _roads(general, ways.index(way), is_depot) for way in dict.fromkeys(ways)}
    by_distance = max(whole_scale(own.distances) for own in roads.values())
    by_time = _time_scale(general, [own.times for own in roads.values()])
    round_distances = _up if np.isfinite(vehicles["max_distance"]).any() else _nearest
    for way, own in roads.items():
        distances, times = round_distances(own.distances, by_distance), _up(own.times, by_time)
        roads[way] = own._replace(distances=distances, times=times)

    def by_place(by_node: np.ndarray, by_depot: Any = 0) -> Any:
        times = np.pad(by_node.astype(np.float64), (0, nowhere + 1 - nodes))
        times[depots["place"]] = by_depot
        return _up(times, by_time)

    types = [
        Vehicle(
            roads[ways[kind]],
            stays=by_place(general.service_by_type[kind], depots["loading"]),
            setups=by_place(general.setup_by_type[kind]),
            breaks=_breaks(general, kind, by_time),
            start=nowhere if own["open_start"] else int(own["start"]),
            end=nowhere if own["open_end"] else int(own["end"]),
            first_start=int(_up(own["first_start"], by_time)),
            max_distance=int(_down(own["max_distance"], by_distance)),
            **{
                name: int(_down(own[name], by_time))
                for name in ("last_start", "last_end", "shift", "max_driving")
            },
        )
        for kind, own in enumerate(vehicles)
    ]
    first, *hours = ([own] for own in depots[["opens", "closes"]].tolist())
    windows = [first, *general.all_windows[1:], *hours, [(0, np.inf)]]
    return GeneralTables(
        types,
        [_windows(own, by_time) for own in windows],
        by_place(general.releases),
        np.r_[general.locations, nowhere],
        is_depot,
        by_distance,
        by_time,
    )


def _roads(general: General, kind: int, is_depot: np.ndarray) -> Roads:
    """The roads of a vehicle type, still in the instance's own units."""
    profile = general.profiles[general.vehicles["profile"][kind]]
    places = np.r_[: len(general.locations), 0]
    distances, times = general.legs(places[:, None], places, kind)
    closed = np.zeros(distances.shape, np.bool_)
    if profile.closed_roads is not None:
        closed[:-1, :-1] = profile.closed_roads
        for table in (distances, times):
            table[closed] = table.max(where=~closed, initial=0)
    tolls = None if profile.tolls is None else np.pad(profile.tolls, (0, 1))
    roads = Roads(distances, times, closed, tolls)
    for table in (own for own in roads if own is not None):
        table[np.ix_(is_depot, is_depot)] = table[-1] = table[:, -1] = 0
        np.fill_diagonal(table, 0)
    return roads


def _time_scale(general: General, times: list[np.ndarray]) -> float:
    pauses = [pause for own in general.breaks for pause in own.pauses]
    given = (
        *(general.service_by_type, general.setup_by_type, general.all_windows, general.releases),
        *(general.depots["opens"], general.depots["loading"], general.vehicles["first_start"]),
        *(np.append(pause.windows, pause.duration) for pause in pauses),
    )
    moments, longest = np.concatenate(given, axis=None), max(own.max() for own in times)
    return max(*map(whole_scale, times), whole_scale(moments[moments < np.inf], longest))


def _windows(windows: Any, scale: float) -> list[Window]:
    """The distinct windows, rounded inwards."""
    opens, closes = np.array(windows, np.float64).T
    opens, closes = _up(opens, scale), _down(closes, scale)
    return list(dict.fromkeys(zip(opens.tolist(), closes.clip(opens).tolist(), strict=True)))


def _breaks(general: General, kind: int, scale: float) -> list[Pause]:
    pauses, done_at, free_by = general.breaks[kind]
    breaks = []
    for pause, earliest, latest in zip(pauses, done_at, free_by, strict=False):
        windows = [(max(opens, earliest), min(closes, latest)) for opens, closes in pause.windows]
        fitting = _windows([own for own in windows if own[0] <= own[1] + 1e-9], scale)
        breaks.append(Pause(int(_up(pause.duration, scale)), fitting, pause.max_load))
    return breaks


def whole_scale(values: np.ndarray, longest: float | None = None) -> float:
    """The least of 1, 10, 100 and 1,000 that makes all values whole, or else a fine enough unit."""
    for scale in (1.0, 10.0, 100.0, _FINEST):
        if np.allclose(values * scale, np.rint(values * scale), rtol=1e-12, atol=1e-9):
            return scale
    longest = longest or values.max()
    exponents = np.log10(np.array([_LEAST_UNITS, _MOST_UNITS]) / longest)
    return float(np.clip(_FINEST, *10 ** np.ceil(exponents)))


def _up(values: Any, scale: float) -> Any:
    # 1.1 * 100 is a little above 110, and must not become 111.
    return np.ceil(values * scale * (1 - 1e-14)).astype(np.int64)


def _down(values: Any, scale: float) -> Any:
    return np.floor(np.minimum(values * scale * (1 + 1e-14), NO_LIMIT)).astype(np.int64)


def _nearest(values: Any, scale: float) -> Any:
    return np.rint(values * scale).astype(np.int64)


def _is_shared(locations: np.ndarray) -> np.ndarray:
    return np.asarray(np.bincount(locations)[locations] > 1)


def shared_setup(instance: Instance) -> str | None:
    """The reason to skip, for a peer that gets setup times by ``GeneralTables.work``."""
    general = instance.general
    is_saved = (
        general.setup_by_type.any(axis=0) & _is_shared(general.locations)[: len(general.service)]
    )
    has_window = (general.all_windows[is_saved] != (0, np.inf)).any()
    if has_window or (is_saved.any() and "breaks" in instance.features):
        return "cannot save the setup at a shared place beside a time window or a break"
    return None


def forbidden_arcs(general: General, roads: Roads) -> np.ndarray:
    """Whether the road between two places is closed, or against the order of backhauls."""
    gives, takes = np.zeros((2, len(roads.closed)), np.bool_)
    if general.backhauls:
        gives[: len(general.pickups)] = general.pickups.any(axis=1)
        takes[1 : len(general.pickups)] = ~gives[1 : len(general.pickups)]
    return roads.closed | (gives[:, None] & takes) | (~(gives | takes)[:, None] & gives)


def route_of(general: General, places: Iterable[int], kind: int) -> Route:
    """The route through these customers and depots. A trip without a customer is dropped."""
    customers, reloads = list[int](), {}
    for place in places:
        if 0 < place < len(general.service):
            customers.append(place)
        else:
            reloads[len(customers)] = max(place - len(general.service) + 1, 0)
    return Route(
        customers, kind, reloads={k: reloads[k] for k in reloads if 0 < k < len(customers)}
    )


def completed(instance: Instance, routes: list[Route]) -> list[Route]:
    """The routes, plus one for each required order that a peer found no place for.

    The referee then names the limit that such a route breaks, which is usually the fleet's.
    """
    if instance.unserved:
        return routes
    orders = instance.general.orders
    served = {orders.leaders[customer] for route in routes for customer in route}
    missing = (leader for leader in np.flatnonzero(orders.tasks).tolist() if leader not in served)
    return routes + [Route(orders.stops_of(leader)) for leader in missing]
