"""The types that a planner names: ``Depot``, ``Break``, ``VehicleType`` and ``Fleet``."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import (
    InputError,
    require_flag,
    require_not_negative,
    require_positive,
    require_whole,
    suggestion,
)
from cvrp.model.arrays import as_floats
from cvrp.model.hours import as_hours, as_windows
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
class Break:
    """A driver's break. It may interrupt driving or waiting, but not service or loading.

    It may also fall before the route starts or after it ends, within the vehicle's hours. Then it
    is no part of the route's duration.

    Parameters
    ----------
    duration
        How long it lasts, such as ``45`` or ``"45min"``.
    window
        When it may start, such as ``("11:30", "13:00")``, or a list of such windows.
    max_load
        The most that may be aboard, laid out like a capacity; or None. Before the start and after
        the end, the load of the first and of the last leg counts.

    Raises
    ------
    InputError
        If a time or the load is not valid.
    """

    duration: Any
    window: Any
    max_load: Any = None

    def __post_init__(self) -> None:
        state = vars(self)
        state.update(
            duration=as_minutes("a break's duration", self.duration),
            window=as_windows("a break", self.window),
        )
        if self.max_load is not None:
            state["max_load"] = tuple(as_floats("max_load", self.max_load).ravel().tolist())
            for own in self.max_load:
                require_not_negative("a break's max_load", own)


@dataclass(frozen=True)
class VehicleType:
    """A number of equal vehicles. Where a parameter is None, the instance's own value applies.

    A route costs ``fixed_cost + distance_cost * distance + hourly_cost * duration / 60``, plus any
    costs of driving and of service, and the tolls of its profile.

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
    trips
        The most trips that a route may have, or ``"unlimited"``. Between two trips the vehicle
        unloads and loads at a depot, which takes that depot's ``loading`` time.
    reload_at
        The depots where it may do so, by name or by index. The default is its ``depot``.
    breaks
        A :class:`Break` or several, which each route takes in this order.
    speed
        Its own speed, in units of distance an hour. It replaces any ``durations``.
    profile
        The name of its own roads in ``Instance.profiles``.
    speed_factor
        Its travel times are divided by this.
    max_driving
        The longest that a route may drive, without waiting, service or breaks.
    max_stops
        The most customers in a route, over all its trips.
    open_start, open_end
        Whether a route starts at its first customer, and whether it ends at its last.
    driving_cost, service_cost
        The cost of 60 units of time of driving, and of setup and service at customers.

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
    _: KW_ONLY
    trips: Any = 1
    reload_at: Any = ()
    breaks: Any = ()
    speed: float | None = None
    profile: str | None = None
    speed_factor: float = 1
    max_driving: Any = None
    max_stops: int | None = None
    open_start: bool = False
    open_end: bool = False
    driving_cost: float = 0
    service_cost: float = 0

    def __post_init__(self) -> None:
        state, title = vars(self), f"the vehicle type {self.name}".strip()
        state.update(name=str(self.name), skills=as_names("skills", self.skills))
        state.update(labels=as_names("labels", self.labels), hours=as_hours(title, self.hours))
        state["breaks"] = _objects("breaks", self.breaks or None, Break) or ()
        state["reload_at"] = tuple(np.ravel(np.array(self.reload_at, object)))
        state["trips"] = math.inf if self.trips == "unlimited" else self.trips
        if self.trips != math.inf:
            require_whole(f"the trips of {title}", self.trips, least=1)
        if self.capacity is not None:
            state["capacity"] = as_capacity(f"the capacity of {title}", self.capacity)
        for name in ("shift", "max_driving"):
            state[name] = None if state[name] is None else as_minutes(name, state[name])
        for name in ("open_start", "open_end"):
            state[name] = require_flag(name, state[name])
        for name in ("count", "max_stops"):
            if state[name] is not None:
                require_whole(f"the {name} of {title}", state[name], least=1)
        require_not_negative(f"the fixed_cost of {title}", self.fixed_cost or 0)
        for name in ("distance_cost", "hourly_cost", "driving_cost", "service_cost"):
            require_not_negative(f"the {name} of {title}", state[name])
        require_positive(f"the speed_factor of {title}", self.speed_factor)
        for name in ("shift", "max_distance", "max_driving", "speed"):
            if state[name] is not None:
                require_positive(f"the {name} of {title}", state[name])

    def _with_defaults(self, common: "VehicleType") -> "VehicleType":
        return replace(
            self,
            capacity=self.capacity or common.capacity,
            fixed_cost=common.fixed_cost if self.fixed_cost is None else self.fixed_cost,
            shift=self.shift or common.shift,
            max_distance=self.max_distance or common.max_distance,
            end=self.depot if self.end is None else self.end,
            reload_at=self.reload_at or (self.depot,) * (self.trips > 1),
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
            reload_at=sorted({_depot_index(depot, names) for depot in own.reload_at}),
        )
        for own in types
    )


def _objects(what: str, given: Any, kind: type) -> tuple[Any, ...] | None:
    """A tuple of ``kind``. A stored instance has mappings in their place."""
    if given is None:
        return None
    listed = (
        list(given) if isinstance(given, Iterable) and not isinstance(given, Mapping) else [given]
    )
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
