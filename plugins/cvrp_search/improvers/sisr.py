"""Slack induction by string removals (Christiaens and Vanden Berghe, 2020)."""

from dataclasses import dataclass, field

from cvrp_search.engine.annealing import anneal
from cvrp_search.engine.search import Schedule, Search
from cvrp_search.improvers.operator_search import OperatorSearch


@dataclass(frozen=True)
class SISR(OperatorSearch):
    """Remove strings of customers and insert them again, under simulated annealing.

    One iteration is one trial. It differs from Christiaens and Vanden Berghe (2020) in five ways.
    It inserts only next to a customer's neighbours and into the ruined routes. Routes may exceed
    their limits at a penalty. It ruins at least two routes where it can. Half of its trials start
    with a 2-opt or 2-opt*. It skips no insertion position at random (the paper's blinks).

    Parameters
    ----------
    hot, cold
        The first and the last temperature, in units of a typical arc of the solution. By default
        they depend on the instance and on the iterations that the budget allows.
    """

    hot: float | None = field(default=None, metadata={"range": (0.2, 5), "log": True})
    cold: float | None = field(default=None, metadata={"range": (0.005, 0.2), "log": True})

    def __post_init__(self) -> None:
        super().__post_init__()
        if any(value is not None and not value > 0 for value in (self.hot, self.cold)):
            raise ValueError("hot and cold must be above 0")

    def search(self, search: Search) -> None:
        usual = search.schedule(self.calibrate(search))
        anneal(search, Schedule(self.hot or usual.hot, self.cold or usual.cold))
