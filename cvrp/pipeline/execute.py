"""One run of a method on an instance, and the status and message with which it ends."""

import copy
import re
import signal
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from cvrp.check.reasons import impossible_rules
from cvrp.check.solution import Solution
from cvrp.errors import InputError
from cvrp.model.instance import Instance
from cvrp.model.tight_limits import ALLOW
from cvrp.notation.numbers import first_few
from cvrp.pipeline.method import LONGER_SECONDS, Method
from cvrp.pipeline.result import Result
from cvrp.pipeline.stages import Run
from cvrp.pipeline.submissions import BadOutputError
from cvrp.registry import OPERATOR_KINDS
from cvrp.replanning.edits import in_planners_words
from cvrp.replanning.rest import Rest

_OPERATOR_FIRST = re.compile(rf"({'|'.join(OPERATOR_KINDS)}|rule) \S+(:| raised) ")


def execute(
    instance: Instance,
    method: Method,
    seed: int,
    on_best: Callable[[Solution], None] | None = None,
    on_stage: Callable[[str, bool], None] | None = None,
    on_stretch: Callable[[float, float], None] | None = None,
) -> Result:
    """Run a method on an instance. A plugin's error becomes the result's status, and is not raised.

    ``on_stage(name, timed)`` is called when a stage begins, and ``timed`` says whether the clock is
    running. ``on_stretch(old, new)`` is called when the default budget grows, with its seconds.
    """
    # A copy has no cached matrix or neighbour lists, so every run's time includes building them.
    own = copy.copy(instance)
    vars(own)["prepared_rules"] = instance.prepared_rules
    run = Run(own, method, seed, on_best, on_stage)
    with _watch_interrupt() as pressed:
        try:
            if reason := run.prepare():
                return Result(status="skipped", error=reason)
            run.solve()
            run.stretch(on_stretch)
        except (Exception, KeyboardInterrupt, SystemExit) as error:
            if not (pressed.is_set() or isinstance(error, KeyboardInterrupt)):
                return run.result("failed", _explain(run.at, error), error)
            pressed.set()
    if pressed.is_set():
        return run.result("interrupted", f"interrupted in {run.at}")
    result = run.result("ok", "")
    best = result.solution
    assert best is not None
    if not (faults := [*best.violations]):
        return result
    if best.instance.rule:
        faults = [*impossible_rules(best), *faults]
    if method.start and method.start.plan:
        faults = in_planners_words(best, faults)
    return replace(result, status="infeasible", error=". ".join([first_few(faults), *_hints(run)]))


def _hints(run: Run) -> Iterator[str]:
    """What may help an infeasible run: first a longer search, and then leaving orders out."""
    instance, budget = run.instance, run.method.budget
    counts_iterations = budget.iterations is not None and any(
        stage.kind == "improver" for stage in run.stages
    )
    if may_find := (run.searches or counts_iterations) and not run.is_hopeless():
        longer = f"add budget.seconds={LONGER_SECONDS}" if budget.is_default else "raise the budget"
        yield f"A longer search may find a feasible plan: {longer}"
    is_limited = instance.max_vehicles or any(own.count for own in instance.fleet or ())
    if is_limited and instance.names and run.plugins and not isinstance(instance, Rest):
        there = "If it does not, there" if may_find else "There"
        yield f"{there} may be no room or time left for some customers. {ALLOW}"


def names_an_operator(error: BaseException) -> bool:
    """Whether an error is that of an operator or a rule, and already says which and where."""
    return isinstance(error, InputError) and bool(_OPERATOR_FIRST.match(str(error)))


def _explain(stage: object, error: BaseException) -> str:
    if isinstance(error, BadOutputError):
        return f"{stage} gave an invalid result: {error}"
    if isinstance(error, InputError):
        text = str(error)
        is_named = text.startswith(str(stage).split()[0]) or names_an_operator(error)
        return text if is_named else f"{stage}: {text}"
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{Path(frame.filename).name} line {frame.lineno}"
    return f"{stage} raised {type(error).__name__}: {error} ({place})"


@contextmanager
def _watch_interrupt() -> Iterator[threading.Event]:
    """Set an event on Ctrl-C, and raise KeyboardInterrupt as usual.

    Numba and ctypes turn an interrupt that arrives inside them into some other error, and a
    plugin may catch it. A handler that the application installed is left alone.
    """
    pressed = threading.Event()

    def handle(*_: object) -> None:
        pressed.set()
        raise KeyboardInterrupt

    ours = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    if ours:
        signal.signal(signal.SIGINT, handle)
    try:
        yield pressed
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
