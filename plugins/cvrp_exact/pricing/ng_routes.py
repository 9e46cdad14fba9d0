"""ng-routes (Baldacci, Mingozzi and Roberti, 2011), whose neighbourhoods grow where needed.

A path remembers a customer for as long as it only visits customers that have it in their
neighbourhood, and never returns to one that it remembers. Every true route is an ng-route, so a
bound over ng-routes holds. A path's *memory* has a bit for each neighbour of its last customer.
"""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.numba_internals import trailing_zeros

_FIRST_SIZE, _MOST_SIZE = 8, 24
# A cycle is not forbidden if that would enlarge more neighbourhoods than this.
_MOST_LACKING = 2
# So many customers can be put into every neighbourhood.
MOST_TINY = 8
# A customer is its own first neighbour.
ITSELF = 1


class Neighbourhoods(NamedTuple):
    neighbours: np.ndarray  # [i, bit] is a customer.
    bits: np.ndarray  # [i, j] is the bit of j in a memory at i, or 0.


def new_neighbourhoods(costs: np.ndarray, everywhere: np.ndarray) -> Neighbourhoods:
    """Each customer's nearest, and those in ``everywhere``, which are at most ``MOST_TINY``."""
    nodes = len(costs)
    near = Neighbourhoods(np.zeros((nodes, _MOST_SIZE), np.int64), np.zeros(costs.shape, np.int64))
    apart = np.minimum(costs, costs.T)
    np.fill_diagonal(apart, -1)
    for customer in range(1, nodes):
        nearest = np.argsort(apart[customer, 1:], kind="stable")[:_FIRST_SIZE] + 1
        for other in dict.fromkeys([*nearest, *everywhere]):
            _admit(near, customer, other)
    return near


def forbid_cycles(near: Neighbourhoods, routes: np.ndarray) -> bool:
    """Grow the neighbourhoods along these routes' short cycles (Roberti and Mingozzi, 2014).

    Returns whether any has grown.
    """
    grown = False
    for route in routes.tolist():
        latest: dict[int, int] = {}
        for place, customer in enumerate(filter(None, route)):
            cycle = route[latest.get(customer, place) : place]
            lacking = {other for other in cycle if not near.bits[other, customer]}
            fits = all(near.neighbours[other, -1] == 0 for other in lacking)
            if fits and 0 < len(lacking) <= _MOST_LACKING:
                grown = True
                for other in lacking:
                    _admit(near, other, customer)
            latest[customer] = place
    return grown


def _admit(near: Neighbourhoods, customer: int, other: int) -> None:
    place = np.count_nonzero(near.neighbours[customer])
    near.neighbours[customer, place], near.bits[customer, other] = other, 1 << place


@inlined
def carried(near: Neighbourhoods, memory: int, tail: int, head: int) -> int:
    """The ng-memory of a path after it moves from ``tail`` to ``head``.

    If the result has the bit ``ITSELF``, the path remembers ``head`` and must not go there.
    """
    kept = 0
    while memory:
        kept |= near.bits[head, near.neighbours[tail, trailing_zeros(memory)]]
        memory &= memory - 1
    return kept


@kernel
def are_ng_routes(near: Neighbourhoods, routes: np.ndarray) -> np.ndarray:
    """For each route in a table, whether it never returns to a customer that it remembers."""
    allowed = np.ones(len(routes), np.bool_)
    for line in range(len(routes)):
        memory = 0
        for place in range(routes.shape[1]):
            head = routes[line, place]
            if head == 0:
                break
            memory = carried(near, memory, routes[line, place - 1], head)
            allowed[line] &= not memory & ITSELF
            memory |= ITSELF
    return allowed
