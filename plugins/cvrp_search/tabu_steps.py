"""The steps of tabu search: choosing the best move that is allowed, and remembering it."""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import wide
from cvrp_kernels.random_stream import below, new_stream
from cvrp_search.moves import OR_OPT_2, RELOCATE, SWAP, TAILS, TWO_OPT, make_move, move_change
from cvrp_search.network import Network, arc, excess
from cvrp_search.plan import Plan, after, before, commit, keep_if_best, spare_route, undo

_FEWEST_ARCS, _MOST_ARCS = 5, 20
# Arcs share this many slots. A clash only makes one more arc tabu for a few iterations.
_SLOTS = 65_521
# The price's change in one iteration, and how far it may stray from its first value.
_PRICE_STEP, _PRICE_RANGE = 1.1, 1000.0
# The moves that make v adjacent to u, and whether each takes the stop before or after u and v.
_MOVES = (RELOCATE, RELOCATE, OR_OPT_2, SWAP, SWAP, TAILS, TWO_OPT, TWO_OPT)
_AT_U = (0, 0, 0, 0, 0, 0, 0, -1)
_AT_V = (0, -1, 0, -1, 1, -1, 0, -1)


class Memory(NamedTuple):
    """What a tabu search carries from one step to the next."""

    tenure: int
    first_price: float
    price: np.ndarray  # One number: that of a unit of excess, on every route.
    tabu_until: np.ndarray  # For each slot of arcs, an iteration.
    stream: np.ndarray
    held: np.ndarray


def new_memory(tenure: int, price: float, rng: np.random.Generator) -> Memory:
    tabu_until, held = np.zeros(_SLOTS, np.int64), np.zeros(4, np.uint32)
    return Memory(tenure, price, np.array([price]), tabu_until, new_stream(rng), held)


@kernel(allocates=False)
def take_steps(
    network: Network, plan: Plan, memory: Memory, threshold: float, first: int, steps: int
) -> None:
    """Do some iterations on the arcs that are no longer than the threshold."""
    for now in range(first, first + steps):
        _adapt_price(plan, memory)
        move, u, v = _best_move(network, plan, memory, threshold, now)
        if u:
            make_move(network, plan, move, u, v, memory.held)
            until = now + 1 + memory.tenure + below(memory.stream, memory.tenure + 1)
            for k in range(plan.totals[0].stops):
                slot = _own_arc(network, plan.kept_stops, plan.stops, wide(plan.trial_stops[k]))
                if slot >= 0:
                    memory.tabu_until[slot] = until
            commit(network, plan)
            keep_if_best(network, plan)


@inlined
def _adapt_price(plan: Plan, memory: Memory) -> None:
    price = memory.price[0] * (_PRICE_STEP if plan.totals[0].broken else 1 / _PRICE_STEP)
    price = min(max(price, memory.first_price / _PRICE_RANGE), memory.first_price * _PRICE_RANGE)
    memory.price[0] = price
    for r in plan.ranking[: plan.totals[0].used + 1]:
        plan.routes[r].price = plan.kept_routes[r].price = price


@inlined
def _best_move(
    network: Network, plan: Plan, memory: Memory, threshold: float, now: int
) -> tuple[int, int, int]:
    """A move and its two stops, which are 0 if no move is allowed."""
    best, lowest = (wide(0), wide(0), wide(0)), np.inf
    for customer in range(1, network.customers + 1):
        for k in range(-1 if spare_route(plan) else 0, min(_MOST_ARCS, network.near.shape[1])):
            other = (
                network.customers + spare_route(plan) if k < 0 else wide(network.near[customer, k])
            )
            if k >= _FEWEST_ARCS and arc(network, customer, other) > threshold:
                break
            for way in range(len(_MOVES)):
                u, v = _beside(plan, customer, _AT_U[way]), _beside(plan, other, _AT_V[way])
                if u <= network.customers:
                    change = move_change(network, plan, _MOVES[way], u, v)
                    if change < lowest and _allowed(network, plan, memory, _MOVES[way], u, v, now):
                        best, lowest = (_MOVES[way], u, v), change
    return best


@inlined
def _beside(plan: Plan, stop: int, side: int) -> int:
    return stop if side == 0 else after(plan, stop) if side > 0 else before(plan, stop)


@kernel(allocates=False)
def _allowed(
    network: Network, plan: Plan, memory: Memory, move: int, u: int, v: int, now: int
) -> bool:
    """Try a move. It must change an arc, and add none that is tabu unless it gives a new best."""
    make_move(network, plan, move, u, v, memory.held)
    changes = tabu = False
    for k in range(plan.totals[0].stops):
        stop = wide(plan.trial_stops[k])
        added = _own_arc(network, plan.stops, plan.kept_stops, stop)
        changes |= added >= 0 or _own_arc(network, plan.kept_stops, plan.stops, stop) >= 0
        tabu |= added >= 0 and memory.tabu_until[added] > now
    allowed = changes and (not tabu or _is_new_best(network, plan))
    undo(plan)
    return allowed


@inlined
def _is_new_best(network: Network, plan: Plan) -> bool:
    totals = plan.totals[0]
    broken, length = totals.broken, totals.length
    for k in range(totals.routes):
        route, kept = plan.routes[plan.trial_routes[k]], plan.kept_routes[plan.trial_routes[k]]
        broken += excess(network, route.load, route.length) > 0
        broken -= excess(network, kept.load, kept.length) > 0
        length += route.length - kept.length
    return broken == 0 and length < totals.best * (1 - 1e-12)


@inlined
def _own_arc(network: Network, these: np.ndarray, those: np.ndarray, stop: int) -> int:
    """The slot of the arc that leaves a stop in one set of links, or -1 if the other has it too."""
    tail, head = _node(network, stop), _node(network, wide(these[stop].next))
    customer, other = (tail, head) if tail else (head, tail)
    ahead = _node(network, wide(those[customer].next)) == other
    behind = _node(network, wide(those[customer].prev)) == other
    if tail == head or ((ahead or behind) if network.symmetric else ahead if tail else behind):
        return -1
    if network.symmetric and tail > head:
        tail, head = head, tail
    return (tail * 40_503 + head) % _SLOTS


@inlined
def _node(network: Network, stop: int) -> int:
    return stop if stop <= network.customers else 0
