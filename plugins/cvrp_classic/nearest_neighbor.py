"""The nearest-neighbour constructor."""

from dataclasses import dataclass

import numpy as np

from cvrp import Context, Instance
from cvrp.compiled import Problem, distance, kernel
from cvrp_kernels.toy import toy_instance

_MOST_CUSTOMERS = 30_000


@dataclass(frozen=True)
class NearestNeighbor:
    """Always drive to the nearest waiting customer who fits; go home when none does.

    The travelling-salesman rule of Rosenkrantz, Stearns and Lewis (1977), with the limits of a
    vehicle added. Routes are built one at a time, and ties go to the lower customer number.
    """

    def unsupported(self, instance: Instance) -> str | None:
        if instance.num_customers > _MOST_CUSTOMERS:
            return f"its time is quadratic, so it takes at most {_MOST_CUSTOMERS:,} customers"
        return None

    def warm_up(self) -> None:
        self.construct(toy_instance(), Context())

    def construct(self, instance: Instance, context: Context) -> list[list[int]]:
        routes, waiting = [], np.arange(1, instance.num_customers + 1)
        while len(waiting):
            # A customer who is too far for the length limit still gets a route.
            size = max(1, _drive(instance.problem, waiting))
            routes.append(waiting[:size].tolist())
            waiting = waiting[size:]
        return routes


@kernel(allocates=False)
def _drive(problem: Problem, waiting: np.ndarray) -> int:
    """Build one nearest-neighbour route at the front of ``waiting``; return its size."""
    metric, here, room, length = problem.metric, 0, problem.capacity, 0.0
    for size in range(len(waiting)):
        nearest, step = size, np.inf
        for position in range(size, len(waiting)):
            customer = waiting[position]
            reach = distance(metric, here, customer)
            if (reach, customer) < (step, waiting[nearest]) and problem.demands[customer] <= room:
                homeward = problem.service_times[customer] + distance(metric, customer, 0)
                if length + reach + homeward <= problem.max_length:
                    nearest, step = position, reach
        if step == np.inf:
            return size
        here = waiting[nearest]
        waiting[nearest], waiting[size] = waiting[size], here
        room, length = room - problem.demands[here], length + step + problem.service_times[here]
    return len(waiting)
