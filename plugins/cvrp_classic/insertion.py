"""Sequential insertion (Mole and Jameson, 1976)."""

from dataclasses import dataclass, field

import numpy as np

from cvrp import Context, Instance
from cvrp.compiled import Problem, distance, kernel
from cvrp_kernels.route_search import cheapest_gap, insert_and_mend, path_length
from cvrp_kernels.toy import toy_instance

# The limit on customers**2 * customers per route. At this size the method takes some seconds.
_MOST_STEPS = 5e9


@dataclass(frozen=True)
class Insertion:
    """Open a route with the farthest customer, and insert others into it until none fits.

    From Mole and Jameson (1976). A customer's best position has the least strain,
    ``c(i,k) + c(k,j) - shape * c(i,j)``. The customer with the highest
    ``remoteness * c(0,k) - strain`` is inserted next. Unlike the paper, it applies 2-opt and Or-opt
    around each inserted customer, and has no final phase of moves between routes.

    Parameters
    ----------
    shape
        The weight of the arc that an insertion breaks.
    remoteness
        How strongly customers far from the depot go first. At 0 it is cheapest insertion.
    """

    shape: float = field(default=1.0, metadata={"range": (0.0, 2.0)})
    remoteness: float = field(default=1.0, metadata={"range": (0.0, 2.0)})

    def __post_init__(self) -> None:
        if not (0 <= self.shape <= 100 and 0 <= self.remoteness <= 100):
            raise ValueError("shape and remoteness must lie between 0 and 100")

    def unsupported(self, instance: Instance) -> str | None:
        if instance.num_customers**3 / max(1, instance.min_vehicles) > _MOST_STEPS:
            return "it weighs every waiting customer at every step, which is too slow at this size"
        return None

    def warm_up(self) -> None:
        self.construct(toy_instance(), Context())

    def construct(self, instance: Instance, context: Context) -> list[list[int]]:
        customers = range(1, instance.num_customers + 1)
        waiting = np.array(sorted(customers, key=lambda c: -instance.distance(0, c)), np.int64)
        routes = []
        while len(waiting):
            route = _fill(instance.problem, waiting, float(self.shape), float(self.remoteness))
            routes.append(route.tolist())
            waiting = waiting[~np.isin(waiting, route)]
        return routes


@kernel
def _fill(problem: Problem, waiting: np.ndarray, shape: float, remoteness: float) -> np.ndarray:
    """Build one route by insertion, starting from ``waiting[0]``, and return its customers."""
    path, place = np.zeros(len(waiting) + 2, np.int64), np.empty(len(problem.demands), np.int64)
    routed = np.zeros(len(problem.demands), np.bool_)
    chosen, position, size, room, service = waiting[0], 1, 0, problem.capacity, 0.0
    while chosen:
        size, routed[chosen] = size + 1, True
        room, service = room - problem.demands[chosen], service + problem.service_times[chosen]
        route = path[: size + 2]
        insert_and_mend(problem, route, place, position, chosen)
        slack = problem.max_length - service - path_length(problem, route)

        chosen, highest = 0, -np.inf
        for customer in waiting:
            if not routed[customer] and problem.demands[customer] <= room:
                detour = slack - problem.service_times[customer]
                gap, strain = cheapest_gap(problem, route, customer, shape, detour)
                merit = remoteness * distance(problem.metric, 0, customer) - strain
                if merit > highest:
                    chosen, position, highest = customer, gap, merit
    return path[1 : size + 1]
