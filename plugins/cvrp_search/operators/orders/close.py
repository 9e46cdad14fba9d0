"""Order by distance, closest first (Christiaens and Vanden Berghe, 2020)."""

from dataclasses import dataclass

from cvrp import View


@dataclass(frozen=True)
class Close:
    """Insert the customer who is closest to the depot first."""

    def key(self, view: View, customer: int) -> float:
        return view.distance(0, customer)
