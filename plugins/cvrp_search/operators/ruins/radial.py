"""Radial ruin (Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, 2000)."""

from dataclasses import dataclass, field

from cvrp import View


@dataclass(frozen=True)
class Radial:
    """Remove a customer and its nearest neighbours.

    Parameters
    ----------
    size
        How many customers to remove, up to 65.
    """

    size: int = field(default=12, metadata={"range": (3, 40), "log": True})

    def __post_init__(self) -> None:
        if not 1 <= self.size <= 65:
            raise ValueError("size must lie between 1 and 65")

    def ruin(self, view: View, centre: int) -> None:
        view.remove(centre)
        for rank in range(self.size - 1):
            view.remove(view.neighbour(centre, rank))
