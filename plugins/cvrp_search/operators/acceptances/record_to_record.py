"""Record-to-record travel (Dueck, 1993)."""

from dataclasses import dataclass, field

from cvrp import View


@dataclass(frozen=True)
class RecordToRecord:
    """Accept every trial that ends within a deviation of the best cost.

    The deviation shrinks to 0, as Santini, Ropke and Hvattum (2018) advise.

    Parameters
    ----------
    deviation
        The first deviation, as a share of the best cost.
    """

    deviation: float = field(default=0.01, metadata={"range": (0.0005, 0.05), "log": True})

    def __post_init__(self) -> None:
        if not self.deviation >= 0:
            raise ValueError("deviation must be at least 0")

    def threshold(self, view: View) -> float:
        deviation = self.deviation * (1 - view.progress) * view.best_cost
        # Overloaded routes can cost less than the record, which must not widen the threshold.
        return min(max(view.best_cost + deviation - view.cost, 0.0), deviation)
