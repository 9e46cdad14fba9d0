"""Column generation with heuristic pricing first and exact pricing last, on smoothed duals.

The master's dual values oscillate. So pricing uses a point between them and the *centre*, which is
the dual vector with the best bound so far (Wentges, 1997; Pessoa et al., 2018).
"""

import math
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from cvrp_exact.model.proof import Proof
from cvrp_exact.model.two_index import OutOfTimeError
from cvrp_exact.pricing.concatenation import cheapest_routes
from cvrp_exact.pricing.labelling import Labelling
from cvrp_exact.pricing.master import Master
from cvrp_exact.pricing.prices import Prices, dual_value, prices_of, reduced_costs
from cvrp_exact.pricing.pricing_problems import PricingProblem
from cvrp_exact.pricing.routes import Routes, as_table, of_type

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
    """The routes of negative reduced cost that pricing found, and each vehicle type's least."""

    routes: Routes
    least: np.ndarray | None  # None after heuristic pricing, which proves no minimum.
    labels: int = 0


def by_labelling(
    problems: list[PricingProblem], prices: Prices, exactly: bool, expired: Callable[[], bool]
) -> Priced:
    """Price by the labelling algorithm: ``exactly``, or heuristically on a sparse graph."""
    routes, least, labels = as_table([]), np.zeros(len(problems)), 0
    most = round(_MOST_ROUTES / len(problems) ** 0.5)
    for kind, problem in enumerate(problems):
        if expired():
            raise OutOfTimeError
        own = prices.of_type(kind)
        if exactly:
            labelling = Labelling(problem.graphs, own, problem.half, expired)
            problem.balance(*labelling.sizes)
        else:
            labelling = Labelling(problem.graphs, _sparse(own), problem.half, expired, _WIDTH)
        stops, least[kind] = cheapest_routes(labelling, most)
        routes, labels = routes + of_type(kind, stops), max(labels, *labelling.sizes)
    return Priced(routes, least, labels) if exactly else Priced(routes, None)


def _sparse(prices: Prices) -> Prices:
    arcs = prices.arcs
    kept = arcs <= np.sort(arcs, axis=1)[:, min(_DEGREE, len(arcs) - 1), None]
    kept[0] = True
    return prices._replace(arcs=np.where(kept | kept.T, arcs, np.inf))


def by_inspection(pool: Routes, prices: Prices) -> Priced:
    """Compute the reduced cost of each route in a pool (Contardo and Martinelli, 2014)."""
    costs, least = reduced_costs(prices, pool), np.zeros(len(prices.arcs))
    negative = np.flatnonzero(costs < 0)
    np.minimum.at(least, pool.types[negative], costs[negative])
    return Priced(pool[negative[np.argsort(costs[negative], kind="stable")[:_MOST_ROUTES]]], least)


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
    centre, promised = master.duals, dual_value(master.duals, master.rows)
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
            by_vehicle = np.sort(np.repeat(least, proof.problem.counts))[:most_routes]
            bound = dual_value(duals, master.rows) + by_vehicle.sum()
            yield Bound(bound, prices, labels)
            if master.value - bound < slack:
                return

        found = reduced_costs(prices, routes).min(initial=0)
        estimate = dual_value(duals, master.rows) + proof.num_routes * found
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


def _add_gainful(master: Master, routes: Routes, costs: np.ndarray, proof: Proof) -> bool:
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
