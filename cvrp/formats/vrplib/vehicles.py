"""The vehicles of a file in PyVRP's dialect of VRPLIB, which lists them one by one."""

import math
from itertools import groupby
from typing import Any

import numpy as np

from cvrp.errors import InputError, require_whole
from cvrp.formats.vrplib.keywords import RELOADS, VEHICLE_KEYS
from cvrp.formats.vrplib.sections import Entry
from cvrp.model.fleet import VehicleType
from cvrp.notation.numbers import plain

_ALLOWED = "VEHICLES_ALLOWED_CLIENTS_SECTION"


def read_fleet(
    entries: dict[str, Entry], customers: np.ndarray, depots: np.ndarray, kinds_of_load: int
) -> dict[str, Any]:
    """The arguments ``fleet`` and ``needs`` of ``Instance``, or none if the file has no fleet.

    ``customers`` and ``depots`` are their numbers in the file. A run of equal vehicles is a type.
    """
    shared: dict[str, Any] = {
        name: plain(entries[key].number()) for key, name in VEHICLE_KEYS.items() if key in entries
    }
    if shared.get("max_distance") == 0:  # As for DISTANCE, it means no limit.
        shared["max_distance"] = None
    for key in entries.keys() & {"VEHICLES_MAX_RELOADS", "VEHICLES_MAX_RELOADS_SECTION"}:
        if RELOADS not in entries:
            raise entries[key].error(f"{key} needs {RELOADS}, with each vehicle's depots")
    sections = [
        entry
        for key, entry in entries.items()
        if key == "CAPACITY_SECTION" or (key.startswith("VEHICLES_") and key.endswith("_SECTION"))
    ]
    if not sections:
        types = [VehicleType(depot=depot, **shared) for depot in range(len(depots))]
        return {"fleet": types} if shared else {}
    if "VEHICLES" not in entries:
        raise sections[0].error(f"{sections[0].key} needs the header VEHICLES, with their number")
    count = entries["VEHICLES"].count()
    columns: dict[str, list[Any]] = {}
    found: dict[str, Any] = {"max_vehicles": None}
    for section in sections:
        if section.key == _ALLOWED:
            found["needs"], columns["skills"] = _skills(section, count, customers, depots)
        elif section.key == "CAPACITY_SECTION":
            columns["capacity"] = [*map(tuple, _by_vehicle(section, count, kinds_of_load).tolist())]
        elif section.key == "VEHICLES_DEPOT_SECTION":
            columns["depot"] = _depot_indices(section, count, depots.tolist())
        elif section.key == RELOADS:
            listed = _lists_by_vehicle(section, count, depots, "depot")
            columns["reload_at"] = [np.searchsorted(depots, own).tolist() for own in listed]
        else:
            name = VEHICLE_KEYS[section.key.removesuffix("_SECTION")]
            columns[name] = [*map(plain, _by_vehicle(section, count, 1)[:, 0])]
    if len(depots) > 1 and "depot" not in columns:
        raise sections[0].error("with several depots, listed vehicles need VEHICLES_DEPOT_SECTION")
    fleet = [
        _vehicle_type(count=len(list(same)), **(shared | dict(zip(columns, row, strict=True))))
        for row, same in groupby(zip(*columns.values(), strict=True))
    ]
    # A vehicle for each customer at each depot, and no more said, is the same as no fleet.
    free = [VehicleType(count=len(customers), depot=depot) for depot in range(len(depots))]
    return found if fleet == free else found | {"fleet": fleet}


def _vehicle_type(trips: float = math.inf, **given: Any) -> VehicleType:
    """``trips`` is still the file's number of reloads. Without a depot for them there are none."""
    if trips != math.inf:
        require_whole("VEHICLES_MAX_RELOADS", trips, least=0)
    return VehicleType(trips=trips + 1 if given.get("reload_at") else 1, **given)


def _lists_by_vehicle(section: Entry, count: int, nodes: np.ndarray, kind: str) -> list[np.ndarray]:
    rows = section.lists("vehicle", nodes, kind)
    if len(rows) != count or sorted(rows) != list(range(1, count + 1)):
        raise section.error(f"{section.key} must list each of the vehicles 1 to {count} once")
    return [rows[vehicle] for vehicle in sorted(rows)]


def _by_vehicle(section: Entry, count: int, width: int) -> np.ndarray:
    rows = section.rows(count, width + 1, "VEHICLES")
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    if not np.array_equal(rows[:, 0], np.arange(1, count + 1)):
        raise section.error(f"{section.key} must list each of the vehicles 1 to {count} once")
    return rows[:, 1:]


def _depot_indices(section: Entry, count: int, depots: list[float]) -> list[int]:
    named = _by_vehicle(section, count, 1)[:, 0].tolist()
    for vehicle, node in enumerate(named, 1):
        if node not in depots:
            raise InputError(
                f"line {section.line_of(vehicle)}: vehicle {vehicle} starts at node {plain(node)}, "
                "which is no depot"
            )
    return [depots.index(node) for node in named]


def _skills(
    section: Entry, count: int, customers: np.ndarray, depots: np.ndarray
) -> tuple[list[Any], list[Any]]:
    """Each node's needs and each vehicle's skills.

    There is one skill for each set of vehicles that some customer allows.
    """
    allows = _lists_by_vehicle(section, count, np.r_[customers, depots], "node")
    table = np.array([np.isin(customers, own) for own in allows]).T
    groups, group_of = np.unique(table, axis=0, return_inverse=True)
    names = [f"vehicle group {k}" for k in range(1, len(groups) + 1)]
    needs = [() if groups[k].all() else (names[k],) for k in group_of.ravel()]
    skills = [
        tuple(names[k] for k in np.flatnonzero(own & ~groups.all(axis=1))) for own in groups.T
    ]
    return [(), *needs], skills
