"""Running a compiled search in slices, so that deadlines, progress and Ctrl-C work."""

import time
from collections.abc import Callable, Iterable, Iterator

from cvrp import Context

SLICE_SECONDS = 0.004
# Reports take at most about this share of a search's time.
_REPORT_SHARE = 0.02


def slices(context: Context, most: int | None = None) -> Iterator[int]:
    """Yield how many iterations to do next, until the budget or ``most`` is spent.

    The sizes follow the clock. A search that must be repeatable may not depend on them.
    """
    limit = min((n for n in (most, context.iterations) if n is not None), default=2**62)
    done, size = 0, 1
    while done < limit and not context.should_stop(done):
        size = min(size, limit - done)
        started = time.perf_counter()
        yield size
        done += size
        fitting = size * SLICE_SECONDS / max(time.perf_counter() - started, 1e-6)
        size = max(1, min(2 * size, int(fitting)))


class Reporter:
    """Reports a search's new best solutions, as often as is cheap.

    Use it as a context manager: the last best is then reported at the end, even after Ctrl-C.
    """

    def __init__(self, context: Context, routes: Callable[[], Iterable[Iterable[int]]]) -> None:
        self._context, self._routes = context, routes
        self._pending, self._not_before = False, 0.0

    def update(self, improved: bool) -> None:
        """Call this after each slice."""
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
