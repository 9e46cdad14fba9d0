"""Greedy insertion (Christiaens and Vanden Berghe, 2020)."""

from dataclasses import dataclass

from cvrp import View


@dataclass(frozen=True)
class Greedy:
    """Insert the customers in the order that ``order=`` gives them, each at its cheapest place."""

    def repair(self, view: View) -> None:
        """The search does that with all customers that a repair leaves, so this inserts none."""
