"""ng-routes (Baldacci, Mingozzi and Roberti, 2011), whose neighbourhoods grow where needed.

A path remembers a customer for as long as it only visits customers that have it in their
neighbourhood, and never returns to one that it remembers. Every true route is an ng-route, so a
bound over ng-routes holds. A path's *memory* has a bit for each neighbour of its last customer.
"""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_exact.cutting.model import Model
from cvrp_kernels.numba_internals import trailing_zeros

_FIRST_SIZE, _MOST_SIZE = 8, 24
# A cycle is not forbidden if that would enlarge more neighbourhoods than this.
_MOST_LACKING = 2
# A path could go round customers that take less than this share of the capacity almost for ever.
# So they are in every neighbourhood, which has room for few of them.
_TINY, _MOST_TINY = 1 / 2000, 8
_MOST_LOAD = 2**55
# A customer is its own first neighbour.
ITSELF = 1


class Graph(NamedTuple):
    """The demands, capacity and ng-neighbourhoods that a route must respect.

    Every demand is positive, so every path is finite.
    """

    demands: np.ndarray
    capacity: int
    neighbours: np.ndarray  # [i, bit] is a customer.
    bits: np.ndarray  # [i, j] is the bit of j in a memory at i, or 0.


def can_price(model: Model) -> bool:
    """Whether labelling can handle a model: few tiny demands, and loads that fit in an integer."""
    return len(_tiny(model)) <= _MOST_TINY and _capacity(model) * (_MOST_TINY + 1) < _MOST_LOAD


def new_graph(model: Model) -> Graph:
    """Build the pricing graph. A zero demand becomes a tiny one under which the same routes fit."""
    nodes, weightless = len(model.demands), model.demands == 0
    weightless[0] = False
    scale = int(weightless.sum()) + 1
    graph = Graph(
        model.demands * scale + weightless,
        _capacity(model) * scale + scale - 1,
        np.zeros((nodes, _MOST_SIZE), np.int64),
        np.zeros((nodes, nodes), np.int64),
    )
    apart = np.minimum(model.costs, model.costs.T)
    np.fill_diagonal(apart, -1)
    for customer in range(1, nodes):
        nearest = np.argsort(apart[customer, 1:], kind="stable")[:_FIRST_SIZE] + 1
        for other in dict.fromkeys([*nearest, *_tiny(model)]):
            _admit(graph, customer, other)
    return graph


def forbid_cycles(graph: Graph, routes: np.ndarray) -> bool:
    """Grow the neighbourhoods along these routes' short cycles (Roberti and Mingozzi, 2014).

    Returns whether any has grown.
    """
    grown = False
    for route in routes.tolist():
        latest: dict[int, int] = {}
        for place, customer in enumerate(filter(None, route)):
            cycle = route[latest.get(customer, place) : place]
            lacking = {other for other in cycle if not graph.bits[other, customer]}
            fits = all(graph.neighbours[other, -1] == 0 for other in lacking)
            if fits and 0 < len(lacking) <= _MOST_LACKING:
                grown = True
                for other in lacking:
                    _admit(graph, other, customer)
            latest[customer] = place
    return grown


def _capacity(model: Model) -> int:
    return min(model.capacity, int(model.demands.sum()))


def _tiny(model: Model) -> np.ndarray:
    return np.flatnonzero(model.demands[1:] <= _TINY * _capacity(model)) + 1


def _admit(graph: Graph, customer: int, other: int) -> None:
    place = np.count_nonzero(graph.neighbours[customer])
    graph.neighbours[customer, place], graph.bits[customer, other] = other, 1 << place


@inlined
def carried(graph: Graph, memory: int, tail: int, head: int) -> int:
    """The ng-memory of a path after it moves from ``tail`` to ``head``.

    If the result has the bit ``ITSELF``, the path remembers ``head`` and must not go there.
    """
    kept = 0
    while memory:
        kept |= graph.bits[head, graph.neighbours[tail, trailing_zeros(memory)]]
        memory &= memory - 1
    return kept


@kernel
def are_ng_routes(graph: Graph, routes: np.ndarray) -> np.ndarray:
    """For each route in a table, whether it never returns to a customer that it remembers."""
    allowed = np.ones(len(routes), np.bool_)
    for line in range(len(routes)):
        memory = 0
        for place in range(routes.shape[1]):
            head = routes[line, place]
            if head == 0:
                break
            memory = carried(graph, memory, routes[line, place - 1], head)
            allowed[line] &= not memory & ITSELF
            memory |= ITSELF
    return allowed
