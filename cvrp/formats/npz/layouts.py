"""The arrays of a batch under one set of names, from those of rl4co, RouteFinder and MVMoE."""

import re

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.npz.archives import Arrays

_ALIASES = {
    alias: name
    for name, aliases in {
        "depot": "depot_xy",
        "locs": "loc node_xy",
        "demand": "demands demand_linehaul node_demand",
        "capacity": "vehicle_capacity",
        "service_time": "service_times durations",
        "distance_limit": "route_limit",
    }.items()
    for alias in aliases.split()
}
_NEEDED = ("depot", "locs", "demand", "capacity")
# These have one number for each instance, or one for all.
_OF_INSTANCE = (
    *("capacity", "capacity_original", "speed"),
    *("distance_limit", "open_route", "backhaul_class"),
)
# These have an entry of this shape for each customer, and may have the depot's before those.
_OF_NODE = {
    **dict.fromkeys(("demand", "demand_backhaul", "service_time", "tw_start", "tw_end"), ()),
    "time_windows": (2,),
}
READ = {*_NEEDED, *_OF_INSTANCE, *_OF_NODE}
_OTHER_PROBLEM = re.compile(r"window|haul|limit|open|matrix|duration|service|prize|agents|depots")


def checked_arrays(arrays: Arrays) -> dict[str, np.ndarray]:
    """The arrays by their usual names. Each of those in ``READ`` has an entry for each instance."""
    known = {name: array for name, array in arrays.items() if _ALIASES.get(name) not in arrays}
    known = {_ALIASES.get(name, name): array for name, array in known.items()}
    given = {_ALIASES.get(name, name): name for name in arrays} | {n: n for n in arrays}
    if other := next(filter(_OTHER_PROBLEM.search, sorted(known.keys() - READ)), None):
        raise InputError(f"the array '{other}' states another problem; to solve without, remove it")
    if not known.keys() >= {"locs", "demand"}:
        raise InputError(f"a batch needs the arrays {', '.join(_NEEDED)}, not {', '.join(arrays)}")
    if len(halves := known.keys() & {"tw_start", "tw_end"}) == 1 or (
        halves and "time_windows" in known
    ):
        raise InputError("give the windows either as 'time_windows', or as 'tw_start' and 'tw_end'")
    for name in sorted(known.keys() & READ):
        if known[name].dtype.kind not in ("biuf" if name == "open_route" else "iuf"):
            raise InputError(f"'{given[name]}' must hold numbers")
    size, customers = _size(known, given["demand"])
    if "depot" not in known:
        if known["locs"].shape != (size, customers + 1, 2):
            raise InputError("there is no array 'depot', nor a row for it at the start of 'locs'")
        known["depot"], known["locs"] = known["locs"][:, 0], known["locs"][:, 1:]
    shapes: dict[str, list[tuple[int, ...]]] = {"depot": [(2,)], "locs": [(customers, 2)]}
    shapes |= {name: [()] for name in _OF_INSTANCE}
    shapes |= {name: [(customers, *own), (customers + 1, *own)] for name, own in _OF_NODE.items()}
    for name in (name for name in shapes if name in known):
        known[name] = _shaped(known[name], given.get(name, name), size, shapes[name])
    if halves:
        if known["tw_start"].shape != known["tw_end"].shape:
            raise InputError("'tw_start' and 'tw_end' must have the same shape")
        known["time_windows"] = np.stack([known.pop("tw_start"), known.pop("tw_end")], axis=-1)
    return known


def _size(known: dict[str, np.ndarray], name: str) -> tuple[int, int]:
    """The numbers of instances and of customers. The demands may start with the depot's 0."""
    demands, points = known["demand"], known["locs"]
    if demands.ndim != 2 or not demands.size:
        shape = demands.shape
        raise InputError(f"'{name}' must have a row for each instance, but has shape {shape}")
    size, width = demands.shape
    nodes = points.shape[-2] + ("depot" in known) if points.ndim > 1 else 0
    return size, width - (nodes == width and not demands[:, 0].any())


def _shaped(array: np.ndarray, name: str, size: int, entries: list[tuple[int, ...]]) -> np.ndarray:
    """The array with one entry of the first fitting shape for each instance."""
    if entries == [()] and array.size == 1:
        return np.broadcast_to(array.item(), (size,))
    for entry in entries:
        if array.shape in ((size, *entry), (size, 1, *entry)):
            return array.reshape(size, *entry)
    wanted = " or ".join(str((size, *entry)) for entry in entries)
    raise InputError(f"'{name}' has shape {array.shape}, but the demands call for {wanted}")
