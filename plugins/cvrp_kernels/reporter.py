"""Reporting a search's best solutions without slowing it down."""

import time
from collections.abc import Callable, Iterable

from cvrp import Context

# Reports take at most about this share of a search's time.
_REPORT_SHARE = 0.02


class Reporter:
    """Passes a search's new best solutions to the context, using at most 2% of the time.

    ``routes()`` returns the best routes. Use it as a context manager, so that the last best is
    reported at the end, even after Ctrl-C.
    """

    def __init__(self, context: Context, routes: Callable[[], Iterable[Iterable[int]]]) -> None:
        self._context, self._routes = context, routes
        self._pending, self._not_before = False, 0.0

    def update(self, improved: bool) -> None:
        """Call this after each slice of the search, saying whether the slice found a new best."""
        self._pending |= improved
        started = time.perf_counter()
        if self._pending and started >= self._not_before:
            self._context.report(self._routes())
            self._pending = False
            self._not_before = started + (time.perf_counter() - started) / _REPORT_SHARE

    def __enter__(self) -> "Reporter":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if self._pending or kind is not None:
            self._context.report(self._routes())
