"""Recreate: inserting the removed customers, and deciding which optional ones to leave out."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import uniform
from cvrp_search import fitted
from cvrp_search.engine.solution.edits import cut_out
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    after,
    before,
    depot_of,
    is_customer,
    route_of,
)
from cvrp_search.engine.workspace import MOST_REMOVED
from cvrp_search.evaluators.general.insertion import cheapest_place, empty_route
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.refresh import insert_customer, refresh
from cvrp_search.evaluators.general.rule_places import cheapest_under_rules
from cvrp_search.evaluators.general.rule_table import is_monotone
from cvrp_search.evaluators.general.state import State, penalised, routes_change
from cvrp_search.evaluators.general.variant import length_into, length_out
from cvrp_search.evaluators.general.vehicles import choose_best_type, prepare_route, random_type


@inlined
def invite(state: State, centre: int, most: int) -> float:
    """Add up to ``most`` left-out customers near ``centre`` to the removed; return their prizes."""
    work, near, prizes = state.work, state.solution.data.near, 0.0
    for rank in range(-1, near.shape[1]):
        customer = wide(near[centre, rank]) if rank >= 0 else centre
        if most > 0 and state.left_out[index(customer)] and work.num_removed < MOST_REMOVED:
            work.removed[work.num_removed] = customer
            work.num_removed += 1
            prizes += state.variant.sites[index(customer)].prize
            most -= 1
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
    """
    work, variant = state.work, state.variant
    greed = 1 + (fitted.GREED - 1) * uniform(work.stream) ** 2 if variant.has_prizes else 1.0
    # `least` counts at most its prize for each customer, because it may be left out in the end.
    least = routes_change(state) - params.prize_scale * invited_prizes
    if not is_monotone(state.rules):  # Then the change may fall again.
        limit = variant.required / 2
    if state.is_lenient or _has_closed_road(state):
        limit = np.inf
    for k in range(work.num_placed, work.num_removed):
        customer = wide(work.ordered[k])
        prize = params.prize_scale * variant.sites[index(customer)].prize
        cost = _open_route(state, customer) if new_route else np.inf
        if cost < np.inf:
            new_route = False
            limit = limit if variant.alone[customer, state.found_type] < np.inf else np.inf
        else:
            bound = prize * greed if least + prize <= limit else limit - least
            cost = find_place(state, customer, bound, thorough)
        least += min(cost, prize) if state.found_tail else prize
        if least > limit:
            return np.inf
        if state.found_tail:
            take_place(state, customer)
    return _finish(state, params.prize_scale, invited_prizes)


@inlined
def _has_closed_road(state: State) -> bool:
    """Whether a route that this trial has changed uses a closed road."""
    closed = 0
    for k in range(state.solution.num_trial_routes):
        closed += state.routes[state.solution.trial_routes[k]].closed
    return closed > 0


@inlined
def find_place(state: State, customer: int, bound: float, thorough: bool) -> float:
    """``cheapest_place``, under the rules if there are any."""
    if state.asks_rules:
        return cheapest_under_rules(state, customer, bound, state.variant.customers * thorough)
    return cheapest_place(state, customer, bound, thorough)


@inlined
def _open_route(state: State, customer: int) -> float:
    """Note an empty route of a random type as the place; return its cost, or infinity if none."""
    r, kind = empty_route(state), random_type(state, customer)
    if r == ABSENT or kind < 0:
        return np.inf
    state.found_tail, state.found_type = depot_of(state.solution, r), kind
    return state.variant.opening[customer, kind]


@inlined
def take_place(state: State, customer: int) -> None:
    """Insert a customer at the place that was found last."""
    r = route_of(state.solution, state.found_tail)
    if state.solution.routes[r].size == 0:
        prepare_route(state, r, state.found_type)
    insert_customer(state, customer, state.found_tail)


@inlined
def _finish(state: State, prize_scale: float, invited_prizes: float) -> float:
    """Drop the customers that do not pay, choose the best vehicles, and return the change."""
    solution, variant, work = state.solution, state.variant, state.work
    prizes = -invited_prizes
    for k in range(work.num_removed):
        customer = wide(work.ordered[work.num_removed - 1 - k])
        prize, r = variant.sites[index(customer)].prize, route_of(solution, customer)
        if (
            r != ABSENT
            and prize < variant.required
            and _saving(state, customer) > prize_scale * prize
        ):
            tail, served = before(solution, customer), penalised(state.routes[r])
            cut_out(solution, customer, 1, state.scratch, 0)
            refresh(state, r)
            if state.asks_rules and penalised(state.routes[r]) + prize_scale * prize > served:
                insert_customer(state, customer, tail)
        if route_of(solution, customer) == ABSENT:
            prizes += prize
    for k in range(solution.num_trial_routes):
        r = wide(solution.trial_routes[k])
        first = after(solution, depot_of(solution, r))
        if is_customer(solution, first) and variant.is_backhaul[index(first)]:
            return np.inf
        if len(state.counts) > 1:
            choose_best_type(state, r)
    return routes_change(state) + prize_scale * prizes


@inlined
def _saving(state: State, customer: int) -> float:
    """The cost of a customer's detour, or that of its route if it is alone."""
    solution, variant, stop = state.solution, state.variant, state.solution.stops[index(customer)]
    route, tail, head = (
        state.routes[stop.route],
        before(solution, customer),
        after(solution, customer),
    )
    if tail == head:
        return route.cost
    if is_customer(solution, head):
        direct = length_into(variant, route, tail, head)
    else:
        direct = length_out(variant, route, tail, head)
    return (stop.into + stop.out - direct) * route.distance_cost
