"""Granular tabu search (Toth and Vigo, 2003)."""

from dataclasses import dataclass, field
from typing import ClassVar

from cvrp import Instance
from cvrp_search.baselines.tabu.steps import new_memory, take_steps
from cvrp_search.evaluators.plain.search import PlainSearch
from cvrp_search.improvers.base import SearchImprover

_MOST_CUSTOMERS = 10_000
# A slice evaluates the moves of about this many customers.
_TURNS = 4000
# After _PATIENCE iterations per customer without a new best, arcs up to _WIDER times as long count
# as short for a while.
_PATIENCE, _WIDER = 15, 1.4


@dataclass(frozen=True)
class Tabu(SearchImprover):
    """Always make the best move on a graph of short arcs, unless it brings back a removed arc.

    From Toth and Vigo (2003). One iteration is one move: a relocation, Or-opt, swap, 2-opt or
    2-opt*. Routes may break their limits at a penalty that adapts. When it stalls, it returns to
    the best solution and widens the graph for a while. Ours gives each customer 5 to 20 short arcs,
    in place of their extra arcs from the depot and from good solutions.

    Parameters
    ----------
    granularity
        An arc is short up to this multiple of the start's mean arc.
    tenure
        A removed arc is tabu for between this many iterations and twice as many. Theirs is 5.
    """

    granularity: float = field(default=1.25, metadata={"range": (0.5, 3.0)})
    tenure: int = field(default=15, metadata={"range": (3, 50), "log": True})
    warm_up_iterations: ClassVar[int] = 1

    def __post_init__(self) -> None:
        if not (self.granularity > 0 and 1 <= self.tenure <= 1000):
            raise ValueError("granularity must be above 0, and tenure lie between 1 and 1000")

    def unsupported(self, instance: Instance) -> str | None:
        if instance.num_customers > _MOST_CUSTOMERS:
            return f"each move weighs all customers, so it takes at most {_MOST_CUSTOMERS:,}"
        return None

    def search(self, search: PlainSearch) -> None:
        solution, customers = search.solution, search.data.customers
        memory = new_memory(self.tenure, float(search.scales.penalty[0]), search.rng)
        short = self.granularity * search.best_length / (customers + search.best_routes.vehicles)
        stalled_since = wide_until = 0
        search.load_routes(search.best_routes)
        while search.progress < 1:
            if search.done - stalled_since >= _PATIENCE * customers:
                search.load_routes(search.best_routes)
                stalled_since, wide_until = search.done, search.done + customers
            threshold = short * (_WIDER if search.done < wide_until else 1.0)
            steps = min(max(1, _TURNS // customers), customers, search.iterations_left)
            known = search.best_length
            take_steps(solution, memory, threshold, search.done, steps)
            search.done += steps
            search.note_best()
            if search.best_length < known:
                stalled_since = search.done
