"""One plan, and the slices of annealing that one thread does on it."""

import numpy as np

from cvrp_search.annealing import anneal
from cvrp_search.insertion import insert_all
from cvrp_search.network import Network
from cvrp_search.plan import best_routes, current_routes, keep_if_best, load_plan, new_plan
from cvrp_search.routes import Routes
from cvrp_search.rules import Climate, Rules, new_scratch

# A slice takes a few milliseconds. Its size does not follow the clock, so that runs repeat.
SLICE = 3000
# A slice stays among this many customers, who then fit in the processor's cache.
_WINDOW = 1000
_REPAIR_RISE = 1.25


class Annealer:
    """Holds a plan of all customers or of some, and counts the iterations done on it."""

    def __init__(self, network: Network, rules: Rules, rng: np.random.Generator) -> None:
        self.network, self.rules = network, rules
        self.plan, self.scratch = new_plan(network), new_scratch(network.customers, rng)
        self.totals = self.plan.totals[0]
        self.done = 0
        self._customers, self._windows_done = np.empty(0, np.int64), 0

    def load(
        self, routes: Routes, fleet: int, prices: np.ndarray, missing: np.ndarray | None = None
    ) -> None:
        """Start afresh from some routes, and insert the missing customers in their order."""
        load_plan(self.network, self.plan, routes, fleet, prices)
        if missing is not None:
            insert_all(self.network, self.plan, self.rules, missing)
        keep_if_best(self.network, self.plan)
        self._customers = np.flatnonzero(self.plan.stops["route"][: self.network.customers + 1])

    def run(self, climate: Climate, most: int, seeds: np.ndarray | None = None) -> None:
        """Do one slice, around the given customers or else the next window of them."""
        if seeds is None:
            windows = -(-len(self._customers) // _WINDOW)
            window, self._windows_done = self._windows_done % windows, self._windows_done + 1
            first, stop = (len(self._customers) * k // windows for k in (window, window + 1))
            seeds = self._customers[first:stop]
        # An iteration may walk along whole routes, so very long ones get shorter slices.
        route_size = len(self._customers) // int(self.totals["used"])
        count = min(most, max(10, SLICE * 500 // (500 + route_size)))
        anneal(self.network, self.plan, self.rules, self.scratch, climate, seeds, count)
        self.done += count

    def press(self, temperature: float, most: int, inflation: float = 1.0) -> None:
        """Do a slice around some routes that are over a limit, at a higher price for them.

        That drives an excess from route to route until it finds room. ``inflation`` multiplies
        all prices as well, so that it soon pays to open a new route instead.
        """
        routes, broken = self.plan.routes, self._used()[self.excesses() > 0]
        broken = broken[: 1 + np.searchsorted(routes["size"][broken].cumsum(), SLICE // 8)]
        pressed = np.zeros(len(routes), np.bool_)
        pressed[broken] = True
        seeds = self._customers[pressed[self.plan.stops["route"][self._customers]]]
        prices = routes["price"]
        prices[broken] *= _REPAIR_RISE
        prices[1:] = self.plan.kept_routes["price"][1:] = np.minimum(prices[1:] * inflation, 1e100)
        self.run(Climate(temperature), min(most, 100 + 8 * len(seeds)), seeds)

    def prices(self) -> np.ndarray:
        """The prices of the routes in use, in the order of :meth:`current`."""
        return self.plan.routes["price"][self._used()]

    def excesses(self) -> np.ndarray:
        """How far each of those routes is over its limits."""
        routes, network = self.plan.routes[self._used()], self.network
        too_long = np.maximum(routes["length"] - network.max_length, 0)
        return np.maximum(routes["load"] - network.capacity, 0) + too_long * network.load_per_length

    def _used(self) -> np.ndarray:
        return np.sort(self.plan.ranking[: self.totals["used"]])

    def current(self) -> Routes:
        return current_routes(self.network, self.plan)

    def best(self) -> Routes:
        """The best feasible routes since the last load. There must have been some."""
        return best_routes(self.network, self.plan)
