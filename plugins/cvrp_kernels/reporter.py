"""Reporting a search's best solutions without slowing it down."""

import math
import time
from collections.abc import Callable, Sequence

from cvrp import Context

# Under a time limit, reports take at most about this share of a search's time.
_REPORT_SHARE = 0.02
# Without one, a report is followed by one silent update for each so many customers in it.
_CUSTOMERS_PER_UPDATE = 20


class Reporter:
    """Passes some of a search's new best solutions to the context, in a small share of the time.

    ``routes()`` returns the best routes. Use it as a context manager, so that the last best is
    reported at the end, even after Ctrl-C.

    A report can decide the result: the referee keeps the first of equally good solutions, and a
    search may load what an inner search reports. So without a time limit, reports are spaced by
    the number of updates, and the clock is not read.
    """

    def __init__(self, context: Context, routes: Callable[[], Sequence[Sequence[int]]]) -> None:
        self._context, self._routes = context, routes
        self._timed = math.isfinite(context.seconds_left)
        self._pending, self._updates, self._not_before = False, 0, 0.0

    def update(self, improved: bool) -> None:
        """Call this after each slice of the search, saying whether the slice found a new best."""
        self._pending |= improved
        self._updates += 1
        now = time.perf_counter() if self._timed else self._updates
        if self._pending and now >= self._not_before:
            self._context.report(routes := self._routes())
            self._pending = False
            if self._timed:
                self._not_before = now + (time.perf_counter() - now) / _REPORT_SHARE
            else:
                self._not_before = now + sum(map(len, routes)) / _CUSTOMERS_PER_UPDATE

    def __enter__(self) -> "Reporter":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if self._pending or kind is not None:
            self._context.report(self._routes())
