"""Greedy acceptance."""

from dataclasses import dataclass

from cvrp import View


@dataclass(frozen=True)
class Greedy:
    """Accept a trial only if it does not raise the cost."""

    def threshold(self, view: View) -> float:
        return 0.0
