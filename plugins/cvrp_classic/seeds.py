"""Choosing the customers around whom Fisher and Jaikumar's clusters form."""

import numpy as np

from cvrp import Instance
from cvrp.compiled import Problem, distance, kernel


def random_seeds(instance: Instance, count: int, rng: np.random.Generator) -> np.ndarray:
    """Distinct customers, drawn uniformly."""
    return rng.choice(instance.num_customers, count, replace=False) + 1


def radar_seeds(instance: Instance, count: int) -> np.ndarray:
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
