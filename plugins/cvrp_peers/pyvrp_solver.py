"""PyVRP (Wouda, Lan and Kool, 2024)."""

from dataclasses import dataclass
from itertools import count
from typing import Any

from cvrp import Context, Instance
from cvrp_kernels.reporter import Reporter
from cvrp_kernels.toy import toy_instance
from cvrp_peers.extra import require
from cvrp_peers.tables import beyond_any_peer, whole_tables


@dataclass(frozen=True)
class PyVRP:
    """PyVRP's iterated local search, with its default parameters.

    One iteration is one perturbation and local search.
    """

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

        result = pyvrp.solve(
            _problem_data(pyvrp, instance),
            stop=lambda _: context.should_stop(next(done)),
            seed=int(context.rng.integers(2**31)),
            collect_stats=False,
            params=pyvrp.SolveParams(ils=pyvrp.IteratedLocalSearchParams(callbacks=Listener())),
        )
        context.record(iterations=result.num_iterations)
        return _routes(result.best)


def _problem_data(pyvrp: Any, instance: Instance) -> Any:
    tables, demands = whole_tables(instance), instance.problem.demands.tolist()
    limit = {} if tables.max_duration is None else {"shift_duration": tables.max_duration}
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in demands],
        clients=[pyvrp.Client(node, delivery=[demands[node]]) for node in range(1, len(demands))],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(tables.vehicles, [instance.problem.capacity], **limit)],
        distance_matrices=[tables.distances],
        duration_matrices=[tables.durations],
    )


def _routes(solution: Any) -> list[list[int]]:
    return [[stop.idx + 1 for stop in route if stop.is_client()] for route in solution.routes()]
