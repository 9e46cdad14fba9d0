"""The types that a planner names: ``Depot``, ``VehicleType``, ``Fleet`` and ``Route``."""

import datetime
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from cvrp.errors import (
    InputError,
    require_not_negative,
    require_positive,
    require_whole,
    suggestion,
)
from cvrp.model.arrays import as_floats
from cvrp.notation.clock import parse_moment, working_hours
from cvrp.notation.durations import as_minutes
from cvrp.notation.numbers import plain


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
    labels
        The names by which customers are pinned to it, such as those of its vehicle, its depot or
        its day. It may serve a customer if it has a label for each of that one's pins.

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
    labels: Any = ()

    def __post_init__(self) -> None:
        state, title = vars(self), f"the vehicle type {self.name}".strip()
        state.update(name=str(self.name), skills=as_names("skills", self.skills))
        state.update(labels=as_names("labels", self.labels), hours=as_hours(title, self.hours))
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

    def _with_defaults(self, common: "VehicleType") -> "VehicleType":
        return replace(
            self,
            capacity=self.capacity or common.capacity,
            fixed_cost=common.fixed_cost if self.fixed_cost is None else self.fixed_cost,
            shift=self.shift or common.shift,
            max_distance=self.max_distance or common.max_distance,
            end=self.depot if self.end is None else self.end,
        )


class Fleet(NamedTuple):
    """The vehicles of an instance.

    Attributes
    ----------
    common
        The values that apply where a listed type has none. Its ``count`` limits all vehicles
        together, and its ``max_distance`` also counts any ``service_times``.
    listed
        The types, or None if all vehicles are of the common type.
    open_routes
        Whether a route ends at its last customer.
    """

    common: VehicleType
    listed: tuple[VehicleType, ...] | None
    open_routes: bool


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


def as_depots(given: Any) -> tuple[Depot, ...] | None:
    """The value of ``depots=``, checked."""
    depots = _objects("depots", given, Depot)
    names = [depot.name for depot in depots or ()]
    if repeated := [name for name in names if name and names.count(name) > 1]:
        raise InputError(f"two depots are called '{repeated[0]}'")
    return depots


def as_types(given: Any, depots: tuple[Depot, ...] | None) -> tuple[VehicleType, ...] | None:
    """The value of ``fleet=``, checked, and with indices in place of the names of depots."""
    types, names = _objects("fleet", given, VehicleType), [own.name for own in depots or [Depot()]]
    return types and tuple(
        replace(
            own,
            depot=_depot_index(own.depot, names),
            end=None if own.end is None else _depot_index(own.end, names),
        )
        for own in types
    )


def _objects(what: str, given: Any, kind: type) -> tuple[Any, ...] | None:
    """A tuple of ``kind``. A stored instance has mappings in their place."""
    if given is None:
        return None
    listed = list(given) if isinstance(given, Iterable) else [given]
    if not listed or not all(isinstance(own, kind | Mapping) for own in listed):
        raise InputError(f"{what} must be a list of one or more cvrp.{kind.__name__}")
    try:
        return tuple(kind(**own) if isinstance(own, Mapping) else own for own in listed)
    except TypeError as error:
        raise InputError(f"{what}: {error}") from None


def _depot_index(depot: object, names: list[str]) -> int:
    if isinstance(depot, str) and depot in names:
        return names.index(depot)
    if isinstance(depot, int | np.integer) and 0 <= depot < len(names):
        return int(depot)
    hint = suggestion(str(depot), names) if any(names) else f"They are 0 to {len(names) - 1}."
    raise InputError(f"a vehicle type names the depot {depot!r}, which does not exist. {hint}")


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


def as_names(what: str, names: Any) -> tuple[str, ...]:
    """One name or several, as a sorted tuple."""
    if names is None or isinstance(names, str):
        return (names,) if names else ()
    if not isinstance(names, Iterable):
        raise InputError(f"{what} must be names, such as ['a', 'b'], not {names!r}")
    return tuple(sorted(set(map(str, names))))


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
