"""Proofs of optimality, and lower bounds where the time is too short for one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from cvrp import Context, Instance, Solution
from cvrp_exact.cutting.separation import warm_up_separation
from cvrp_exact.model.features import HANDLED, relaxed_features, why_no_bound
from cvrp_exact.model.problem import problem_of
from cvrp_exact.model.proof import Proof
from cvrp_exact.model.two_index import OutOfTimeError
from cvrp_exact.pricing.tree import warm_up_pricing
from cvrp_exact.strategy import search
from cvrp_kernels.highs import HighsError

_MOST_CUSTOMERS, _MOST_ARCS = 1000, 20_000_000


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
        try:
            problem = problem_of(instance, lambda: context.seconds_left <= 0)
        except OutOfTimeError:
            context.record(proved=False, note="exact gives no lower bound in so short a time")
            return solution.routes
        proof, notes = Proof(problem, solution, context.report), []
        try:
            for done, _ in enumerate(search(proof, context), 1):
                if proof.complete or context.should_stop(done):
                    break
            else:
                if not (proof.complete or context.should_stop() or relaxed_features(instance)):
                    notes.append("exact stopped before a proof, at a limit of size or of precision")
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
        fails = (
            "avoids the closed roads" if instance.features == {"closed_roads"} else "is feasible"
        )
        notes.append(f"exact proved that no solution {fails}")
    else:
        context.record(lower_bound=proof.bound, **{"relaxed": relaxed} if relaxed else {})
        if relaxed and not proof.complete:
            notes.append(f"the lower bound is that of a relaxation, which ignores {relaxed}")
    if notes:
        context.record(note="; ".join(notes))
