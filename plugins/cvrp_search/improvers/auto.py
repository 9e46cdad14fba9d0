"""The strongest search, which shapes itself to the instance's size and the budget."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from cvrp import Context, Instance, Solution
from cvrp_search.improvers.operator_search import OperatorSearch
from cvrp_search.recombination.breeding import best_member, breed
from cvrp_search.recombination.elite import Elite
from cvrp_search.search.annealing import anneal
from cvrp_search.search.decomposition import Decomposition, useful_threads
from cvrp_search.search.schedule import Schedule
from cvrp_search.search.state import Search

# With less effort than this, one annealing is better than breeding. All the formulas of effort
# were fitted on X and Golden, outside their panels.
_LEAST_EFFORT = 0.8
_MOST_MEMBERS, _ROOM_PER_MEMBER = 30, 4
# Every third member starts at this temperature. It was fitted on XML and X, outside its panel.
_HOTTEST = 4.0
# Where penalties have to grow by more than this, the fleet is so full that short annealings and
# children seldom become feasible, and one long annealing is better.
_TIGHT_PENALTY = 3.5


@dataclass(frozen=True)
class Auto(OperatorSearch):
    """Anneal as ``sisr`` does; where the budget is long for the size, do so often and breed.

    One iteration is one trial of ruin and recreate. With ``threads=`` and 500 customers for
    each thread, it anneals one solution in sectors.

    Parameters
    ----------
    members
        How many solutions to anneal and then breed. By default it follows the budget.
    passes
        A limit of its own, in iterations for each customer. Later stages get the time it leaves.
    breeding
        Whether to breed at all. If not, it anneals one solution for the whole budget.
    load_bonus
        Every second member is annealed with this reward for load in far routes, which leads to
        other optima.
    """

    members: int | None = field(default=None, metadata={"range": (1, 40), "log": True})
    passes: int | None = None
    breeding: bool = field(default=True, kw_only=True)
    load_bonus: float = field(default=0.4, kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0 <= self.load_bonus <= 10:
            raise ValueError("load_bonus must lie between 0 and 10")
        if any(value is not None and value < 1 for value in (self.members, self.passes)):
            raise ValueError("members and passes must be at least 1")

    def improve(
        self, instance: Instance, solution: Solution, context: Context
    ) -> Sequence[Sequence[int]]:
        if self.passes is None:
            return super().improve(instance, solution, context)
        most = self.passes * instance.num_customers
        own = Context(
            context.rng,
            seconds=context.seconds_left,
            iterations=most if context.iterations is None else min(most, context.iterations),
            threads=context.threads,
            on_report=context.report,
        )
        own.records = context.records
        return super().improve(instance, solution, own)

    def warmer(self) -> "Auto":
        return Auto(members=2)

    def search(self, search: Search) -> None:
        per_customer = self.calibrate(search)
        threads = 1 if self.members else useful_threads(search)
        members = self._members(_effort(search, per_customer))
        if threads > 1:
            # Threads multiply the iterations that a time limit allows, but not a limit on those.
            allowed = min(per_customer * threads, search.iterations_left / search.data.customers)
            schedule = Schedule.fitted(search, allowed)
            anneal(search, schedule, advance=Decomposition(search, threads).run_epoch)
        elif members == 1:
            anneal(search, Schedule.fitted(search, per_customer))
        else:
            self._anneal_and_breed(search, members, per_customer)

    def _members(self, effort: float) -> int:
        if not self.breeding:
            return 1
        fitted = min(round(3 * effort**0.5), _MOST_MEMBERS) if effort >= _LEAST_EFFORT else 1
        return self.members or fitted

    def _anneal_and_breed(self, search: Search, count: int, per_customer: float) -> None:
        start, began, members = search.best, search.progress, []
        # The longer the budget, the less of it goes to annealing the members.
        share = max(0.15, 0.65 / max(_effort(search, per_customer), _LEAST_EFFORT) ** 0.4)
        fitted = Schedule.fitted(search, per_customer * share / count)
        for number in range(count):
            search.load(start)
            until = began + (1 - began) * share * (number + 1) / count
            penalty = anneal(search, self._varied(fitted, number), until)
            is_tight = penalty > _TIGHT_PENALTY and search.solution.used == search.fleet
            if is_tight and number == 0 and not self.members:
                search.load(search.best)
                anneal(search, Schedule.fitted(search, per_customer))
                return
            if search.solution.best_length == math.inf:
                search.load(start)
            members.append(best_member(search))
        breed(search, Elite(members, _ROOM_PER_MEMBER * count))

    def _varied(self, fitted: Schedule, number: int) -> Schedule:
        """Hot, warm and cool in turn. Members that all start cool end too much like the start."""
        hot = _HOTTEST * (fitted.hot / _HOTTEST) ** (number % 3 / 2)
        return replace(fitted, hot=hot, load_bonus=self.load_bonus * (number % 2))


def _effort(search: Search, iterations_per_customer: float) -> float:
    """How long the budget is for the size. A larger instance needs more for each customer."""
    return float(iterations_per_customer / search.data.customers**1.5)
