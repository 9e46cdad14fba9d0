"""Full distance matrices, for the methods that need one."""

import numpy as np

from cvrp import Instance
from cvrp.compiled import Metric, distance, kernel


def full_matrix(instance: Instance) -> np.ndarray:
    """The distances between all nodes."""
    return distances_among(instance.problem.metric, np.arange(instance.num_customers + 1))


@kernel
def distances_among(metric: Metric, nodes: np.ndarray) -> np.ndarray:
    """A matrix whose entry (i, j) is the distance from ``nodes[i]`` to ``nodes[j]``."""
    matrix = np.empty((len(nodes), len(nodes)))
    for i in range(len(nodes)):
        for j in range(len(nodes)):
            matrix[i, j] = distance(metric, nodes[i], nodes[j])
    return matrix
