"""What all searches share: the budget, the working solution and the best solution so far."""

import math
from collections import Counter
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
    """One stage's search.

    Attributes
    ----------
    instance, data
        The instance, renumbered.
    solution
        What is being worked on. Replace it through :meth:`load`, and call :meth:`note_best` after
        each slice of work on it.
    fleet
        The most routes that a solution may have.
    done
        Iterations so far, in the unit of the improver that runs the search.
    temperature
        That of the latest slice of annealing.
    """

    def __init__(self, start: Solution, context: Context, strategy: Strategy) -> None:
        self.context, self.rng, self._strategy = context, context.rng, strategy
        self._numbering = Renumbering(start.instance)
        self.instance = self._numbering.instance
        self.data = problem_data(self.instance)
        self.start = self._numbering.inward(start.routes)
        self._annealers: list[Annealer] = []
        self.annealer = self.new_annealer()
        self.solution = self.annealer.solution
        self.reporter = Reporter(context, self.result)
        self.temperature = 0.0
        self.fleet, self.done = self.data.customers, 0
        self._best: Routes | None = self.start  # None while it is only in the working solution.
        self._best_rank = (math.inf, math.inf)
        self.load(self.start, FORBIDDEN)
        self.use_scales(measure(self.solution))

    def new_annealer(self) -> Annealer:
        """One for each thread."""
        timed = math.isfinite(self.context.seconds_left)
        annealer = Annealer(self.data, self._strategy, self.rng, timed)
        self._annealers.append(annealer)
        if len(self._annealers) > 1:
            self.use_scales(self.scales)
        return annealer

    def use_scales(self, scales: Scales) -> None:
        self.scales = scales
        for annealer in self._annealers:
            annealer.work.cost_scale, annealer.thorough = scales.cost, scales.thorough

    @property
    def progress(self) -> float:
        return self.context.progress(self.done)

    @property
    def iterations_left(self) -> int:
        limit = self.context.iterations
        return 2**62 if limit is None else max(0, limit - self.done)

    def load(
        self,
        routes: Routes,
        penalty: np.ndarray | None = None,
        missing: np.ndarray | None = None,
        adapted: np.ndarray | None = None,
    ) -> None:
        """Work on other routes from now on, as :meth:`Annealer.load` describes."""
        self._best = self.best
        penalty = self.scales.penalty if penalty is None else penalty
        self.annealer.load(routes, self.fleet, penalty, missing, adapted)
        self.note_best()

    @contextmanager
    def charged(self) -> Iterator[Annealer]:
        """The annealer, for a slice whose iterations count towards the budget."""
        before = self.annealer.done
        yield self.annealer
        self.done += self.annealer.done - before
        self.note_best()

    def note_best(self) -> None:
        """Take over the working solution's best if it is the best of all, and report it."""
        solution, instance = self.solution, self.instance
        free = 0 if instance.minimize_vehicles else instance.max_vehicles or math.inf
        rank = (max(0.0, solution.best_used - free), solution.best_length)
        improved = rank[1] < math.inf and rank < self._best_rank
        if improved:
            self._best, self._best_rank = None, rank
        self.reporter.update(improved)

    @property
    def best(self) -> Routes:
        """The best routes so far: those of the start, until some keep every route's limits."""
        if self._best is None:
            self._best = best_routes(self.solution)
        return self._best

    @property
    def best_length(self) -> float:
        return self._best_rank[1]

    def result(self) -> Sequence[Sequence[int]]:
        """The best routes, in the instance's own numbers."""
        return self._numbering.outward(self.best)

    def operator_counts(self) -> dict[str, int]:
        """What each of the strategy's operators has done, in all threads."""
        counts = Counter[str]()
        for annealer in self._annealers:
            counts.update(annealer.chosen.counts())
        return dict(counts)
