"""Ruin: removing strings of customers from nearby routes (Christiaens and Vanden Berghe, 2020)."""

from cvrp.compiled import inlined
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_search.edits import cut_out
from cvrp_search.network import Network
from cvrp_search.plan import Plan, after, before, route_of
from cvrp_search.rules import Rules, Scratch

# The chance that a string spares its middle, and that the spared part ends at each customer.
_SPLIT, _SPARED_ENDS = 0.4, 0.1


@inlined
def remove_strings(network: Network, plan: Plan, rules: Rules, scratch: Scratch, seed: int) -> int:
    """Take one string from each of the routes nearest to a seed. Returns how many were removed."""
    longest = min(rules.longest, plan.totals[0].served / plan.totals[0].used)
    most = max(1.0, 4 * rules.removed / (1 + longest) - 1)
    strings, count, customer = 1 + int(uniform(scratch.stream) * most), wide(0), seed
    for k in range(network.near.shape[1] + 1):
        if k:
            customer = wide(network.near[index(seed), k - 1])
        if not scratch.ruined[route_of(plan, customer)]:
            scratch.ruined[route_of(plan, customer)] = True
            count += _remove_string(network, plan, scratch, customer, longest, count)
            strings -= 1
            if strings == 0:
                break
    for k in range(plan.totals[0].routes):
        scratch.ruined[plan.trial_routes[k]] = False
    return count


@inlined
def _remove_string(
    network: Network, plan: Plan, scratch: Scratch, customer: int, longest: float, count: int
) -> int:
    """Remove a string around a customer, sometimes sparing a part in its middle."""
    stream, size = scratch.stream, plan.routes[route_of(plan, customer)].size
    length, spared = min(size, 1 + int(uniform(stream) * min(float(size), longest))), 0
    if 1 < length < size and uniform(stream) < _SPLIT:
        spared = 1
        while length + spared < size and uniform(stream) > _SPARED_ENDS:
            spared += 1
    stop = _window_start(network, plan, customer, length + spared, below(stream, length + spared))
    front = 1 + below(stream, length - 1) if spared else length
    stop = cut_out(network, plan, stop, front, scratch.removed, count)
    if spared:
        for _ in range(spared):
            stop = after(plan, stop)
        cut_out(network, plan, stop, length - front, scratch.removed, count + front)
    return length


@inlined
def _window_start(network: Network, plan: Plan, customer: int, span: int, lead: int) -> int:
    """The first of ``span`` stops, ``lead`` before a customer or as near as the depot allows."""
    last, found = customer, 1
    while found < span - lead and after(plan, last) <= network.customers:
        last, found = after(plan, last), found + 1
    first = customer
    while found < span and before(plan, first) <= network.customers:
        first, found = before(plan, first), found + 1
    return first
