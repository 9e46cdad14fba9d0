"""``Parts``: how a problem is stored, and how the flat attributes of ``Instance`` relate to that.

The textbook problem has one depot and one vehicle type. Whatever its flat attributes can state is
stored as that one type, however it was given, so that every plugin can solve it.
"""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import (
    InputError,
    require_flag,
    require_not_negative,
    require_positive,
    require_whole,
)
from cvrp.model.arrays import as_floats, check_numbers, frozen
from cvrp.model.fleet import Depot, Fleet, VehicleType, as_capacity, as_depots, as_types
from cvrp.model.profile import Profile
from cvrp.model.stops import Stops
from cvrp.notation.clock import working_hours
from cvrp.notation.durations import as_minutes

Hours = tuple[float, float]


class Parts(NamedTuple):
    """A checked problem. Without ``depots``, node 0 is the only one."""

    stops: Stops
    depots: tuple[Depot, ...] | None
    fleet: Fleet
    profile: Profile

    def vehicle_types(self) -> tuple[VehicleType, ...]:
        """The listed types with all defaults filled in; without any, one for each depot."""
        common = self.fleet.common
        if common.max_distance is not None and self.stops.service_times.any():
            # Without waiting, a limit on distance plus service times is a limit on duration.
            duration = common.max_distance * self.profile.pace
            common = replace(common, shift=duration, max_distance=None)
        return tuple(own._with_defaults(common) for own in _listed_or_by_depot(self))

    def attributes(self) -> dict[str, Any]:
        """The flat attributes. They are the objects that the parts hold, and no copies."""
        common, listed, open_routes = self.fleet
        return {
            **self.stops._asdict(),
            **self.profile._asdict(),
            "depots": self.depots,
            "fleet": listed,
            "open_routes": open_routes,
            "max_vehicles": common.count,
            "capacity": common.capacity,
            "vehicle_cost": common.fixed_cost,
            "shift": common.shift,
            "max_length": common.max_distance,
        }

    def shift_as_lengths(self) -> dict[str, Any]:
        """The ``max_length`` and ``service_times`` by which textbook methods keep the shift."""
        shift, speed, minutes = self.fleet.common.shift, self.profile.speed, self.stops.service
        if shift is None or speed is None:
            return {}
        require_positive("max_length", length := shift * speed / 60)
        if minutes is None:
            return {"max_length": length}
        lengths = check_numbers("service times", minutes * speed / 60, minutes.shape, least=0)
        return {"max_length": length, "service_times": lengths}


def parts_of(given: Mapping[str, Any]) -> Parts:
    """Check the flat arguments of an ``Instance``, and store each in its part."""
    depots = as_depots(given["depots"])
    listed = as_types(given["fleet"], depots)
    stops = Stops._make(given[name] for name in Stops._fields).checked()
    nodes, others = len(stops.demands), len(depots or [0]) - 1
    profile = Profile._make(given[name] for name in Profile._fields).checked(nodes, nodes + others)
    shift = given["shift"]
    if hours := working_hours(shift):
        if hours[1] <= hours[0]:
            raise InputError(f"shift={shift} ends before it begins")
        shift = None if listed else hours[1] - hours[0]
    common = _common_type(given, shift, listed)
    fleet = Fleet(common, listed, require_flag("open_routes", given["open_routes"]))
    parts = Parts(stops, depots, fleet, profile)
    _require_capacities(parts)
    if hours:
        parts = _within_hours(parts, hours)
    parts = _as_one_type(_with_both_limits(parts))
    _require_units(parts)
    return parts


def _common_type(
    given: Mapping[str, Any], shift: Any, listed: tuple[VehicleType, ...] | None
) -> VehicleType:
    """The type that the flat arguments state. The checks name those arguments."""
    capacity, count, limit = given["capacity"], given["max_vehicles"], given["max_length"]
    if capacity is None:
        if not listed or any(own.capacity is None for own in listed):
            raise InputError("give a capacity, for the instance or for each of its vehicle types")
        capacity = as_floats("the capacities", [t.capacity for t in listed]).max(axis=0).tolist()
    require_not_negative("vehicle_cost", cost := given["vehicle_cost"])
    if count is not None:
        require_whole("max_vehicles", count, least=1)
    if limit is not None:
        require_positive("max_length", limit)
    if shift is not None:
        require_positive("shift", shift := as_minutes("shift", shift))
    capacity = as_capacity("capacity", capacity)
    return VehicleType("", count, capacity, cost, shift=shift, max_distance=limit)


def _listed_or_by_depot(parts: Parts) -> tuple[VehicleType, ...]:
    depots = range(len(parts.depots or [0]))
    return parts.fleet.listed or tuple(VehicleType(depot=depot) for depot in depots)


def _within_hours(parts: Parts, hours: Hours) -> Parts:
    """Working hours are those of the listed vehicles, or else they narrow those of the depots."""
    stops, depots, fleet, _ = parts
    if fleet.listed:
        listed = tuple(replace(own, hours=own.hours or hours) for own in fleet.listed)
        return parts._replace(fleet=fleet._replace(listed=listed))
    if depots and len(depots) > 1:
        narrowed = tuple(replace(own, hours=_overlap(own.hours or hours, hours)) for own in depots)
        return parts._replace(depots=narrowed)
    always = np.tile([0, np.inf], (len(stops.demands), 1))
    windows = always if stops.windows is None else stops.windows.copy()
    windows[0] = _overlap(windows[0], hours)
    return parts._replace(stops=stops._replace(windows=frozen(windows)))


def _overlap(own: Hours, hours: Hours) -> Hours:
    opens, closes = max(own[0], hours[0]), min(own[1], hours[1])
    if closes < opens:
        raise InputError("the hours of shift= and those of the depot do not overlap")
    return opens, closes


def _with_both_limits(parts: Parts) -> Parts:
    """The textbook problem has one limit, so a distance beside a shift needs listed types."""
    common = parts.fleet.common
    if common.shift is None or (limit := common.max_distance) is None:
        return parts
    if parts.stops.service_times.any():
        raise InputError("beside shift=, give the stops' times as service=, not service_times=")
    types = _listed_or_by_depot(parts)
    listed = tuple(replace(own, max_distance=own.max_distance or limit) for own in types)
    common = replace(common, max_distance=None)
    return parts._replace(fleet=parts.fleet._replace(common=common, listed=listed))


def _as_one_type(parts: Parts) -> Parts:
    """Listed vehicles that the textbook problem can state become the common type."""
    common, listed, _ = parts.fleet
    if not listed or not _is_textbook(parts, listed):
        return parts
    stops, limit = parts.stops._replace(needs=None, pins=None), common.count
    if all(counts := [own.count or 0 for own in listed]):
        limit = min(sum(counts), limit or sum(counts))
    common = replace(listed[0]._with_defaults(common), name="", count=limit)
    if listed[0].shift is not None and not parts.profile.in_minutes:  # A time is then a length.
        common = replace(common, shift=None, max_distance=common.shift)
        if stops.service is not None:
            stops = stops._replace(service=None, service_times=stops.service)
    return parts._replace(stops=stops, fleet=parts.fleet._replace(common=common, listed=None))


def _is_textbook(parts: Parts, listed: tuple[VehicleType, ...]) -> bool:
    """Whether the vehicles are alike, may serve everyone, and have at most one limit."""
    (stops, depots, fleet, profile), own = parts, listed[0]
    if (
        len({replace(own, name="", count=None) for own in listed}) > 1
        or (own.distance_cost, own.hourly_cost, own.hours) != (1, 0, None)
        or len(depots or ()) > 1
        or not stops.allowed([own]).all()
    ):
        return False
    limits = (own.shift, own.max_distance, fleet.common.shift, fleet.common.max_distance)
    if sum(limit is not None for limit in limits) > 1:
        return False
    if own.max_distance is not None:  # A max_length would also count the service times.
        return not stops.service_times.any()
    return own.shift is None or profile.in_minutes or (stops.windows is None and depots is None)


def _require_capacities(parts: Parts) -> None:
    kinds = parts.stops.demands[0].size
    for own in (parts.fleet.common, *(parts.fleet.listed or ())):
        if own.capacity is not None and np.size(own.capacity) != kinds:
            raise InputError(
                f"the demands have {kinds} kinds of load, but a capacity has "
                f"{np.size(own.capacity)}; give one capacity for each column of the demands"
            )


def _require_units(parts: Parts) -> None:
    """Refuse minutes without travel times, and service as a length where a vehicle may wait."""
    stops, depots, fleet, profile = parts
    if fleet.common.shift is not None and not profile.in_minutes:
        raise InputError(
            "shift= needs speed=, in distance units an hour: shift=8h speed=25 for 25 km/h; or "
            "driving times, from durations= or roads="
        )
    if not stops.service_times.any():
        return
    if profile.metric == "GREAT_CIRCLE" and profile.speed is None:
        warnings.warn(
            "service_times and max_length are in kilometres here; for minutes, give "
            "service=, shift= and speed= instead",
            stacklevel=5,
        )
    has_clock = stops.windows is not None or profile.durations is not None or depots
    if has_clock and fleet.common.max_distance:
        raise InputError(
            "max_length counts service_times but no waiting; with windows, durations or "
            "depots, give service= for the stops, and max_length for the distance alone"
        )
