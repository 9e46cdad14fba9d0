"""Random order (Christiaens and Vanden Berghe, 2020)."""

from dataclasses import dataclass

from cvrp import View


@dataclass(frozen=True)
class Random:
    """Insert the customers in any order."""

    def key(self, view: View, customer: int) -> float:
        return view.random()
