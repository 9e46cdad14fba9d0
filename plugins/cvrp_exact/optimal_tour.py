"""The shortest tour through the customers of one vehicle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cvrp import Context, Instance, Solution
from cvrp.compiled import kernel
from cvrp_exact.cutting.separation import warm_up_separation
from cvrp_exact.cutting.tree import Tree
from cvrp_exact.model.problem import problem_of
from cvrp_exact.model.proof import Proof
from cvrp_kernels.binary_program import NODE_LIMIT
from cvrp_kernels.highs import HighsError
from cvrp_kernels.matrix import distances_among
from cvrp_kernels.route_search import short_path, too_long
from cvrp_kernels.toy import toy_instance

_MOST_BY_SUBSETS, _MOST_BY_CUTS = 12, 1000


@dataclass(frozen=True)
class OptimalTour:
    """The shortest tour: by dynamic programming up to 12 customers, else by branch and cut.

    From Held and Karp (1962), and Dantzig, Fulkerson and Johnson (1954). A route may take half of
    the time that is left, or 2,000 nodes without a clock, and then keeps the best tour found.
    One of over 1,000 customers gets the tour of ``two_opt``. ``unproved_routes`` counts both.
    """

    def unsupported(self, instance: Instance) -> str | None:
        return too_long(instance, power=2)

    def warm_up(self) -> None:
        self.route(toy_instance(), [1, 2], Context())
        _by_cuts(1 - np.eye(4), Context())
        warm_up_separation()

    def route(self, instance: Instance, customers: Sequence[int], context: Context) -> list[int]:
        nodes, proved = short_path(instance.problem, customers, context)[:-1], False
        order: Sequence[int] | np.ndarray = range(1, len(nodes))
        if len(customers) <= _MOST_BY_SUBSETS:
            order, proved = _by_subsets(distances_among(instance.problem.metric, nodes)), True
        elif len(customers) <= _MOST_BY_CUTS and context.seconds_left > 0:
            order, proved = _by_cuts(distances_among(instance.problem.metric, nodes), context)
        context.record(unproved_routes=context.records.get("unproved_routes", 0) + (not proved))
        return nodes[list(order)].tolist()


def _by_cuts(costs: np.ndarray, context: Context) -> tuple[Sequence[int], bool]:
    """Solve a TSP by branch and cut, as a CVRP with one vehicle; return the tour and if it is
    proved.
    """
    tsp = Instance.from_matrix(costs, np.zeros(len(costs)), 1, max_vehicles=1, all_roads_open=True)
    own = Context(context.rng, seconds=context.seconds_left / 2)
    proof = Proof(problem_of(tsp), Solution(tsp, [range(1, len(costs))]))
    try:
        for _ in Tree(proof, own).search():
            if proof.nodes >= NODE_LIMIT and math.isinf(context.seconds_left):
                break
    except HighsError as error:
        context.record(note=f"a route of router optimal may not be the shortest, because {error}")
    return proof.best.routes[0], proof.complete


@kernel
def _by_subsets(costs: np.ndarray) -> np.ndarray:
    """Solve a TSP by dynamic programming over subsets (Held and Karp, 1962).

    ``length[subset, last]`` is the shortest path from the depot through ``subset`` that ends at
    ``last``.
    """
    size = len(costs) - 1
    length = np.full((1 << size, size), np.inf)
    for subset in range(1, 1 << size):
        for last in range(size):
            if subset >> last & 1:
                rest = subset ^ 1 << last
                length[subset, last] = _best_way(costs, length, rest, last + 1)[1]
    tour, subset, node = np.empty(size, np.int64), (1 << size) - 1, 0
    for position in range(size - 1, -1, -1):
        tour[position] = node = _best_way(costs, length, subset, node)[0]
        subset ^= 1 << node - 1
    return tour


@kernel(allocates=False)
def _best_way(costs: np.ndarray, length: np.ndarray, subset: int, node: int) -> tuple[int, float]:
    """The last stop of the shortest way through a subset and on to a node, and its length."""
    best, shortest = 0, np.inf if subset else costs[0, node]
    for last in range(length.shape[1]):
        if length[subset, last] + costs[last + 1, node] < shortest:
            best, shortest = last + 1, length[subset, last] + costs[last + 1, node]
    return best, shortest
