"""Choosing the row to branch on. Each counts how often all routes, or one type's, enter a set."""

import math

import numpy as np

from cvrp_exact.cutting.flows import is_whole
from cvrp_exact.cutting.separation import branching_pairs, branching_sets
from cvrp_exact.model.problem import Problem
from cvrp_exact.model.proof import Proof
from cvrp_exact.pricing.master import Master
from cvrp_exact.pricing.routes import Routes
from cvrp_exact.pricing.rows import AT_LEAST, AT_MOST, Rows, coefficients, crossing_rows

_SETS, _PAIRS, _CUSTOMERS, _TYPES = 5, 5, 4, 5


def candidate_rows(routes: Routes, shares: np.ndarray, problem: Problem) -> Rows:
    """Some rows whose value is fractional under these shares, with that value as their side.

    There is none only if all flows are whole, and each customer has one vehicle type or none.
    """
    nodes, types = len(problem.model.costs), len(problem.counts)
    flows, everyone = routes.flows(shares, nodes), np.arange(nodes)[None] > 0

    def fractional(rows: Rows, most: int) -> Rows:
        values = coefficients(rows, routes) @ shares
        misses = np.abs(values - np.rint(values))
        chosen = np.sort(np.argsort(-misses, kind="stable")[: min(most, (misses > 1e-6).sum())])
        return rows._replace(sides=values).only(chosen)

    sets = everyone
    if not is_whole(flows):
        heavy = branching_sets(flows, problem.model.demands, _SETS)
        sets = np.r_[heavy, branching_pairs(flows, _PAIRS), everyone]
    rows = fractional(crossing_rows(AT_MOST, sets, 0), len(sets))
    if types > 1:
        fleets = crossing_rows(AT_MOST, everyone.repeat(types, 0), 0, np.arange(types))
        rows = rows.plus(fractional(fleets, _TYPES))

    served = ((routes.types == np.arange(types)[:, None]) * shares) @ routes.visits(nodes)
    places = np.argsort(np.abs(served - 0.5), axis=None, kind="stable")[:_CUSTOMERS]
    kinds, customers = np.unravel_index(places, served.shape)
    singles = crossing_rows(AT_MOST, customers[:, None] == np.arange(nodes), 0, kinds)
    return rows.plus(fractional(singles.only(customers > 0), _CUSTOMERS))


def best_branches(master: Master, candidates: Rows, proof: Proof) -> list[Rows]:
    """The two branching rows of the candidate for which both children's bounds rise most."""
    best, highest, least = [], -1.0, 1e-6 * proof.unit
    for mask, value, kind in zip(candidates.sets, candidates.sides, candidates.types, strict=True):
        sides = [
            crossing_rows(AT_MOST, mask[None], math.floor(value), kind),
            crossing_rows(AT_LEAST, mask[None], math.ceil(value), kind),
        ]
        gains = [min(master.probe(side), proof.cost) - master.value for side in sides]
        if (score := math.prod(max(gain, least) for gain in gains)) > highest:
            best, highest = sides, score
    return best
