"""Putting routes in an order in which neighbours follow each other."""

import numpy as np

from cvrp_search.routes import Routes
from cvrp_search.search import Search


def bearings(search: Search, routes: Routes) -> np.ndarray:
    """Each route's angle around the depot.

    Without coordinates, it is the angle of its distances from two customers who are far apart.
    """
    if search.coordinates is not None:
        x, y = (search.coordinates - search.coordinates[0]).T
    else:
        matrix = search.instance.matrix
        assert matrix is not None
        one = matrix[0].argmax()
        other = (np.minimum(matrix[one], matrix[0])).argmax()
        x, y = matrix[one] - matrix[one, 0], matrix[other] - matrix[other, 0]
    return np.arctan2(routes.sums(y), routes.sums(x))
