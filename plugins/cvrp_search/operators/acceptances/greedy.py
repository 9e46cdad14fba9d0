"""Greedy acceptance."""

from dataclasses import dataclass

from cvrp import View


@dataclass(frozen=True)
class Greedy:
    """Accept no trial that is worse."""

    def threshold(self, view: View) -> float:
        return 0.0
