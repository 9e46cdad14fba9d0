"""PyVRP (Wouda, Lan and Kool, 2024)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from cvrp import Context, Instance, Route
from cvrp_kernels.reporter import Reporter
from cvrp_kernels.toy import toy_instance
from cvrp_peers.extent import measure, with_moderate_vehicle_cost
from cvrp_peers.extra import require
from cvrp_peers.fleet_size import shared_fleet_limit
from cvrp_peers.general_tables import shared_setup
from cvrp_peers.pyvrp_model import LARGEST_LOAD, MOST_PENALTY, GeneralModel
from cvrp_peers.tables import lowest_loads, too_large, whole_tables

# Its penalty for one unit of excess load starts at 50,000, and stays above this.
_LEAST_PENALTY = 0.1
# The longest arc of set X, for which its penalties are made.
_USUAL_LONGEST = 1400
# The cost that it reports while it has no feasible solution.
_INFEASIBLE = 2**63 - 1
# Where the fewest vehicles come first, it may spend this share of the budget on removing them.
_FLEET_SHARE = 0.7


@dataclass(frozen=True)
class PyVRP:
    """PyVRP's iterated local search, with its default parameters.

    One iteration is one perturbation and local search. Where the fewest vehicles come first, it
    first solves the problem with ever fewer vehicles.
    """

    pip_packages: ClassVar[tuple[str, ...]] = ("pyvrp",)
    handles: ClassVar[frozenset[str]] = frozenset(
        {"windows", "durations", "fleet", "depots", "dimensions", "pickups", "backhauls"}
        | {"skills", "prizes", "closed_roads", "pairs", "trips", "releases", "several_windows"}
        | {"profiles", "setup", "service_by_type", "max_stops", "open_ends", "groups", "rates"}
    )

    def unsupported(self, instance: Instance) -> str | None:
        general, features, orders = instance.general, instance.features, instance.general.orders
        ends = np.flatnonzero(orders.delivery_of + orders.pickup_of)
        if np.isin(orders.leaders[ends], [*orders.groups]).any():
            return "cannot put a pair into a group"
        if (general.all_windows[ends, 0] != general.all_windows[ends, -1]).any():
            return "has only one window for each end of a pair"
        if "releases" in features and general.releases[ends].any():
            return "has no release time for a pair"
        if "max_stops" in features and features & {"pairs", "trips"}:
            return "counts stops as a load, so it cannot limit them beside pairs or trips"
        if "rates" in features and np.isfinite(general.vehicles["max_distance"]).any():
            return "takes tolls and rates as distances, so it cannot also limit the distance"
        return too_large(instance) or shared_fleet_limit(instance) or shared_setup(instance)

    def warm_up(self) -> None:
        self.construct(toy_instance(), Context(iterations=1))

    def construct(self, instance: Instance, context: Context) -> list[Route]:
        if instance.num_customers == 0:
            return []
        pyvrp, bests, done = require("pyvrp"), list[Any](), 0
        if instance.features or instance.minimize_vehicles:
            model = GeneralModel(pyvrp, instance)
            data, penalty, routes = model.data, pyvrp.PenaltyParams(), model.routes
        else:
            (data, penalty), routes = _model(pyvrp, with_moderate_vehicle_cost(instance)), _routes
        reporter = Reporter(context, lambda: routes(bests[-1]))

        class Listener(pyvrp.IteratedLocalSearchCallbacks):  # type: ignore[name-defined]
            def on_best(self, best: Any) -> None:
                bests[:] = [best]
                reporter.update(improved=True)

        search = pyvrp.IteratedLocalSearchParams(callbacks=Listener())

        def solve(data: Any, start: Any = None, until: float = 1.0) -> Any:
            """The best solution. A search until a share of the budget ends once it is feasible."""

            def stop(cost: int) -> bool:
                nonlocal done
                if context.progress(done) >= until or (until < 1 and cost < _INFEASIBLE):
                    return True
                done += 1
                return False

            seed, params = (
                int(context.rng.integers(2**31)),
                pyvrp.SolveParams(ils=search, penalty=penalty),
            )
            return pyvrp.solve(
                data, stop, seed, collect_stats=False, params=params, initial_solution=start
            ).best

        start = None
        if instance.minimize_vehicles and data.num_vehicle_types == 1:
            start = _fewest_vehicles(pyvrp, data, solve, instance.min_vehicles)
        best = solve(data, start)
        context.record(iterations=done)
        return routes(best)


def _fewest_vehicles(pyvrp: Any, data: Any, solve: Callable[..., Any], least: int) -> Any:
    """Remove the shortest route and its vehicle, and solve again, until that fails.

    Its own ``minimise_fleet`` starts each attempt afresh and returns no solution.
    """
    best = solve(data, until=_FLEET_SHARE)
    while best.is_feasible() and best.num_routes() > max(least, 1):
        fleet = data.vehicle_type(0).replace(num_available=best.num_routes() - 1)
        fewer = data.replace(vehicle_types=[fleet])
        start = pyvrp.Solution(fewer, sorted(best.routes(), key=len)[1:])
        if not (found := solve(fewer, start, until=_FLEET_SHARE)).is_feasible():
            break
        best = found
    return best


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
    if _LEAST_PENALTY * demands.max() <= longest <= MOST_PENALTY / 4:
        return demands, capacity
    demands, capacity, _ = lowest_loads(instance, LARGEST_LOAD)
    factor = min(math.ceil(longest / _USUAL_LONGEST), LARGEST_LOAD // max(demands.sum(), 1))
    return demands * factor, capacity * int(factor)


def _routes(solution: Any) -> list[Route]:
    return [
        Route((stop.idx + 1 for stop in route if stop.is_client()), route.vehicle_type())
        for route in solution.routes()
    ]
