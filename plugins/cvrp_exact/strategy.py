"""Choosing between branch and cut, and branch, cut and price, and how long each runs."""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from cvrp import Context
from cvrp_exact.cutting.tree import Tree
from cvrp_exact.model.proof import Proof
from cvrp_exact.model.two_index import OutOfTimeError, RouteDuals
from cvrp_exact.pricing.labels import TooManyLabelsError
from cvrp_exact.pricing.ng_routes import MOST_TINY
from cvrp_exact.pricing.node import LONG_ROUTE
from cvrp_exact.pricing.pricing_problems import TINY
from cvrp_exact.pricing.routes import as_table
from cvrp_exact.pricing.tree import branch_cut_and_price
from cvrp_kernels.highs import HighsError

# Where branch and cut can take its place, pricing takes no more customers than these, in all and on
# a mean route.
_MOST_PRICED, _LONGEST_PRICED = 400, 30
# A richer problem is treated as its CVRP if the first bound of that reaches this share of the cost.
_ALIKE = 0.85
# On long routes, branch and cut goes first if its first bound reaches this share of the cost.
_CLOSE = 0.95
# It goes on while so many nodes close this share of the gap.
_TRIAL_NODES, _TRIAL_SHARE = 10, 0.25
# It goes on again if pricing has not overtaken it in this share of the time that is left.
_TRIAL_TIME = 0.4
# On shorter routes, the first cuts aim for this share of the cost.
_NEAR = 0.9
# Pricing gives no bound for a while. It starts at once only if so many times as long as the first
# cuts took is left. Otherwise the root is cut until its bound stalls, and pricing then starts only
# if the second multiple of all that time is left.
_PRICING_TIMES = 8, 1.5
_FAILURES = OutOfTimeError, TooManyLabelsError, ArithmeticError


def search(proof: Proof, context: Context) -> Iterator[None]:
    """Improve a proof by the methods that suit its problem.

    Yields after each iteration. Raises ``HighsError`` if HiGHS fails in branch and cut.
    """
    problem, customers = proof.problem, len(proof.problem.prizes)
    can_cut = problem.is_required[1:].all() and customers > 1
    context.record(priced=False)
    if can_cut and problem.is_cvrp:
        yield from _cut_and_then_price(proof, context)
        return

    visits = problem.visits.clip(max=proof.cutoff)
    proof.raise_bound(visits.sum())
    has_long_routes = proof.customers_per_route > LONG_ROUTE and not problem.has_windows
    if can_cut and (has_long_routes or customers > _MOST_PRICED):
        with suppress(*_FAILURES):
            Tree(proof, context).first_cuts(_NEAR)
        if proof.bound > _ALIKE * proof.cost:
            yield from _cut_and_then_price(proof, context)
    if proof.complete or context.seconds_left <= 0:
        return
    context.record(priced=True)
    start = RouteDuals(visits, 0, np.empty((0, customers + 1), bool), np.empty(0))
    with suppress(*_FAILURES):
        yield from branch_cut_and_price(proof, start, context)
        return
    if can_cut:
        yield from Tree(proof, context).search()


def _cut_and_then_price(proof: Proof, context: Context) -> Iterator[None]:
    """Start pricing from the first cuts where it suits, and branch and cut if no proof results."""
    cutting = Tree(proof, context).search()
    with suppress(*_FAILURES):
        first, seconds = Tree(proof, context), context.seconds_left

        def is_short(multiple: float) -> bool:
            return context.seconds_left < multiple * (seconds - context.seconds_left)

        is_long = proof.customers_per_route > LONG_ROUTE
        if _suits_pricing(proof) and (start := first.first_cuts(_CLOSE if is_long else _NEAR)):
            if is_short(_PRICING_TIMES[0]):
                start = first.more_cuts()
            if not start or is_short(_PRICING_TIMES[1]):
                yield from first.search()
                return
            pricing = branch_cut_and_price(proof, start, context)
            if is_long and proof.bound > _CLOSE * proof.cost:
                try:
                    yield from _while_it_pays(cutting := first.search(), proof)
                except HighsError:
                    cutting = Tree(proof, context).search()  # For another try after pricing.
                pricing = _on_trial(pricing, proof, context)
            context.record(priced=True)
            yield from pricing
    if not proof.complete:
        yield from cutting


def _suits_pricing(proof: Proof) -> bool:
    demands, capacity = proof.model.demands[1:], proof.model.capacity
    tiny = (demands <= TINY * min(capacity, demands.sum())).sum()
    if proof.cost == math.inf or len(demands) > _MOST_PRICED or tiny > MOST_TINY:
        return False
    # In a mixed fleet, the type with the longest routes takes most of the time.
    routes = as_table(proof.best.routes)
    sizes = np.bincount(routes.types, np.count_nonzero(routes.stops, axis=1))
    return bool((sizes <= _LONGEST_PRICED * np.bincount(routes.types)).all())


def _on_trial(search: Iterator[None], proof: Proof, context: Context) -> Iterator[None]:
    """End a search that has not raised the bound by the time its share of the clock is spent."""
    bound, seconds_left = proof.bound, (1 - _TRIAL_TIME) * context.seconds_left
    for _ in search:
        yield
        if proof.bound <= bound and context.seconds_left < seconds_left:
            return


def _while_it_pays(search: Iterator[None], proof: Proof) -> Iterator[None]:
    yield from islice(search, 1)
    gap = math.inf
    while proof.cost - proof.bound < (1 - _TRIAL_SHARE) * gap:
        gap = proof.cost - proof.bound
        yield from islice(search, _TRIAL_NODES)
