"""PyVRP (Wouda, Lan and Kool, 2024)."""

import math
from dataclasses import dataclass
from itertools import count
from typing import Any, ClassVar

import numpy as np

from cvrp import Context, Instance
from cvrp_kernels.reporter import Reporter
from cvrp_kernels.toy import toy_instance
from cvrp_peers.extent import measure, with_moderate_vehicle_cost
from cvrp_peers.extra import require
from cvrp_peers.tables import beyond_any_peer, lowest_loads, whole_tables

# Its penalty for one unit of excess load starts at 50,000, and stays between these bounds.
_LEAST_PENALTY, _MOST_PENALTY = 0.1, 100_000
# The longest arc of set X, for which those bounds are made.
_USUAL_LONGEST = 1400
# The penalty of the whole demand must fit 64 bits.
_LARGEST_LOAD = 2**62 // _MOST_PENALTY


@dataclass(frozen=True)
class PyVRP:
    """PyVRP's iterated local search, with its default parameters.

    One iteration is one perturbation and local search.
    """

    pip_packages: ClassVar[tuple[str, ...]] = ("pyvrp",)

    def unsupported(self, instance: Instance) -> str | None:
        return beyond_any_peer(instance)

    def warm_up(self) -> None:
        self.construct(toy_instance(), Context(iterations=1))

    def construct(self, instance: Instance, context: Context) -> list[list[int]]:
        if instance.num_customers == 0:
            return []
        pyvrp, bests, done = require("pyvrp"), list[Any](), count()
        reporter = Reporter(context, lambda: _routes(bests[-1]))

        class Listener(pyvrp.IteratedLocalSearchCallbacks):  # type: ignore[name-defined]
            def on_best(self, best: Any) -> None:
                bests[:] = [best]
                reporter.update(improved=True)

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


def _routes(solution: Any) -> list[list[int]]:
    return [[stop.idx + 1 for stop in route if stop.is_client()] for route in solution.routes()]
