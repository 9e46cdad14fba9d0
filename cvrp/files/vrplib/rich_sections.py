"""Writing the features of an instance in PyVRP's dialect of VRPLIB."""

from collections.abc import Iterable, Iterator

import numpy as np

from cvrp.errors import InputError
from cvrp.model.arrays import plain
from cvrp.model.instance import Instance

# The dialect has no word for "no limit", so a limit that cannot bind stands for it.
_NO_LIMIT = 1e12


def require_writable(instance: Instance) -> None:
    """Refuse an instance with features of which the dialect cannot state everything."""
    general, types = instance.general, instance.vehicle_types
    lost = {
        "travel times of their own": "durations" in instance.features,
        "a cost of time": any(own.hourly_cost for own in types),
        "a vehicle's own hours": any(own.hours for own in types),
        "routes that end at another depot": any(own.end != own.depot for own in types),
        "loading times": general.vehicles["loading"].any(),
        "open routes beside other features": instance.open_routes,
        "unserved=allow": "unserved" in instance.features,
        "rules": instance.rule is not None,
        "a prize of 0": not general.prizes.all(),
        "max_vehicles beside a fleet": instance.fleet is not None
        and (instance.max_vehicles or np.inf) < general.vehicles["count"].sum(),
    }
    if found := [what for what, is_lost in lost.items() if is_lost]:
        raise InputError(f"a VRPLIB file cannot state {' or '.join(found)}")


def file_order(instance: Instance) -> np.ndarray:
    """The places in the order of the file: the depots, and then the customers."""
    nodes = len(instance.demands)
    return np.r_[0, nodes : nodes + len(instance.depots or [0]) - 1, 1:nodes]


def problem_type(instance: Instance) -> str:
    """The value of ``TYPE``. Only ``VRPB`` changes how the file is read."""
    if instance.general.backhauls:
        return "VRPB"
    return "VRPTW" if "windows" in instance.features else "VRP"


def rich_headers(instance: Instance) -> Iterator[str]:
    """The headers that state the vehicles."""
    if instance.fleet is not None:
        yield f"VEHICLES : {instance.general.vehicles['count'].sum()}"
        return
    yield f"CAPACITY : {words(np.atleast_1d(instance.capacity))}"
    if instance.max_vehicles is not None:
        yield f"VEHICLES : {instance.max_vehicles}"
    for key, values in _vehicle_columns(instance).items():
        yield f"{key} : {plain(values[0])}"


def rich_sections(instance: Instance) -> Iterator[str]:
    """The sections of nodes and of vehicles. Times are converted to units of distance."""
    general, depots = instance.general, len(instance.depots or [0])

    def by_node(title: str, values: np.ndarray) -> list[str]:
        rows = values.reshape(len(values), -1)
        return section(title, np.vstack([np.zeros((depots, rows.shape[1])), rows[1:]]))

    yield from by_node("DEMAND_SECTION", instance.demands)
    if instance.pickups is not None:
        yield from by_node("BACKHAUL_SECTION", instance.pickups)
    if general.is_timed:
        yield from by_node("SERVICE_TIME_SECTION", general.service / general.pace)
    if "windows" in instance.features:
        windows = np.vstack([_depot_hours(instance), general.windows[1:]]) / general.pace
        yield from section("TIME_WINDOW_SECTION", windows.clip(None, _NO_LIMIT))
    if "prizes" in instance.features:
        yield from by_node("PRIZE_SECTION", np.where(np.isinf(general.prizes), 0, general.prizes))
    if instance.fleet is not None:
        yield from _vehicle_sections(instance, depots)
    yield from ["DEPOT_SECTION", *map(str, range(1, depots + 1)), "-1"]


def _depot_hours(instance: Instance) -> np.ndarray:
    hours = np.array([own.hours or (0, np.inf) for own in instance.depots or ()] or [(0, np.inf)])
    if instance.windows is not None:
        hours[0] = (
            max(hours[0, 0], instance.windows[0, 0]),
            min(hours[0, 1], instance.windows[0, 1]),
        )
    return hours


def _vehicle_columns(instance: Instance) -> dict[str, np.ndarray]:
    """For each keyword that is not at its default, the value of each vehicle type."""
    vehicles = instance.general.vehicles
    columns = {
        "VEHICLES_FIXED_COST": (vehicles["fixed_cost"], 0),
        "VEHICLES_UNIT_DISTANCE_COST": (vehicles["distance_cost"], 1),
        "VEHICLES_MAX_DURATION": (vehicles["shift"] / instance.general.pace, np.inf),
        "VEHICLES_MAX_DISTANCE": (vehicles["max_distance"], np.inf),
    }
    return {
        key: own.clip(None, _NO_LIMIT)
        for key, (own, usual) in columns.items()
        if (own != usual).any()
    }


def _vehicle_sections(instance: Instance, depots: int) -> Iterator[str]:
    general, types = instance.general, instance.vehicle_types
    kinds = np.arange(len(types)).repeat(general.vehicles["count"])
    capacities = np.array([own.capacity for own in types]).reshape(len(types), -1)
    yield from section("CAPACITY_SECTION", capacities[kinds])
    for key, values in _vehicle_columns(instance).items():
        yield from section(f"{key}_SECTION", values[kinds, None])
    if depots > 1:
        starts = np.array([[int(own.depot) + 1] for own in types])
        yield from section("VEHICLES_DEPOT_SECTION", starts[kinds])
    if "skills" in instance.features:
        allowed = [np.flatnonzero(own[1:]) + depots + 1 for own in general.allowed.T]
        yield from section("VEHICLES_ALLOWED_CLIENTS_SECTION", (allowed[kind] for kind in kinds))


def section(title: str, rows: Iterable[np.ndarray]) -> list[str]:
    """The lines of a section, with its rows numbered from 1."""
    return [title, *(f"{node} {words(row)}" for node, row in enumerate(rows, 1))]


def words(row: np.ndarray) -> str:
    """A row of numbers as text, without decimals if all are whole."""
    return " ".join(map(str, (row if (row % 1).any() else row.astype(np.int64)).tolist()))
