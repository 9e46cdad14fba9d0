"""Removing vehicles: dissolving some routes, and repairing those that take their customers."""

import math
from abc import ABC, abstractmethod

from cvrp_search.engine.search import Search


class VehicleRemoval(ABC):
    """Attempts to fit a search's best solution into fewer routes. Each evaluator has a subclass.

    Attributes
    ----------
    limit
        The most routes that the instance allows.
    fewest
        A lower bound on the routes.
    failures
        The attempts that have not ended feasible.
    """

    def __init__(self, search: Search) -> None:
        self.search, self.failures = search, 0
        self.fewest = search.instance.min_vehicles
        self.limit = search.instance.max_vehicles or search.instance.num_customers

    @abstractmethod
    def gives_up(self) -> bool:
        """Whether this phase has used up its share of the budget."""

    def step(self, surplus: int) -> int:
        """How many routes the next attempt removes, of the ``surplus`` above the goal."""
        return 1

    @abstractmethod
    def attempt(self) -> bool:
        """Load at most ``search.fleet`` routes, repair them, and return whether it worked."""

    def run(self) -> bool:
        """Remove routes down to the limit, or as far as possible if vehicles are minimised.

        It leaves ``search.fleet`` at the routes that the rest of the search may use. Returns
        whether there is a feasible solution within the limit.
        """
        search, instance = self.search, self.search.instance
        goal = self.fewest if instance.minimize_vehicles else self.limit
        while (vehicles := self.vehicles) > goal and not self.gives_up():
            if vehicles < math.inf:
                search.fleet = int(vehicles) - self.step(int(vehicles) - goal)
            self.failures += not self.attempt()
        search.fleet = int(min(vehicles, self.limit)) if instance.minimize_vehicles else self.limit
        return vehicles <= self.limit

    @property
    def vehicles(self) -> float:
        """The routes of the best solution, or infinity if none was feasible."""
        return math.inf if (best := self.search.best) is None else best.routes.vehicles
