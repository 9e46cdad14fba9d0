"""Adjacent string removal (Christiaens and Vanden Berghe, 2020)."""

from dataclasses import dataclass, field

from cvrp import View

# The probability that a string keeps some customers in its middle, and the probability that this
# kept part ends after each customer.
_SPLIT, _SPARED_ENDS = 0.4, 0.1


@dataclass(frozen=True)
class Strings:
    """Remove one string of customers from each of the routes nearest to the centre.

    Parameters
    ----------
    removed
        The mean number of customers that a ruin removes.
    longest_string
        The most that it removes from one route.
    """

    removed: float = field(default=10, metadata={"range": (4, 30), "log": True})
    longest_string: float = field(default=10, metadata={"range": (3, 30), "log": True})

    def __post_init__(self) -> None:
        if not (1 <= self.removed <= 1000 and self.longest_string >= 1):
            raise ValueError(
                "removed must lie between 1 and 1000, and longest_string be at least 1"
            )

    def ruin(self, view: View, centre: int) -> None:
        longest = min(self.longest_string, view.mean_route_size)
        mean = 2 * self.removed / (1 + longest)
        # One string alone moves no load between routes, so at least two are removed if possible.
        fewest = 2 if mean >= 1.5 else 1
        strings = fewest + int(view.random() * max(0.0, 2 * (mean - fewest) + 1))
        customer, rank = centre, 0
        while customer and strings:
            if view.is_routed(customer) and not view.is_ruined(view.route(customer)):
                _remove_string(view, customer, longest)
                strings -= 1
            customer, rank = view.neighbour(centre, rank), rank + 1


def _remove_string(view: View, customer: int, longest: float) -> None:
    """Remove up to ``longest`` consecutive customers around ``customer``, sometimes keeping the
    middle.
    """
    size = view.route_size(view.route(customer))
    length, spared = min(size, 1 + int(view.random() * min(size, longest))), 0
    if 1 < length < size and view.random() < _SPLIT:
        spared = 1
        while length + spared < size and view.random() > _SPARED_ENDS:
            spared += 1
    front = 1 + int(view.random() * (length - 1)) if spared else length
    following = view.remove_string(_start(view, customer, length + spared), front)
    if spared:
        for _ in range(spared):
            following = view.successor(following)
        view.remove_string(following, length - front)


def _start(view: View, customer: int, span: int) -> int:
    """The first of ``span`` consecutive customers, with ``customer`` at a random position."""
    last, found, from_here = customer, 1, span - int(view.random() * span)
    while found < from_here and view.successor(last):
        last, found = view.successor(last), found + 1
    first = customer
    while found < span and view.predecessor(first):
        first, found = view.predecessor(first), found + 1
    return first
