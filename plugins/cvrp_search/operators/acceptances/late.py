"""Late acceptance (Burke and Bykov, 2017)."""

from dataclasses import dataclass, field

import numpy as np

from cvrp import View

_HEADROOM = 5


@dataclass
class Late:
    """Accept a trial that ends no worse than the solution was a number of trials ago.

    The temperature plays no part. A longer history searches more widely, and needs more time.

    Parameters
    ----------
    length
        How many trials ago.
    """

    length: int = field(default=2000, metadata={"range": (50, 50_000), "log": True})
    history: np.ndarray = field(init=False, repr=False, compare=False)
    trials: int = field(default=0, init=False, compare=False)
    progress: float = field(default=2.0, init=False, compare=False)

    def __post_init__(self) -> None:
        if not 1 <= self.length <= 10**8:
            raise ValueError("length must lie between 1 and 100,000,000")
        self.history = np.zeros(self.length)

    def threshold(self, view: View) -> float:
        if view.progress < self.progress:  # A new annealing has begun, from another solution.
            self.trials = 0
        self.progress = view.progress
        if self.trials < self.length:
            # The start is a local optimum, so the first history lies a little above it.
            self.history[self.trials] = view.cost + _HEADROOM * view.temperature
        return max(self.history[self.trials % self.length] - view.cost, 0.0)

    def learn(self, view: View) -> None:
        self.history[self.trials % self.length] = view.cost
        self.trials += 1
