"""Regret insertion (Potvin and Rousseau, 1993; Ropke and Pisinger, 2006)."""

from dataclasses import dataclass, field

from cvrp import View


@dataclass(frozen=True)
class Regret:
    """Always insert the customer that would lose most if its cheapest route were taken.

    regret = the sum, over its next cheapest routes, of their cost minus that of the cheapest.

    Parameters
    ----------
    routes
        How many of a customer's cheapest routes count, the cheapest included.
    noise
        Each regret is multiplied by a random number between 1 and 1 + noise, so that the same
        customers are not always inserted in the same order.
    """

    routes: int = field(default=2, metadata={"range": (2, 5)})
    noise: float = field(default=1.0, metadata={"range": (0.0, 5.0)})

    def __post_init__(self) -> None:
        if not (self.routes >= 2 and self.noise >= 0):
            raise ValueError("routes must be at least 2, and noise at least 0")

    def repair(self, view: View) -> None:
        for _ in range(view.num_removed):
            chosen, highest = 0, -1.0
            for k in range(view.num_removed):
                customer = view.removed(k)
                if not view.is_routed(customer):
                    regret = self._regret(view, customer) * (1 + self.noise * view.random())
                    if regret > highest:
                        chosen, highest = customer, regret
            view.insert(chosen)

    def _regret(self, view: View, customer: int) -> float:
        regret, cheapest = 0.0, view.insertion_cost(customer, 0)
        for rank in range(1, self.routes):
            regret += view.insertion_cost(customer, rank) - cheapest
        return regret
