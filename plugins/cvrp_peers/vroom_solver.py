"""VROOM (Coupey, Nicod and Varnier), through the package pyvroom."""

import json
import math
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, ClassVar

import numpy as np

from cvrp import Context, General, Instance, Route
from cvrp_kernels.toy import toy_instance
from cvrp_peers.extra import require
from cvrp_peers.fleet_size import ample_vehicles, note_lack_of_vehicles, shared_fleet_limit
from cvrp_peers.general_costs import WholeCosts, whole_costs
from cvrp_peers.general_tables import GeneralTables, Window, completed, general_tables
from cvrp_peers.tables import too_large

# It takes 32-bit numbers, and refuses a problem whose total cost could exceed them.
_LARGEST = 2**32 - 1
_HIGHEST_PRIORITY = 100
# The level of exploration that fits a budget falls with (customers**2 / seconds) at these steps.
_EFFORT_STEPS = (5e3, 1e4, 2e4, 3e4, 6e4)


@dataclass(frozen=True)
class VROOM:
    """VROOM's heuristics and local search. It ends when they do, so it may not use all its time.

    It has no iterations and no seed. An iteration budget leaves it without a limit.

    Parameters
    ----------
    exploration
        Its level of exploration, from 0 to 5. By default it is 5, and lower if the time is short
        for the instance's size, because VROOM divides its time among all the searches of a level.
    """

    pip_packages: ClassVar[tuple[str, ...]] = ("pyvroom",)
    handles: ClassVar[frozenset[str]] = frozenset(
        {"windows", "durations", "fleet", "depots", "dimensions", "pickups"}
        | {"skills", "unserved", "closed_roads", "pairs", "several_windows", "breaks", "profiles"}
        | {
            "setup",
            "service_by_type",
            "max_driving",
            "max_stops",
            "open_ends",
            "priorities",
            "rates",
        }
    )

    exploration: int | None = None

    def __post_init__(self) -> None:
        if self.exploration is not None and not 0 <= self.exploration <= 5:
            raise ValueError("exploration must lie between 0 and 5")

    def unsupported(self, instance: Instance) -> str | None:
        general, vehicles = instance.general, instance.general.vehicles
        opens = general.all_windows[:, :, 0]
        has_breaks = np.array([bool(own.pauses) for own in general.breaks])
        if vehicles["time_cost"].any():
            return "has no cost for waiting"
        binds = vehicles["shift"] < vehicles["last_end"] - vehicles["first_start"]
        if (binds & (has_breaks | (vehicles["first_start"] < opens.max()))).any():
            return "has fixed working hours, but no shift that may start at any time"
        if (has_breaks & (vehicles["loading"] > 0)).any():
            return "has no loading time that a break cannot interrupt"
        if _priorities(instance).max() > _HIGHEST_PRIORITY:
            return f"has priorities only up to {_HIGHEST_PRIORITY}"
        return too_large(instance) or shared_fleet_limit(instance)

    def warm_up(self) -> None:
        self.construct(toy_instance(), Context(iterations=1))

    def construct(self, instance: Instance, context: Context) -> list[Route]:
        if instance.num_customers == 0:
            return []
        tables = general_tables(instance)
        types = ample_vehicles(instance, tables)
        problem = _model(require("vroom"), instance, tables, types)
        seconds = max(context.seconds_left, 1e-3)
        level = 5 - int(np.searchsorted(_EFFORT_STEPS, instance.num_customers**2 / seconds))
        found = problem.solve(
            exploration_level=level if self.exploration is None else self.exploration,
            nb_threads=context.threads,
            timeout=timedelta(seconds=seconds) if math.isfinite(seconds) else None,
        )
        tasks = found.routes.query("type in ('job', 'pickup', 'delivery')").groupby("vehicle_id")
        routes = [Route(own["id"].tolist(), types[k]) for k, own in tasks]
        note_lack_of_vehicles(instance, types, routes, context)
        return completed(instance, routes)


def _model(vroom: Any, instance: Instance, tables: GeneralTables, types: list[int]) -> Any:
    """The problem. Vehicle types with the same costs and times share a profile.

    A closed road has an ordinary cost, and a distance that no vehicle may drive. The time of the
    drive from a depot includes the loading there.
    """
    costs = whole_costs(instance, tables)
    alike = costs.alike(tables)
    matrices = {}
    for kind in set(alike):
        own = tables.vehicles[kind]
        loading = (own.stays * tables.is_depot)[:, None] * ~tables.is_depot
        durations = (own.roads.times + loading).clip(None, _LARGEST)
        distances = np.where(
            own.roads.closed, _LARGEST, own.roads.distances.clip(None, _LARGEST - 1)
        )
        matrices[kind] = (costs.driving(tables, kind), durations, distances)
    scale = _cost_scale(tables, costs, [own[0] for own in matrices.values()], types)
    indices = _location_indices(tables, [table for own in matrices.values() for table in own])
    # There is one skill for each set of vehicle types that some order allows.
    general = instance.general
    allowed = general.allowed & general.allowed[general.orders.delivery_of]
    skills, skill_of = np.unique(allowed, axis=0, return_inverse=True)
    vehicles = [
        _vehicle(general, tables, kind, indices)
        | {
            "id": number,
            "profile": str(alike[kind]),
            "skills": np.flatnonzero(skills[:, kind]).tolist(),
            "costs": {
                "fixed": round(costs.fixed[kind] * scale),
                "per_task_hour": round(3600 * costs.per_service[kind] * scale),
            },
        }
        for number, kind in enumerate(types)
    ]
    # Only its JSON has every key, and only its Python interface takes large matrices quickly.
    with TemporaryDirectory() as folder:
        request = {"vehicles": vehicles, **_orders(instance, tables, indices, skill_of.tolist())}
        (path := Path(folder, "request.json")).write_text(json.dumps(request))
        problem = vroom.Input.from_json(path)
    for kind, (arcs, durations, distances) in matrices.items():
        problem.set_costs_matrix(str(kind), np.rint(arcs * scale))
        problem.set_durations_matrix(str(kind), durations)
        problem.set_distances_matrix(str(kind), distances)
    return problem


def _vehicle(
    general: General, tables: GeneralTables, kind: int, indices: list[int]
) -> dict[str, Any]:
    """The places and the limits of a vehicle."""
    own = tables.vehicles[kind]
    vehicle = {
        "type": str(kind),
        "start_index": indices[own.start],
        "end_index": indices[own.end],
        "capacity": _amount(general, general.capacities[kind], np.floor),
        "max_distance": min(own.max_distance, _LARGEST - 1),
        "breaks": [
            {"id": number, "service": duration, "time_windows": _windows(windows)}
            | ({"max_load": _amount(general, max_load, np.floor)} if max_load else {})
            for number, (duration, windows, max_load) in enumerate(own.breaks)
        ],
    }
    if general.is_timed:
        ends = min(own.last_end, own.first_start + own.shift)
        [vehicle["time_window"]] = _windows([(own.first_start, ends)])
    if own.max_driving < _LARGEST:
        vehicle["max_travel_time"] = min(own.max_driving + int(own.stays[own.start]), _LARGEST)
    if (max_stops := int(general.vehicles["max_stops"][kind])) < len(general.service) - 1:
        vehicle["max_tasks"] = max_stops
    return vehicle


def _orders(
    instance: Instance, tables: GeneralTables, indices: list[int], skill_of: list[int]
) -> dict[str, list[dict[str, Any]]]:
    """The jobs and the shipments. The id of a task is its customer."""
    general, priorities = instance.general, _priorities(instance).tolist()

    def task(c: int) -> dict[str, Any]:
        own: dict[str, Any] = {"id": c, "location_index": indices[c]}
        for key, name in (("service", "stays"), ("setup", "setups")):
            times = [int(getattr(vehicle, name)[c]) for vehicle in tables.vehicles]
            others = {str(kind): time for kind, time in enumerate(times) if time != times[0]}
            own |= {key: times[0], f"{key}_per_type": others}
        return own | ({"time_windows": _windows(tables.windows[c])} if general.is_timed else {})

    jobs, shipments = [], []
    for c in np.flatnonzero(general.orders.pickup_of == 0)[1:].tolist():
        order = {"skills": [skill_of[c]], "priority": priorities[c]}
        if delivery := general.orders.delivery_of.item(c):
            ends = {"pickup": task(c), "delivery": task(delivery)}
            shipments.append(
                order | ends | {"amount": _amount(general, general.shipped[c], np.ceil)}
            )
        else:
            loads = {
                "delivery": _amount(general, general.deliveries[c], np.ceil),
                "pickup": _amount(general, general.pickups[c], np.ceil),
            }
            jobs.append(order | task(c) | loads)
    return {"jobs": jobs, "shipments": shipments}


def _windows(windows: list[Window]) -> list[Window]:
    return [(opens, min(closes, _LARGEST)) for opens, closes in windows]


def _priorities(instance: Instance) -> np.ndarray:
    """Each order's priority in lowest terms. VROOM counts that of a shipment twice."""
    orders = instance.general.orders
    priorities = 2 * orders.priorities // orders.tasks.clip(1) * ("priorities" in instance.features)
    return np.asarray(priorities // max(np.gcd.reduce(priorities), 1))


def _amount(general: General, loads: Any, rounding: np.ufunc) -> list[int]:
    """Loads or limits in units in which each capacity fits the 32 bits of VROOM's JSON."""
    largest = general.capacities.max(axis=0).clip(1)
    scaled = np.where(largest > _LARGEST, rounding(loads / largest * _LARGEST), loads)
    return [int(own) for own in scaled]


def _location_indices(tables: GeneralTables, matrices: list[np.ndarray]) -> list[int]:
    """Each place's row in the matrices. VROOM saves the setup between tasks with the same row."""
    firsts: dict[int, int] = {}
    indices = [firsts.setdefault(own, place) for place, own in enumerate(tables.locations.tolist())]

    def are_equal(a: int, b: int) -> bool:
        return all((own[a] == own[b]).all() and (own[:, a] == own[:, b]).all() for own in matrices)

    return [a if a != b and are_equal(a, b) else b for b, a in enumerate(indices)]


def _cost_scale(
    tables: GeneralTables, costs: WholeCosts, arcs: list[np.ndarray], types: list[int]
) -> float:
    """VROOM's units for a whole unit of cost: 1, or fewer if a total could overflow."""
    # Its bound has the longest arc from or to each customer, and from and to each vehicle's ends.
    leaving, entering = (np.max([own.max(axis=a) for own in arcs], axis=0) * 1.0 for a in (1, 0))
    bound = max(leaving[~tables.is_depot].sum(), entering[~tables.is_depot].sum())
    bound += max(costs.per_service) * max((v.stays + v.setups).sum() * 1.0 for v in tables.vehicles)
    for kind in types:
        own = tables.vehicles[kind]
        bound += leaving[own.start] + entering[own.end] + costs.fixed[kind]
    return float(min(1, _LARGEST / 2 / max(bound, 3600 * max(costs.per_service), 1)))
