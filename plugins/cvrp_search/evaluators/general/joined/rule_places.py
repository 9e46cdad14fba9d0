"""Finding a customer's cheapest place under rules, with as few calls of them as possible.

Places are tried in the order of their cost without the rules, until no further one can win. That
takes a lower bound on what the rules add, and the lowest value seen so far serves as one. The first
insertions, and a few of the later ones, try all places in order to keep such knowledge true.
"""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_search import fitted
from cvrp_search.engine.solution.working_solution import route_of
from cvrp_search.evaluators.general.joined.insertion import cheapest_place, list_places
from cvrp_search.evaluators.general.joined.joins import Joins
from cvrp_search.evaluators.general.rules.route import show
from cvrp_search.evaluators.general.rules.table import added_to, ask, is_monotone, is_probe


@kernel(allocates=False)
def cheapest_under_rules(state: Joins, customer: int, bound: float, longest: int) -> float:
    """As ``cheapest_place``, with the rules."""
    rules, best, best_tail, best_kind = state.rules, bound, 0, 0
    tries_all = is_probe(rules)
    only_adds = is_monotone(rules) and not tries_all
    if only_adds and rules.least_cost == 0 and longest <= state.variant.customers:
        cost = cheapest_place(state, customer, bound, longest)
        if not state.found_tail:
            return cost
        added = _ask_about(state, customer, state.found_tail, state.found_type, cost)
        if added <= 0:
            return cost + added
        if cost + added < bound:
            best, best_tail, best_kind = cost + added, state.found_tail, state.found_type

    count = list_places(state, customer, longest, best - rules.least_cost if only_adds else np.inf)
    for _ in range(min(count, fitted.MOST_ASKED) if rules.order_matters else count):
        chosen, floor = _most_promising(state, count, only_adds)
        if floor + rules.least_cost >= best and not tries_all:
            break
        place, count = state.places[chosen], count - 1
        tail, kind, cost = wide(place.tail), wide(place.kind), place.cost
        state.places[chosen] = state.places[index(count)]
        cost += added_by_rules(state, customer, tail, kind, cost, tries_all)
        if cost < best:
            best, best_tail, best_kind = cost, tail, kind
    state.found_tail, state.found_type = best_tail, best_kind
    return best


@inlined
def _most_promising(state: Joins, count: int, only_adds: bool) -> tuple[int, float]:
    """The cheapest listed place and its cost, if the insertion ended any breach of its route."""
    chosen, least = 0, np.inf
    for k in range(count):
        floor = state.places[k].cost
        if not only_adds:
            route = state.routes[index(route_of(state.solution, state.places[k].tail))]
            floor -= route.load_penalty * route.breach
        chosen, least = (k if floor < least else chosen), min(floor, least)
    return chosen, least


@kernel(allocates=False)
def added_by_rules(
    state: Joins, customer: int, tail: int, kind: int, cost: float, must_ask: bool
) -> float:
    """What the rules add to the ``cost`` of a listed place.

    While the order in a route has never mattered, one call serves all places of that route.
    """
    r, rules = index(route_of(state.solution, tail)), state.rules
    earlier = state.asked[r]
    is_repeat = earlier.listing == state.listing and state.solution.routes[r].size > 0
    if is_repeat and not (must_ask or rules.order_matters):
        return earlier.added
    added = _ask_about(state, customer, tail, kind, cost)
    if is_repeat and abs(added - earlier.added) > 1e-9 * (abs(added) + abs(rules.cost)):
        rules.order_matters = True
    earlier.listing, earlier.added = state.listing, added
    return added


@kernel(allocates=False)
def _ask_about(state: Joins, customer: int, tail: int, kind: int, cost: float) -> float:
    """Call the rules on a place, note what they did, and return what they add to its ``cost``."""
    rules, r = state.rules, route_of(state.solution, tail)
    route, is_empty = state.routes[index(r)], state.solution.routes[index(r)].size == 0
    show(rules.route, r, kind if is_empty else wide(route.kind), customer, tail)
    ask(rules, route.breach == 0)
    penalty = state.first_load_penalty if is_empty else route.load_penalty
    return added_to(rules, route, cost, penalty, state.work.cost_scale)
