"""Record-to-record travel (Dueck, 1993)."""

from dataclasses import dataclass, field

from cvrp import View


@dataclass(frozen=True)
class RecordToRecord:
    """Accept every trial that ends within a deviation of the lowest cost so far.

    The paper's deviation is fixed. This one follows the temperature, so that it shrinks over time
    and suits any size of instance.

    Parameters
    ----------
    deviation
        The deviation, as a multiple of the temperature.
    """

    deviation: float = field(default=5, metadata={"range": (1, 30), "log": True})

    def __post_init__(self) -> None:
        if not self.deviation >= 0:
            raise ValueError("deviation must be at least 0")

    def threshold(self, view: View) -> float:
        deviation, record = self.deviation * view.temperature, view.recall(0)
        # A cost far above the record follows a repair or a restart, so the record is reset.
        if not record <= view.cost <= record + 2 * deviation:
            record = view.cost
            view.remember(0, record)
        return max(record + deviation - view.cost, 0.0)
