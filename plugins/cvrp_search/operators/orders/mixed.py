"""A random choice among four orders (Christiaens and Vanden Berghe, 2020)."""

from dataclasses import dataclass, field

from cvrp import View


@dataclass(frozen=True)
class Mixed:
    """For each trial, draw one of the orders ``random``, ``demand``, ``far`` and ``close``.

    Parameters
    ----------
    random, demand, far, close
        The weight with which this order is drawn.
    """

    random: float = field(default=4, metadata={"range": (0.0, 10.0)})
    demand: float = field(default=4, metadata={"range": (0.0, 10.0)})
    far: float = field(default=2, metadata={"range": (0.0, 10.0)})
    close: float = field(default=1, metadata={"range": (0.0, 10.0)})

    def __post_init__(self) -> None:
        weights = (self.random, self.demand, self.far, self.close)
        if not (min(weights) >= 0 and sum(weights) > 0):
            raise ValueError("no weight may be below 0, and one must be above")

    def key(self, view: View, customer: int) -> float:
        draw = view.draw * (self.random + self.demand + self.far + self.close)
        if draw < self.random:
            return view.random()
        if draw < self.random + self.demand:
            return view.random() - view.demand(customer)
        if draw < self.random + self.demand + self.far:
            return -view.distance(0, customer)
        return view.distance(0, customer)
