"""An instance with features as a routing model of OR-Tools."""

from typing import Any

import numpy as np

from cvrp import General, Instance
from cvrp_peers.fleet_size import ample_vehicles
from cvrp_peers.general_tables import (
    NO_LIMIT,
    GeneralTables,
    forbidden_arcs,
    general_tables,
    whole_costs,
)

# A limit that cannot bind, and is small enough for OR-Tools to add such numbers up.
_HORIZON = 2**45


def general_model(solver: Any, instance: Instance) -> tuple[Any, Any, list[int]]:
    """The index manager, the model, and the type of each of its vehicles.

    A required customer may be dropped at a very high cost, so that there is a first solution even
    where the fleet is tight.
    """
    general, tables = instance.general, general_tables(instance)
    types = ample_vehicles(instance, tables)
    costs, vehicles = whole_costs(general, tables), general.vehicles[types]
    ends = vehicles["start"].tolist(), vehicles["end"].tolist()
    indices = solver.RoutingIndexManager(len(tables.distances), len(types), *ends)
    model = solver.RoutingModel(indices)
    arcs = {
        rate: model.RegisterTransitMatrix((tables.distances * rate).tolist())
        for rate in set(costs.per_distance)
    }
    for vehicle, kind in enumerate(types):
        model.SetArcCostEvaluatorOfVehicle(arcs[costs.per_distance[kind]], vehicle)
        model.SetFixedCostOfVehicle(costs.fixed[kind], vehicle)
    if instance.max_vehicles is not None and instance.max_vehicles < len(types):
        model.SetMaximumNumberOfActiveVehicles(instance.max_vehicles)
    _add_loads(model, general, len(tables.distances), types)
    if general.is_timed:
        _add_times(model, indices, tables, types, costs.per_time)
    limits = [min(tables.limits[kind]["max_distance"], _HORIZON) for kind in types]
    if min(limits) < _HORIZON:
        lengths = model.RegisterTransitMatrix(tables.distances.tolist())
        model.AddDimensionWithVehicleCapacity(lengths, 0, limits, True, "distance")

    day = int(tables.opens.max() + 3 * tables.times.max() + tables.service.max())
    dearest = 2 * int(tables.distances.max()) * max(costs.per_distance) + day * max(costs.per_time)
    dropped = min(100 * (dearest + max(costs.fixed) + max(costs.prizes) + 1), NO_LIMIT >> 16)
    for place in range(1, len(tables.distances)):
        if place <= instance.num_customers:
            index, is_required = indices.NodeToIndex(place), np.isinf(general.prizes[place])
            model.AddDisjunction([index], dropped if is_required else costs.prizes[place])
            if not general.allowed[place].all():
                barred = np.flatnonzero(~general.allowed[place, types])
                model.VehicleVar(index).RemoveValues(barred.tolist())
    for place in {0, *range(instance.num_customers + 1, len(tables.distances))} - {
        *ends[0],
        *ends[1],
    }:
        model.AddDisjunction([index := indices.NodeToIndex(place)], 0)  # A depot with no vehicle.
        model.ActiveVar(index).SetValue(0)
    if (closed := forbidden_arcs(general, tables)).any():
        nodes = np.array([indices.IndexToNode(k) for k in range(indices.GetNumberOfIndices())])
        for index in range(model.Size()):
            model.NextVar(index).RemoveValues(np.flatnonzero(closed[nodes[index], nodes]).tolist())
    return indices, model, types


def _add_loads(model: Any, general: General, places: int, types: list[int]) -> None:
    """For each kind of load, a dimension of deliveries, and with pickups a second one."""

    def dimension(name: str, changes: np.ndarray, sizes: np.ndarray, from_zero: bool) -> Any:
        transit = model.RegisterUnaryTransitVector(
            np.pad(changes, (0, places - len(changes))).tolist()
        )
        model.AddDimensionWithVehicleCapacity(transit, 0, sizes.tolist(), from_zero, name)
        return model.GetDimensionOrDie(name)

    loads = zip(general.deliveries.T, general.pickups.T, general.capacities[types].T, strict=True)
    for kind, (deliveries, pickups, sizes) in enumerate(loads):
        delivered = dimension(f"delivered {kind}", deliveries, sizes, True)
        if general.backhauls:
            dimension(f"picked up {kind}", pickups, sizes, True)
        elif pickups.any():
            on_board = dimension(f"on board {kind}", pickups - deliveries, sizes, False)
            for vehicle in range(len(types)):
                first, last = model.Start(vehicle), model.End(vehicle)
                model.solver().Add(on_board.CumulVar(first) == delivered.CumulVar(last))


def _add_times(
    model: Any, indices: Any, tables: GeneralTables, types: list[int], per_time: list[int]
) -> None:
    """The dimension of time, with the windows, and each vehicle's hours, shift and cost."""
    service = np.pad(tables.service, (0, len(tables.times) - len(tables.service)))
    transit = model.RegisterTransitMatrix((tables.times + service[:, None]).tolist())
    model.AddDimension(transit, _HORIZON, _HORIZON, False, "time")
    time = model.GetDimensionOrDie("time")
    for customer in range(1, len(tables.service)):
        window = int(tables.opens[customer]), min(int(tables.closes[customer]), _HORIZON)
        time.CumulVar(indices.NodeToIndex(customer)).SetRange(*window)
    for vehicle, kind in enumerate(types):
        own = {name: min(limit, _HORIZON) for name, limit in tables.limits[kind].items()}
        time.CumulVar(model.Start(vehicle)).SetRange(own["first_start"], own["last_start"])
        time.CumulVar(model.End(vehicle)).SetMax(own["last_end"])
        if own["shift"] < _HORIZON:
            time.SetSpanUpperBoundForVehicle(own["shift"], vehicle)
        time.SetSpanCostCoefficientForVehicle(per_time[kind], vehicle)
