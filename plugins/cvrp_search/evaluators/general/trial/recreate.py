"""Recreate: inserting the removed customers, and deciding which optional ones to leave out."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search import fitted
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    after,
    depot_of,
    is_customer,
)
from cvrp_search.engine.workspace import MOST_REMOVED
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.rules.table import is_monotone
from cvrp_search.evaluators.general.state import (
    State,
    empty_route,
    is_careful,
    prize_of,
    routes_change,
    take_place,
)
from cvrp_search.evaluators.general.trial.vehicles import choose_best_type, random_type


@inlined
def invite(state: State, centre: int, most: int) -> float:
    """Add up to ``most`` left-out orders near ``centre`` to the removed; return their prizes."""
    work, near, prizes = state.work, state.solution.data.near, 0.0
    first, stop = work.num_removed, min(work.num_removed + most, MOST_REMOVED)
    for rank in range(-1, near.shape[1]):
        order = state.variant.leaders[index(wide(near[centre, rank]) if rank >= 0 else centre)]
        if work.num_removed < stop and state.left_out[index(order)]:
            is_new = True
            for k in range(first, work.num_removed):
                is_new &= work.removed[k] != order
            work.removed[work.num_removed] = order
            work.num_removed += is_new
            prizes += prize_of(state, order) * is_new
    return prizes


@kernel(allocates=False)
def recreate(
    state: State,
    params: Params,
    limit: float,
    invited_prizes: float,
    new_route: bool,
    thorough: bool,
) -> float:
    """Insert the removed customers in their sorted order, and return the trial's change in cost.

    It returns infinity as soon as the change cannot end at or below ``limit``. With ``new_route``,
    the first customer that can do so starts a route of a random type. If ``thorough``, every
    position of the ruined routes is tried.

    Without the triangle inequality, or under a rule, a route can be feasible although it is not
    without any one of its customers. So a lenient trial never stops early, and half of those trials
    insert their first few customers at any cost.
    """
    work, variant = state.work, state.variant
    greed = 1 + (fitted.GREED - 1) * uniform(work.stream) ** 2 if variant.has_prizes else 1.0
    # `least` counts at most its prize for each customer, because it may be left out in the end.
    least = routes_change(state) - params.prize_scale * invited_prizes
    limit += params.route_bonus * (work.solution.opened + new_route)
    if not is_monotone(state.rules):  # Then the change may fall again.
        limit = variant.required / 2
    if state.is_lenient or _has_closed_road(state):
        limit = np.inf
    forced = 0
    if state.is_lenient and below(work.stream, 2):
        forced = 1 + below(work.stream, max(work.num_removed, 1))
    for k in range(work.num_placed, work.num_removed):
        customer = wide(work.ordered[k])
        prize = params.prize_scale * prize_of(state, customer)
        if state.served_by(customer):  # A repair has inserted another member of its group.
            continue
        cost = open_route(state, customer, state.is_lenient) if new_route else np.inf
        if cost < np.inf:
            new_route = False
            limit = limit if variant.alone[customer, state.found_type] < np.inf else np.inf
        else:
            bound = prize * greed if least + prize <= limit else limit - least
            bound = np.inf if k < forced else bound
            cost = state.find_place(customer, bound, thorough)
            # An order that is left out may have no likely neighbour in a route that can serve it.
            if k == 0 and not state.found_tail and state.left_out[customer] and is_careful(state):
                cost = state.find_anywhere(customer, bound)
        least += min(cost, prize) if state.found_tail else prize
        if least > limit:
            return np.inf
        if state.found_tail:
            take_place(state, customer)
            least -= state.choose_members()
    change = _finish(state, params.prize_scale, invited_prizes)
    return change - params.route_bonus * _added_routes(state)


@inlined
def _added_routes(state: State) -> float:
    """How many routes this trial has added. A route with few customers counts as a part of one."""
    solution, added = state.solution, 0
    for k in range(solution.num_trial_routes):
        r = solution.trial_routes[k]
        added += min(solution.routes[r].size, fitted.WHOLE_ROUTE)
        added -= min(solution.kept_routes[r].size, fitted.WHOLE_ROUTE)
    return added / fitted.WHOLE_ROUTE


@inlined
def _has_closed_road(state: State) -> bool:
    """Whether a route that this trial has changed uses a closed road."""
    closed = 0
    for k in range(state.solution.num_trial_routes):
        closed += state.routes[state.solution.trial_routes[k]].closed
    return closed > 0


@inlined
def open_route(state: State, customer: int, is_lenient: bool) -> float:
    """Note an empty route of a random type as the place; return its cost, or infinity if none.

    If ``is_lenient``, the route may break limits, and then counts as free.
    """
    member = state.any_member(customer)
    r, kind = empty_route(state), random_type(state, member, is_lenient)
    if r == ABSENT or kind < 0:
        return np.inf
    state.note_new_route(member, r, kind)
    cost = state.variant.opening[member, kind]
    return cost if cost < np.inf else 0.0


@inlined
def _finish(state: State, prize_scale: float, invited_prizes: float) -> float:
    """Drop the orders that do not pay, choose the best vehicles, and return the change."""
    solution, variant, work = state.solution, state.variant, state.work
    prizes = -invited_prizes
    for k in range(work.num_removed):
        order = wide(work.ordered[work.num_removed - 1 - k])
        if variant.sites[index(order)].prize < variant.required:
            state.drop_if_unpaid(order, prize_scale * prize_of(state, order))
        if not state.served_by(order):
            prizes += prize_of(state, order)
    for k in range(solution.num_trial_routes):
        r = wide(solution.trial_routes[k])
        first = after(solution, depot_of(solution, r))
        if is_customer(solution, first) and variant.is_backhaul[index(first)]:
            return np.inf
        if len(state.counts) > 1:
            choose_best_type(state, r)
    return routes_change(state) + prize_scale * prizes
