"""Column generation with heuristic pricing first and exact pricing last, on smoothed duals.

The master's dual values oscillate. So pricing uses a point between them and the *centre*, which is
the dual vector with the best bound so far (Wentges, 1997; Pessoa et al., 2018).
"""

import math
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from cvrp_exact.cutting.proof import Proof
from cvrp_exact.pricing.concatenation import cheapest_routes
from cvrp_exact.pricing.labelling import Labelling
from cvrp_exact.pricing.master import Master
from cvrp_exact.pricing.ng_routes import Graph
from cvrp_exact.pricing.prices import Prices, lagrangian_bound, prices_of, reduced_costs

# The usual step adapts between these shares of the way. After a pricing that gives the master
# no route, the next step is longer by the last.
_SHORTEST_STEP, _LONGEST_STEP, _FURTHER = 0.01, 0.3, 0.35
# The bound may stay below the master's value by this share of the gap to the best solution.
_SLACK = 0.06
# On the way there, one pricing in so many is exact, so that a run cut short has a bound.
_BOUND_EVERY = 60
# The master keeps between one and two times this many routes for each of its rows.
_ROUTES_PER_ROW = 2
# A route must gain this share of the cost for each customer.
_LEAST_GAIN = 1e-8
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


class Bound(NamedTuple):
    """A Lagrangian bound, the prices that give it, and the number of labels that pricing needed."""

    value: float
    prices: Prices
    labels: int


def generate_columns(
    master: Master, costs: np.ndarray, price: Callable[[Prices, bool], Priced], proof: Proof
) -> Iterator[Bound]:
    """Solve the master over all routes. Yields after each exact pricing, and so at the end.

    Pricing turns exact once the heuristic finds nothing at the master's own duals, or the centre
    promises nearly the master's value. What the heuristic promised is then forgotten. After new
    routes, pricing is heuristic again.
    """
    exactly, most_routes = False, proof.most_routes()
    centre, promised = master.duals, lagrangian_bound(master.duals, master.rows, 0, 0)
    step = usual_step = _LONGEST_STEP / 3
    master.solve()
    for pricings in count(1):
        slack = _SLACK * proof.gap(master.value)
        if not exactly and (master.value - promised < slack / 2 or pricings % _BOUND_EVERY == 0):
            exactly, promised, step = True, -math.inf, 0.0
        elif master.value - promised < 1e-6 * master.value:
            step = 1.0
        duals = master.duals if step >= 1 else centre + step * (master.duals - centre)
        prices = prices_of(duals, master.rows, costs)
        routes, least, labels = price(prices, exactly)
        if least is not None:
            bound = lagrangian_bound(duals, master.rows, least, most_routes)
            yield Bound(bound, prices, labels)
            if master.value - bound < slack:
                return

        found = reduced_costs(prices, routes).min(initial=0)
        estimate = lagrangian_bound(duals, master.rows, found, len(proof.routes))
        if step == usual_step:
            too_far = promised - estimate > min(master.value, proof.cost) - promised
            usual_step = np.clip(step * (0.7 if too_far else 1.2), _SHORTEST_STEP, _LONGEST_STEP)
        if estimate > promised:
            centre, promised = duals, estimate

        if _add_gainful(master, routes, costs, proof):
            exactly, step = False, usual_step
        elif step < 1:
            step += _FURTHER
        elif least is None:
            exactly, promised = True, -math.inf
        else:
            return


def _add_gainful(master: Master, routes: np.ndarray, costs: np.ndarray, proof: Proof) -> bool:
    """Solve the master with those routes that its own duals want, and say if that helped."""
    prices = prices_of(master.duals, master.rows, costs)
    if not len(routes := routes[reduced_costs(prices, routes) < -_LEAST_GAIN * proof.unit]):
        return False
    if len(master.routes) > 2 * (kept := _ROUTES_PER_ROW * len(master.duals)):
        reduced = reduced_costs(prices, master.routes)
        master.drop_routes(reduced > max(np.partition(reduced, kept)[kept], 1e-6 * master.value))
    duals = master.duals
    master.add_routes(routes)
    master.solve()
    # Beside huge distances, HiGHS may see no gain in them.
    return not np.array_equal(duals, master.duals)
