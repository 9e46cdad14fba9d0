"""The vehicles of a file in PyVRP's dialect of VRPLIB, which lists them one by one."""

from itertools import groupby
from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.vrplib.keywords import VEHICLE_KEYS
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
        else:
            name = VEHICLE_KEYS[section.key.removesuffix("_SECTION")]
            columns[name] = [*map(plain, _by_vehicle(section, count, 1)[:, 0])]
    if len(depots) > 1 and "depot" not in columns:
        raise sections[0].error("with several depots, listed vehicles need VEHICLES_DEPOT_SECTION")
    fleet = [
        VehicleType(count=len(list(same)), **(shared | dict(zip(columns, row, strict=True))))
        for row, same in groupby(zip(*columns.values(), strict=True))
    ]
    # A vehicle for each customer at each depot, and no more said, is the same as no fleet.
    free = [VehicleType(count=len(customers), depot=depot) for depot in range(len(depots))]
    return found if fleet == free else found | {"fleet": fleet}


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
    allows = {}
    for down, line in enumerate(section.text.split("\n")):
        if len(numbers := Entry(section.key, section.line + down, line).numbers()):
            if len(strangers := np.setdiff1d(numbers[1:], np.r_[customers, depots])):
                raise section.error(f"{plain(strangers[0])} is not a node of this file", down)
            if numbers[0] in allows:
                raise section.error(f"{section.key} lists vehicle {plain(numbers[0])} twice", down)
            allows[numbers[0]] = np.isin(customers, numbers[1:])
    if len(allows) != count or sorted(allows) != list(range(1, count + 1)):
        raise section.error(f"{section.key} must list each of the vehicles 1 to {count} once")
    table = np.array([allows[vehicle] for vehicle in sorted(allows)]).T
    groups, group_of = np.unique(table, axis=0, return_inverse=True)
    names = [f"vehicle group {k}" for k in range(1, len(groups) + 1)]
    needs = [() if groups[k].all() else (names[k],) for k in group_of.ravel()]
    skills = [
        tuple(names[k] for k in np.flatnonzero(own & ~groups.all(axis=1))) for own in groups.T
    ]
    return [(), *needs], skills
