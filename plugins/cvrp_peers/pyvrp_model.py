"""An instance with features as the problem data of PyVRP."""

import math
from collections import Counter
from typing import Any

import numpy as np

from cvrp import Instance, Route
from cvrp_peers.fleet_size import available_vehicles
from cvrp_peers.general_costs import whole_costs
from cvrp_peers.general_tables import NO_LIMIT, forbidden_arcs, general_tables, route_of

# The most that its penalty for one unit of excess load can be.
MOST_PENALTY = 100_000
# The penalty of the whole demand must fit 64 bits.
LARGEST_LOAD = 2**62 // MOST_PENALTY
# The least length of a forbidden arc. With the 2**44 of its own reader, PyVRP may never return.
_FORBIDDEN = 10**8


class GeneralModel:
    """PyVRP's problem ``data``, whose locations are the places of the tables.

    Loads are scaled like distances. Skills, closed roads and the order of backhauls become arcs
    that are longer than a vehicle may drive, so they hold whatever distance costs. The durations
    of the arcs include loading, setup and service, which may then depend on the vehicle type.
    """

    def __init__(self, pyvrp: Any, instance: Instance) -> None:
        self._pyvrp, self._instance, self._general = pyvrp, instance, instance.general
        self._tables = tables = general_tables(instance)
        self._costs = whole_costs(instance, tables)
        self._has_rates = "rates" in instance.features
        self._counts_stops = "max_stops" in instance.features
        self._load_unit = self._units_of_load()
        # A vehicle does not wait for its end depot to open, so the hours are on further depots.
        ends = sorted({place for own in tables.vehicles for place in (own.start, own.end)})
        places = self._general.depots["place"].tolist() if self._general.reload_at.any() else []
        depots = [pyvrp.Depot(place) for place in ends]
        depots += [pyvrp.Depot(place, **_window(tables.windows[place][0])) for place in places]
        types, distances, durations = self._fleet(ends)
        clients, groups = self._clients()
        self.data = pyvrp.ProblemData(
            locations=[pyvrp.Location(0, 0) for _ in tables.windows],
            clients=clients,
            depots=depots,
            vehicle_types=types,
            distance_matrices=distances,
            duration_matrices=durations,
            groups=groups,
            shipments=[self._shipment(*pair) for pair in instance.pairs or ()],
        )

    def routes(self, solution: Any) -> list[Route]:
        """The routes of one of its solutions."""
        pairs, clients, depots = self._instance.pairs or (), self.data.clients(), self.data.depots()

        def place(activity: Any) -> int:
            if activity.is_shipment():
                return int(pairs[activity.idx][activity.is_delivery()])
            return int((clients if activity.is_client() else depots)[activity.idx].location)

        return [
            route_of(self._general, map(place, own), own.vehicle_type())
            for own in solution.routes()
        ]

    def _units_of_load(self) -> int:
        """So many that the highest penalty on one unit of excess outweighs a new route."""
        general, costs = self._general, self._costs
        dearest = costs.dearest_stop / 2 + max(costs.fixed)
        factor = int(max(self._tables.distance_scale, math.ceil(dearest / (2 * MOST_PENALTY))))
        loads = general.deliveries + general.pickups + general.shipped.clip(0)
        total = int(loads.sum() + general.capacities.max()) + len(loads)
        return max(1, min(factor, LARGEST_LOAD // total))

    def _load(self, amounts: np.ndarray, stops: int = 0) -> list[int]:
        """A limit on stops is a further kind of load."""
        return [own * self._load_unit for own in amounts.tolist() + [stops] * self._counts_stops]

    def _clients(self) -> tuple[list[Any], list[Any]]:
        """A client for each window of each customer. Those of one order form a group."""
        general, tables, orders = self._general, self._tables, self._general.orders
        singles = np.flatnonzero(orders.delivery_of + orders.pickup_of == 0)[1:].tolist()
        visits = [
            (c, own) for c in singles for own in tables.windows[c] if own[1] >= tables.releases[c]
        ]
        choices = Counter(orders.leaders[c] for c, _ in visits)
        leaders = [leader for leader, count in choices.items() if count > 1]
        numbers = {leader: number for number, leader in enumerate(leaders)}
        groups = [self._pyvrp.ClientGroup(required=bool(orders.tasks[own])) for own in leaders]
        clients = list[Any]()
        for c, window in visits:
            if (group := numbers.get(orders.leaders[c])) is not None:
                groups[group].add_client(len(clients))
            client = self._pyvrp.Client(
                c,
                delivery=self._load(general.deliveries[c], stops=1),
                pickup=self._load(general.pickups[c]),
                release_time=int(tables.releases[c]),
                prize=self._costs.prizes[c],
                required=group is None and bool(orders.tasks[orders.leaders[c]]),
                group=group,
                **_window(window),
            )
            clients.append(client)
        return clients, groups

    def _shipment(self, pickup: int, delivery: int) -> Any:
        return self._pyvrp.Shipment(
            pickup,
            delivery,
            amount=self._load(self._general.shipped[pickup]),
            prize=self._costs.prizes[pickup] + self._costs.prizes[delivery],
            required=bool(self._general.orders.tasks[pickup]),
            **_window(self._tables.windows[pickup][0], "pickup_"),
            **_window(self._tables.windows[delivery][0], "delivery_"),
        )

    def _fleet(self, ends: list[int]) -> tuple[list[Any], list[np.ndarray], list[np.ndarray]]:
        """The vehicle types, and the distances and the durations of their profiles."""
        general, tables, costs = self._general, self._tables, self._costs
        rates = [costs.alike(tables)] if self._has_rates else []
        alike = tables.alike(general.allowed.T, general.vehicles["trips"] > 1, *rates)
        firsts = sorted(set(alike))
        distances, ranges = zip(*map(self._distances, firsts), strict=True)
        durations = [
            (tables.vehicles[kind].roads.times + tables.work(kind)) * general.is_timed
            for kind in firsts
        ]
        types = []
        for kind, count in enumerate(available_vehicles(self._instance).tolist()):
            own, profile = tables.vehicles[kind], firsts.index(alike[kind])
            reloads = len(ends) + np.flatnonzero(general.reload_at[kind])
            vehicle_type = self._pyvrp.VehicleType(
                count,
                self._load(general.capacities[kind], int(general.vehicles["max_stops"][kind])),
                start_depot=ends.index(own.start),
                end_depot=ends.index(own.end),
                reload_depots=reloads.tolist(),
                max_reloads=int(general.vehicles["trips"][kind]) - 1,
                fixed_cost=costs.fixed[kind],
                unit_distance_cost=1 if self._has_rates else costs.per_distance[kind],
                unit_duration_cost=costs.per_time[kind],
                profile=profile,
                tw_early=own.first_start,
                **_limits(
                    tw_late=own.last_end,
                    start_late=min(own.last_start, own.last_end),
                    shift_duration=own.shift,
                    max_distance=min(own.max_distance, ranges[profile]),
                ),
            )
            types.append(vehicle_type)
        return types, list(distances), durations

    def _distances(self, kind: int) -> tuple[np.ndarray, int]:
        """A type's matrix, and a distance that only a route with a forbidden arc passes."""
        general, roads = self._general, self._tables.vehicles[kind].roads
        lengths = self._costs.arcs(self._tables, kind) if self._has_rates else roads.distances
        is_closed = forbidden_arcs(general, roads)
        barred = np.flatnonzero(~general.allowed[:, kind])
        is_closed[barred] = is_closed[:, barred] = True
        if general.reload_at[kind].any():  # Each trip has a customer.
            is_closed[np.ix_(general.depots["place"], general.depots["place"])] = True
        np.fill_diagonal(is_closed, False)
        longest_route = (len(lengths) + int(general.vehicles["trips"].max())) * int(lengths.max())
        long = max(_FORBIDDEN, 100 * int(lengths.max()), 2 * longest_route)
        return np.where(is_closed, long, lengths), longest_route if is_closed.any() else NO_LIMIT


def _window(window: tuple[int, int], prefix: str = "") -> dict[str, int]:
    return _limits(**{f"{prefix}tw_early": window[0], f"{prefix}tw_late": window[1]})


def _limits(**limits: int) -> dict[str, int]:
    """The limits that apply. PyVRP is faster if the others keep their defaults."""
    return {name: limit for name, limit in limits.items() if limit < NO_LIMIT}
