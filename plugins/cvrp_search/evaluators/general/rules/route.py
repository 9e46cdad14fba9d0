"""The compiled implementation of ``cvrp.RouteView``. That class documents each method.

The route is a draft, or one of the working solution's with perhaps one more customer. Its stops and
its times are computed when a rule first asks for them, so a rule on ``len`` or ``load`` takes
constant time. Sums are made in the referee's order, so that both round alike.
"""

import numpy as np

from cvrp import Instance
from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index
from cvrp_kernels.structs import Struct
from cvrp_search.compiler.arguments import whole
from cvrp_search.engine.solution.working_solution import ABSENT, WorkingSolution, after, depot_of
from cvrp_search.evaluators.general.variant import Variant, length_into, length_out
from cvrp_search.evaluators.general.walk.data import arc, is_site
from cvrp_search.evaluators.general.walk.draft import Draft, add, begin, end, follow_loads, lay_out
from cvrp_search.evaluators.general.walk.timing import make_timetable

method = kernel(allocates=False)
_NOTHING, _STOPS, _TIMES = range(3)
_CLOSED = 1e9  # The distance and the travel time of a closed road, as in `RouteView`.


class SearchRoute(Struct, sequence=True):
    """What a rule sees of a route. Rules are users' code, so every index is checked."""

    _solution: WorkingSolution
    _variant: Variant
    _draft: Draft
    # The instance's own numbers. The variant's are scaled.
    _demands: np.ndarray
    _capacities: np.ndarray
    _loads_are_whole: bool
    _open_routes: bool

    _route: int = 0
    _kind: int = 0
    _added: int = 0  # The further customer, or 0.
    _tail: int = 0  # The stop that it follows.
    _size: int = 0

    _known: int = _NOTHING
    _items: np.ndarray
    _legs: np.ndarray
    # These two stay 0 unless a draft is shown.
    _to_reload: np.ndarray
    _trips: np.ndarray
    _arrivals: np.ndarray
    _departures: np.ndarray
    _trip_times: np.ndarray  # For each trip, when its loading begins and when it ends.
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
    def trip(self, position: int) -> int:
        return self._trips[_checked(whole(position), self._size)]

    @method
    def trip_start(self, position: int) -> float:
        _need_times(self)
        return self._trip_times[self._trips[_checked(whole(position), self._size)], 0]

    @method
    def trip_end(self, position: int) -> float:
        _need_times(self)
        return self._trip_times[self._trips[_checked(whole(position), self._size)], 1]

    @method
    def to_reload(self, position: int) -> float:
        return self._to_reload[_checked(whole(position), self._size + 1)]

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

    @method
    def _call_distance(self, a: int, b: int) -> float:
        return _between(self, whole(a), whole(b))[0]

    @method
    def travel_time(self, a: int, b: int) -> float:
        return _between(self, whole(a), whole(b))[1]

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
    def driving(self) -> float:
        _need_times(self)
        return self._draft.driving

    @property
    @method
    def vehicle_type(self) -> int:
        return self._kind


def new_route(
    instance: Instance, solution: WorkingSolution, variant: Variant, draft: Draft
) -> SearchRoute:
    """Allocate the view through which rules see the routes of one working solution."""
    nodes = instance.num_customers + 1
    demands = instance.demands.reshape(nodes, -1)[:, 0].astype(np.float64)
    return SearchRoute(
        _solution=solution,
        _variant=variant,
        _draft=draft,
        _demands=demands,
        _capacities=np.array([np.ravel(own.capacity)[0] for own in instance.vehicle_types], float),
        _loads_are_whole=bool(np.array_equal(demands, solution.data.demands)),
        _open_routes=bool(instance.open_routes),
        _items=np.zeros(nodes, np.int64),
        _legs=np.zeros(nodes),
        _to_reload=np.zeros(nodes),
        _trips=np.zeros(nodes, np.int64),
        _arrivals=np.zeros(nodes),
        _departures=np.zeros(nodes),
        _trip_times=np.zeros((nodes, 2)),
    )


@inlined
def show(view: SearchRoute, r: int, kind: int, added: int, tail: int) -> None:
    """Show route ``r`` on a vehicle of type ``kind``, with ``added`` after ``tail`` unless 0."""
    view._route, view._kind, view._added, view._tail = r, kind, added, tail
    view._size, view._known = view._solution.routes[index(r)].size + (added > 0), _NOTHING


@kernel(allocates=False)
def show_draft(view: SearchRoute) -> None:
    """Show the draft, which must have been laid out."""
    draft, position, trip, to_reload = view._draft, 0, 0, 0.0
    for k in range(1, draft.size):
        step = draft.steps[index(k)]
        if k < draft.size - 1 and not is_site(draft.data, step.place):
            trip, to_reload = trip + 1, step.length
            continue
        view._items[position], view._legs[position] = step.place, to_reload + step.length
        view._trips[position], view._to_reload[position] = trip, to_reload
        position, to_reload = position + 1, 0.0
    view._route, view._kind, view._size, view._known = ABSENT, draft.kind, draft.stops, _STOPS
    view._distance = draft.length


@kernel(allocates=False)
def show_listed(view: SearchRoute, places: np.ndarray, kind: int) -> None:
    """Show any route, from the places of its customers and reloads."""
    _draft_from(view._draft, places, len(places), kind)
    follow_loads(view._draft)
    show_draft(view)


@inlined
def _draft_from(draft: Draft, places: np.ndarray, count: int, kind: int) -> None:
    begin(draft, kind)
    for k in range(count):
        add(draft, places[k])
    end(draft)
    lay_out(draft)


@inlined
def _checked(position: int, count: int) -> int:
    if not -count <= position < count:
        raise IndexError("the index is out of range")
    return index(position if position >= 0 else position + count)


@inlined
def _between(view: SearchRoute, a: int, b: int) -> tuple[float, float]:
    """The distance and the travel time between two places."""
    data = view._draft.data
    if min(a, b) < 0 or max(a, b) >= data.customers + len(data.depots):
        raise IndexError("there is no such place")
    if view._open_routes and not is_site(data, b):
        return 0.0, 0.0
    length, time, _ = arc(data, data.vehicles[index(view._kind)], a, b)
    return (length, time) if length < data.closed_length else (_CLOSED, _CLOSED)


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
    draft, position, trip = view._draft, 0, 0
    if view._route != ABSENT:
        _draft_from(draft, view._items, view._size, view._kind)
    make_timetable(draft)
    for k in range(1, draft.size):
        step = draft.steps[index(k)]
        if k == draft.size - 1 or is_site(draft.data, step.place):
            view._arrivals[position], view._departures[position] = step.arrival, step.departure
            position += 1
        else:
            view._trip_times[trip, 1], trip = step.arrival, trip + 1
            view._trip_times[trip, 0] = max(step.arrival, step.opens)
    view._trip_times[0, 0], view._trip_times[trip, 1] = draft.start, view._arrivals[position - 1]
    view._start, view._known = draft.start, _TIMES
