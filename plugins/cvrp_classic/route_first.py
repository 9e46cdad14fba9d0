"""Route first, cluster second (Beasley, 1983)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from cvrp import Context, Instance
from cvrp_kernels.merge import parallel_savings
from cvrp_kernels.split import split
from cvrp_kernels.tour_search import shorten_tour
from cvrp_kernels.toy import toy_instance

_NEIGHBOURS = 10


@dataclass(frozen=True)
class RouteFirst:
    """Build one tour of all customers, then cut it into routes.

    Parameters
    ----------
    tour
        ``tsp`` for a short tour (savings without limits, then 2-opt and Or-opt), or ``file``
        for the customers in number order.
    split
        ``optimal``, or ``greedy`` to close a route whenever the next customer does not fit.
    """

    tour: Literal["tsp", "file"] = "tsp"
    split: Literal["optimal", "greedy"] = "optimal"

    def warm_up(self) -> None:
        self.construct(toy_instance(), Context())

    def construct(self, instance: Instance, context: Context) -> list[list[int]]:
        problem = instance.problem
        if self.tour == "file":
            tour = np.arange(1, instance.num_customers + 1)
        else:
            unlimited = problem._replace(capacity=int(problem.demands.sum()), max_length=np.inf)
            tour, _ = parallel_savings(instance, unlimited)
            tour = shorten_tour(problem, instance.neighbours(_NEIGHBOURS), tour)
        return split(problem, tour, greedy=self.split == "greedy")
