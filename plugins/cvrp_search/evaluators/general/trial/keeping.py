"""Committing and undoing a trial of the general search, and building a solution to start from."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import flag, index, wide
from cvrp_search.engine.solution import undo_log
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.state import (
    State,
    breaks_limit,
    take_place,
    use_first_penalties,
)
from cvrp_search.evaluators.general.trial.recreate import open_route

# A place is poor if it costs more than this multiple of a typical customer's cost.
_POOR_PLACE = 50


@kernel(allocates=False)
def commit(state: State) -> bool:
    """Keep the trial and update the totals. Returns whether the solution is a new best."""
    solution, variant, work = state.solution, state.variant, state.work
    for k in range(solution.num_trial_routes):
        r = wide(solution.trial_routes[k])
        route, kept = state.routes[r], state.kept_routes[r]
        state.cost += route.cost - kept.cost
        state.infeasible += wide(breaks_limit(route)) - wide(breaks_limit(kept))
        state.total_room += route.room - kept.room
        state.kept_routes[r] = route
    for k in range(work.num_removed):
        customer = index(work.removed[k])
        is_out = not state.served_by(wide(customer))
        change, state.left_out[customer] = wide(is_out) - wide(state.left_out[customer]), is_out
        if variant.sites[customer].prize < variant.required:
            state.cost += change * variant.sites[customer].prize
        else:
            state.missing += change
            state.infeasible += change
    undo_log.commit(solution)
    # The view and `keep_if_best` read the cost and the feasibility from these two.
    solution.length, solution.infeasible = state.cost, state.infeasible
    changed = solution.num_unsaved
    if not undo_log.keep_if_best(solution):
        return False
    for k in range(changed):
        r = wide(solution.unsaved_routes[k])
        state.best_types[r] = state.routes[r].kind
        state.save(r)
    return True


@inlined
def undo(state: State) -> None:
    """Restore the routes that the trial changed."""
    solution, changed = state.solution, state.solution.num_trial_routes
    undo_log.undo(solution)
    state.asks_rules = False
    for k in range(changed):
        r = wide(solution.trial_routes[k])
        route, kept = state.routes[r], state.kept_routes[r]
        route.kind, route.rule_cost, route.breach = kept.kind, kept.rule_cost, kept.breach
        state.refresh(r)
    state.asks_rules = len(state.rules.rows) > 0


@kernel(allocates=False)
def adopt(state: State, routes: int) -> None:
    """Evaluate and commit the first so many routes, which have just been loaded."""
    for r in range(1, routes + 1):
        undo_log.log_route(state.solution, r)
        state.refresh(r)
    state.work.num_removed = 0
    commit(state)


@kernel(allocates=False)
def insert_all(state: State, params: Params, customers: np.ndarray) -> None:
    """Insert left-out customers one by one, each where it costs least, and commit each.

    An optional customer stays out if that costs less than its prize times ``prize_scale``.
    """
    work, variant = state.work, state.variant
    use_first_penalties(state, params)
    state.is_lenient = False
    for customer in customers:
        bound = params.prize_scale * variant.sites[customer].prize
        is_required = variant.sites[customer].prize == variant.required
        bound = np.inf if is_required else bound
        cost = state.find_place(customer, bound, is_required)
        if variant.weights[customer] and not (
            state.found_tail and cost <= _POOR_PLACE * work.cost_scale
        ):
            state.find_anywhere(customer, cost if state.found_tail else bound)
        if is_required and not state.found_tail:
            open_route(state, customer, flag(True))
        if state.found_tail:
            take_place(state, customer)
            work.removed[0], work.num_removed = customer, 1
            commit(state)
