"""Calling operators uncompiled, for the one trial that ``cvrp.testing.dry_run`` makes."""

import copy
from collections.abc import Callable
from typing import Any

import numpy as np

from cvrp import InputError
from cvrp_kernels.structs import Struct
from cvrp_search.compiler.entry import learns
from cvrp_search.engine.places import connect, end_repair
from cvrp_search.engine.strategy import Strategy
from cvrp_search.engine.view import new_view
from cvrp_search.engine.workspace import Workspace

# The operators see the progress and a typical temperature of the middle of an annealing.
PROGRESS, TEMPERATURE = 0.5, 0.2


class UncompiledTrial:
    """Calls a strategy's operators as plain Python, under either evaluator."""

    def __init__(self, work: Workspace, strategy: Strategy) -> None:
        self._work, self._is_stock_repair = work, "repair" not in strategy.operators
        self._operators = [(copy.deepcopy(own), new_view(work)) for *_, own in strategy.named()]

    def ruin_and_sort(
        self,
        centre: int | None,
        rng: np.random.Generator,
        complete: Callable[[], None] = lambda: None,
    ) -> dict[str, Any]:
        """Call a ruin, then ``complete``, the order and the acceptance; return what they did."""
        work, customers = self._work, self._work.solution.data.customers
        routed = np.flatnonzero(work.solution.stops["route"][: customers + 1])
        if centre is None and len(routed):
            centre = int(routed[rng.integers(len(routed))])
        if centre is None or centre not in routed:
            raise InputError(
                f"centre must be a customer, from 1 to {customers}, that is in a route"
            )
        work.trial, work.draw, work.is_ruining = 1, rng.random(), True
        self._operators[:-3] = [self._operators[rng.integers(len(self._operators) - 3)]]
        (ruin, view), (order, sorting), _, (acceptance, accepting) = self._operators
        ruin.ruin(view, centre)
        work.is_ruining = False
        complete()
        removed = work.removed[: work.num_removed].tolist()
        ordered = sorted(removed, key=lambda customer: float(order.key(sorting, customer)))
        work.ordered[: len(ordered)] = ordered
        threshold = float(acceptance.threshold(accepting))
        return {"centre": centre, "removed": removed, "order": ordered, "threshold": threshold}

    def repair(self, search: Struct, price: Any, insert: Any) -> None:
        """Call the repair. The arguments are those of ``places.connect``."""
        if not self._is_stock_repair:
            connect(self._work, search, price, insert)
            (repair, view), self._work.is_repairing = self._operators[-2], True
            repair.repair(view)
            end_repair(self._work)

    def learn(self, change: float, threshold: float) -> None:
        """Call each operator's ``learn``."""
        work = self._work
        work.change, work.accepted, work.is_best = change, change <= threshold, change < 0
        for operator, view in self._operators:
            if learns(getattr(operator, "operator", operator)):
                operator.learn(view)
