"""``RouteView``: one route as a rule sees it, in plain Python."""

import operator
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

from cvrp.errors import InputError
from cvrp.model.route import Route, reloads_of
from cvrp.model.schedule import Activity, Schedule, drive

# The distance and the travel time of a closed road. It is finite, because a rule's cost must be.
_CLOSED = 1e9


class _Distance(float):
    """A route's length, which can also be called for the distance between two places."""

    between: Callable[[int, int], tuple[float, float]]

    def __call__(self, a: int, b: int) -> float:
        return self.between(a, b)[0]

    def __reduce__(self) -> tuple[type, tuple[float]]:
        return float, (float(self),)


class RouteView:
    """The argument of a rule's ``excess`` and ``cost``. Make one to try a rule in plain Python.

    ``len(route)``, ``route[k]``, ``for customer in route`` and ``customer in route`` give the
    customers by the instance's own numbers, without the depot. A route is never empty. During a
    search it may break any limit, and it may lack customers that are about to be inserted.

    A route with several trips is shown whole. Loads, distances and times are floats in the
    instance's own units. Of several kinds of load, the view shows the first. Without a speed or
    durations, a unit of distance takes one unit of time.

    Parameters
    ----------
    instance
        The problem.
    customers
        The customers of the route, in order. A :class:`Route` may have reloads.
    vehicle_type
        An index in ``Instance.vehicle_types``.

    Attributes
    ----------
    vehicle_type : int
        The index of the route's vehicle type.

    Raises
    ------
    InputError
        If the route is empty, or a number is no customer or no vehicle type.
    """

    def __init__(self, instance: Any, customers: Iterable[int], vehicle_type: int = 0) -> None:
        self._instance, self._customers = instance, tuple(map(operator.index, customers))
        self._customers = Route(self._customers, reloads=reloads_of(customers))
        if not 0 < min(self._customers, default=0) <= max(self) <= instance.num_customers:
            raise InputError(f"a route needs customers from 1 to {instance.num_customers}")
        if vehicle_type not in range(len(instance.vehicle_types)):
            raise InputError(f"{vehicle_type!r} is no vehicle type of this instance")
        self.vehicle_type = int(vehicle_type)

    def __len__(self) -> int:
        return len(self._customers)

    def __getitem__(self, position: Any) -> Any:
        # Numpy would take a tuple in `weights[route[1:]]` for one index on each axis.
        found = self._customers[position]
        return list(found) if isinstance(position, slice) else found

    def __iter__(self) -> Iterator[int]:
        return iter(self._customers)

    def __repr__(self) -> str:
        return f"RouteView({list(self)}, vehicle_type={self.vehicle_type})"

    def index(self, customer: int) -> int:
        """The position of ``customer``. It raises ``ValueError`` if the route lacks it."""
        return self._customers.index(customer)

    def leg(self, position: int) -> float:
        """The distance driven to this ``position``. ``leg(len(route))`` is the way home.

        It includes the way through a depot, if the vehicle reloads before this position.
        """
        return self._reached[position].leg

    def trip(self, position: int) -> int:
        """The number of the trip that serves this ``position``, from 0."""
        position = range(len(self))[position]
        return sum(first <= position for first, _ in reloads_of(self._customers))

    def trip_start(self, position: int) -> float:
        """When loading begins for the trip that serves this ``position``."""
        return self._at_depots[self.trip(position)].begin

    def trip_end(self, position: int) -> float:
        """When the trip that serves this ``position`` reaches its reload, or the route's end."""
        return self._at_depots[self.trip(position) + 1].arrival

    def to_reload(self, position: int) -> float:
        """The part of ``leg(position)`` that leads to a reload, or 0 if there is none."""
        return self._to_reload[position]

    def arrival(self, position: int) -> float:
        """When the vehicle reaches this ``position``. ``arrival(len(route))`` is its end."""
        return self._reached[position].arrival

    def departure(self, position: int) -> float:
        """When the vehicle leaves this ``position``, after any waiting and the service."""
        return self._visits[position].departure

    def demand(self, customer: int) -> float:
        """What is delivered to ``customer``, who need not be in this route."""
        return float(self._instance.demands[operator.index(customer), ...].flat[0])

    def travel_time(self, a: int, b: int) -> float:
        """How long this route's vehicle drives from place ``a`` to ``b``. See :attr:`distance`."""
        return self._between(a, b)[1]

    @cached_property
    def load(self) -> float:
        """The sum of the customers' demands. With one trip and no pairs, it sets out with that."""
        # A compiled loop adds in order. From Python 3.12 on, `sum` rounds in another way.
        return [*accumulate(map(self.demand, self))][-1]

    @cached_property
    def capacity(self) -> float:
        """The most that this route's vehicle carries."""
        capacity = self._instance.vehicle_types[self.vehicle_type].capacity
        return float(capacity[0] if isinstance(capacity, tuple) else capacity)

    @property
    def distance(self) -> _Distance:
        """The sum of all legs, as a float. ``distance(a, b)`` is that from place ``a`` to ``b``.

        A place is any customer, or a depot: 0 is the first, and ``num_customers + k`` is depot k.
        The roads are those of this route's vehicle. A closed road has the length and the time 1e9.
        """
        distance = _Distance(self._schedule.distance)
        distance.between = self._between
        return distance

    @property
    def start(self) -> float:
        """When the route begins. The vehicle leaves as late as shortens its day, and no later."""
        return self._schedule.start

    @property
    def duration(self) -> float:
        """The time from ``start`` to the end, with loading, driving, waiting and service."""
        return self._schedule.duration

    @property
    def driving(self) -> float:
        """The time spent driving."""
        return self._schedule.driving

    def _between(self, a: int, b: int) -> tuple[float, float]:
        general, a, b = self._instance.general, operator.index(a), operator.index(b)
        length, time = general.legs(a, b, self.vehicle_type)
        closed = general.profiles[general.vehicles["profile"][self.vehicle_type]].closed_roads
        if closed is not None and closed[a, b]:
            return _CLOSED, _CLOSED
        return float(length), float(time)

    @cached_property
    def _schedule(self) -> Schedule:
        return drive(self._instance.general, self._customers, self.vehicle_type, is_for_rules=True)

    @cached_property
    def _visits(self) -> tuple[Activity, ...]:
        return self._schedule.visits

    @cached_property
    def _at_depots(self) -> list[Activity]:
        return [own for own in self._schedule.activities if own.kind in ("start", "reload", "end")]

    @cached_property
    def _to_reload(self) -> list[float]:
        places = [own for own in self._schedule.activities if own.kind != "break"]
        pairs = ((tail, own) for tail, own in pairwise(places) if own.kind != "reload")
        return [tail.leg if tail.kind == "reload" else 0.0 for tail, _ in pairs]

    @cached_property
    def _reached(self) -> tuple[Activity, ...]:
        """The activity at each position: the customers, and then the end."""
        reached = (*self._visits, self._schedule.activities[-1])
        if not reloads_of(self._customers):
            return reached
        legs = zip(reached, self._to_reload, strict=True)
        return tuple(own._replace(leg=first + own.leg) for own, first in legs)
