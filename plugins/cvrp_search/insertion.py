"""Recreate: putting absent customers back, one by one, where each adds least.

The hot loop has no branch that depends on the data. A candidate is one integer, with its cost in
the high bits and its stop in the low ones, so that choosing the best is a plain minimum.
"""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search.edits import insert
from cvrp_search.network import Network, arc
from cvrp_search.plan import Plan, after, commit, note_route, note_stop, spare_route
from cvrp_search.rules import Rules, Scratch

_BLINK = 0.01
_STOP_BITS = 2**24 - 1
# Added to every cost, because a detour may be negative where the triangle inequality fails.
_OFFSET = 1000
_ANY_COST = 1e200


@inlined
def _candidate(cost: float, stop: int) -> int:
    """Positive floats order as their bits do."""
    return (wide(np.float64(cost).view(np.int64)) & ~_STOP_BITS) | stop


@inlined
def sort_removed(network: Network, scratch: Scratch, count: int) -> None:
    """Order the removed customers at random, heaviest first, farthest first or nearest first."""
    removed, keys, order = scratch.removed, scratch.keys, below(scratch.stream, 11)
    for k in range(count):
        customer = wide(removed[k])
        if order < 8:
            key = 1.0 / (uniform(scratch.stream) + (network.demands[customer] if order < 4 else 1))
        else:
            key = arc(network, 0, customer) if order == 8 else 1.0 / arc(network, 0, customer)
        keys[k] = _candidate(key, customer)
    # For so few, counting ranks beats a sort whose branches cannot be predicted.
    for k in range(count):
        rank = 0
        for other in range(count):
            rank += keys[other] < keys[k]
        removed[index(rank)] = keys[k] & _STOP_BITS


@inlined
def reinsert(
    network: Network, plan: Plan, rules: Rules, scratch: Scratch, count: int, allowance: float
) -> bool:
    """Insert the removed customers in order. Gives up once they cost more than the allowance."""
    thorough = uniform(scratch.stream) < rules.thorough
    # Those who still wait may earn back as much as the strongest pull on their load.
    pull, waiting = 0.0, 0
    for k in range(plan.totals[0].routes):
        pull = max(pull, plan.routes[plan.trial_routes[k]].pull)
    for k in range(count):
        waiting += network.demands[scratch.removed[k]]
    for k in range(count):
        waiting -= network.demands[scratch.removed[k]]
        customer, blink = wide(scratch.removed[k]), uniform(scratch.stream) < _BLINK
        hidden, hidden_length, limit = 0, 0.0, allowance + pull * waiting
        while True:
            tail = cheapest_place(network, plan, rules, customer, limit, thorough)
            if not (blink and tail):
                break
            # A blink hides the best place, and looks again.
            blink, hidden, hidden_length = False, tail, plan.stops[tail].out
            plan.stops[tail].out = plan.stops[after(plan, tail)].into = -np.inf
        if hidden:
            plan.stops[hidden].out = plan.stops[after(plan, hidden)].into = hidden_length
        if not tail:
            return False
        gap = plan.stops[index(tail)]
        detour = _arc_to(network, tail, customer) + arc(network, customer, gap.next) - gap.out
        allowance -= insertion_cost(network, plan.routes[gap.route], customer, detour)
        insert(network, plan, customer, tail)
    return True


@kernel(allocates=False)
def insert_all(network: Network, plan: Plan, rules: Rules, customers: np.ndarray) -> None:
    """Insert absent customers for good, whatever it costs. Some route must be in use."""
    for customer in customers:
        note_stop(plan, customer)
        note_route(plan, wide(plan.ranking[0]))  # So that there is always some place.
        tail = cheapest_place(network, plan, rules, customer, _ANY_COST, len(customers) < 1000)
        insert(network, plan, customer, tail)
        commit(network, plan)


@inlined
def insertion_cost(network: Network, route: np.record, customer: int, detour: float) -> float:
    """A detour, plus the price of the excess that it brings."""
    demand = network.demands[index(customer)]
    over = float(min(max(route.load + demand - network.capacity, 0), demand))
    if network.load_per_length > 0:
        detour += network.service_times[index(customer)]
        beyond = route.length - network.max_length
        over += (max(beyond + detour, 0.0) - max(beyond, 0.0)) * network.load_per_length
    return detour + route.price * over - route.pull * demand


@inlined
def _arc_to(network: Network, stop: int, customer: int) -> float:
    """Where it is the same, read the customer's own row of the matrix, which is in the cache."""
    tail, head = (customer, stop) if network.symmetric else (stop, customer)
    return arc(network, tail, head)


@inlined
def _beside(
    network: Network, plan: Plan, rules: Rules, customer: int, stop: int, length: float
) -> int:
    """The better of the two places beside a stop, which is ``length`` from the customer."""
    here = plan.stops[index(stop)]
    back = length if network.symmetric else arc(network, stop, customer)
    behind = back + arc(network, customer, wide(here.next)) - here.out
    ahead = _arc_to(network, wide(here.prev), customer) + length - here.into
    tail = stop if behind < ahead else wide(here.prev)
    cost = insertion_cost(network, plan.routes[here.route], customer, min(behind, ahead))
    return _candidate(cost + _OFFSET * rules.share, tail)


@inlined
def cheapest_place(
    network: Network, plan: Plan, rules: Rules, customer: int, limit: float, thorough: bool
) -> int:
    """The stop behind which a customer adds least, or 0 if no place is within the limit.

    The places tried lie beside its closest neighbours, in a new route, and in the routes of this
    trial: at their ends, or if ``thorough`` all along them.
    """
    best, row = _candidate(limit + _OFFSET * rules.share, wide(0)), index(customer)
    for k in range(network.near_lengths.shape[1]):
        stop, length = wide(network.near[row, k]), network.near_lengths[row, k]
        best = min(best, _beside(network, plan, rules, customer, stop, length))
    home = arc(network, customer, wide(0))
    for k in range(plan.totals[0].routes):
        r = wide(plan.trial_routes[k])
        stop = network.customers + r
        best = min(best, _beside(network, plan, rules, customer, stop, home))
        if thorough:
            for _ in range(plan.routes[r].size // 2):
                stop = after(plan, after(plan, stop))
                length = arc(network, customer, stop)
                best = min(best, _beside(network, plan, rules, customer, stop, length))
    spare = spare_route(plan)
    if spare:
        alone = home + _arc_to(network, wide(0), customer)
        cost = insertion_cost(network, plan.routes[spare], customer, alone)
        best = min(best, _candidate(cost + _OFFSET * rules.share, network.customers + spare))
    return best & _STOP_BITS
