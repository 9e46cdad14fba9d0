"""The one way in which plugins use HiGHS: silently, single-threaded, with every status checked.

HiGHS keeps one task scheduler for each calling thread. The first solve on a thread fixes that
scheduler's thread count, and a later model that asks for another count is refused. So each model
here is solved on a thread of its own, and never shares a scheduler with the user's models.
"""

import weakref
from collections.abc import Callable
from concurrent.futures import Future, wait
from enum import Enum, auto
from queue import SimpleQueue
from threading import Thread
from typing import Any

# Seconds between two checks for Ctrl-C, which does not interrupt a wait on every platform.
_POLL = 0.05


class HighsError(ArithmeticError):
    """HiGHS refused a call, or ended a solve without a usable result."""


class Outcome(Enum):
    """How a solve ended. ``LIMIT`` is a limit on time, iterations or nodes."""

    OPTIMAL = auto()
    INFEASIBLE = auto()
    LIMIT = auto()


# By the name of HiGHS's model status. Any other status is a failure. No model here is unbounded,
# and each has a row that cannot be satisfied without columns.
_OUTCOMES = {
    "kOptimal": Outcome.OPTIMAL,
    "kInfeasible": Outcome.INFEASIBLE,
    "kModelEmpty": Outcome.INFEASIBLE,
    "kTimeLimit": Outcome.LIMIT,
    "kIterationLimit": Outcome.LIMIT,
    "kSolutionLimit": Outcome.LIMIT,
}


class Highs:
    """A HiGHS model with the methods of ``highspy.Highs``, which raise instead of failing silently.

    Parameters
    ----------
    interruptible
        Whether Ctrl-C cancels a solve. This costs a Python callback in each simplex iteration.
        Without it, Ctrl-C takes effect when the solve ends, so give that an iteration limit.
    **options
        HiGHS's options, by name.
    """

    def __init__(self, *, interruptible: bool = False, **options: object) -> None:
        import highspy

        self._highs, self._error = highspy.Highs(), highspy.HighsStatus.kError
        self._highs.HandleUserInterrupt = interruptible
        self.set_options(output_flag=False, threads=1, **options)
        self._requests: SimpleQueue[Future[Any] | None] = SimpleQueue()
        Thread(target=_serve, args=(self._highs, self._requests), daemon=True).start()
        weakref.finalize(self, self._requests.put, None).atexit = False

    def __getattr__(self, name: str) -> Callable[..., Any]:
        """A method of ``highspy.Highs`` that raises ``HighsError`` if it returns an error."""
        method = getattr(self._highs, name)

        def checked(*arguments: object) -> Any:
            result = method(*arguments)
            if isinstance(result, type(self._error)) and result == self._error:
                raise HighsError(f"HiGHS refused the call of {name}")
            return result

        return checked

    def set_options(self, **options: object) -> None:
        """Set HiGHS's options by name. Raises ``HighsError`` for an unknown name or a bad value."""
        for name, value in options.items():
            if self._highs.setOptionValue(name, value) == self._error:
                raise HighsError(f"HiGHS refused the option {name}={value}")

    def run(self) -> Outcome:
        """Solve the model. Raises ``HighsError`` if that fails, as it may for numerical reasons."""
        solved: Future[Any] = Future()
        try:
            self._requests.put(solved)
            while not solved.done():
                wait([solved], _POLL)
        except BaseException:
            self._highs.cancelSolve()
            if not solved.cancel():
                wait([solved])
            raise
        status = self._highs.getModelStatus()
        if solved.result() == self._error or status.name not in _OUTCOMES:
            raise HighsError(
                f"HiGHS failed with status '{self._highs.modelStatusToString(status)}'"
            )
        return _OUTCOMES[status.name]


def _serve(highs: Any, requests: "SimpleQueue[Future[Any] | None]") -> None:
    """Solve the model once for each request, until None arrives."""
    while (solved := requests.get()) is not None:
        if solved.set_running_or_notify_cancel():
            try:
                solved.set_result(highs.run())
            except Exception as error:
                solved.set_exception(error)
    # Left to the end of the thread, this can deadlock on Windows.
    highs.resetThreadScheduler(False)
