"""An instance with features as a routing model of OR-Tools."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from cvrp import Instance
from cvrp_peers.fleet_size import ample_reloads, ample_vehicles
from cvrp_peers.general_costs import whole_costs
from cvrp_peers.general_tables import NO_LIMIT, forbidden_arcs, general_tables

# A limit that cannot bind, and is small enough for OR-Tools to add such numbers up.
_HORIZON = 2**45


class GeneralModel:
    """A ``routing`` model, with the ``types`` of its vehicles and the ``places`` of its indices.

    Its nodes are the places of the tables, and then optional copies of depots, one for each reload.
    A required order may be dropped at a very high cost, so that there is a first solution even
    where the fleet is tight.
    """

    def __init__(self, solver: Any, instance: Instance) -> None:
        self._instance, self._general = instance, instance.general
        self._tables = tables = general_tables(instance)
        self._costs = costs = whole_costs(instance, tables)
        self.types = ample_vehicles(instance, tables)
        self._vehicles = [tables.vehicles[kind] for kind in self.types]
        reloads = ample_reloads(instance, self.types)
        self._nodes = np.r_[: len(tables.windows), self._general.depots["place"][reloads]]
        starts, ends = [own.start for own in self._vehicles], [own.end for own in self._vehicles]
        self._manager = manager = solver.RoutingIndexManager(
            len(self._nodes), len(self.types), starts, ends
        )
        self.routing = routing = solver.RoutingModel(manager)
        self.places = self._nodes[[*map(manager.IndexToNode, range(manager.GetNumberOfIndices()))]]
        self._reloads = [manager.NodeToIndex(len(tables.windows) + k) for k in range(len(reloads))]

        arcs = self._by_vehicle(lambda kind: costs.arcs(tables, kind), costs.alike(tables))
        for vehicle, kind in enumerate(self.types):
            routing.SetArcCostEvaluatorOfVehicle(arcs[vehicle], vehicle)
            routing.SetFixedCostOfVehicle(costs.fixed[kind], vehicle)
        if instance.max_vehicles is not None and instance.max_vehicles < len(self.types):
            routing.SetMaximumNumberOfActiveVehicles(instance.max_vehicles)
        for place in set(np.flatnonzero(tables.is_depot).tolist()) - {*starts, *ends}:
            routing.AddDisjunction([index := manager.NodeToIndex(place)], 0)
            routing.ActiveVar(index).SetValue(0)
        self._add_orders()
        self._add_reloads(reloads)
        self._add_loads()
        self._add_limits()
        self._forbid_arcs()
        if self._general.is_timed:
            self._add_times()

    def _by_vehicle(self, matrix: Callable[[int], np.ndarray], alike: list[int]) -> list[int]:
        """For each vehicle, the evaluator of its type's matrix."""
        square = np.ix_(self._nodes, self._nodes)
        register = self.routing.RegisterTransitMatrix
        evaluators = {kind: register(matrix(kind)[square].tolist()) for kind in set(alike)}
        return [evaluators[alike[kind]] for kind in self.types]

    def _dimension(
        self, name: str, changes: Any, limits: Any, at_reload: int = 0, from_zero: bool = True
    ) -> Any:
        """A sum over each route's nodes. ``changes`` has the first nodes, and ``limits`` the types.

        A negative change at a reload is an upper bound on how much the sum falls there.
        """
        transits = np.zeros(len(self._nodes), np.int64)
        transits[: len(changes)], transits[len(self._tables.windows) :] = changes, at_reload
        evaluator = self.routing.RegisterUnaryTransitVector(transits.tolist())
        slack, sizes = max(0, -at_reload) * bool(self._reloads), limits[self.types].tolist()
        self.routing.AddDimensionWithVehicleCapacity(evaluator, slack, sizes, from_zero, name)
        dimension = self.routing.GetDimensionOrDie(name)
        for index in set(range(self.routing.Size())) - set(self._reloads) if slack else ():
            dimension.SlackVar(index).SetValue(0)
        return dimension

    def _restrict(self, index: int, allowed: np.ndarray) -> None:
        """Keep the vehicles of the types that are not allowed away from a node."""
        if not allowed.all():
            barred = np.flatnonzero(~allowed[self.types])
            self.routing.VehicleVar(index).RemoveValues(barred.tolist())

    def _add_orders(self) -> None:
        """The pairs, the groups, the skills, and the cost of leaving out each customer."""
        orders, costs, routing = self._general.orders, self._costs, self.routing
        index = self._manager.NodeToIndex
        weights = orders.tasks
        if "priorities" in self._instance.features:
            weights = weights + orders.priorities * (orders.tasks.sum() + 1)
        dropped = 100 * (costs.dearest_stop + max(costs.fixed) + max(costs.prizes))
        penalties = (weights * min(dropped, NO_LIMIT // max(weights.sum(), 2**16))).tolist()
        for leader, members in orders.groups.items():
            routing.AddDisjunction([*map(index, members)], penalties[leader])
        grouped = {member for own in orders.groups.values() for member in own}
        for c in range(1, len(penalties)):
            if costs.prizes[c] or c not in grouped:
                routing.AddDisjunction([index(c)], costs.prizes[c] or penalties[c])
            self._restrict(index(c), self._general.allowed[c])
        for pair in self._instance.pairs or ():
            pickup, delivery = map(index, pair)
            routing.AddPickupAndDelivery(pickup, delivery)
            routing.solver().Add(routing.VehicleVar(pickup) == routing.VehicleVar(delivery))

    def _add_reloads(self, depots: Sequence[int]) -> None:
        for index, depot in zip(self._reloads, depots, strict=True):
            self.routing.AddDisjunction([index], 0)
            self._restrict(index, self._general.reload_at[:, depot])
        if self._reloads:
            self._dimension("reloads", [], self._general.vehicles["trips"] - 1, at_reload=1)

    def _add_loads(self) -> None:
        """For each kind of load, a dimension of deliveries, and a second one for other loads."""
        general, routing = self._general, self.routing
        tables = (general.deliveries, general.pickups, general.shipped, general.capacities)
        for kind, loads in enumerate(zip(*(own.T for own in tables), strict=True)):
            deliveries, pickups, shipped, sizes = loads
            if general.backhauls:
                self._dimension(f"picked up {kind}", pickups, sizes)
            elif not deliveries.any():
                deliveries = pickups + shipped  # The load only has to be summed.
                pickups = shipped = 0 * shipped
            delivered = self._dimension(f"delivered {kind}", deliveries, sizes, -int(sizes.max()))
            if not general.backhauls and (pickups.any() or shipped.any()):
                changes = pickups + shipped - deliveries
                on_board = self._dimension(f"on board {kind}", changes, sizes, from_zero=False)
                for vehicle in range(len(self.types)):
                    first, last = routing.Start(vehicle), routing.End(vehicle)
                    routing.solver().Add(on_board.CumulVar(first) == delivered.CumulVar(last))

    def _add_limits(self) -> None:
        """The limits on distance, driving time and stops."""
        tables = self._tables
        for limit, table in (("max_distance", "distances"), ("max_driving", "times")):
            limits = [min(getattr(own, limit), _HORIZON) for own in self._vehicles]
            if min(limits) < _HORIZON:
                matrices = [getattr(own.roads, table) for own in tables.vehicles]
                arcs = self._by_vehicle(matrices.__getitem__, tables.alike())
                self.routing.AddDimensionWithVehicleTransitAndCapacity(arcs, 0, limits, True, limit)
        if "max_stops" in self._instance.features:
            self._dimension("stops", ~tables.is_depot, self._general.vehicles["max_stops"])

    def _forbid_arcs(self) -> None:
        """An arc that no vehicle may take is removed. Any other closed one exceeds a dimension."""
        tables, routing, places = self._tables, self.routing, self.places
        roads = {id(own.roads): own.roads for own in tables.vehicles}
        closed = {key: forbidden_arcs(self._general, own) for key, own in roads.items()}
        for_all = np.all([*closed.values()], axis=0)
        if any((own != for_all).any() for own in closed.values()):
            matrices = [closed[id(own.roads)] for own in tables.vehicles]
            arcs = self._by_vehicle(lambda kind: matrices[kind].astype(np.int64), tables.alike())
            routing.AddDimensionWithVehicleTransits(arcs, 0, 0, True, "closed roads")
        is_closed = for_all[np.ix_(places, places)]
        # Each trip has a customer. But the first solution needs a reload that can end a route.
        for index in self._reloads:
            is_closed[index] |= tables.is_depot[places] & ~np.isin(
                places, (places[index], len(for_all) - 1)
            )
            is_closed[tables.is_depot[places], index] = True
        np.fill_diagonal(is_closed, False)  # A node that is left out follows itself.
        for index in np.flatnonzero(is_closed[: routing.Size()].any(axis=1)).tolist():
            routing.NextVar(index).RemoveValues(np.flatnonzero(is_closed[index]).tolist())

    def _add_times(self) -> None:
        """The dimension of time, with the windows, and each vehicle's hours, shift and cost."""
        tables, routing = self._tables, self.routing
        arcs = self._by_vehicle(
            lambda kind: tables.vehicles[kind].roads.times + tables.work(kind), tables.alike()
        )
        routing.AddDimensionWithVehicleTransits(arcs, _HORIZON, _HORIZON, False, "time")
        time = routing.GetDimensionOrDie("time")
        for index in np.flatnonzero(~tables.is_depot[self.places]).tolist() + self._reloads:
            windows = tables.windows[self.places[index]]
            time.CumulVar(index).SetRange(windows[0][0], min(windows[-1][1], _HORIZON))
            for (_, closes), (opens, _) in pairwise(windows):
                time.CumulVar(index).RemoveInterval(closes + 1, opens - 1)
        for vehicle, own in enumerate(self._vehicles):
            start, end = time.CumulVar(routing.Start(vehicle)), time.CumulVar(routing.End(vehicle))
            start.SetRange(own.first_start, min(own.last_start, _HORIZON))
            end.SetMax(min(own.last_end, _HORIZON))
            if own.shift < _HORIZON:
                time.SetSpanUpperBoundForVehicle(own.shift, vehicle)
            time.SetSpanCostCoefficientForVehicle(
                self._costs.per_time[self.types[vehicle]], vehicle
            )
            if own.breaks:
                self._add_breaks(time, vehicle)
        if "releases" in self._instance.features:
            self._add_releases(time)

    def _add_breaks(self, time: Any, vehicle: int) -> None:
        own, solver = self._vehicles[vehicle], self.routing.solver()
        breaks = [
            solver.FixedDurationIntervalVar(opens, min(closes, _HORIZON), duration, False, "break")
            for duration, [(opens, closes)], _ in own.breaks
        ]
        for first, second in pairwise(breaks):
            solver.Add(second.StartsAfterEnd(first))
        stays = (own.stays + own.setups)[self.places]
        time.SetBreakIntervalsOfVehicle(breaks, vehicle, stays.tolist())

    def _add_releases(self, time: Any) -> None:
        """A dimension that rises only at reloads. It lies between a trip's releases and start."""
        routing, releases = self.routing, self._tables.releases
        latest = int(releases.max())
        zero = routing.RegisterUnaryTransitVector([0] * len(self._nodes))
        routing.AddDimension(zero, latest * bool(self._reloads), latest, False, "ready")
        ready = routing.GetDimensionOrDie("ready")
        for index in set(range(routing.Size())) - set(self._reloads):
            ready.SlackVar(index).SetValue(0)
            ready.CumulVar(index).SetMin(int(releases[self.places[index]]))
        for index in [*map(routing.Start, range(len(self.types))), *self._reloads]:
            loaded = ready.CumulVar(index) + ready.SlackVar(index)
            routing.solver().Add(time.CumulVar(index) >= loaded)
