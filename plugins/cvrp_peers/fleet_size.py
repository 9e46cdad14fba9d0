"""How many vehicles of each type a peer gets."""

from collections import Counter

import numpy as np

from cvrp import Context, General, Instance, Route
from cvrp_peers.general_tables import NO_LIMIT, GeneralTables

# So many vehicles of a type hardly slow a peer down.
_FEW = 50


def available_vehicles(instance: Instance) -> np.ndarray:
    """The vehicles of each type, of which none exceeds ``max_vehicles``."""
    return np.minimum(instance.general.vehicles["count"], instance.max_vehicles or NO_LIMIT)


def shared_fleet_limit(instance: Instance) -> str | None:
    """The reason to skip, for a peer that can only limit the vehicles of each type apart."""
    offered = min(available_vehicles(instance).sum(), instance.num_customers)
    if (instance.max_vehicles or NO_LIMIT) < offered:
        return "limits the vehicles of each type or depot, but not their total"
    return None


def ample_vehicles(instance: Instance, tables: GeneralTables) -> list[int]:
    """The type of each vehicle to offer a peer that idle vehicles slow down.

    A type gets 2 * the routes of a greedy plan with that type alone + 5, and at least 50. It never
    gets more than it has.
    """
    counts = available_vehicles(instance)
    for kind in np.flatnonzero(counts > _FEW).tolist():
        routes = _greedy_routes(instance.general, tables, kind)
        counts[kind] = min(counts[kind], max(_FEW, 2 * routes + 5))
    return np.arange(len(counts)).repeat(counts).tolist()


def note_lack_of_vehicles(
    instance: Instance, types: list[int], routes: list[Route], context: Context
) -> None:
    """Record a note if a peer used all that it was offered of a type which has more."""
    used, available = Counter(r.vehicle_type for r in routes if r), available_vehicles(instance)
    if any(used[kind] == count < available[kind] for kind, count in Counter(types).items()):
        context.record(note="it used every vehicle that it was offered, so more might cost less")


def _greedy_routes(general: General, tables: GeneralTables, kind: int) -> int:
    """The routes that one vehicle type needs for all the customers that it can serve."""
    waiting, routes = np.flatnonzero(general.allowed[1:, kind]) + 1, 0
    while len(left := _after_one_route(general, tables, kind, waiting)) < len(waiting):
        waiting, routes = left, routes + 1
    return routes


def _after_one_route(
    general: General, tables: GeneralTables, kind: int, waiting: np.ndarray
) -> np.ndarray:
    """The customers that are left after a route which always goes where it can serve soonest.

    It takes only a customer that fits, and that would not be cheaper on a route of its own.
    """
    own, limits = general.vehicles[kind], tables.limits[kind]
    start, end, distances, times = own["start"], own["end"], tables.distances, tables.times
    per_distance = own["distance_cost"] / tables.distance_scale
    per_time = own["time_cost"] / tables.time_scale

    def price(tail: int, heads: np.ndarray | int) -> np.ndarray:
        return np.asarray(per_distance * distances[tail, heads] + per_time * times[tail, heads])

    # The first customer decides when the route begins, so this starts with an entry for each.
    begun = tables.opens[waiting] - times[start, waiting]
    clock = begun = begun.clip(limits["first_start"], limits["last_start"])
    here, driven = start, 0
    peak = picked_up = np.zeros_like(general.capacities[kind])
    while True:
        arrivals = clock + times[here, waiting]
        services = np.maximum(arrivals, tables.opens[waiting])
        returns = services + tables.service[waiting] + times[waiting, end]
        peaks = np.maximum(peak + general.deliveries[waiting], picked_up + general.pickups[waiting])
        fits = (
            (peaks <= general.capacities[kind]).all(axis=1)
            & ~tables.closed[here, waiting]
            & (services <= tables.closes[waiting])
            & (returns <= np.minimum(limits["last_end"], begun + limits["shift"]))
            & (
                driven + distances[here, waiting] + distances[waiting, end]
                <= limits["max_distance"]
            )
        )
        if here != start:
            onward = price(here, waiting) + per_time * (services - arrivals)
            fits &= onward <= own["fixed_cost"] + price(here, end) + price(start, waiting)
        if not fits.any():
            return waiting
        chosen = np.where(fits, services, NO_LIMIT).argmin()
        if here == start:
            begun = begun[chosen]
        customer, peak = waiting[chosen], peaks[chosen]
        driven += distances[here, customer]
        clock = services[chosen] + tables.service[customer]
        picked_up = picked_up + general.pickups[customer]
        here, waiting = customer, np.delete(waiting, chosen)
