"""One trial of the general search with uncompiled operators, for ``cvrp.testing.dry_run``."""

from typing import Any

import numpy as np

from cvrp import Context, Route, Solution
from cvrp.compiled import kernel
from cvrp_kernels.giant_tour import cut_tour
from cvrp_search.engine.dry_run import PROGRESS, TEMPERATURE, UncompiledTrial
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.recreate import recreate
from cvrp_search.evaluators.general.refresh import refresh_trial
from cvrp_search.evaluators.general.repairing import insert_cheapest, price_places
from cvrp_search.evaluators.general.search import GeneralSearch, plan_of
from cvrp_search.evaluators.general.state import State, breaks_limit, use_first_penalties
from cvrp_search.evaluators.general.trials import commit, undo

_FORBIDDING = 1e20


def dry_run(
    start: Solution, strategy: Strategy, centre: int | None, rng: np.random.Generator
) -> dict[str, Any]:
    """As the plain search's ``dry_run``. No customer that is left out is invited."""
    search = GeneralSearch(start, Context(rng), Strategy())
    params = search.params.with_penalties_times(_FORBIDDING, _FORBIDDING)
    search.load(plan_of(start), params)
    search.measure()
    work = search.annealer.work
    work.progress, work.temperature = PROGRESS, TEMPERATURE * search.unit
    trial = UncompiledTrial(work, strategy)
    steps = trial.ruin_and_sort(centre, rng)
    use_first_penalties(search.state, params)
    refresh_trial(search.state)
    trial.repair(search.state, price_places, insert_cheapest)
    change = _recreate(search.state, params)
    trial.learn(change, steps["threshold"])
    routes, types, _ = search.annealer.current()
    return steps | {"change": change, "routes": [*map(Route, cut_tour(*routes), types.tolist())]}


@kernel(allocates=False)
def _recreate(state: State, params: Params) -> float:
    """Reinsert the removed customers and return the change in cost; undo if a limit is broken."""
    change = recreate(state, params, state.variant.required / 2, 0.0, False, True)
    for k in range(state.solution.num_trial_routes):
        if breaks_limit(state.routes[state.solution.trial_routes[k]]):
            change = np.inf
    if change < np.inf:
        commit(state)
    else:
        undo(state)
    return change
