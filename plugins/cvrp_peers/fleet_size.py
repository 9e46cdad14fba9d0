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


def ample_reloads(instance: Instance, types: list[int]) -> list[int]:
    """The depot of each reload to offer a peer that needs a node for it.

    A depot gets 2 * the full loads of the smallest vehicle + 5, and at least 50. It never gets more
    than these vehicles can use.
    """
    general = instance.general
    loads = general.deliveries.sum(axis=0) / general.capacities[types].min(axis=0).clip(1)
    ample = min(max(_FEW, 2 * int(loads.max()) + 5), instance.num_customers - 1)
    counts = ((general.vehicles["trips"][types] - 1) @ general.reload_at[types]).clip(0, ample)
    return np.arange(len(counts)).repeat(counts).tolist()


def _greedy_routes(general: General, tables: GeneralTables, kind: int) -> int:
    """The routes of one trip that a vehicle type needs for all the orders that it can serve."""
    waiting = np.flatnonzero(general.allowed[:, kind] & (general.orders.pickup_of == 0))
    waiting, routes, most = waiting[waiting > 0], 0, general.all_windows.shape[1]
    windows = np.array([own + own[-1:] * (most - len(own)) for own in tables.windows])
    while len(left := _after_one_route(general, tables, kind, windows, waiting)) < len(waiting):
        waiting, routes = left, routes + 1
    return routes


def _after_one_route(
    general: General, tables: GeneralTables, kind: int, windows: np.ndarray, waiting: np.ndarray
) -> np.ndarray:
    """The orders that are left after a route which always goes where it can be done soonest.

    It takes only an order that fits, and that would not be cheaper on a route of its own. A pair's
    delivery directly follows its pickup, and the breaks only shorten the day.
    """
    record, own = general.vehicles[kind], tables.vehicles[kind]
    (distances, times, closed, _), stays = own.roads, own.stays + own.setups
    per_distance = record["distance_cost"] / tables.distance_scale
    per_time = record["time_cost"] / tables.time_scale
    resting = sum(pause.duration for pause in own.breaks)

    def price(tail: int, heads: np.ndarray | int) -> np.ndarray:
        return np.asarray(per_distance * distances[tail, heads] + per_time * times[tail, heads])

    def served(places: np.ndarray, arrivals: np.ndarray) -> np.ndarray:
        """When service starts, or NO_LIMIT if it is too late."""
        starts = np.maximum(arrivals[:, None], windows[places, :, 0])
        return np.asarray(np.where(starts <= windows[places, :, 1], starts, NO_LIMIT).min(axis=1))

    # The first order decides when the route begins, so this starts with an entry for each.
    begun = windows[waiting, 0, 0] - times[own.start, waiting] - stays[own.start]
    begun = begun.clip(tables.releases[waiting]).clip(own.first_start, own.last_start)
    clock, here, stops, driven, driving = begun + stays[own.start], own.start, 0, 0, 0
    peak = picked_up = np.zeros_like(general.capacities[kind])
    while True:
        is_pair = general.orders.delivery_of[waiting] > 0
        last = np.where(is_pair, general.orders.delivery_of[waiting], waiting)
        arrivals = clock + times[here, waiting]
        services = served(waiting, arrivals)
        delivered = served(last, services + stays[waiting] + times[waiting, last])
        done = np.where(is_pair, delivered, services) + stays[last]
        aboard = picked_up + general.pickups[waiting] + general.shipped[waiting]
        peaks = np.maximum(peak + general.deliveries[waiting], aboard)
        lengths = driven + distances[here, waiting] + distances[waiting, last]
        drives = driving + times[here, waiting] + times[waiting, last]
        ends = done + times[last, own.end] + resting * (here != own.start)
        fits = (
            (peaks <= general.capacities[kind]).all(axis=1)
            & ~closed[here, waiting]
            & (tables.releases[waiting] <= begun)
            & (ends < NO_LIMIT)
            & (ends <= np.minimum(own.last_end, begun + own.shift))
            & (lengths + distances[last, own.end] <= own.max_distance)
            & (drives + times[last, own.end] <= own.max_driving)
            & (stops + is_pair < record["max_stops"])
        )
        if here != own.start:
            onward = price(here, waiting) + per_time * (services - arrivals)
            fits &= onward <= record["fixed_cost"] + price(here, own.end) + price(
                own.start, waiting
            )
        if not fits.any():
            return waiting
        chosen = np.where(fits, done, NO_LIMIT).argmin()
        if here == own.start:
            begun = begun[chosen]
        clock, peak, driven, driving = (a[chosen] for a in (done, peaks, lengths, drives))
        stops, picked_up = stops + 1 + is_pair[chosen], picked_up + general.pickups[waiting[chosen]]
        here, waiting = last[chosen], np.delete(waiting, chosen)
