"""The compiled implementation of ``cvrp.View``. That class documents each method.

Operators are users' code, so every argument is checked before it is used as an index.
"""

from typing import Any

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import below, uniform
from cvrp_kernels.structs import Struct
from cvrp_search.compiler.arguments import whole
from cvrp_search.engine.places import NO_PLACE, count_places, take_cheapest
from cvrp_search.engine.solution.edits import cut_out
from cvrp_search.engine.solution.numbering import renumbered
from cvrp_search.engine.solution.problem_data import arc
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    after,
    before,
    depot_of,
    is_customer,
    route_of,
)
from cvrp_search.engine.workspace import MOST_REMOVED, Workspace

method = kernel(allocates=False)


class SearchView(Struct, frozen=True):
    """What one operator sees of a workspace, plus that operator's own memory for each customer."""

    _work: Workspace
    _memory: np.ndarray
    # The search's number of each node, and its inverse. The stock operators have 0 for both.
    _inward: Any
    _outward: Any

    @method
    def _shown(self, customer: int) -> int:
        return renumbered(self._outward, customer)

    @method
    def remove(self, customer: int) -> None:
        self.remove_string(customer, 1)

    @method
    def remove_string(self, first: int, size: int) -> int:
        work, solution = self._work, self._work.solution
        first, size = _own(self, first), min(whole(size), MOST_REMOVED - work.num_removed)
        if not (work.is_ruining and _route(work, first) != ABSENT):
            return 0
        if size <= 0:
            return renumbered(self._outward, first)
        tail = before(solution, first)
        work.ruined_in[index(route_of(solution, first))] = work.trial
        work.num_removed += cut_out(solution, first, size, work.removed, work.num_removed)
        return _or_depot(self, after(solution, tail))

    @method
    def insertion_cost(self, customer: int, rank: int = 0) -> float:
        work, rank = self._work, whole(rank)
        exists = 0 <= rank < count_places(work, _own(self, customer))
        return work.places[index(rank)].cost if exists else NO_PLACE

    @method
    def insert(self, customer: int) -> None:
        take_cheapest(self._work, _own(self, customer))

    @method
    def is_routed(self, customer: int) -> bool:
        is_full = self._work.is_ruining and self._work.num_removed == MOST_REMOVED
        return _route(self._work, _own(self, customer)) != ABSENT and not is_full

    @method
    def removed(self, position: int) -> int:
        work, position = self._work, whole(position)
        exists = 0 <= position < work.num_removed
        return renumbered(self._outward, wide(work.removed[index(position)])) if exists else 0

    @method
    def successor(self, customer: int) -> int:
        work, customer = self._work, _own(self, customer)
        return _or_depot(self, after(work.solution, customer)) if _route(work, customer) else 0

    @method
    def predecessor(self, customer: int) -> int:
        work, customer = self._work, _own(self, customer)
        return _or_depot(self, before(work.solution, customer)) if _route(work, customer) else 0

    @method
    def neighbour(self, customer: int, rank: int) -> int:
        near, customer, rank = self._work.solution.data.near, _own(self, customer), whole(rank)
        exists = 0 < customer < near.shape[0] and 0 <= rank < near.shape[1]
        return renumbered(self._outward, wide(near[index(customer), index(rank)])) if exists else 0

    @method
    def distance(self, a: int, b: int) -> float:
        work, a, b = self._work, _own(self, a), _own(self, b)
        return arc(work.solution.data, a, b) if _is_node(work, a) and _is_node(work, b) else 0.0

    @method
    def demand(self, customer: int) -> int:
        work, customer = self._work, _own(self, customer)
        return work.solution.data.demands[index(customer)] if _is_node(work, customer) else 0

    @method
    def x(self, customer: int) -> float:
        return _coordinate(self._work, _own(self, customer), 0)

    @method
    def y(self, customer: int) -> float:
        return _coordinate(self._work, _own(self, customer), 1)

    @method
    def opens(self, customer: int) -> float:
        return _site(self._work, _own(self, customer), 0, 0.0)

    @method
    def closes(self, customer: int) -> float:
        return _site(self._work, _own(self, customer), 1, np.inf)

    @method
    def prize(self, customer: int) -> float:
        return _site(self._work, _own(self, customer), 2, np.inf)

    @method
    def route(self, customer: int) -> int:
        route = _route(self._work, _own(self, customer))
        return self._work.solution.status[index(route)].rank + 1 if route else 0

    @method
    def first(self, route: int) -> int:
        solution, route = self._work.solution, _numbered(self._work, whole(route))
        if not route:
            return 0
        return _or_depot(self, after(solution, depot_of(solution, route)))

    @method
    def route_load(self, route: int) -> int:
        work, route = self._work, _numbered(self._work, whole(route))
        return work.solution.routes[index(route)].load if route else 0

    @method
    def route_size(self, route: int) -> int:
        work, route = self._work, _numbered(self._work, whole(route))
        return wide(work.solution.routes[index(route)].size) if route else 0

    @method
    def route_length(self, route: int) -> float:
        work, route = self._work, _numbered(self._work, whole(route))
        return work.solution.routes[index(route)].length if route else 0.0

    @method
    def vehicle_type(self, route: int) -> int:
        return self._work.route_types[index(_numbered(self._work, whole(route)))]

    @method
    def route_capacity(self, route: int) -> int:
        work, route = self._work, _numbered(self._work, whole(route))
        return work.solution.data.capacities[work.route_types[index(route)]] if route else 0

    @method
    def is_ruined(self, route: int) -> bool:
        work, route = self._work, _numbered(self._work, whole(route))
        return route != ABSENT and work.ruined_in[index(route)] == work.trial

    @method
    def random(self) -> float:
        return uniform(self._work.stream)

    @method
    def random_customer(self) -> int:
        work = self._work
        customer = work.customers[index(below(work.stream, work.num_customers))]
        return renumbered(self._outward, wide(customer))

    @method
    def remember(self, customer: int, value: float) -> None:
        if _is_node(self._work, whole(customer)):
            self._memory[index(whole(customer))] = value

    @method
    def recall(self, customer: int) -> float:
        customer = whole(customer)
        return self._memory[index(customer)] if _is_node(self._work, customer) else 0.0

    @property
    @method
    def draw(self) -> float:
        return self._work.draw

    @property
    @method
    def temperature(self) -> float:
        return self._work.temperature

    @property
    @method
    def progress(self) -> float:
        return self._work.progress

    @property
    @method
    def cost(self) -> float:
        return self._work.solution.length - self._work.service

    @property
    @method
    def best_cost(self) -> float:
        best = self._work.solution.best_length
        return best - self._work.service if best < np.inf else self.cost

    @property
    @method
    def capacity(self) -> int:
        return self._work.solution.data.capacity

    @property
    @method
    def num_customers(self) -> int:
        return self._work.solution.data.customers

    @property
    @method
    def num_routes(self) -> int:
        return self._work.solution.used

    @property
    @method
    def mean_route_size(self) -> float:
        return self._work.solution.served / max(self._work.solution.used, 1)

    @property
    @method
    def num_removed(self) -> int:
        return self._work.num_removed

    @property
    @method
    def accepted(self) -> bool:
        return self._work.accepted

    @property
    @method
    def is_best(self) -> bool:
        return self._work.is_best

    @property
    @method
    def change(self) -> float:
        return self._work.change


def new_view(work: Workspace, renumbers: bool = True) -> SearchView:
    """Create a view of ``work`` for one operator, with its memory set to zero.

    If it ``renumbers``, it shows the instance's own customer numbers, and otherwise the search's.
    """
    outward = work.solution.data.original_numbers
    return SearchView(
        _work=work,
        _memory=np.zeros(len(outward)),
        _inward=work.solution.data.search_numbers if renumbers else 0,
        _outward=outward if renumbers else 0,
    )


@inlined
def _own(view: SearchView, customer: int) -> int:
    """The search's number for an operator's argument. A number out of range stays as it is."""
    return renumbered(view._inward, whole(customer))


@inlined
def _is_node(work: Workspace, number: int) -> bool:
    """Whether a number is 0 (the depot) or the number of a customer."""
    return 0 <= number <= work.solution.data.customers


@inlined
def _numbered(work: Workspace, number: int) -> int:
    """Convert a view's route number to the solution's, or to ``ABSENT`` (0) if out of range.

    The view numbers the routes in use from 1 without gaps. Those numbers stay fixed during a trial.
    """
    solution = work.solution
    exists = 0 < number <= solution.used + solution.opened
    return wide(solution.ranking[index(number - 1)]) if exists else ABSENT


@inlined
def _route(work: Workspace, number: int) -> int:
    """The solution's number for the route of a customer.

    It is ``ABSENT`` (0) for a removed customer, for the depot and for a number out of range.
    """
    return route_of(work.solution, number) if _is_node(work, number) else ABSENT


@inlined
def _or_depot(view: SearchView, stop: int) -> int:
    """The number that the view shows for a stop. It is 0 for a route's copy of the depot."""
    return renumbered(view._outward, stop) if is_customer(view._work.solution, stop) else 0


@inlined
def _coordinate(work: Workspace, node: int, axis: int) -> float:
    """A node's x (``axis`` 0) or y (``axis`` 1), or 0 for a number out of range."""
    return work.solution.data.coordinates[index(node), axis] if _is_node(work, node) else 0.0


@inlined
def _site(work: Workspace, node: int, column: int, plain: float) -> float:
    """A node's opening, closing or prize: ``plain`` on a plain instance, 0 if out of range."""
    table = work.solution.data.windows_and_prizes
    if not _is_node(work, node):
        return 0.0
    return table[index(node), column] if table.shape[0] else plain
