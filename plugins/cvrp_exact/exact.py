"""Proofs of optimality, and lower bounds where the time is too short for one."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import ClassVar

from cvrp import Context, Instance, Solution
from cvrp_exact.cutting.model import Model, OutOfTimeError
from cvrp_exact.cutting.proof import Proof
from cvrp_exact.cutting.separation import warm_up_separation
from cvrp_exact.cutting.tree import Tree
from cvrp_exact.pricing.labels import TooManyLabelsError
from cvrp_exact.pricing.ng_routes import can_price
from cvrp_exact.pricing.node import LONG_ROUTE
from cvrp_exact.pricing.tree import branch_cut_and_price, warm_up_pricing
from cvrp_kernels.highs import HighsError
from cvrp_kernels.matrix import full_matrix
from cvrp_kernels.toy import toy_instance

_MOST_CUSTOMERS = 1000
# Pricing takes no more customers than these, in all and on a mean route.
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

    It uses branch, cut and price (Pecin et al., 2017), and on long routes branch and cut on the
    two-index form (Laporte, Nobert and Desrochers, 1985) of the model of Pilotto (2019). Ours
    takes a fleet limit as "at most". It records ``lower_bound``, which equals the cost once that
    is proved. One iteration is one node of branch and cut, or one exact pricing.
    """

    handles: ClassVar[frozenset[str]] = frozenset({"closed_roads"})

    def unsupported(self, instance: Instance) -> str | None:
        if instance.max_length is not None:
            return "its model has no route-length limit"
        if instance.minimize_vehicles:
            return "does not minimise vehicles first; give max_vehicles a number"
        if instance.num_customers > _MOST_CUSTOMERS:
            return f"its linear program takes at most {_MOST_CUSTOMERS:,} customers"
        return None

    def warm_up(self) -> None:
        full_matrix(toy_instance())
        warm_up_separation()
        warm_up_pricing()

    def improve(
        self, instance: Instance, solution: Solution, context: Context
    ) -> Sequence[Sequence[int]]:
        if instance.num_customers < 2:
            context.record(lower_bound=solution.cost, proved=True, nodes=0)
            return solution.routes
        problem, fleet = instance.problem, instance.max_vehicles or instance.num_customers
        model = Model(
            full_matrix(instance), problem.demands, problem.capacity, fleet, problem.symmetric
        )
        proof = Proof(model, solution.routes, solution.feasible, context.report)
        try:
            for done, _ in enumerate(_search(proof, context), 1):
                if proof.complete or context.should_stop(done):
                    break
        except HighsError as error:
            context.record(note=f"exact stopped before a proof, because {error}")
        finally:
            _record(proof, instance, context)
        return proof.routes


def _record(proof: Proof, instance: Instance, context: Context) -> None:
    """Record the bound. A closed road costs more than any solution, so it is the last resort."""
    best = Solution(instance, proof.routes)
    if proof.complete and proof.cost < math.inf and not best.feasible:
        note = "exact proved that no solution avoids the closed roads"
        context.record(proved=False, nodes=proof.nodes, note=note, lower_bound=math.inf)
        return
    context.record(proved=proof.complete, nodes=proof.nodes)
    if proof.bound < math.inf:
        context.record(lower_bound=best.cost if proof.complete else proof.bound)
    elif proof.complete:  # No solution keeps the fleet's limit.
        context.record(lower_bound=math.inf)


def _search(proof: Proof, context: Context) -> Iterator[None]:
    """Run branch, cut and price where it suits, and branch and cut if that leaves no proof.

    Yields after each iteration. Raises ``HighsError`` if HiGHS fails in branch and cut.
    """
    cutting = Tree(proof, context).search()
    context.record(priced=False)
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


def _suits_pricing(proof: Proof) -> bool:
    small = len(proof.model.demands) <= _MOST_PRICED + 1
    short = proof.customers_per_route <= _LONGEST_PRICED
    return small and short and proof.cost < math.inf and can_price(proof.model)


def _while_it_pays(search: Iterator[None], proof: Proof) -> Iterator[None]:
    yield from islice(search, 1)
    gap = math.inf
    while proof.cost - proof.bound < (1 - _TRIAL_SHARE) * gap:
        gap = proof.cost - proof.bound
        yield from islice(search, _TRIAL_NODES)
