"""One trial of the general search with uncompiled operators, for ``cvrp.testing.dry_run``."""

from typing import Any

import numpy as np

from cvrp import Context, Solution
from cvrp.compiled import kernel
from cvrp_search.engine.dry_run import PROGRESS, TEMPERATURE, UncompiledTrial
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.phases.search import GeneralSearch, as_routes, plan_of
from cvrp_search.evaluators.general.state import (
    State,
    breaks_limit,
    refresh_trial,
    use_first_penalties,
)
from cvrp_search.evaluators.general.trial.keeping import commit, undo
from cvrp_search.evaluators.general.trial.recreate import recreate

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
    steps = trial.ruin_and_sort(centre, rng, search.state.complete_ruin)
    use_first_penalties(search.state, params)
    refresh_trial(search.state)
    trial.repair(search.state, *search.state.repair_kernels())
    change = _recreate(search.state, params)
    trial.learn(change, steps["threshold"])
    return steps | {"change": change, "routes": as_routes(search.annealer.current())}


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
