"""An instance with features as the whole numbers that the peers take."""

from typing import Any, NamedTuple

import numpy as np

from cvrp import General, Instance, Route

# A peer gets this many units of a number that no power of ten up to 1,000 makes whole.
_FINEST = 1000.0
# The longest arc has between so many units in that case.
_LEAST_UNITS, _MOST_UNITS = 1e4, 1e8
NO_LIMIT = 2**60


class GeneralTables(NamedTuple):
    """Distances and times in whole units, by place.

    Times are rounded up and their limits down, so that a route which fits here fits the instance.
    The time to leave a depot includes the loading there. A closed road has the distance and the
    time of the longest open ones, so each peer must be told of ``closed`` in its own way.
    """

    distances: np.ndarray
    times: np.ndarray
    closed: np.ndarray
    service: np.ndarray
    opens: np.ndarray
    closes: np.ndarray
    limits: list[dict[str, int]]  # Each vehicle type's limits, named as in `General.vehicles`.
    distance_scale: float
    time_scale: float


def general_tables(instance: Instance) -> GeneralTables:
    """Scale an instance's distances and times, each by a power of ten."""
    general, vehicles = instance.general, instance.general.vehicles
    places = np.arange(instance.num_customers + len(instance.depots or [0]))
    distances, times = general.legs(places[:, None], places)
    closed = np.zeros(distances.shape, np.bool_)
    if general.closed_roads is not None:
        closed |= general.closed_roads
        for table in (distances, times):
            table[closed] = table.max(where=~closed, initial=0)
    for start, loading in {*zip(vehicles["start"], vehicles["loading"], strict=True)}:
        times[start, places != start] += loading
    # Only an unused vehicle goes straight from its start to its end, which must break no limit.
    for table in (distances, times, closed):
        table[vehicles["start"], vehicles["end"]] = 0
    by_distance = whole_scale(distances)
    moments = np.r_[general.service, general.windows.ravel(), vehicles["first_start"]]
    by_time = max(whole_scale(times), whole_scale(moments[moments < np.inf], times.max()))
    limits = [
        {name: int(_down(own[name], by_time)) for name in ("last_start", "last_end", "shift")}
        | {"first_start": int(_up(own["first_start"], by_time))}
        | {"max_distance": int(_down(own["max_distance"], by_distance))}
        for own in vehicles
    ]
    opens = _up(general.windows[:, 0], by_time)
    is_limited = np.isfinite(vehicles["max_distance"]).any()
    return GeneralTables(
        _up(distances, by_distance) if is_limited else np.rint(distances * by_distance).astype(int),
        _up(times, by_time),
        closed,
        _up(general.service, by_time),
        opens,
        np.maximum(_down(general.windows[:, 1], by_time), opens),
        limits,
        by_distance,
        by_time,
    )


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


class WholeCosts(NamedTuple):
    """Each vehicle type's costs and each node's prize, in one unit. A required node has prize 0."""

    fixed: list[int]
    per_distance: list[int]
    per_time: list[int]
    prizes: list[int]


def whole_costs(general: General, tables: GeneralTables) -> WholeCosts:
    """Choose a unit of cost in which a whole unit of distance or of time has a whole cost."""
    vehicles, unit = general.vehicles, tables.distance_scale
    per_time = vehicles["time_cost"] * unit / tables.time_scale
    factor = whole_scale(np.r_[vehicles["distance_cost"], per_time], _LEAST_UNITS / _FINEST)
    prizes = np.where(np.isinf(general.prizes), 0, general.prizes)
    amounts = (vehicles["fixed_cost"] * unit, vehicles["distance_cost"], per_time, prizes * unit)
    return WholeCosts(*(np.rint(own * factor).astype(np.int64).tolist() for own in amounts))


def forbidden_arcs(general: General, tables: GeneralTables) -> np.ndarray:
    """Whether the road between two places is closed, or against the order of backhauls."""
    gives, takes = np.zeros((2, len(tables.closed)), np.bool_)
    if general.backhauls:
        gives[: len(general.pickups)] = general.pickups.any(axis=1)
        takes[1 : len(general.pickups)] = ~gives[1 : len(general.pickups)]
    return tables.closed | (gives[:, None] & takes) | (~(gives | takes)[:, None] & gives)


def completed(instance: Instance, routes: list[Route]) -> list[Route]:
    """The routes, plus one for each required customer that a peer found no place for.

    The referee then names the limit that such a route breaks, which is usually the fleet's.
    """
    if instance.unserved:
        return routes
    required = np.flatnonzero(np.isinf(instance.general.prizes))[1:].tolist()
    served = {customer for route in routes for customer in route}
    return routes + [Route([customer]) for customer in required if customer not in served]
