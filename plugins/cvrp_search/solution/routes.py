"""Routes at rest, as searches hand them to each other."""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import kernel
from cvrp_search.solution.problem_data import ProblemData, arc, excess


class Routes(NamedTuple):
    """Non-empty routes end to end: route ``r`` is ``tour[cuts[r]:cuts[r + 1]]``."""

    tour: np.ndarray
    cuts: np.ndarray

    @property
    def vehicles(self) -> int:
        return len(self.cuts) - 1

    def take(self, chosen: np.ndarray) -> "Routes":
        """The routes with these numbers."""
        sizes = np.diff(self.cuts)[chosen]
        cuts = np.concatenate([[0], sizes.cumsum()])
        places = np.repeat(self.cuts[chosen] - cuts[:-1], sizes) + np.arange(cuts[-1])
        return Routes(self.tour[places], cuts)

    def sums(self, values: np.ndarray) -> np.ndarray:
        """For each route, the sum of its customers' values."""
        return np.add.reduceat(values[self.tour], self.cuts[:-1])

    def links(self) -> np.ndarray:
        """Each customer's predecessor and successor, as two rows; 0 is the depot."""
        links = np.zeros((2, len(self.tour) + 1), np.int64)
        links[0, self.tour[1:]], links[1, self.tour[:-1]] = self.tour[:-1], self.tour[1:]
        links[0, self.tour[self.cuts[:-1]]] = links[1, self.tour[self.cuts[1:] - 1]] = 0
        return links


def concatenate(parts: list[Routes]) -> Routes:
    sizes = np.concatenate([[0], *(np.diff(part.cuts) for part in parts)])
    return Routes(np.concatenate([part.tour for part in parts]), sizes.cumsum())


@kernel
def feasible_lengths(data: ProblemData, routes: Routes) -> np.ndarray:
    """Each route's length, or infinity if it breaks a limit."""
    lengths = np.empty(len(routes.cuts) - 1)
    for r in range(len(lengths)):
        load, length, tail = 0, 0.0, 0
        for customer in routes.tour[routes.cuts[r] : routes.cuts[r + 1]]:
            load += data.demands[customer]
            length += arc(data, tail, customer) + data.service_times[customer]
            tail = customer
        length += arc(data, tail, 0)
        lengths[r] = np.inf if excess(data, load, length) > 0 else length
    return lengths
