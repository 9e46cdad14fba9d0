"""Adaptive large neighbourhood search (Ropke and Pisinger, 2006)."""

from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np

from cvrp import Instance
from cvrp.compiled import inlined, kernel
from cvrp_kernels.random_stream import below, new_stream, uniform
from cvrp_search.baselines.alns.regret import REGRETS, Offers, insert_by_regret, new_offers
from cvrp_search.baselines.alns.removals import REMOVALS, remove
from cvrp_search.engine.solution.undo_log import commit, keep_if_best, trial_change, undo
from cvrp_search.engine.solution.working_solution import FORBIDDEN, WorkingSolution
from cvrp_search.evaluators.plain.search import PlainSearch
from cvrp_search.improvers.base import SearchImprover

_MOST_CUSTOMERS = 10_000
# The paper's scores for a new best, a better and an accepted worse solution, and the iterations
# between two updates of the weights.
_BEST, _BETTER, _ACCEPTED, _SEGMENT = 33.0, 9.0, 13.0, 100
# A slice has this many iterations, divided by the number of customers.
_SLICE = 10_000


@dataclass(frozen=True)
class ALNS(SearchImprover):
    """Remove and insert customers by rules that are drawn by their success, under annealing.

    From Ropke and Pisinger (2006), with random, worst and related removal, and greedy, regret-2
    and regret-3 insertion. One iteration is one removal and insertion. Ours adds no noise to
    insertion costs, drops a trial that leaves a customer unserved, keeps no list of visited
    solutions, and cools over the budget.

    Parameters
    ----------
    removed
        The most customers that an iteration removes. It takes 10% to 40% of all, up to this.
    reaction
        How far a rule's weight moves towards its mean score, every 100 iterations.
    hot, cold
        The first and the last temperature, in units of a typical arc of the solution.
    """

    removed: int = field(default=60, metadata={"range": (10, 100), "log": True})
    reaction: float = field(default=0.1, metadata={"range": (0.0, 1.0)})
    hot: float = field(default=1.0, metadata={"range": (0.1, 5), "log": True})
    cold: float = field(default=0.02, metadata={"range": (0.005, 0.5), "log": True})
    warm_up_iterations: ClassVar[int] = 1

    def __post_init__(self) -> None:
        if not (1 <= self.removed <= 1000 and 0 <= self.reaction <= 1):
            raise ValueError("removed must lie between 1 and 1000, and reaction between 0 and 1")
        if not (self.hot > 0 and self.cold > 0):
            raise ValueError("hot and cold must be above 0")

    def unsupported(self, instance: Instance) -> str | None:
        if instance.num_customers > _MOST_CUSTOMERS:
            return f"it weighs all routes, so it takes at most {_MOST_CUSTOMERS:,} customers"
        return None

    def search(self, search: PlainSearch) -> None:
        solution, customers = search.solution, search.data.customers
        most = min(self.removed, customers, max(8, 2 * customers // 5))
        least = max(1, min(most // 2, customers // 10))
        offers, stream = new_offers(customers, most), new_stream(search.rng)
        wheels = _Wheel.among(REMOVALS), _Wheel.among(REGRETS)
        search.load_routes(search.best_routes, FORBIDDEN)
        while (progress := search.progress) < 1:
            temperature = search.unit * self.hot * (self.cold / self.hot) ** progress
            in_segment = _SEGMENT - search.done % _SEGMENT
            count = min(max(1, _SLICE // customers), in_segment, search.iterations_left)
            _iterate(solution, offers, wheels, stream, least, temperature, count)
            search.done += count
            search.note_best()
            if count == in_segment:
                for wheel in wheels:
                    wheel.adapt(self.reaction)


class _Wheel(NamedTuple):
    """Roulette-wheel selection among rules: their weights, and their scores and uses since the last
    update.
    """

    weights: np.ndarray
    scores: np.ndarray
    uses: np.ndarray

    @classmethod
    def among(cls, rules: int) -> "_Wheel":
        """A wheel with equal weights for this number of rules."""
        return cls(np.ones(rules), np.zeros(rules), np.zeros(rules))

    def adapt(self, reaction: float) -> None:
        """Move each weight towards its rule's mean score by the share ``reaction``, and reset the
        scores.

        No weight falls below 0.01, so every rule can be chosen again.
        """
        means = np.divide(self.scores, self.uses, out=self.weights.copy(), where=self.uses > 0)
        self.weights[:] = np.maximum((1 - reaction) * self.weights + reaction * means, 0.01)
        self.scores[:] = self.uses[:] = 0


@kernel(allocates=False)
def _iterate(
    solution: WorkingSolution,
    offers: Offers,
    wheels: tuple[_Wheel, _Wheel],
    stream: np.ndarray,
    least: int,
    temperature: float,
    iterations: int,
) -> None:
    """Make ``iterations`` trials, each with a drawn removal and insertion rule, and score the
    rules.
    """
    for _ in range(iterations):
        removal, regret = _spin(wheels[0], stream), _spin(wheels[1], stream)
        count = least + below(stream, len(offers.waiting) - least + 1)
        remove(solution, removal, offers.waiting, count, stream)
        served = insert_by_regret(solution, offers, count, regret + 1)
        change, best = trial_change(solution), solution.best_length
        if served and change < -temperature * np.log(1.0 - uniform(stream)):
            commit(solution)
            keep_if_best(solution)
            if abs(change) > 1e-12 * best:
                score = (
                    _BEST if solution.best_length < best else _BETTER if change < 0 else _ACCEPTED
                )
                wheels[0].scores[removal] += score
                wheels[1].scores[regret] += score
        else:
            undo(solution)


@inlined
def _spin(wheel: _Wheel, stream: np.ndarray) -> int:
    """Draw a rule with a probability in proportion to its weight, and count its use."""
    chosen, total = 0, 0.0
    for rule in range(len(wheel.weights)):
        total += wheel.weights[rule]
        if uniform(stream) * total < wheel.weights[rule]:
            chosen = rule
    wheel.uses[chosen] += 1
    return chosen
