"""The state that all searches share: the budget, the working solution and the best solution."""

import copy
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from cvrp import Context, Solution
from cvrp_kernels.reporter import Reporter
from cvrp_search.ruin_recreate.annealer import Annealer
from cvrp_search.ruin_recreate.penalties import FORBIDDEN
from cvrp_search.ruin_recreate.strategy import Strategy
from cvrp_search.search.scales import Scales, measure
from cvrp_search.solution.loading import best_routes
from cvrp_search.solution.numbering import Renumbering
from cvrp_search.solution.problem_data import problem_data
from cvrp_search.solution.routes import Routes


class Search:
    """The state of one improver's search on one instance.

    Attributes
    ----------
    instance, data
        The instance with renumbered customers, and its form for kernels.
    solution
        The working solution. Replace it with :meth:`load`, and call :meth:`note_best` after editing
        it.
    fleet
        The most routes that a solution may have.
    done
        The iterations so far, as the improver counts them.
    pace
        The number of threads that spend the budget together. Each counts a trial so many times.
    temperature
        The temperature of the latest slice of annealing.
    """

    def __init__(self, start: Solution, context: Context, strategy: Strategy) -> None:
        self.context, self.rng, self._strategy = context, context.rng, strategy
        self._numbering = Renumbering(start.instance)
        self.instance = self._numbering.instance
        self.data = problem_data(self.instance, self._numbering.original)
        self.start = self._numbering.inward(start.routes)
        self.annealers: list[Annealer] = []
        self.annealer = self.new_annealer()
        self.solution = self.annealer.solution
        self.reporter = Reporter(context, self.result)
        self._is_fork = False
        self.temperature = 0.0
        self.fleet, self.done, self.pace = self.data.customers, 0, 1
        self._best: Routes | None = self.start  # None: the working solution holds the best.
        self._best_rank = (math.inf, math.inf)
        self.load(self.start, FORBIDDEN)
        self.use_scales(measure(self.solution))

    def new_annealer(self) -> Annealer:
        """Create an annealer with its own working solution. Each thread needs one."""
        timed = math.isfinite(self.context.seconds_left)
        annealer = Annealer(self.data, self._strategy, self.rng, timed)
        self.annealers.append(annealer)
        if len(self.annealers) > 1:
            self.use_scales(self.scales)
        return annealer

    def fork(self) -> "Search":
        """A copy for another thread, with its own working solution. It reports nothing."""
        self._best = self.best
        other = copy.copy(self)
        other.rng, other._is_fork = np.random.default_rng(self.rng.integers(2**63)), True
        other.annealer = other.new_annealer()
        other.solution = other.annealer.solution
        return other

    def take_best(self, fork: "Search") -> None:
        """Record and report the best solution of a fork, if it beats this search's."""
        if fork._best_rank < self._best_rank:
            self._best, self._best_rank = fork.best, fork._best_rank
            self.reporter.update(True)

    def use_scales(self, scales: Scales) -> None:
        """Store newly measured scales, and pass them on to every thread's annealer."""
        self.scales = scales
        for annealer in self.annealers:
            annealer.work.cost_scale, annealer.exchanges = scales.cost, scales.exchanges

    @property
    def progress(self) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        return 1.0 if self.annealer.cancelled else self.context.progress(self.done)

    @property
    def iterations_left(self) -> int:
        """The iterations that remain in the budget, or 2**62 if there is no such limit."""
        limit = self.context.iterations
        return 2**62 if limit is None else max(0, -((self.done - limit) // self.pace))

    def load(
        self,
        routes: Routes,
        penalty: np.ndarray | None = None,
        missing: np.ndarray | None = None,
        adapted: np.ndarray | None = None,
    ) -> None:
        """Replace the working solution by ``routes``, and keep the best solution found so far.

        The ``missing`` customers are inserted. ``adapted`` gives each route its own penalty on
        excess; otherwise ``penalty`` or the usual first penalty applies.
        """
        self._best = self.best
        penalty = self.scales.penalty if penalty is None else penalty
        self.annealer.load(routes, self.fleet, penalty, missing, adapted)
        self.note_best()

    @contextmanager
    def charged(self) -> Iterator[Annealer]:
        """A context that gives the annealer, and adds the trials made in it to the budget spent."""
        before = self.annealer.done
        yield self.annealer
        self.done += self.pace * (self.annealer.done - before)
        self.note_best()

    def note_best(self) -> None:
        """Record and report the working solution's best, if it beats the best of the whole search.

        Solutions are compared by their vehicles above the limit first, and then by length.
        """
        solution, instance = self.solution, self.instance
        free = 0 if instance.minimize_vehicles else instance.max_vehicles or math.inf
        rank = (max(0.0, solution.best_used - free), solution.best_length)
        improved = rank[1] < math.inf and rank < self._best_rank
        if improved:
            self._best, self._best_rank = None, rank
        if not self._is_fork:
            self.reporter.update(improved)

    @property
    def best(self) -> Routes:
        """The best routes so far.

        They are the start's routes until a feasible solution is found.
        """
        if self._best is None:
            self._best = best_routes(self.solution)
        return self._best

    @property
    def best_length(self) -> float:
        """The length of the best feasible routes, with service times, or infinity if there are
        none.
        """
        return self._best_rank[1]

    def result(self) -> Sequence[Sequence[int]]:
        """The best routes so far, in the original customer numbers."""
        return self._numbering.outward(self.best)
