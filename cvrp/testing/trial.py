"""One call of a plugin, and what was wrong with it."""

import ctypes
import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import permutations
from pathlib import Path
from typing import Any

from cvrp.check.solution import Solution
from cvrp.model.instance import Instance
from cvrp.model.route import Route, reloads_of
from cvrp.notation.numbers import first_few
from cvrp.pipeline.context import Context
from cvrp.pipeline.execute import names_an_operator
from cvrp.pipeline.submissions import BadOutputError, Referee, Seal
from cvrp.testing.cases import in_order
from cvrp.testing.subject import Subject

# A call that takes longer than this on a few customers is taken to hang.
PATIENCE_SECONDS = 30.0


@dataclass
class Trial:
    """The outcome of one call of a plugin.

    ``fault`` says what is wrong with its output, and ``change`` how it modified its input.
    ``returned`` is false if the call raised, hung or was never made.
    """

    routes: Any = None
    seconds: float = 0.0
    fault: str = ""
    change: str = ""
    hung: bool = False
    returned: bool = False
    reports: list[list[Route]] = field(default_factory=list)


def run_trial(subject: Subject, instance: Instance, seed: int = 0, **budget: Any) -> Trial:
    """Call the plugin's one method. An improver starts from a feasible solution."""
    trial, seal = Trial(fault="it ended without a result"), Seal(instance)
    start = Solution(instance, in_order(instance))
    routes, given = start.routes, list(range(instance.num_customers, 0, -1))
    customers = list(given)

    def call() -> None:
        context = Context(
            seed, **budget, on_report=lambda r: trial.reports.append([*map(_copied, r)])
        )
        started, plugin = time.perf_counter(), subject.plugin
        try:
            if subject.kind == "router" and instance.features:
                found = [plugin.route(instance, list(route), context) for route in routes]
            elif subject.kind == "router":
                found = [plugin.route(instance, customers, context)] if customers else []
            elif subject.kind == "improver":
                found = plugin.improve(instance, start, context)
            elif subject.kind == "clusterer":
                found = plugin.cluster(instance, context)
            else:
                found = plugin.construct(instance, context)
            trial.seconds = time.perf_counter() - started
            # A generator does its work, and may raise, only while it is judged.
            trial.routes, trial.fault = _judge(subject.kind, instance, found, trial.reports)
            trial.returned = True
        except BaseException as error:
            trial.fault = describe(error)
            if "read-only" in trial.fault or "cannot assign to field" in trial.fault:
                trial.change = trial.fault

    if not _finishes(call):
        return Trial(hung=True)
    if seal.is_broken():
        trial.change = "it changed the instance"
    elif start.routes != routes or customers != given:
        trial.change = (
            f"it changed the {'customers' if customers != given else 'solution'} in place"
        )
    return trial


def _copied(route: Any) -> Route:
    return Route(route, getattr(route, "vehicle_type", None), reloads=reloads_of(route))


def attempt(call: Callable[[], Any]) -> Any:
    """Return a call's result or the exception that it raises, even ``SystemExit``.

    Ctrl-C is raised.
    """
    try:
        return call()
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        return error


def describe(error: BaseException) -> str:
    """An exception, with the place that raised it."""
    if names_an_operator(error):
        return str(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{Path(frame.filename).name} line {frame.lineno}"
    try:
        message = " ".join(str(error).split())[:200]
    except Exception:
        message = "(its message cannot be printed)"
    return f"it raised {type(error).__name__} in {place}: {message}"


def _finishes(call: Callable[[], None]) -> bool:
    """Whether a call ends in time.

    A call that hangs in Python is stopped; compiled code cannot be.
    """
    thread = threading.Thread(target=call, daemon=True)
    thread.start()
    thread.join(PATIENCE_SECONDS)
    if not thread.is_alive():
        return True
    target, error = ctypes.c_ulong(thread.ident or 0), ctypes.py_object(SystemExit)
    ctypes.pythonapi.PyThreadState_SetAsyncExc(target, error)
    return False


def _judge(kind: str, instance: Instance, found: Any, reports: list[Any]) -> tuple[Any, str]:
    """The routes as plain data, and their fault. Only an improver must keep to the fleet limit."""
    referee = Referee(instance, None)
    try:
        solution = referee.check(found)
    except BadOutputError as error:
        return None, str(error)
    try:
        for report in reports:
            referee.check(report)
    except BadOutputError as error:
        return solution.routes, f"in what it reported, {error}"
    if kind == "router":
        return solution.routes, ""
    judged = _at_best(solution) if kind == "clusterer" else solution
    faults = judged.violations if kind == "improver" else judged._route_faults
    if kind == "clusterer" and instance.features:  # Most limits depend on the order of a group.
        faults = []
    return solution.routes, first_few(faults)


def _at_best(groups: Solution) -> Solution:
    """Put each small cluster into its shortest order, by which a length limit is then judged."""
    instance = groups.instance
    if instance.max_length is None:
        return groups

    def length(order: tuple[int, ...]) -> float:
        return sum(map(instance.distance, (0, *order), (*order, 0)))

    orders = [min(permutations(g), key=length) if len(g) < 8 else g for g in groups.routes]
    return Solution(instance, orders)
