"""What a plugin gets beside the instance."""

import math
import time
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np


class Context:
    """A stage's random generator and budget, and its way to report back.

    The framework makes one for each stage. Make your own to call a plugin directly.

    Parameters
    ----------
    seed
        A seed, or the generator itself.
    seconds, iterations
        The limits, counted from now. None means no limit.
    on_report
        Called with the routes of each report.

    Attributes
    ----------
    rng
        The only source of randomness that a plugin may use.
    iterations
        The most iterations that a search may do, or None.
    threads
        How many cores a plugin may keep busy.
    records
        What has been given to :meth:`record`.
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
        self._seconds = math.inf if seconds is None else seconds
        self._started = time.perf_counter()
        self._on_report = on_report

    @property
    def seconds_left(self) -> float:
        """The time until this stage should return; infinite under an iteration budget alone."""
        return max(0.0, self._seconds - (time.perf_counter() - self._started))

    def progress(self, iterations: int = 0) -> float:
        """The share of the budget that is spent, from 0 to 1, after so many iterations."""
        elapsed = time.perf_counter() - self._started
        if elapsed >= self._seconds or self.iterations == 0:
            return 1.0
        return min(1.0, max(elapsed / self._seconds, iterations / (self.iterations or math.inf)))

    def should_stop(self, iterations: int = 0) -> bool:
        """Whether the budget is spent, after so many iterations."""
        return self.progress(iterations) >= 1.0

    def report(self, routes: Iterable[Iterable[int]]) -> None:
        """Hand in a new best solution. It joins the convergence curve and survives Ctrl-C."""
        if self._on_report is not None:
            self._on_report(routes)

    def record(self, **values: Any) -> None:
        """Store values in the run's record. Numbers also become metrics.

        Two keys have a meaning: ``lower_bound`` is a cost that no solution can beat, and ``note``
        is a text for the user, which is added to the run's note.
        """
        self.records.update(values)
