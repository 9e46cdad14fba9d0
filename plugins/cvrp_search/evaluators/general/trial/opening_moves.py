"""Changes to whole routes with which a trial may begin. Removing a few customers cannot make them.

A move may make the solution worse. The ruin that follows can repair the new arcs and the loads.
"""

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import flag, wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search import fitted
from cvrp_search.engine.solution.edits import cut_out, exchange_tails, reverse
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    after,
    before,
    depot_of,
    is_customer,
    route_of,
    spare_route,
)
from cvrp_search.engine.workspace import MOST_REMOVED
from cvrp_search.evaluators.general.state import State, prepare_route, stand_in
from cvrp_search.evaluators.general.trial.vehicles import (
    choose_best_type,
    may_serve,
    random_type,
)
from cvrp_search.evaluators.general.variant import length_into, length_out


@kernel(allocates=False)
def make_opening_move(state: State, tails: float, centre: int) -> None:
    """Perhaps exchange tails at ``centre``, cut its route in two there, or remove its route.

    ``tails`` is the probability of the first. Under a rule for which the order matters, it may also
    reverse the route.
    """
    solution, work = state.solution, state.work
    draw, r = uniform(work.stream), route_of(solution, centre)
    variant = state.variant
    is_reversible = variant.symmetric and not (variant.has_backhauls or variant.has_pairs)
    if draw < tails:
        reach = min(fitted.OPENING_NEIGHBOURS, state.variant.successors.shape[1])
        other = stand_in(state, wide(state.variant.successors[centre, below(work.stream, reach)]))
        if route_of(solution, other) not in (ABSENT, r) and _is_promising(state, centre, other):
            _exchange(state, centre, before(solution, other))
    elif draw < tails + fitted.SPLIT:
        _split(state, centre)
    elif draw < tails + fitted.SPLIT + fitted.CLEAR:
        first = after(solution, depot_of(solution, r))
        work.num_removed = cut_out(solution, first, MOST_REMOVED // 2, work.removed, 0)
    elif draw > 1 - fitted.REVERSE and state.rules.order_matters and is_reversible:
        reverse(solution, depot_of(solution, r), before(solution, depot_of(solution, r)))


@inlined
def _is_promising(state: State, u: int, head: int) -> bool:
    """Whether to exchange tails so that ``head`` follows ``u``.

    The new arcs must be allowed, and must add little length, lateness and overload.
    """
    solution, variant = state.solution, state.variant
    v, follower = before(solution, head), after(solution, u)
    if not (state.may_cut(u) and state.may_cut(v)):
        return False
    one, other = state.routes[route_of(solution, u)], state.routes[route_of(solution, v)]
    there, back = length_out(variant, one, u, head), 0.0
    late = state.lateness(one, u, head, there)
    if is_customer(solution, follower):
        back = length_into(variant, other, v, follower)
        late += state.lateness(other, v, follower, back)
        # After the depot, only a delivery may come. After a pickup, only a pickup.
        gives = variant.is_backhaul[follower]
        if (variant.is_backhaul[v] and not gives) if is_customer(solution, v) else gives:
            return False
    elif is_customer(solution, v):
        back = length_out(variant, other, v, depot_of(solution, route_of(solution, v)))
    front = solution.prefix[v].load if is_customer(solution, v) else 0
    rest = solution.routes[route_of(solution, u)].load - solution.prefix[u].load
    gained = solution.routes[route_of(solution, v)].load - front - rest
    overload = max(gained - one.room, -gained - other.room, 0.0) * variant.load_weights[0]
    added = there + back - solution.stops[u].out - solution.stops[v].out + late / variant.pace
    return (
        added * one.distance_cost < fitted.TAILS_COST * state.work.cost_scale
        and (overload < fitted.TAILS_OVERLOAD or len(state.counts) > 1)
        and may_serve(state, v, wide(one.kind))
        and may_serve(state, u, wide(other.kind))
    )


@inlined
def _split(state: State, u: int) -> None:
    """Move the customers after ``u`` to a new route, of a random type."""
    solution = state.solution
    first, r = after(solution, u), spare_route(solution)
    if r != ABSENT and is_customer(solution, first) and state.may_cut(u):
        kind = random_type(state, first, flag(False))
        if kind >= 0 and may_serve(state, u, kind):
            prepare_route(state, r, kind)
            solution.opened += 1
            _exchange(state, u, depot_of(solution, r))


@kernel(allocates=False)
def _exchange(state: State, u: int, v: int) -> None:
    """Exchange the stops after ``u`` and ``v``, and give both routes their best types."""
    routes = (route_of(state.solution, u), route_of(state.solution, v))
    exchange_tails(state.solution, u, v)
    for r in routes:
        state.refresh(r)
    if len(state.counts) > 1:
        for r in routes:
            choose_best_type(state, r)
