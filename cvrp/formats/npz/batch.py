"""Instances of one size in one ``.npz``, in the layout of rl4co.

For B instances of n customers: ``depot`` is B x 2, ``locs`` B x n x 2, ``demand`` B x n, and
``capacity`` has B numbers. Distances are Euclidean and unrounded.
"""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.npz.archives import Arrays, format_archive
from cvrp.formats.stated import Stated
from cvrp.model.distances import rounding_rule
from cvrp.model.features import in_words
from cvrp.model.instance import Instance

_ALIASES = {"loc": "locs", "demands": "demand", "vehicle_capacity": "capacity"}
_READ = ("depot", "locs", "demand", "capacity")
_OTHER_PROBLEM = re.compile(r"window|haul|limit|open|matrix|duration|service|prize|agents")
_NAMES = ("actions", "tours", "routes")


def batch_size(arrays: Arrays) -> int:
    return len(_checked(arrays)["demand"])


def parse_member(arrays: Arrays, member: int) -> Stated:
    """One instance of a batch."""
    known = _checked(arrays)
    if member >= (size := len(known["demand"])):
        raise InputError(f"it has {size} instances, numbered from 0 to {size - 1}")
    stored = known["demand"][member]
    demands = _half_precision_shares(stored) if stored.dtype == np.float16 else stored.astype(float)
    fields: dict[str, Any] = {
        "coordinates": np.vstack([known["depot"][member], known["locs"][member]])
    }
    doubts = [f"the array '{name}' is ignored" for name in known if name not in _READ]
    are_shares = bool((demands <= 1).all() and (demands % 1).any())
    if "capacity" in known:
        fields["capacity"] = capacity = float(known["capacity"][member])
        whole = np.rint(demands * capacity)
        # rl4co's environments divide the demands, and keep the capacity as it was.
        noise = 1e-3 if stored.dtype == np.float16 else 1e-5
        if are_shares and capacity > 1 and np.allclose(whole, demands * capacity, rtol=noise):
            demands = whole
            doubts.append("the demands are taken as shares of the capacity, as all are at most 1")
        elif are_shares and 0 < demands.sum() <= capacity and capacity > 1:
            doubts.append(
                "all demands are at most 1, and one vehicle holds them all; if they are shares of "
                "the capacity, read the batch with capacity=1"
            )
    elif are_shares:
        fields["capacity"] = 1
        doubts.append("there is no capacity, and it is taken as 1, as all demands are at most 1")
    return Stated(fields | {"demands": np.r_[0, demands]}, None, doubts=doubts)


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


def _checked(arrays: Arrays) -> dict[str, np.ndarray]:
    known = {name: array for name, array in arrays.items() if _ALIASES.get(name) not in arrays}
    known = {_ALIASES.get(name, name): array for name, array in known.items()}
    if other := next(filter(_OTHER_PROBLEM.search, known), None):
        raise InputError(f"the array '{other}' states another problem; to solve without, remove it")
    if not known.keys() >= {"locs", "demand"}:
        raise InputError(f"a batch needs the arrays {', '.join(_READ)}, not {', '.join(arrays)}")
    if known["demand"].ndim != 2 or not known["demand"].size:
        shape = known["demand"].shape
        raise InputError(f"'demand' must have a row for each instance, but has shape {shape}")
    size, customers = known["demand"].shape
    if "depot" not in known:
        if known["locs"].shape != (size, customers + 1, 2):
            raise InputError("there is no array 'depot', nor a row for it at the start of 'locs'")
        known["depot"], known["locs"] = known["locs"][:, 0], known["locs"][:, 1:]
    shapes = {"depot": (size, 2), "locs": (size, customers, 2), "capacity": (size,)}
    for name in (name for name in _READ if name in known):
        array, shape = known[name], shapes.get(name, (size, customers))
        if array.dtype.kind not in "iuf":
            raise InputError(f"'{name}' must hold numbers")
        if name == "capacity" and array.size == 1:
            array = np.broadcast_to(array.item(), shape)
        if array.shape not in (shape, (size, 1, *shape[1:])):
            raise InputError(f"'{name}' has shape {array.shape}, but the demands call for {shape}")
        known[name] = array.reshape(shape)
    return known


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
    if instance.metric not in ("EUC_2D", "EXACT_2D", "CEIL_2D"):
        return "distances that are not Euclidean"
    if rounding_rule(instance.metric, instance.rounding) != rounding_rule("EXACT_2D", "file"):
        return "rounded distances; read it with rounding='exact'"
    if instance.max_vehicles or instance.minimize_vehicles or instance.max_length:
        return "a limit beside the capacity"
    return (
        "open routes or a vehicle cost" if instance.open_routes or instance.vehicle_cost else None
    )


def parse_tours(arrays: Arrays) -> list[list[list[int]]]:
    """Each row lists one instance's visits. A 0 is a return to the depot, or padding."""
    name = next((name for name in _NAMES if name in arrays), None)
    if name is None and len(arrays) != 1:
        raise InputError(
            f"it needs an array named {' or '.join(_NAMES)}, with a row for each instance"
        )
    tours = arrays[name or next(iter(arrays))]
    if tours.ndim != 2 or tours.dtype.kind not in "iuf" or (tours % 1 != 0).any():
        raise InputError("the tours must be whole numbers, with a row for each instance")
    return [
        [part[part != 0].tolist() for part in np.split(row, np.flatnonzero(row == 0)) if part.any()]
        for row in tours.astype(np.int64)
    ]
