"""Putting routes in an order in which neighbours follow each other."""

import numpy as np

from cvrp import Instance
from cvrp_search.solution.routes import Routes


def polar_angles(instance: Instance, routes: Routes) -> np.ndarray:
    """Each route's angle around the depot.

    Without coordinates, it is the angle of its distances from two customers who are far apart.
    """
    if instance.coordinates is not None:
        x, y = (instance.coordinates - instance.coordinates[0]).T
    else:
        matrix = instance.matrix
        assert matrix is not None
        one = matrix[0].argmax()
        other = (np.minimum(matrix[one], matrix[0])).argmax()
        x, y = matrix[one] - matrix[one, 0], matrix[other] - matrix[other, 0]
    return np.arctan2(routes.sums(y), routes.sums(x))
