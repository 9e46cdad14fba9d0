"""The compiled implementation of ``cvrp.RouteView``. That class documents each method.

The route is one of the working solution's, perhaps with one more customer. Its stops and its times
are computed when a rule first asks for them, so a rule on ``len`` or ``load`` takes constant time.
Sums are made in the referee's order, so that both round alike.
"""

import numpy as np

from cvrp import Instance
from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.structs import Struct
from cvrp_search.compiler.arguments import whole
from cvrp_search.engine.solution.working_solution import ABSENT, WorkingSolution, after, depot_of
from cvrp_search.evaluators.general.times import join, travel_time
from cvrp_search.evaluators.general.variant import Variant, length_into, length_out

method = kernel(allocates=False)
_NOTHING, _STOPS, _TIMES = range(3)


class SearchRoute(Struct, sequence=True):
    """What a rule sees of a route. Rules are users' code, so every index is checked."""

    _solution: WorkingSolution
    _variant: Variant
    # The instance's own numbers. The variant's are scaled, or widened by a tolerance.
    _vehicles: np.ndarray
    _windows: np.ndarray
    _demands: np.ndarray
    _capacities: np.ndarray
    _loads_are_whole: bool

    _route: int = 0
    _kind: int = 0
    _added: int = 0  # The further customer, or 0.
    _tail: int = 0  # The stop that it follows.
    _size: int = 0

    _known: int = _NOTHING
    _items: np.ndarray
    _legs: np.ndarray
    _arrivals: np.ndarray
    _departures: np.ndarray
    _distance: float = 0.0
    _start: float = 0.0

    @method
    def _fill(self) -> None:
        _need_stops(self)

    @method
    def index(self, customer: int) -> int:
        _need_stops(self)
        for position in range(self._size):
            if self._items[position] == customer:
                return position
        raise ValueError("the customer is not in the route")

    @method
    def leg(self, position: int) -> float:
        _need_stops(self)
        return self._legs[_checked(whole(position), self._size + 1)]

    @method
    def arrival(self, position: int) -> float:
        _need_times(self)
        return self._arrivals[_checked(whole(position), self._size + 1)]

    @method
    def departure(self, position: int) -> float:
        _need_times(self)
        return self._departures[_checked(whole(position), self._size)]

    @method
    def demand(self, customer: int) -> float:
        return self._demands[_checked(whole(customer), len(self._demands))]

    @property
    @method
    def load(self) -> float:
        if self._loads_are_whole and self._route != ABSENT:
            return (
                self._solution.routes[index(self._route)].load + self._demands[index(self._added)]
            )
        _need_stops(self)
        load = 0.0
        for position in range(self._size):
            load += self._demands[index(self._items[position])]
        return load

    @property
    @method
    def capacity(self) -> float:
        return self._capacities[index(self._kind)]

    @property
    @method
    def distance(self) -> float:
        _need_stops(self)
        return self._distance

    @property
    @method
    def start(self) -> float:
        _need_times(self)
        return self._start

    @property
    @method
    def duration(self) -> float:
        _need_times(self)
        return self._arrivals[index(self._size)] - self._start

    @property
    @method
    def vehicle_type(self) -> int:
        return self._kind


def new_route(instance: Instance, solution: WorkingSolution, variant: Variant) -> SearchRoute:
    """Allocate the view through which rules see the routes of one working solution."""
    nodes, general = instance.num_customers + 1, instance.general
    demands = instance.demands.reshape(nodes, -1)[:, 0].astype(np.float64)
    return SearchRoute(
        _solution=solution,
        _variant=variant,
        _vehicles=general.vehicles,
        _windows=general.windows,
        _demands=demands,
        _capacities=np.array([np.ravel(own.capacity)[0] for own in instance.vehicle_types], float),
        _loads_are_whole=bool(np.array_equal(demands, solution.data.demands)),
        _items=np.zeros(nodes, np.int64),
        _legs=np.zeros(nodes),
        _arrivals=np.zeros(nodes),
        _departures=np.zeros(nodes),
    )


@inlined
def show(view: SearchRoute, r: int, kind: int, added: int, tail: int) -> None:
    """Show route ``r`` on a vehicle of type ``kind``, with ``added`` after ``tail`` unless 0."""
    view._route, view._kind, view._added, view._tail = r, kind, added, tail
    view._size, view._known = view._solution.routes[index(r)].size + (added > 0), _NOTHING


@kernel(allocates=False)
def show_listed(view: SearchRoute, customers: np.ndarray, kind: int) -> None:
    """Show a route that need not be in the working solution."""
    variant, vehicle = view._variant, view._variant.vehicles[kind]
    view._route, view._kind, view._size, view._known = ABSENT, kind, len(customers), _STOPS
    tail, distance = variant.customers + 1, 0.0
    for position in range(len(customers)):
        leg = length_into(variant, vehicle, tail, customers[position])
        view._items[position], view._legs[position] = customers[position], leg
        tail, distance = customers[position], distance + leg
    leg = length_out(variant, vehicle, tail, variant.customers + 1)
    view._legs[len(customers)], view._distance = leg, distance + leg


@inlined
def _checked(position: int, count: int) -> int:
    if not -count <= position < count:
        raise IndexError("the index is out of range")
    return index(position if position >= 0 else position + count)


@inlined
def _need_stops(view: SearchRoute) -> None:
    if view._known < _STOPS:
        _list_stops(view)


@inlined
def _need_times(view: SearchRoute) -> None:
    if view._known < _TIMES:
        _need_stops(view)
        _drive(view)


@kernel(allocates=False)
def _list_stops(view: SearchRoute) -> None:
    solution, variant, size = view._solution, view._variant, view._size
    vehicle, added = variant.vehicles[index(view._kind)], view._added
    stop, before_added = depot_of(solution, view._route), view._tail if added else 0
    position, distance = 0, 0.0
    while position <= size:
        head, leg = after(solution, stop), solution.stops[index(stop)].out
        if stop == before_added:
            leg = length_into(variant, vehicle, stop, added)
            view._items[index(position)], view._legs[index(position)] = added, leg
            position, distance = position + 1, distance + leg
            leg = length_out(variant, vehicle, added, head)
        view._items[index(position)], view._legs[index(position)] = head, leg
        position, distance, stop = position + 1, distance + leg, head
    view._distance, view._known = distance, _STOPS


@kernel(allocates=False)
def _drive(view: SearchRoute) -> None:
    """Compute the times as ``cvrp``'s timetable does. ``busy`` is the time without waiting."""
    variant, size, own = view._variant, view._size, view._vehicles[index(view._kind)]
    vehicle, depot = variant.vehicles[index(view._kind)], variant.customers + 1
    times, busy = view._arrivals, view._departures  # Each entry is read before it is replaced.
    tail, total, service, unhindered, latest = depot, 0.0, 0.0, -np.inf, own.last_start
    for k in range(size):
        stop = wide(view._items[k])
        times[k] = travel_time(variant, vehicle, tail, stop, view._legs[k])
        total += times[k] + service
        busy[k], service, tail = own.loading + total, variant.sites[index(stop)].service, stop
        opens, closes = view._windows[index(stop), 0], view._windows[index(stop), 1]
        unhindered, latest = join(unhindered, latest, busy[k], opens, closes)
    home = travel_time(variant, vehicle, tail, depot, view._legs[index(size)])
    latest = min(latest, own.last_end - (own.loading + (total + (home + service))))
    view._start = offset = max(own.first_start, min(unhindered, latest))
    leave = offset + own.loading
    for k in range(size):
        stop = index(view._items[k])
        offset, _ = join(offset, np.inf, busy[k], view._windows[stop, 0], np.inf)
        view._arrivals[k] = leave + times[k]
        view._departures[k] = leave = busy[k] + offset + variant.sites[stop].service
    view._arrivals[index(size)], view._known = leave + home, _TIMES
