"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983)."""

import math
from dataclasses import dataclass

from cvrp import View


@dataclass(frozen=True)
class Annealing:
    """Accept a trial that is worse by ``d`` with the chance ``exp(-d / temperature)``."""

    def threshold(self, view: View) -> float:
        return -view.temperature * math.log(1.0 - view.random())
