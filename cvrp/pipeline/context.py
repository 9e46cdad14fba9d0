"""``Context``, which gives a plugin its budget, its random numbers and a way to report."""

import math
import time
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np


class Context:
    """A stage's random generator and budget, and its way to report solutions and values.

    The framework makes one for each stage. Make your own to call a plugin directly.

    Parameters
    ----------
    seed
        A seed, or a numpy generator.
    seconds, iterations
        The limits of the budget, counted from now. None means no limit.
    threads
        How many cores the plugin may use.
    on_report
        A function that is called with the routes of each :meth:`report`.

    Attributes
    ----------
    rng : numpy.random.Generator
        The only source of randomness that a plugin may use.
    iterations : int or None
        The most iterations that a search may do.
    threads : int
        How many cores the plugin may use.
    records : dict
        The values that have been given to :meth:`record`.
    operators, memories : dict
        An improver that takes operators fills these for the :class:`Result`, which describes them.
    """

    def __init__(
        self,
        seed: int | np.random.Generator = 0,
        *,
        seconds: float | None = None,
        iterations: int | None = None,
        threads: int = 1,
        on_report: Callable[[Iterable[Iterable[int]]], object] | None = None,
    ) -> None:
        self.rng = np.random.default_rng(seed)
        self.iterations = iterations
        self.threads = threads
        self.records: dict[str, Any] = {}
        self.operators: dict[str, dict[str, Any]] = {}
        self.memories: dict[str, dict[str, np.ndarray]] = {}
        self._seconds = math.inf if seconds is None else seconds
        self._started = time.perf_counter()
        self._on_report = on_report
        self._is_heeded = False  # Whether the plugin has asked how much of the budget is left.

    @property
    def seconds_left(self) -> float:
        """The seconds until this stage must return. Infinite if there is no time limit."""
        self._is_heeded = True
        return max(0.0, self._seconds - (time.perf_counter() - self._started))

    @property
    def _could_use_more(self) -> bool:
        """Whether the plugin has heeded its time limit, and has used at least half of the time."""
        return self._is_heeded and time.perf_counter() - self._started >= self._seconds / 2

    def progress(self, iterations: int = 0) -> float:
        """How much of the budget is spent.

        Parameters
        ----------
        iterations
            The number of iterations that the caller has done so far.

        Returns
        -------
        float
            From 0 to 1: the larger of the shares of the time and of the iterations.
        """
        self._is_heeded = True
        elapsed = time.perf_counter() - self._started
        if elapsed >= self._seconds or self.iterations == 0:
            return 1.0
        return min(1.0, max(elapsed / self._seconds, iterations / (self.iterations or math.inf)))

    def should_stop(self, iterations: int = 0) -> bool:
        """Whether the budget is spent. Call this once in each iteration of a search.

        Parameters
        ----------
        iterations
            The number of iterations that the caller has done so far.

        Returns
        -------
        bool
            True once the time is up or the iteration limit is reached.
        """
        return self.progress(iterations) >= 1.0

    def report(self, routes: Iterable[Iterable[int]]) -> None:
        """Report a new best solution during a search.

        It is added to the convergence curve, and it is the run's result if the run is interrupted.

        Parameters
        ----------
        routes
            The customers of each route in order, without the depot.
        """
        if self._on_report is not None:
            self._on_report(routes)

    def record(self, **values: Any) -> None:
        """Store values in the run's record. Numbers also become MLflow metrics.

        Parameters
        ----------
        **values
            Any values, by name. Two names have a meaning: ``lower_bound`` is a cost that no
            solution can beat, or infinity if none is feasible, and ``note`` is a text that is
            added to the run's note.
        """
        self.records.update(values)
