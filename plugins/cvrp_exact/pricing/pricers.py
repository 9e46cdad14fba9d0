"""Finding routes of negative reduced cost: by labelling, or in a pool that has them all."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cvrp_exact.pricing.concatenation import cheapest_routes
from cvrp_exact.pricing.labelling import Labelling
from cvrp_exact.pricing.ng_routes import Graph
from cvrp_exact.pricing.prices import Prices, reduced_costs

_MOST_ROUTES = 150
# Heuristic pricing keeps so many arcs of each customer, and so many labels in each bucket.
_DEGREE, _WIDTH = 12, 6


class Priced(NamedTuple):
    """The routes of negative reduced cost that pricing found, and the least reduced cost."""

    routes: np.ndarray
    least: float | None  # None after heuristic pricing, which proves no minimum.
    labels: int = 0


def by_labelling(
    graph: Graph, prices: Prices, exactly: bool, expired: Callable[[], bool]
) -> Priced:
    """Price by the labelling algorithm: ``exactly``, or heuristically on a sparse graph."""
    if exactly:
        labelling = Labelling(graph, prices, expired)
        routes, least = cheapest_routes(labelling, _MOST_ROUTES)
        return Priced(routes, least, int(labelling.forward.totals[0]["labels"]))
    arcs = prices.arcs
    kept = arcs <= np.sort(arcs, axis=1)[:, min(_DEGREE, len(arcs) - 1), None]
    kept[0] = True
    sparse = prices._replace(arcs=np.where(kept | kept.T, arcs, np.inf))
    return Priced(cheapest_routes(Labelling(graph, sparse, expired, _WIDTH), _MOST_ROUTES)[0], None)


def by_inspection(pool: np.ndarray, prices: Prices) -> Priced:
    """Compute the reduced cost of each route in a pool (Contardo and Martinelli, 2014)."""
    costs = reduced_costs(prices, pool)
    negative = np.flatnonzero(costs < 0)
    chosen = negative[np.argsort(costs[negative], kind="stable")[:_MOST_ROUTES]]
    return Priced(pool[chosen], float(costs.min(initial=0.0)))
