"""The types that a planner names: ``Depot``, ``VehicleType`` and ``Route``."""

import datetime
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from cvrp.errors import InputError, require_not_negative, require_positive, require_whole
from cvrp.model.arrays import as_floats, plain
from cvrp.model.clock import parse_moment, working_hours
from cvrp.model.durations import as_minutes


@dataclass(frozen=True)
class Depot:
    """A place where routes start or end. Its position is in the instance's coordinates or matrix.

    Parameters
    ----------
    name
        How vehicle types and plans refer to it.
    hours
        When it opens and closes, such as ``("6:00", "18:00")`` or ``(360, 1080)``. A route starts
        and ends within them.
    loading
        The time that a vehicle spends there before it leaves. It counts towards the shift.
    row
        Its place among all nodes of the file that it came from, counted from 0. Only ``.sol`` files
        use it. By default the depots come first.

    Raises
    ------
    InputError
        If a time is not valid, or it closes before it opens.
    """

    name: str = ""
    hours: Any = None
    loading: Any = 0
    row: int | None = None

    def __post_init__(self) -> None:
        hours = as_hours(f"the depot {self.name}".strip(), self.hours)
        vars(self).update(
            name=str(self.name), hours=hours, loading=as_minutes("loading", self.loading)
        )


@dataclass(frozen=True)
class VehicleType:
    """A number of equal vehicles. Where a parameter is None, the instance's own value applies.

    A route costs ``fixed_cost + distance_cost * distance + hourly_cost * duration / 60``.

    Parameters
    ----------
    name
        How messages and plans refer to it.
    count
        How many there are. None means no limit.
    capacity
        What one carries: a number, or one for each column of the demands.
    fixed_cost, distance_cost, hourly_cost
        The cost of using one, of a unit of distance, and of 60 units of time.
    hours
        The earliest start and the latest end of a route, such as ``("7:00", "15:00")``.
    shift
        The longest that a route may last, with loading, driving, waiting and service.
    max_distance
        The longest distance that a route may have.
    skills
        Names, such as ``["cooled"]``. It may serve a customer if it has all of that one's needs.
    depot, end
        The depots where a route starts and ends, by name or by index in ``Instance.depots``. The
        default start is the first depot, and the default end is the start.

    Raises
    ------
    InputError
        If a number is out of range, or the hours end before they begin.
    """

    name: str = ""
    count: int | None = None
    capacity: Any = None
    fixed_cost: float | None = None
    distance_cost: float = 1
    hourly_cost: float = 0
    hours: Any = None
    shift: Any = None
    max_distance: float | None = None
    skills: Any = ()
    depot: int | str = 0
    end: int | str | None = None

    def __post_init__(self) -> None:
        state, title = vars(self), f"the vehicle type {self.name}".strip()
        state.update(name=str(self.name), skills=as_skills(self.skills))
        state["hours"] = as_hours(title, self.hours)
        if self.count is not None:
            require_whole(f"the count of {title}", self.count, least=1)
        if self.capacity is not None:
            state["capacity"] = as_capacity(f"the capacity of {title}", self.capacity)
        require_not_negative(f"the fixed_cost of {title}", self.fixed_cost or 0)
        require_not_negative(f"the distance_cost of {title}", self.distance_cost)
        require_not_negative(f"the hourly_cost of {title}", self.hourly_cost)
        if self.shift is not None:
            state["shift"] = as_minutes("shift", self.shift)
            require_positive(f"the shift of {title}", self.shift)
        if self.max_distance is not None:
            require_positive(f"the max_distance of {title}", self.max_distance)


class Route(tuple[int, ...]):
    """The customers of one route in order, with its vehicle type. It equals the plain tuple.

    Parameters
    ----------
    customers
        The customers' numbers, without any depot.
    vehicle_type
        An index in ``Instance.vehicle_types``. If it is None, :class:`Solution` chooses one.
    vehicle
        Which of the vehicles of that type drives it, from 0. With None, the first free one does.
    """

    vehicle_type: int | None
    vehicle: int | None = None

    def __new__(
        cls,
        customers: Iterable[int] = (),
        vehicle_type: int | None = None,
        vehicle: int | None = None,
    ) -> Self:
        route = super().__new__(cls, customers)
        route.vehicle_type, route.vehicle = vehicle_type, vehicle
        return route


def as_hours(owner: str, hours: Any) -> tuple[float, float] | None:
    """A pair of times as numbers. Either may be None or NaN, for no limit on that side."""
    if hours is None:
        return None
    hours = working_hours(hours) or hours
    if not isinstance(hours, Sequence | np.ndarray) or isinstance(hours, str) or len(hours) != 2:
        raise InputError(f"{owner} needs two times, such as ('8:00', '12:00'), not {hours!r}")
    opens, closes = (
        default
        if time is None or time != time or time == default
        else _as_time(f"a time of {owner}", time)
        for time, default in zip(hours, (0, math.inf), strict=True)
    )
    if closes < opens:
        raise InputError(f"{owner} closes at {hours[1]}, before it opens at {hours[0]}")
    return opens, closes


def _as_time(what: str, time: Any) -> float:
    """Minutes since midnight, also from ``8:00AM`` or a ``datetime.time``."""
    moment = parse_moment(str(time)) if isinstance(time, str | datetime.time) else None
    is_time = moment is not None and not moment.date and ":" in str(time)
    return as_minutes(what, moment.minutes if moment and is_time else time)


def as_skills(skills: Any) -> tuple[str, ...]:
    """One name or several, as a sorted tuple."""
    if skills is None or isinstance(skills, str):
        return (skills,) if skills else ()
    if not isinstance(skills, Iterable):
        raise InputError(f"skills and needs must be names, such as ['cooled'], not {skills!r}")
    return tuple(sorted(set(map(str, skills))))


def as_capacity(what: str, capacity: Any) -> Any:
    """One number above 0, or a tuple of several, of which some may be 0."""
    if np.ndim(capacity) == 0:
        require_positive(what, capacity)
        return plain(capacity)
    sizes = as_floats(what, capacity).ravel().tolist()
    for size in sizes:
        require_not_negative(what, size)
    require_positive(what, max(sizes, default=0))
    return tuple(map(plain, sizes)) if len(sizes) > 1 else plain(sizes[0])
