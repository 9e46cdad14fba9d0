"""Related removal (Shaw, 1998)."""

from dataclasses import dataclass, field

from cvrp import View

_NEIGHBOURS = 64


@dataclass(frozen=True)
class Related:
    """Repeatedly remove a customer that is near one already removed.

    Unlike the paper's rule, it relates customers by their distance alone.

    Parameters
    ----------
    size
        How many customers to remove.
    determinism
        The higher it is, the more often the nearest neighbour is taken. At 1, each of the 64
        nearest is equally likely.
    """

    size: int = field(default=12, metadata={"range": (3, 40), "log": True})
    determinism: float = field(default=6, metadata={"range": (1, 30), "log": True})

    def __post_init__(self) -> None:
        if not (self.size >= 1 and self.determinism >= 1):
            raise ValueError("size and determinism must be at least 1")

    def ruin(self, view: View, centre: int) -> None:
        view.remove(centre)
        neighbours = min(_NEIGHBOURS, view.num_customers - 1)
        for _ in range(self.size - 1):
            removed = view.removed(int(view.random() * view.num_removed))
            rank = int(view.random() ** self.determinism * neighbours)
            while rank < neighbours and not view.is_routed(view.neighbour(removed, rank)):
                rank += 1
            view.remove(view.neighbour(removed, rank))
