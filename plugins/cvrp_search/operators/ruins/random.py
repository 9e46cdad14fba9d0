"""Random ruin (Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, 2000)."""

from dataclasses import dataclass, field

from cvrp import View


@dataclass(frozen=True)
class Random:
    """Remove customers drawn at random from the whole instance.

    Parameters
    ----------
    size
        How many customers to draw. A customer that is drawn twice is removed once.
    """

    size: int = field(default=8, metadata={"range": (2, 40), "log": True})

    def __post_init__(self) -> None:
        if self.size < 1:
            raise ValueError("size must be at least 1")

    def ruin(self, view: View, centre: int) -> None:
        view.remove(centre)
        for _ in range(self.size - 1):
            view.remove(view.random_customer())
