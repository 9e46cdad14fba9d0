"""The loop of ruin and recreate (Schrimpf et al., 2000), and what it asks of an evaluator."""

from typing import Any, Protocol

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.clock import elapsed_microseconds
from cvrp_kernels.integers import index
from cvrp_kernels.random_stream import below
from cvrp_search.engine.steps import end_trial, order, repair, ruin, threshold
from cvrp_search.engine.strategy import Ingredients
from cvrp_search.engine.workspace import Workspace, begin_trial

_LONGEST_CALL = 50_000  # In microseconds.
_TRIALS_PER_CLOCK_CHECK = 32


class Evaluator(Protocol):
    """The steps of a trial that depend on what a route costs, and on which limits it has.

    An evaluator is a ``Struct`` with inlined methods. The loop is compiled for each evaluator when
    it first runs with it, so neither pays for the other. ``params`` is the evaluator's own named
    tuple of a slice's settings, of which the loop reads ``temperature`` and ``progress``.
    """

    @property
    def work(self) -> Workspace:
        """The solution and the data of the current trial."""

    def adapt(self, params: Any, customer: int) -> None:
        """Adjust the penalties of the route that holds ``customer``."""

    def centre(self, centres: np.ndarray, customer: int) -> int:
        """The centre of the trial: this customer, or another one of ``centres``."""

    def opening_move(self, ingredients: Ingredients, centre: int) -> int:
        """Perhaps change whole routes. Returns the customer to ruin around, or 0 for no ruin."""

    def after_ruin(self, centre: int) -> None:
        """Take note of the ruin, and perhaps add left-out customers to the removed ones."""

    def before_repair(self, centre: int, limit: float) -> None:
        """Perhaps give the ruined routes other vehicles, if the trial stays within ``limit``."""

    def recreate(self, ingredients: Ingredients, params: Any, limit: float) -> float:
        """Insert the removed customers, and return the trial's change in penalised cost.

        It may return infinity as soon as the change cannot end at or below ``limit``.
        """

    def worth_keeping(self) -> bool:
        """Whether the trial changed anything, and the solution can still become feasible."""

    def commit(self) -> bool:
        """Keep the trial, and return whether the solution is a new best."""

    def undo(self) -> None:
        """Restore the solution as it was before the trial."""


@kernel(allocates=False)
def iterate(
    evaluator: Evaluator,
    operators: np.ndarray,
    ingredients: Ingredients,
    params: Any,
    centres: np.ndarray,
    iterations: int,
) -> int:
    """Make up to ``iterations`` trials, around customers drawn from ``centres``.

    Returns the number of trials made. It is smaller if the operators are so slow that the call
    would keep Python from checking the deadline and Ctrl-C.
    """
    work, deadline = evaluator.work, elapsed_microseconds() + _LONGEST_CALL
    work.temperature, work.progress = params.temperature, params.progress
    for done in range(iterations):
        if done and done % _TRIALS_PER_CLOCK_CHECK == 0 and elapsed_microseconds() > deadline:
            return done
        centre = any_centre(work, centres)
        evaluator.adapt(params, centre)
        centre = evaluator.centre(centres, centre)
        begin_trial(work)
        routed = evaluator.opening_move(ingredients, centre)

        chosen = ruin(work, operators, routed) if routed else 0
        evaluator.after_ruin(centre)
        order(work, operators)
        limit = threshold(work, operators)
        evaluator.before_repair(centre, limit)
        repair(work, operators)
        change = evaluator.recreate(ingredients, params, limit)

        accepted, best = change <= limit and evaluator.worth_keeping(), False
        if accepted:
            best = evaluator.commit()
        else:
            evaluator.undo()
        end_trial(work, operators, chosen, accepted, best, change)
    return iterations


@inlined
def any_centre(work: Workspace, centres: np.ndarray) -> int:
    """A customer drawn uniformly from ``centres``, around which a trial will remove customers."""
    return centres[index(below(work.stream, len(centres)))]
