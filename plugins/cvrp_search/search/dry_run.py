"""One trial with uncompiled operators, which is what ``cvrp.testing.dry_run`` runs."""

import copy
from typing import Any

import numpy as np

from cvrp import InputError, Solution
from cvrp.compiled import kernel
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_kernels.structs import Struct
from cvrp_search.compiler.entry import learns
from cvrp_search.ruin_recreate.params import Ingredients
from cvrp_search.ruin_recreate.penalties import FORBIDDEN
from cvrp_search.ruin_recreate.places import connect, end_repair
from cvrp_search.ruin_recreate.recreate import recreate
from cvrp_search.ruin_recreate.repairing import insert_cheapest, price_places
from cvrp_search.ruin_recreate.strategy import Strategy
from cvrp_search.ruin_recreate.view import new_view
from cvrp_search.ruin_recreate.workspace import Workspace, new_workspace
from cvrp_search.search.scales import measure
from cvrp_search.solution.loading import current_routes, load_routes
from cvrp_search.solution.problem_data import problem_data
from cvrp_search.solution.routes import Routes
from cvrp_search.solution.undo_log import commit, keep_if_best, undo

_PLAIN = Ingredients(opening_move=0.0, focus=0.0, far_route=0.0)
# The operators see the progress and a typical temperature of the middle of an annealing.
PROGRESS, TEMPERATURE = 0.5, 0.2


def dry_run(
    start: Solution, strategy: Strategy, centre: int | None, rng: np.random.Generator
) -> dict[str, Any]:
    """Make one trial on ``start`` in plain Python, and return what each step did.

    Unlike in a search, no route may break a limit, and the optional random steps are off. The
    result's keys are ``centre``, ``removed``, ``order``, ``threshold``, ``change`` and ``routes``.
    """
    work = _workspace(start, rng)
    trial = UncompiledTrial(work, strategy)
    steps = trial.ruin_and_sort(centre, rng)
    trial.repair(work, price_places, insert_cheapest)
    change = _recreate(work, _PLAIN)
    trial.learn(change, steps["threshold"])
    return steps | {"change": change, "routes": cut_tour(*current_routes(work.solution))}


class UncompiledTrial:
    """Calls a strategy's operators as plain Python, for the plain and the general search."""

    def __init__(self, work: Workspace, strategy: Strategy) -> None:
        self._work, self._is_stock_repair = work, "repair" not in strategy.operators
        self._operators = [(copy.deepcopy(own), new_view(work)) for *_, own in strategy.named()]

    def ruin_and_sort(self, centre: int | None, rng: np.random.Generator) -> dict[str, Any]:
        """Call a ruin, the order and the acceptance, and return what they did."""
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


def _workspace(start: Solution, rng: np.random.Generator) -> Workspace:
    """A workspace that holds ``start``, with penalties so high that no route may break a limit."""
    instance = start.instance
    work = new_workspace(problem_data(instance), rng)
    fleet = max(instance.max_vehicles or instance.num_customers, start.vehicles)
    load_routes(work.solution, Routes(*join_routes(start.routes)), fleet, FORBIDDEN)
    keep_if_best(work.solution)
    scales = measure(work.solution)
    work.customers[:] = np.arange(1, instance.num_customers + 1)
    work.num_customers = instance.num_customers
    work.service, work.cost_scale = work.solution.data.service_times[1:].sum(), scales.cost
    work.progress, work.temperature = PROGRESS, TEMPERATURE * scales.temperature
    return work


@kernel(allocates=False)
def _recreate(work: Workspace, ingredients: Ingredients) -> float:
    """Reinsert the removed customers and return the change in cost; undo if one has no position."""
    change = recreate(work, ingredients, 1e60)
    if change < np.inf:
        commit(work.solution)
    else:
        undo(work.solution)
    return change
