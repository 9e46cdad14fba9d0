"""``local_search``: the classical moves, applied until the solution is a local optimum."""

from dataclasses import dataclass, field
from typing import ClassVar

from cvrp_search.engine.solution.problem_data import NEIGHBOURS
from cvrp_search.engine.solution.working_solution import FORBIDDEN
from cvrp_search.evaluators.plain.descending import passes, shuffled_customers
from cvrp_search.evaluators.plain.neighbourhoods.descent import new_descent
from cvrp_search.evaluators.plain.search import PlainSearch
from cvrp_search.improvers.base import SearchImprover


@dataclass(frozen=True)
class LocalSearch(SearchImprover):
    """Relocate, swap, Or-opt, 2-opt, 2-opt* and SWAP* between near neighbours, while any gains.

    One iteration is one pass over all customers. It ends at a local optimum, even if budget is
    left. On one-way distances, nothing is reversed.

    Parameters
    ----------
    neighbours
        How many of a customer's nearest others are tried.
    """

    neighbours: int = field(default=20, metadata={"range": (5, 64), "log": True})
    warm_up_iterations: ClassVar[int] = 1

    def __post_init__(self) -> None:
        if not 1 <= self.neighbours <= NEIGHBOURS:
            raise ValueError(f"neighbours must lie between 1 and {NEIGHBOURS}")

    def search(self, search: PlainSearch) -> None:
        search.load_routes(search.best_routes, FORBIDDEN)
        descent = new_descent(search.solution, self.neighbours)
        for _ in passes(search, descent, shuffled_customers(search)):
            search.done += 1
