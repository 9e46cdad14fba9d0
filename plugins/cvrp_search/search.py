"""What all searches share: the budget, the best solution so far, and the scales of the instance."""

import math
from collections.abc import Sequence

import numpy as np

from cvrp import Context, Solution
from cvrp_kernels.reporter import Reporter
from cvrp_search.annealer import Annealer
from cvrp_search.network import Renumbering
from cvrp_search.routes import Routes
from cvrp_search.rules import Rules

# At this price, no move that breaks a limit ever pays.
FORBIDDEN = np.array([1e100])
# Above this many customers, a budget allows few iterations for each, and settings differ.
LARGE = 1000


class Search:
    """One stage's search.

    Attributes
    ----------
    annealer
        The plan that is being worked on. Change it through :meth:`load`, and call
        :meth:`note_best` after each slice of work on it.
    fleet
        The most routes that a plan may have.
    done
        Iterations so far, in the unit of the improver that runs the search.
    warmth, price, floor
        The unit of temperatures, the first price of a unit of excess, and ``Climate.floor``.
    """

    def __init__(self, start: Solution, context: Context, removed: float, longest: float) -> None:
        self.instance, self.context, self.rng = start.instance, context, context.rng
        self._numbering = Renumbering(start.instance)
        self.network = network = self._numbering.network
        self.problem = self._numbering.instance.problem
        self.coordinates = self._numbering.instance.coordinates
        self.start = Routes(*self._numbering.inward(start.routes))
        self.annealer = Annealer(network, Rules(float(removed), float(longest), 1.0, 1.0), self.rng)
        self.reporter = Reporter(context, self.result)
        self.large = network.customers > LARGE
        self.fleet, self.done = network.customers, 0
        self._best: Routes | None = self.start  # None while it is only in the annealer's plan.
        self._best_rank = (math.inf, math.inf)
        self.warmth, self.price, self.floor, self.median_arc = 1.0, FORBIDDEN, 0.0, 1.0
        self.load(self.start, FORBIDDEN)
        self.measure()

    def measure(self) -> None:
        """Take the scales from the plan as it is now. The better the plan, the truer they are."""
        annealer, customers = self.annealer, self.network.customers
        stops = annealer.plan.stops[1 : customers + 1]
        share = float(annealer.totals["length"]) / customers or 1.0
        between = stops["out"][stops["next"] <= customers]
        step = float(between.mean()) if between.any() else share
        route_size = customers / int(annealer.totals["used"])
        self.warmth = step**0.7 * share**0.3
        # Overloading a route of few customers soon saves a whole route, so it must cost more.
        self.floor = max(1.4, 5.4 / route_size**0.5)
        self.price = np.array([1.5 * self.floor * share * route_size / self.network.capacity])
        self.median_arc = float(np.median(between[between > 0])) if between.any() else share
        thorough = (0.05 if self.large else 0.5) / max(1.0, route_size / 30) ** 2
        annealer.rules = annealer.rules._replace(share=share, thorough=thorough)

    @property
    def progress(self) -> float:
        return self.context.progress(self.done)

    @property
    def iterations_left(self) -> int:
        limit = self.context.iterations
        return 2**62 if limit is None else max(0, limit - self.done)

    def load(
        self, routes: Routes, prices: np.ndarray | None = None, missing: np.ndarray | None = None
    ) -> None:
        """Work on other routes from now on."""
        self._best = self.best
        self.annealer.load(routes, self.fleet, self.price if prices is None else prices, missing)
        self.note_best()

    def note_best(self) -> None:
        """Take over the plan's best solution if it is the best of all, and report it."""
        totals, instance = self.annealer.totals, self.instance
        free = 0 if instance.minimize_vehicles else instance.max_vehicles or math.inf
        rank = (max(0.0, int(totals["best_used"]) - free), float(totals["best"]))
        improved = rank[1] < math.inf and rank < self._best_rank
        if improved:
            self._best, self._best_rank = None, rank
        self.reporter.update(improved)

    @property
    def best(self) -> Routes:
        """The best routes so far: those of the start, until some keep every route's limits."""
        if self._best is None:
            self._best = self.annealer.best()
        return self._best

    @property
    def best_length(self) -> float:
        return self._best_rank[1]

    def result(self) -> Sequence[Sequence[int]]:
        """The best routes, in the instance's own numbers."""
        return self._numbering.outward(*self.best)
