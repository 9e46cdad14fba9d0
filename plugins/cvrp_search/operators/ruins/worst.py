"""Worst removal (Ropke and Pisinger, 2006)."""

from dataclasses import dataclass, field

from cvrp import View

_REACH = 30


@dataclass(frozen=True)
class Worst:
    """Remove the customers whose visits cost the longest detours.

    The paper ranks all customers. This holds tournaments among the 30 nearest to the centre, so
    that a trial's time does not grow with the instance.

    Parameters
    ----------
    size
        How many tournaments to hold. Each removes its winner.
    rivals
        How many customers are drawn for a tournament.
    """

    size: int = field(default=10, metadata={"range": (3, 30), "log": True})
    rivals: int = field(default=3, metadata={"range": (1, 10), "log": True})

    def __post_init__(self) -> None:
        if self.size < 1 or self.rivals < 1:
            raise ValueError("size and rivals must be at least 1")

    def ruin(self, view: View, centre: int) -> None:
        reach = min(_REACH, view.num_customers - 1)
        for _ in range(self.size):
            worst, longest = centre, -1.0
            for _ in range(self.rivals):
                rival = view.neighbour(centre, int(view.random() * reach))
                if view.is_routed(rival) and _detour(view, rival) > longest:
                    worst, longest = rival, _detour(view, rival)
            view.remove(worst)


def _detour(view: View, customer: int) -> float:
    """The distance that is saved by removing a customer from its route."""
    before, after = view.predecessor(customer), view.successor(customer)
    via = view.distance(before, customer) + view.distance(customer, after)
    return via - view.distance(before, after)
