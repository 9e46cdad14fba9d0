"""The four insertion orders of Christiaens and Vanden Berghe (2020)."""

from dataclasses import dataclass

from cvrp import View


@dataclass(frozen=True)
class Random:
    """Insert the customers in random order."""

    def key(self, view: View, customer: int) -> float:
        return view.random()


@dataclass(frozen=True)
class Demand:
    """Insert the largest demand first, and break ties at random."""

    def key(self, view: View, customer: int) -> float:
        return view.random() - view.demand(customer)


@dataclass(frozen=True)
class Far:
    """Insert the customer that is farthest from the depot first."""

    def key(self, view: View, customer: int) -> float:
        return -view.distance(0, customer)


@dataclass(frozen=True)
class Close:
    """Insert the customer that is closest to the depot first."""

    def key(self, view: View, customer: int) -> float:
        return view.distance(0, customer)
