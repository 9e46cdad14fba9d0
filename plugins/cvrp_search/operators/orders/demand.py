"""Order by demand (Christiaens and Vanden Berghe, 2020)."""

from dataclasses import dataclass

from cvrp import View


@dataclass(frozen=True)
class Demand:
    """Insert the largest demand first, and equal ones in any order."""

    def key(self, view: View, customer: int) -> float:
        return view.random() - view.demand(customer)
