"""The strongest search, which shapes itself to the instance's size and the budget."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from cvrp import Context, Instance, Solution
from cvrp_search.breeding import Member, breed, new_member
from cvrp_search.cooling import Cooling, cool, quench
from cvrp_search.crew import Crew, useful_threads
from cvrp_search.improver import SearchImprover
from cvrp_search.search import Search

# Where it breeds, this share of the budget goes to annealing the members.
_ANNEALING_SHARE = 0.6
_FEWEST_MEMBERS, _MOST_MEMBERS = 3, 40
_PULL = 0.4


@dataclass(frozen=True)
class Auto(SearchImprover):
    """Anneal as ``sisr`` does; where the budget is long for the size, do so often and breed.

    One iteration is one removal and insertion of strings. With ``threads=`` and 500 customers for
    each thread, it anneals one solution in sectors.

    Parameters
    ----------
    members
        How many solutions to anneal and then breed. By default it follows the budget.
    passes
        A limit of its own, in iterations for each customer. Later stages get the time it leaves.
    """

    members: int | None = field(default=None, metadata={"range": (1, 40), "log": True})
    passes: int | None = None

    def __post_init__(self) -> None:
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
        sweeps = quench(search)
        # With fewer sweeps than these, a member is not worth breeding from.
        affordable = _ANNEALING_SHARE * sweeps / (0.35 * search.network.customers**1.5)
        count = self.members or int(min(affordable, _MOST_MEMBERS))
        if (threads := useful_threads(search)) > 1 and not self.members:
            search.load(search.best)
            cool(
                search,
                Cooling.fitted(search, sweeps * threads),
                1.0,
                Crew(search, threads).work_shift,
            )
        elif count < (2 if self.members else _FEWEST_MEMBERS):
            search.load(search.best)
            cool(search, Cooling.fitted(search, sweeps))
        else:
            breed(search, _anneal_members(search, count, sweeps))


def _anneal_members(search: Search, count: int, sweeps: float) -> list[Member]:
    """Every second member is pulled towards full far routes, which leads to other optima."""
    start, began, members = search.best, search.progress, []
    cooling = Cooling.fitted(search, sweeps * _ANNEALING_SHARE / count)
    for number in range(1, count + 1):
        search.load(start)
        until = began + (1 - began) * _ANNEALING_SHARE * number / count
        cool(search, cooling if number % 2 else replace(cooling, pull=_PULL), until)
        if search.annealer.totals["best"] == math.inf:
            search.load(start)
        members.append(new_member(search))
    return members
