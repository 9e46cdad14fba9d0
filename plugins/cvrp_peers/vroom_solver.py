"""VROOM (Coupey, Nicod and Varnier), through the package pyvroom."""

import math
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, ClassVar

import numpy as np

from cvrp import Context, Instance, Route
from cvrp_kernels.toy import toy_instance
from cvrp_peers.extra import require
from cvrp_peers.fleet_size import ample_vehicles, note_lack_of_vehicles, shared_fleet_limit
from cvrp_peers.general_tables import GeneralTables, completed, general_tables
from cvrp_peers.tables import beyond_any_peer

# It takes 32-bit numbers, and refuses a problem whose total cost could exceed them.
_LARGEST = 2**32 - 1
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
        | {"skills", "unserved", "closed_roads"}
    )

    exploration: int | None = None

    def __post_init__(self) -> None:
        if self.exploration is not None and not 0 <= self.exploration <= 5:
            raise ValueError("exploration must lie between 0 and 5")

    def unsupported(self, instance: Instance) -> str | None:
        vehicles, opens = instance.general.vehicles, instance.general.windows[:, 0]
        if vehicles["time_cost"].any():
            return "has no cost for waiting and service"
        binds = vehicles["shift"] < vehicles["last_end"] - vehicles["first_start"]
        if (binds & (vehicles["first_start"] < opens.max())).any():
            return "has fixed working hours, but no shift that may start at any time"
        if (vehicles["last_end"] > vehicles["last_start"]).any():
            return "cannot limit when a route starts apart from when it ends"
        return beyond_any_peer(instance) or shared_fleet_limit(instance)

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
        jobs = found.routes.query("type == 'job'").groupby("vehicle_id")["location_index"]
        routes = [Route(stops.tolist(), types[k]) for k, stops in jobs]
        note_lack_of_vehicles(instance, types, routes, context)
        return completed(instance, routes)


def _model(vroom: Any, instance: Instance, tables: GeneralTables, types: list[int]) -> Any:
    """The problem. Vehicle types with the same cost of distance share a profile.

    A closed road has an ordinary cost, and a distance that no vehicle may drive.
    """
    general, problem = instance.general, vroom.Input()
    vehicles, scale = general.vehicles, _cost_scale(instance, tables, types)
    distances = np.where(tables.closed, _LARGEST, tables.distances.clip(None, _LARGEST - 1))
    for rate in set(vehicles["distance_cost"].tolist()):
        costs = np.rint(tables.distances * (rate * scale / tables.distance_scale))
        problem.set_costs_matrix(str(rate), costs)
        problem.set_durations_matrix(str(rate), tables.times.clip(None, _LARGEST))
        problem.set_distances_matrix(str(rate), distances)
    # There is one skill for each set of vehicle types that some customer allows.
    groups, group_of = np.unique(general.allowed, axis=0, return_inverse=True)
    for number, kind in enumerate(types):
        own, limits = vehicles[kind], tables.limits[kind]
        ends = min(limits["last_end"], limits["first_start"] + limits["shift"], _LARGEST)
        vehicle = vroom.Vehicle(
            number,
            start=int(own["start"]),
            end=int(own["end"]),
            profile=str(own["distance_cost"].item()),
            capacity=general.capacities[kind].tolist(),
            skills=set(np.flatnonzero(groups[:, kind]).tolist()),
            time_window=vroom.TimeWindow(limits["first_start"], ends) if general.is_timed else None,
            costs=vroom.VehicleCosts(fixed=round(own["fixed_cost"] * scale)),
            max_distance=min(limits["max_distance"], _LARGEST - 1),
        )
        problem.add_vehicle(vehicle)
    for c in range(1, instance.num_customers + 1):
        window = (int(tables.opens[c]), min(int(tables.closes[c]), _LARGEST))
        job = vroom.Job(
            c,
            location=c,
            default_service=int(tables.service[c]),
            delivery=vroom.Amount(general.deliveries[c].tolist()),
            pickup=vroom.Amount(general.pickups[c].tolist()),
            skills={int(group_of[c])},
            time_windows=[vroom.TimeWindow(*window)] if general.is_timed else [],
        )
        problem.add_job(job)
    return problem


def _cost_scale(instance: Instance, tables: GeneralTables, types: list[int]) -> float:
    """VROOM's units for a unit of cost: those of distance, or fewer if a total could overflow."""
    vehicles = instance.general.vehicles
    # Its bound has the longest arc from or to each customer, and from and to each vehicle's ends.
    leaving, entering = tables.distances.max(axis=1), tables.distances.max(axis=0)
    customers, own = slice(1, instance.num_customers + 1), vehicles[types]
    length = max(leaving[customers].sum(), entering[customers].sum())
    length += leaving[own["start"]].sum() + entering[own["end"]].sum()
    bound = length / tables.distance_scale * own["distance_cost"].max() + own["fixed_cost"].sum()
    finest = tables.distance_scale * (1 if (vehicles["distance_cost"] % 1 == 0).all() else 1000)
    return float(min(finest, _LARGEST / 2 / max(bound, 1)))
