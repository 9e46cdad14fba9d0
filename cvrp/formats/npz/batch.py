"""Instances of one size in one ``.npz``, in the layout of rl4co.

For B instances of n customers: ``depot`` is B x 2, ``locs`` B x n x 2, ``demand`` B x n, and
``capacity`` has B numbers. Distances are Euclidean and unrounded. ``layouts.py`` lists the
further arrays that are read.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cvrp.errors import InputError, require_positive
from cvrp.formats.npz.archives import Arrays, format_archive
from cvrp.formats.npz.layouts import READ, checked_arrays
from cvrp.formats.stated import Stated
from cvrp.memory import require_matrix_memory
from cvrp.model.distances import rounding_rule
from cvrp.model.features import in_words
from cvrp.model.instance import Instance

# RouteFinder's class of backhauls that may come between deliveries. Those of class 1 follow them.
_MIXED_BACKHAULS = 2
_ANY_TIME = (0, np.inf)


def batch_size(arrays: Arrays) -> int:
    return len(checked_arrays(arrays)["demand"])


def parse_member(arrays: Arrays, member: int) -> Stated:
    """One instance of a batch."""
    known = checked_arrays(arrays)
    if member >= (size := len(known["demand"])):
        raise InputError(f"it has {size} instances, numbered from 0 to {size - 1}")
    own = {name: array[member] for name, array in known.items() if name in READ}
    doubts = [f"the array '{name}' is ignored" for name in known if name not in READ]
    fields: dict[str, Any] = {"coordinates": np.vstack([own["depot"], own["locs"]])}
    fields |= _loads(own, doubts) | _times(own, doubts)
    if own.get("open_route"):
        fields["open_routes"] = True
    if (limit := float(own.get("distance_limit", np.inf))) != np.inf:
        fields["max_length"] = limit
    if "pickups" in fields and own.get("backhaul_class") != _MIXED_BACKHAULS:
        fields |= _deliveries_first(fields["coordinates"], fields["demands"], fields["pickups"])
    return Stated(fields, None, doubts=doubts)


def _loads(own: Arrays, doubts: list[str]) -> dict[str, Any]:
    """The demands, any pickups and the capacity, in whole numbers where they were divided."""
    customers = len(own["locs"])
    stored = np.array([own[n][-customers:] for n in ("demand", "demand_backhaul") if n in own])
    loads = _half_precision_shares(stored) if stored.dtype == np.float16 else stored.astype(float)
    are_shares = bool((loads <= 1).all() and (loads % 1).any())
    capacity = float(own["capacity"]) if "capacity" in own else None

    def whole(factor: float) -> np.ndarray | None:
        rounded, noise = np.rint(loads * factor), 1e-3 if stored.dtype == np.float16 else 1e-5
        return rounded if np.allclose(rounded, loads * factor, rtol=noise) else None

    original = float(own.get("capacity_original", 0))
    if capacity == 1 < original and (restored := whole(original)) is not None:
        loads, capacity = restored, original
    elif are_shares and capacity is None:
        capacity = 1
        doubts.append("there is no capacity, and it is taken as 1, as all demands are at most 1")
    elif are_shares and capacity is not None and capacity > 1:
        # rl4co's environments divide the demands, and keep the capacity as it was.
        if (restored := whole(capacity)) is not None:
            loads = restored
            doubts.append("the demands are taken as shares of the capacity, as all are at most 1")
        elif 0 < loads.sum() <= capacity:
            doubts.append(
                "all demands are at most 1, and one vehicle holds them all; if they are shares of "
                "the capacity, read the batch with capacity=1"
            )
    fields: dict[str, Any] = {"demands": np.r_[0, loads[0]]}
    fields |= {"pickups": np.r_[0, loads[1]]} if loads[1:].any() else {}
    return fields | ({} if capacity is None else {"capacity": capacity})


def _times(own: Arrays, doubts: list[str]) -> dict[str, Any]:
    """The windows and service times, in the time that a unit of distance takes."""
    customers, speed = len(own["locs"]), float(own.get("speed", 1))
    service = own.get("service_time", np.zeros(customers))[-customers:].astype(float)
    windows = np.array(own.get("time_windows", _ANY_TIME), float)
    if (windows == _ANY_TIME).all():
        doubts += ["the service times have no effect without windows"] * bool(service.any())
        return {}
    require_positive("the array 'speed'", speed)
    if len(windows) == customers:
        windows = np.vstack([_ANY_TIME, windows])
        doubts.append("the windows have no row for the depot, so a route may end at any time")
    if own.get("open_route"):  # In RouteFinder, the depot's hours bind only a vehicle that returns.
        windows[0, 1] = np.inf
    return {"windows": speed * windows, "service": speed * np.r_[0, service]}


def _deliveries_first(
    points: np.ndarray, demands: np.ndarray, pickups: np.ndarray
) -> dict[str, Any]:
    """Distances in which the roads from a pickup to a delivery are closed.

    The attribute ``backhauls`` would also forbid a route of pickups alone, which a batch allows.
    """
    require_matrix_memory(len(points), 1)
    x, y = points.astype(float).T
    matrix = np.hypot(x[:, None] - x, y[:, None] - y)
    matrix[np.ix_(pickups > 0, demands > 0)] = np.inf
    np.fill_diagonal(matrix, 0)
    return {"matrix": matrix, "metric": "EXPLICIT"}


def _half_precision_shares(demands: np.ndarray) -> np.ndarray:
    """Float16 demands as the fractions k/Q that round to them, for the least Q up to 500.

    Without this, their rounding errors would keep a full route from fitting.
    """
    exact = demands.astype(float)
    for parts in range(1, 501):
        fractions = np.rint(exact * parts) / parts
        if (fractions.astype(np.float16) == demands).all():
            return fractions
    return exact


def format_batch(instances: Sequence[Instance]) -> bytes:
    """Each array is float32, as rl4co's are, unless that would change a number."""
    if len({instance.num_customers for instance in instances}) != 1:
        raise InputError("a batch takes one or more instances, all of the same size")
    for instance in instances:
        if lost := _beyond_a_batch(instance):
            raise InputError(f"a batch cannot hold {instance.name}, which has {lost}")
    points = np.array([instance.coordinates for instance in instances])
    arrays = {
        "depot": points[:, 0],
        "locs": points[:, 1:],
        "demand": np.array([instance.demands[1:] for instance in instances], float),
        "capacity": np.array([instance.capacity for instance in instances], float),
    }
    singles = {name: array.astype(np.float32) for name, array in arrays.items()}
    return format_archive(arrays | {n: a for n, a in singles.items() if (a == arrays[n]).all()})


def _beyond_a_batch(instance: Instance) -> str | None:
    if instance.features:
        return in_words(instance, instance.features).replace(" or ", " and ")
    if instance.metric not in ("EUC_2D", "EXACT_2D", "CEIL_2D", "FLOOR_2D"):
        return "distances that are not Euclidean"
    if rounding_rule(instance.metric, instance.rounding) != rounding_rule("EXACT_2D", "file"):
        return "rounded distances; read it with rounding='exact'"
    if instance.max_vehicles or instance.minimize_vehicles or instance.max_length:
        return "a limit beside the capacity"
    return (
        "open routes or a vehicle cost" if instance.open_routes or instance.vehicle_cost else None
    )
