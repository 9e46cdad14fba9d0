"""Cluster first, route second (Fisher and Jaikumar, 1981), with the seeds of Pilotto (2019)."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cvrp import Context, Instance
from cvrp.compiled import Problem, distance, kernel
from cvrp_classic.assignment import (
    MOST_VARIABLES,
    assign_exactly,
    assign_greedily,
    assignment_cost,
    clusters_of,
)
from cvrp_classic.clusterer import ClassicalClusterer

# Each try of the greedy assignment takes some seconds at this size, and it may need hundreds.
MOST_PAIRS = 200_000_000


@dataclass(frozen=True)
class SeededClusters(ClassicalClusterer):
    """Choose seeds and assign the customers to them. If they do not fit, add a seed and retry.

    Parameters
    ----------
    assignment
        ``greedy``, or ``exact`` for an integer program under the run's time limit.
    vehicles
        The number of seeds to start with. By default, the total demand divided by the capacity.
    """

    assignment: Literal["greedy", "exact"] = "greedy"
    vehicles: int | None = None

    def __post_init__(self) -> None:
        if self.vehicles is not None and self.vehicles < 1:
            raise ValueError("vehicles must be at least 1")

    @abstractmethod
    def seeds(self, instance: Instance, count: int, context: Context) -> np.ndarray:
        """Choose ``count`` distinct customers."""

    def unsupported(self, instance: Instance) -> str | None:
        if instance.max_length is not None:
            return "assignment to seeds cannot honour a route-length limit"
        size = instance.num_customers * self._first_count(instance)
        if size > MOST_PAIRS:
            return f"it weighs {size:,} pairs of customer and seed, and its limit is {MOST_PAIRS:,}"
        if self.assignment == "exact" and size > MOST_VARIABLES:
            return f"exact assignment needs {size:,} variables, and its limit is {MOST_VARIABLES:,}"
        return None

    def partition(self, instance: Instance, context: Context) -> list[list[int]]:
        # With a seed for each customer, an assignment cannot fail.
        for count in range(self._first_count(instance), instance.num_customers + 1):
            seeds = self.seeds(instance, count, context)
            if self.assignment == "exact":
                assignment, proved = assign_exactly(instance.problem, seeds, context.seconds_left)
                context.record(assignment_optimal=proved)
            else:
                assignment = assign_greedily(instance.problem, seeds)
            if assignment is not None:
                break
        assert assignment is not None
        cost = assignment_cost(instance.problem, seeds, assignment)
        context.record(seeds=seeds.tolist(), assignment_cost=cost)
        return clusters_of(assignment)

    def _first_count(self, instance: Instance) -> int:
        return min(self.vehicles or instance.min_vehicles, instance.num_customers)


@dataclass(frozen=True)
class RandomGap(SeededClusters):
    """Fisher and Jaikumar's clusters around random customers."""

    def seeds(self, instance: Instance, count: int, context: Context) -> np.ndarray:
        return context.rng.choice(instance.num_customers, count, replace=False) + 1


@dataclass(frozen=True)
class RadarGap(SeededClusters):
    """Fisher and Jaikumar's clusters around far, heavy and well-spread customers."""

    def seeds(self, instance: Instance, count: int, context: Context) -> np.ndarray:
        """Choose seeds by Radar-Radius (Pilotto, 2019): far, heavy and far from each other."""
        farthest_first = np.argsort(-_from_depot(instance.problem), kind="stable") + 1
        return _radar(instance.problem, farthest_first, count)


@kernel
def _from_depot(problem: Problem) -> np.ndarray:
    lengths = np.empty(len(problem.demands) - 1)
    for k in range(len(lengths)):
        lengths[k] = distance(problem.metric, 0, k + 1)
    return lengths


@kernel
def _radar(problem: Problem, farthest_first: np.ndarray, count: int) -> np.ndarray:
    """Scan the customers, farthest first, and take those that are heavy and clear of other seeds.

    The demand threshold falls with each rejected customer. Later scans drop it, and halve the
    spacing.
    """
    metric, demands = problem.metric, problem.demands
    seeds, found = np.empty(count, np.int64), 0
    # The distance from the nearest seed; negative for the seeds themselves.
    clearance = np.full(len(demands), np.inf)
    scale, cover, spacing = 2.0, 0.0, 1.0
    by_demand = False
    for demand in demands[1:]:
        by_demand |= demand != demands[1]

    while found < count:
        for customer in farthest_first:
            if clearance[customer] < 0 or found == count:
                continue
            heavy = not by_demand or demands[customer] > problem.capacity / scale
            if heavy and clearance[customer] >= spacing * cover / count:
                seeds[found], found = customer, found + 1
                for node in range(len(demands)):
                    cover = max(cover, distance(metric, customer, node))
                    clearance[node] = min(clearance[node], distance(metric, customer, node))
                clearance[customer] = -1.0
            else:
                scale += 0.5
        if by_demand:
            by_demand = False
        else:
            spacing = spacing / 2 if spacing > 1 / 64 else 0.0
    return seeds
