"""PyVRP (Wouda, Lan and Kool, 2024)."""

import math
from dataclasses import dataclass
from itertools import count
from typing import Any, ClassVar

import numpy as np

from cvrp import Context, Instance, Route
from cvrp_kernels.reporter import Reporter
from cvrp_kernels.toy import toy_instance
from cvrp_peers.extent import measure, with_moderate_vehicle_cost
from cvrp_peers.extra import require
from cvrp_peers.fleet_size import available_vehicles, shared_fleet_limit
from cvrp_peers.general_tables import NO_LIMIT, forbidden_arcs, general_tables, whole_costs
from cvrp_peers.tables import beyond_any_peer, lowest_loads, whole_tables

# Its penalty for one unit of excess load starts at 50,000, and stays between these bounds.
_LEAST_PENALTY, _MOST_PENALTY = 0.1, 100_000
# The longest arc of set X, for which those bounds are made.
_USUAL_LONGEST = 1400
# The penalty of the whole demand must fit 64 bits.
_LARGEST_LOAD = 2**62 // _MOST_PENALTY
# The least length of a forbidden arc. With the 2**44 of its own reader, PyVRP may never return.
_FORBIDDEN = 10**8


@dataclass(frozen=True)
class PyVRP:
    """PyVRP's iterated local search, with its default parameters.

    One iteration is one perturbation and local search.
    """

    pip_packages: ClassVar[tuple[str, ...]] = ("pyvrp",)
    handles: ClassVar[frozenset[str]] = frozenset(
        {"windows", "durations", "fleet", "depots", "dimensions", "pickups", "backhauls"}
        | {"skills", "prizes", "closed_roads"}
    )

    def unsupported(self, instance: Instance) -> str | None:
        return beyond_any_peer(instance) or shared_fleet_limit(instance)

    def warm_up(self) -> None:
        self.construct(toy_instance(), Context(iterations=1))

    def construct(self, instance: Instance, context: Context) -> list[Route]:
        if instance.num_customers == 0:
            return []
        pyvrp, bests, done = require("pyvrp"), list[Any](), count()
        reporter = Reporter(context, lambda: _routes(bests[-1]))

        class Listener(pyvrp.IteratedLocalSearchCallbacks):  # type: ignore[name-defined]
            def on_best(self, best: Any) -> None:
                bests[:] = [best]
                reporter.update(improved=True)

        if instance.features:
            data, penalty = _general_model(pyvrp, instance), pyvrp.PenaltyParams()
        else:
            data, penalty = _model(pyvrp, with_moderate_vehicle_cost(instance))
        search = pyvrp.IteratedLocalSearchParams(callbacks=Listener())
        result = pyvrp.solve(
            data,
            stop=lambda _: context.should_stop(next(done)),
            seed=int(context.rng.integers(2**31)),
            collect_stats=False,
            params=pyvrp.SolveParams(ils=search, penalty=penalty),
        )
        context.record(iterations=result.num_iterations)
        return _routes(result.best)


def _model(pyvrp: Any, instance: Instance) -> tuple[Any, Any]:
    """The problem data, and the bounds of the penalties."""
    tables = whole_tables(instance, measure(instance))
    demands, capacity = _loads(instance, tables.longest)
    vehicles = min(instance.max_vehicles or instance.num_customers, instance.num_customers)
    limit = {} if tables.max_duration is None else {"shift_duration": tables.max_duration}
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in demands],
        clients=[pyvrp.Client(c, delivery=[load]) for c, load in enumerate(demands.tolist()) if c],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(vehicles, [capacity], **limit)],
        distance_matrices=[tables.distances],
        duration_matrices=[tables.durations],
    )
    # Loads with many digits cannot be scaled down, so the least penalty is lowered instead.
    balance = tables.longest / max(demands.max(), 1)
    least = _LEAST_PENALTY * (1 if balance >= _LEAST_PENALTY else balance)
    return data, pyvrp.PenaltyParams(min_penalty=least)


def _loads(instance: Instance, longest: float) -> tuple[np.ndarray, int]:
    """Scale the loads so that PyVRP's first penalty on one unit of excess outweighs a new route."""
    demands, capacity = instance.problem.demands, instance.problem.capacity
    if _LEAST_PENALTY * demands.max() <= longest <= _MOST_PENALTY / 4:
        return demands, capacity
    demands, capacity, _ = lowest_loads(instance, _LARGEST_LOAD)
    factor = min(math.ceil(longest / _USUAL_LONGEST), _LARGEST_LOAD // max(demands.sum(), 1))
    return demands * factor, capacity * int(factor)


def _general_model(pyvrp: Any, instance: Instance) -> Any:
    """The problem data of an instance with features, modelled as PyVRP's own reader does.

    Loads are scaled like distances. Skills, closed roads and the order of backhauls become arcs
    that are longer than a vehicle may drive, so they hold whatever distance costs.
    """
    general, tables = instance.general, general_tables(instance)
    costs, places = whole_costs(general, tables), len(tables.distances)
    dearest = tables.distances.max() * max(costs.per_distance) + max(costs.fixed)
    factor = int(max(tables.distance_scale, math.ceil(dearest / (2 * _MOST_PENALTY))))
    total = int(general.deliveries.sum() + general.pickups.sum() + general.capacities.max())
    factor = max(1, min(factor, _LARGEST_LOAD // total))
    depots = sorted({*general.vehicles["start"].tolist(), *general.vehicles["end"].tolist()})
    profiles, profile_of = np.unique(general.allowed.T, axis=0, return_inverse=True)
    matrices, ranges, closed = [], [], forbidden_arcs(general, tables)
    longest_route = places * int(tables.distances.max())
    long = max(_FORBIDDEN, 100 * int(tables.distances.max()), 2 * longest_route)
    for allowed in profiles:
        is_barred = ~np.pad(allowed, (0, places - len(allowed)), constant_values=True)
        is_closed = (closed | is_barred | is_barred[:, None]) & ~np.eye(places, dtype=np.bool_)
        matrices.append(np.where(is_closed, long, tables.distances))
        ranges.append(longest_route if is_closed.any() else NO_LIMIT)
    clients = [
        pyvrp.Client(
            c,
            delivery=(general.deliveries[c] * factor).tolist(),
            pickup=(general.pickups[c] * factor).tolist(),
            service_duration=int(tables.service[c]),
            tw_early=int(tables.opens[c]),
            prize=costs.prizes[c],
            required=bool(np.isinf(general.prizes[c])),
            **_limits(tw_late=int(tables.closes[c])),
        )
        for c in range(1, instance.num_customers + 1)
    ]
    types = [
        pyvrp.VehicleType(
            int(count),
            (general.capacities[kind] * factor).tolist(),
            start_depot=depots.index(general.vehicles["start"][kind]),
            end_depot=depots.index(general.vehicles["end"][kind]),
            fixed_cost=costs.fixed[kind],
            unit_distance_cost=costs.per_distance[kind],
            unit_duration_cost=costs.per_time[kind],
            profile=int(profile_of[kind]),
            tw_early=own["first_start"],
            **_limits(
                tw_late=own["last_end"],
                start_late=min(own["last_start"], own["last_end"]),
                shift_duration=own["shift"],
                max_distance=min(own["max_distance"], ranges[profile_of[kind]]),
            ),
        )
        for kind, (count, own) in enumerate(
            zip(available_vehicles(instance), tables.limits, strict=True)
        )
    ]
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in range(places)],
        clients=clients,
        depots=[pyvrp.Depot(place) for place in depots],
        vehicle_types=types,
        distance_matrices=matrices,
        duration_matrices=[tables.times * general.is_timed] * len(matrices),
    )


def _limits(**limits: int) -> dict[str, int]:
    """The limits that apply. PyVRP is faster if the others keep their defaults."""
    return {name: limit for name, limit in limits.items() if limit < NO_LIMIT}


def _routes(solution: Any) -> list[Route]:
    return [
        Route((stop.idx + 1 for stop in route if stop.is_client()), route.vehicle_type())
        for route in solution.routes()
    ]
