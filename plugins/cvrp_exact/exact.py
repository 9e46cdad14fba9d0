"""Proofs of optimality, and lower bounds where the time is too short for one."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import ClassVar

import numpy as np

from cvrp import Context, Instance, Solution
from cvrp_exact.cutting.model import OutOfTimeError, RouteDuals
from cvrp_exact.cutting.separation import warm_up_separation
from cvrp_exact.cutting.tree import Tree
from cvrp_exact.features import HANDLED, relaxed_features, why_no_bound
from cvrp_exact.pricing.labels import TooManyLabelsError
from cvrp_exact.pricing.ng_routes import MOST_TINY
from cvrp_exact.pricing.node import LONG_ROUTE
from cvrp_exact.pricing.pricing_problems import TINY
from cvrp_exact.pricing.tree import branch_cut_and_price, warm_up_pricing
from cvrp_exact.problem import problem_of
from cvrp_exact.proof import Proof
from cvrp_kernels.highs import HighsError

_MOST_CUSTOMERS, _MOST_ARCS = 1000, 20_000_000
# Without windows or prizes, pricing takes no more customers than these, in all and on a mean route.
_MOST_PRICED, _LONGEST_PRICED = 400, 30
# On long routes, branch and cut goes first if its first bound reaches this share of the cost.
_CLOSE = 0.95
# It goes on while so many nodes close this share of the gap.
_TRIAL_NODES, _TRIAL_SHARE = 10, 0.25
# Pricing gives no bound for a while. It starts at once only if so many times as long as the first
# cuts took is left. Otherwise the root is cut until its bound stalls, and pricing then starts only
# if the second multiple of all that time is left.
_PRICING_TIMES = 8, 1.5


@dataclass(frozen=True)
class Exact:
    """A proof of optimality, or a lower bound if the budget is spent first.

    It uses branch, cut and price (Pecin et al., 2017; Sadykov, Uchoa and Pessoa, 2021), and on long
    routes branch and cut on the two-index form (Laporte, Nobert and Desrochers, 1985) of the model
    of Pilotto (2019). Ours takes a fleet limit as "at most". It records ``lower_bound``, which
    equals the cost once that is proved, and in ``relaxed`` what that bound ignores. One iteration
    is one node of branch and cut, or one exact pricing.
    """

    handles: ClassVar[frozenset[str]] = HANDLED

    def unsupported(self, instance: Instance) -> str | None:
        if instance.minimize_vehicles:
            return "does not minimise vehicles first; give max_vehicles a number"
        if instance.num_customers > _MOST_CUSTOMERS:
            return f"its linear program takes at most {_MOST_CUSTOMERS:,} customers"
        if len(instance.vehicle_types) * instance.num_customers**2 > _MOST_ARCS:
            return f"it takes at most {_MOST_ARCS:,} arcs, counted for each vehicle type"
        return None

    def warm_up(self) -> None:
        warm_up_separation()
        warm_up_pricing()

    def improve(
        self, instance: Instance, solution: Solution, context: Context
    ) -> Sequence[Sequence[int]]:
        if reason := why_no_bound(instance):
            context.record(proved=False, note=f"exact gives no lower bound, because {reason}")
            return solution.routes
        if not instance.num_customers:
            context.record(lower_bound=solution.cost, proved=True, nodes=0)
            return solution.routes
        proof, notes = Proof(problem_of(instance), solution, context.report), []
        try:
            for done, _ in enumerate(_search(proof, context), 1):
                if proof.complete or context.should_stop(done):
                    break
        except HighsError as error:
            notes.append(f"exact stopped before a proof, because {error}")
        finally:
            _record(proof, instance, notes, context)
        return proof.best.routes


def _record(proof: Proof, instance: Instance, notes: list[str], context: Context) -> None:
    """Record the bound, and a note wherever its meaning is not the usual one."""
    has_plan, relaxed = proof.cost < math.inf, ", ".join(relaxed_features(instance))
    context.record(proved=proof.complete and has_plan, nodes=proof.nodes)
    if instance.unserved and not has_plan:
        notes.append("exact gives no lower bound, because the best plan leaves customers out")
    elif proof.complete and not has_plan:
        context.record(lower_bound=math.inf)
        fails = "is feasible" if instance.closed_roads is None else "avoids the closed roads"
        notes.append(f"exact proved that no solution {fails}")
    else:
        context.record(lower_bound=proof.bound, **{"relaxed": relaxed} if relaxed else {})
        if relaxed and not proof.complete:
            notes.append(f"the lower bound is that of a relaxation, which ignores {relaxed}")
    if notes:
        context.record(note="; ".join(notes))


def _search(proof: Proof, context: Context) -> Iterator[None]:
    """Run branch, cut and price where it suits, and otherwise or after that branch and cut.

    Yields after each iteration. Raises ``HighsError`` if HiGHS fails in branch and cut.
    """
    context.record(priced=False)
    can_cut = proof.problem.is_required[1:].all() and len(proof.problem.prizes) > 1
    if can_cut and proof.problem.is_cvrp:
        yield from _search_cvrp(proof, context)
        return
    # The CVRP within a richer problem has a low bound, and duals that are no help to pricing.
    visits = proof.least_visits()
    proof.raise_bound(visits.sum())
    if not can_cut or proof.problem.has_windows or _is_small_and_short(proof):
        context.record(priced=True)
        start = RouteDuals(visits, 0, np.empty((0, len(visits) + 1), bool), np.empty(0))
        with suppress(OutOfTimeError, TooManyLabelsError, ArithmeticError):
            yield from branch_cut_and_price(proof, start, context)
            return
    if can_cut:
        yield from Tree(proof, context).search()


def _search_cvrp(proof: Proof, context: Context) -> Iterator[None]:
    """On the textbook problem, branch and cut starts pricing off, and on long routes goes first."""
    cutting = Tree(proof, context).search()
    with suppress(OutOfTimeError, TooManyLabelsError, ArithmeticError):
        first, seconds = Tree(proof, context), context.seconds_left

        def is_short(multiple: float) -> bool:
            return context.seconds_left < multiple * (seconds - context.seconds_left)

        if _suits_pricing(proof) and (start := first.first_cuts()):
            if is_short(_PRICING_TIMES[0]):
                start = first.more_cuts()
            if not start or is_short(_PRICING_TIMES[1]):
                yield from first.search()
                return
            if proof.customers_per_route > LONG_ROUTE and proof.bound > _CLOSE * proof.cost:
                try:
                    yield from _while_it_pays(cutting, proof)
                except HighsError:
                    cutting = Tree(proof, context).search()  # For another try after pricing.
            context.record(priced=True)
            yield from branch_cut_and_price(proof, start, context)
    if not proof.complete:
        yield from cutting


def _is_small_and_short(proof: Proof) -> bool:
    small = len(proof.problem.prizes) <= _MOST_PRICED
    return small and proof.customers_per_route <= _LONGEST_PRICED


def _suits_pricing(proof: Proof) -> bool:
    demands, capacity = proof.model.demands[1:], proof.model.capacity
    has_few_tiny = (demands <= TINY * min(capacity, demands.sum())).sum() <= MOST_TINY
    return _is_small_and_short(proof) and proof.cost < math.inf and has_few_tiny


def _while_it_pays(search: Iterator[None], proof: Proof) -> Iterator[None]:
    yield from islice(search, 1)
    gap = math.inf
    while proof.cost - proof.bound < (1 - _TRIAL_SHARE) * gap:
        gap = proof.cost - proof.bound
        yield from islice(search, _TRIAL_NODES)
