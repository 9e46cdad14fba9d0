"""The costs of an instance with features, in one whole unit."""

from typing import NamedTuple

import numpy as np

from cvrp import Instance
from cvrp_peers.general_tables import GeneralTables, whole_scale

# Where the fewest vehicles come first, each costs so many times the most expensive stop more.
STOPS_PER_VEHICLE = 10


class WholeCosts(NamedTuple):
    """Each vehicle type's costs, and each node's prize. A required node has the prize 0.

    The rates are per whole unit of the tables' distances and times.
    """

    fixed: list[int]
    per_distance: list[int]
    per_time: list[int]
    per_driving: list[int]
    per_service: list[int]
    prizes: list[int]
    unit: float  # The whole units in one of the instance's.
    dearest_stop: int  # About the most that one more stop can add to a route.

    def driving(self, tables: GeneralTables, kind: int) -> np.ndarray:
        """What a vehicle type pays on each arc for distance, time of driving and tolls."""
        roads = tables.vehicles[kind].roads
        costs = roads.distances * self.per_distance[kind] + roads.times * self.per_driving[kind]
        if roads.tolls is not None:
            costs += np.rint(roads.tolls * self.unit).astype(np.int64)
        return np.asarray(costs)

    def arcs(self, tables: GeneralTables, kind: int) -> np.ndarray:
        """The costs of ``driving``, plus those of setup and service."""
        costs = self.driving(tables, kind)
        if self.per_service[kind]:
            work, loading = tables.work(kind), tables.vehicles[kind].stays * tables.is_depot
            costs += (work - loading[:, None]).clip(0) * self.per_service[kind]
        return costs

    def alike(self, tables: GeneralTables) -> list[int]:
        """For each vehicle type, the first that has the same ``arcs``."""
        return tables.alike(self.per_distance, self.per_driving, self.per_service)


def whole_costs(instance: Instance, tables: GeneralTables) -> WholeCosts:
    """Choose a unit of cost in which a whole unit of distance or of time has a whole cost."""
    general, vehicles, unit = instance.general, instance.general.vehicles, tables.distance_scale
    by_time = (vehicles[name] for name in ("time_cost", "driving_cost", "service_cost"))
    rates = np.array(
        [vehicles["distance_cost"], *(own * unit / tables.time_scale for own in by_time)]
    )
    tolls = [own.tolls * unit for own in general.profiles if own.tolls is not None]
    factor = whole_scale(np.concatenate([rates, *tolls], axis=None), longest=10)

    roads = {id(own.roads): own.roads for own in tables.vehicles}.values()
    distance = 2 * max(own.distances.max() for own in roads)
    driving = 2 * max(own.times.max() for own in roads)
    work = max((own.stays + own.setups).max() for own in tables.vehicles)
    day = max(own[-1][0] for own in tables.windows) + driving + work
    dearest = rates.max(axis=1) @ [distance, day, driving, work]
    dearest += 2 * max(map(np.max, tolls), default=0)

    fixed = vehicles["fixed_cost"] * unit
    prizes = np.where(np.isinf(general.prizes), 0, general.prizes) * unit
    if instance.minimize_vehicles:
        fixed = fixed + STOPS_PER_VEHICLE * (dearest + np.ptp(fixed) + 1) + prizes.sum()
    amounts = (np.rint(own * factor).astype(np.int64).tolist() for own in (fixed, *rates, prizes))
    return WholeCosts(*amounts, unit=unit * factor, dearest_stop=int(dearest * factor) + 1)  # type: ignore[misc]
