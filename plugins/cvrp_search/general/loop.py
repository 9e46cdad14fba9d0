"""The general search's loop of ruin and recreate."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.clock import elapsed_microseconds
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search import fitted
from cvrp_search.general.evaluator import Evaluator, breaks_limit, use_first_penalties
from cvrp_search.general.opening_moves import make_opening_move
from cvrp_search.general.params import Params
from cvrp_search.general.recreate import invite, recreate
from cvrp_search.general.refresh import refresh_trial
from cvrp_search.general.trials import commit, is_worth_keeping, undo
from cvrp_search.general.vehicles import change_vehicle
from cvrp_search.ruin_recreate.loop import LONGEST_CALL, TRIALS_PER_CLOCK_CHECK, any_centre
from cvrp_search.ruin_recreate.steps import end_trial, order, repair, ruin, threshold
from cvrp_search.ruin_recreate.workspace import begin_trial
from cvrp_search.solution.working_solution import ABSENT, route_of

# Penalties stop at this multiple of the first ones, so that rounding errors stay far below a cost.
HIGHEST_PENALTY = 1e4
# Some customers can avoid closed roads only together. So this share of the trials inserts as if
# those were merely long, and the second share of these trials opens a route.
_LENIENT, _LENIENT_NEW_ROUTE = 0.1, 0.2


@kernel(allocates=False)
def iterate(
    state: Evaluator, operators: np.ndarray, params: Params, centres: np.ndarray, iterations: int
) -> int:
    """Make up to ``iterations`` trials, around customers drawn from ``centres``.

    Returns the number of trials made. It is smaller if the call would take too long.
    """
    work, solution, deadline = state.work, state.solution, elapsed_microseconds() + LONGEST_CALL
    work.temperature, work.progress = params.temperature, params.progress
    use_first_penalties(state, params)
    for done in range(iterations):
        if done and done % TRIALS_PER_CLOCK_CHECK == 0 and elapsed_microseconds() > deadline:
            return done
        centre = any_centre(work, centres)
        _adapt_penalties(state, params, centre)
        centre = _focus_on_infeasible(state, params.focus, centres, centre)
        begin_trial(work)
        if route_of(solution, centre) != ABSENT:
            make_opening_move(state, params, centre)
        routed = _routed_near(state, centre)
        chosen = ruin(work, operators, routed) if routed else 0
        refresh_trial(state)
        new_route, prizes = uniform(work.stream) < fitted.NEW_ROUTE, 0.0
        if state.variant.closed_length < np.inf:
            state.is_lenient = uniform(work.stream) < _LENIENT
            new_route |= state.is_lenient and uniform(work.stream) < _LENIENT_NEW_ROUTE
        if state.variant.has_prizes or state.missing:
            most = 1 + below(work.stream, fitted.INVITED)
            prizes = invite(state, centre, fitted.INVITED_TO_NEW_ROUTE if new_route else most)
        order(work, operators)
        limit = threshold(work, operators)
        is_mixed = len(state.counts) > 1 and solution.num_trial_routes > 0
        while is_mixed and uniform(work.stream) < fitted.NEW_VEHICLE:
            change_vehicle(state, centre, limit + prizes)
        repair(work, operators)
        change = recreate(state, params, limit, prizes, new_route)
        accepted, best = change <= limit and is_worth_keeping(state), False
        if accepted:
            best = commit(state)
        else:
            undo(state)
        end_trial(work, operators, chosen, accepted, best, change)
    return iterations


@inlined
def _adapt_penalties(state: Evaluator, params: Params, customer: int) -> None:
    """Raise each penalty of a customer's route if the route breaks that limit, or else lower it."""
    r = route_of(state.solution, customer)
    if r == ABSENT:
        return
    route, size = state.routes[index(r)], state.solution.routes[index(r)].size
    load = route.load_penalty * (1 + (params.rise if route.overload > 0 else -params.fall) / size)
    time = route.time_penalty * (1 + (params.rise if route.overtime > 0 else -params.fall) / size)
    load = max(load, params.load_floor * (route.cost - route.rule_cost) / size)
    time = max(time, params.time_floor)
    route.load_penalty = min(load, HIGHEST_PENALTY * params.first_load_penalty)
    route.time_penalty = min(time, HIGHEST_PENALTY * params.first_time_penalty)


@inlined
def _focus_on_infeasible(state: Evaluator, chance: float, centres: np.ndarray, centre: int) -> int:
    """With probability ``chance``, draw a few more centres until one is in an infeasible route."""
    if state.infeasible and uniform(state.work.stream) < chance:
        for _ in range(fitted.FOCUS_DRAWS):
            if breaks_limit(state.routes[route_of(state.solution, centre)]):
                break
            centre = any_centre(state.work, centres)
    return centre


@inlined
def _routed_near(state: Evaluator, customer: int) -> int:
    """The customer if it is routed, or else its nearest routed neighbour, or else 0."""
    solution, near = state.solution, state.solution.data.near
    if route_of(solution, customer) != ABSENT:
        return customer
    for rank in range(near.shape[1]):
        if route_of(solution, near[customer, rank]) != ABSENT:
            return wide(near[customer, rank])
    return 0
