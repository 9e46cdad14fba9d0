"""One trial of the plain search with uncompiled operators, for ``cvrp.testing.dry_run``."""

from typing import Any

import numpy as np

from cvrp import Solution
from cvrp.compiled import kernel
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_search.engine.dry_run import PROGRESS, TEMPERATURE, UncompiledTrial
from cvrp_search.engine.solution.loading import current_routes, load_routes
from cvrp_search.engine.solution.problem_data import problem_data
from cvrp_search.engine.solution.routes import Routes
from cvrp_search.engine.solution.undo_log import commit, keep_if_best, undo
from cvrp_search.engine.solution.working_solution import FORBIDDEN
from cvrp_search.engine.strategy import Strategy
from cvrp_search.engine.workspace import Workspace, new_workspace
from cvrp_search.evaluators.plain.recreate import recreate
from cvrp_search.evaluators.plain.repairing import insert_cheapest, price_places
from cvrp_search.evaluators.plain.scales import measure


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
    change = _recreate(work)
    trial.learn(change, steps["threshold"])
    return steps | {"change": change, "routes": cut_tour(*current_routes(work.solution))}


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
def _recreate(work: Workspace) -> float:
    """Reinsert the removed customers and return the change in cost; undo if one has no position."""
    change = recreate(work, 1e60)
    if change < np.inf:
        commit(work.solution)
    else:
        undo(work.solution)
    return change
