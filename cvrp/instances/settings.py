"""Applying a run's settings, such as ``capacity=`` and ``shift=``, to what a file states."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from cvrp.compiled import metric as rules
from cvrp.errors import DemandError, InputError, NodeError
from cvrp.formats.stated import Stated
from cvrp.formats.tables.day.breaks import key_break
from cvrp.instances.public.catalog import Listing
from cvrp.instances.reading import FLAT_SETTINGS, VEHICLE_SETTINGS, Reading
from cvrp.model.distances import METRICS
from cvrp.model.fleet import Break
from cvrp.model.instance import Instance

_SAMPLE = 1000


def apply_settings(found: Stated, name: str, reading: Reading, listing: Listing | None) -> Instance:
    stated = found.fields
    capacity = (
        stated.get("capacity") if found.summary else reading.capacity or stated.get("capacity")
    )
    if isinstance(capacity, str):
        raise InputError(f"capacity={capacity} goes with a customer table; give a plain number")
    if capacity is None and not _lists_capacities(stated):
        raise InputError("CAPACITY is missing; add it to the file, or pass capacity=")
    rounding = reading.rounding or (listing.rounding if listing else stated.get("rounding", "file"))
    chosen: dict[str, Any] = {"name": name, "capacity": capacity, "rounding": rounding}
    chosen |= {"unserved": reading.unserved} if reading.unserved else {}
    chosen |= {} if found.summary else _vehicles(stated, reading)  # A table's reader has done it.
    try:
        instance = Instance(**(stated | chosen | _fleet(reading, listing) | _day(stated, reading)))
    except NodeError as error:
        if found.line_of is None or not (found.summary or isinstance(error, DemandError)):
            raise
        raise InputError(f"line {found.line_of(error.node)}: {error}") from None
    if reading.max_length is not None:
        instance._require_servable()
    return instance


def _lists_capacities(stated: Mapping[str, Any]) -> bool:
    """Whether a file gives each vehicle type a capacity of its own."""
    return bool(stated.get("fleet")) and all(
        (own["capacity"] if isinstance(own, Mapping) else own.capacity) for own in stated["fleet"]
    )


def _fleet(reading: Reading, listing: Listing | None) -> dict[str, Any]:
    if (given := reading.max_vehicles) is None:
        return {}
    if given == "fewest":
        return {"minimize_vehicles": True}
    named = {"free": None, "reference": listing.fleet if listing else None}
    return {"max_vehicles": named.get(str(given), given), "minimize_vehicles": False}


def changes_vehicles(reading: Reading) -> bool:
    return any(getattr(reading, key) is not None for key in VEHICLE_SETTINGS)


def _vehicles(stated: Mapping[str, Any], reading: Reading) -> dict[str, Any]:
    """The instance's ``fleet``, in which the keys replace a file's own trips and breaks."""
    if not changes_vehicles(reading):
        return {}
    changes: dict[str, Any] = {} if reading.trips is None else {"trips": reading.trips}
    if (reading.break_time, reading.break_window) != (None, None):
        rests = key_break(reading.break_time, reading.break_window)
        changes["breaks"] = [Break(minutes, [own[:2] for own in spans]) for minutes, spans in rests]
    types = stated.get("fleet") or [{"depot": k} for k in range(len(stated.get("depots") or [0]))]
    return {
        "fleet": [{**(own if isinstance(own, Mapping) else vars(own)), **changes} for own in types]
    }


def _day(stated: Mapping[str, Any], reading: Reading) -> dict[str, Any]:
    """The instance's fields for the keys of a delivery day.

    A given limit replaces the file's own.
    """
    given = {key: value for key in FLAT_SETTINGS if (value := getattr(reading, key)) is not None}
    if "durations" in stated:
        given.pop("speed", None)
    has_times = reading.speed is not None or {"speed", "windows", "durations"} & stated.keys()
    if _has_service(stated) or not has_times:
        given.pop("service", None)
    if given.keys() & {"shift", "max_length"}:
        given = {"shift": None, "max_length": None} | given
    return given


def _has_service(stated: Mapping[str, Any]) -> bool:
    return "service" in stated or bool(np.any(stated.get("service_times", 0)))


def _has(stated: Mapping[str, Any], *names: str) -> bool:
    """Whether any vehicle type or depot of a file sets one of these attributes."""
    parts = (*(stated.get("fleet") or ()), *(stated.get("depots") or ()))
    limits = (own if isinstance(own, Mapping) else vars(own) for own in parts)
    return any(own.get(name) for own in limits for name in names)


def day_doubts(found: Stated, reading: Reading) -> list[str]:
    """Warnings about keys of a delivery day that have no effect or replace the file's values."""
    stated, doubts = found.fields, []
    in_lengths = "service" not in stated and _has_service(stated)
    is_timed = reading.shift is not None or bool({"windows", "releases"} & stated.keys())
    is_timed |= _has(stated, "hours", "shift", "hourly_cost", "breaks")
    if reading.capacity is not None and _lists_capacities(stated) and not found.summary:
        doubts.append("capacity= is unused, as each of its vehicles has a capacity of its own")
    has_hours = isinstance(reading.shift, str) or _has(stated, "hours") or "windows" in stated
    if (reading.break_time or _has(stated, "breaks")) and not has_hours:
        doubts.append("without hours, a break falls outside its route; add shift=07:00-15:00")
    if reading.speed is not None and "durations" in stated and "profiles" not in stated:
        doubts.append("speed= is unused, as the driving times are given")
    elif reading.speed and "windows" in stated and "speed" not in stated and not found.summary:
        doubts.append("with speed=, its windows and service times are taken as minutes")
    if reading.service is not None and not is_timed:
        has_times = reading.speed or "durations" in stated
        effect = "for the limits, and only counts in the plan's times" if has_times else "here"
        doubts.append(f"service= is unused {effect}; to limit a route's duration, add shift=")
    elif reading.service is not None and _has_service(stated) and not found.summary:
        doubts.append("service= is unused, as the file has service times of its own")
    if reading.shift is not None and in_lengths:
        doubts.append("its service times are in units of distance, and take their time at speed=")
    needs_service = reading.shift is not None or (is_timed and found.summary)
    if needs_service and reading.service is None and not _has_service(stated):
        doubts.append("a stop takes no time here; give service=, or a column 'service (min)'")
    if stated.get("max_length") and (reading.shift or reading.max_length):
        doubts.append(f"its own limit on a route's length, {stated['max_length']:g}, is replaced")
    return doubts


def require_distances_survive(instance: Instance) -> None:
    """Refuse coordinates such as the unit square's under a metric that rounds to whole numbers."""
    formula, rule = METRICS[instance.metric]
    points = instance.coordinates
    if points is None or rule == rules.EXACT or formula == rules.GEOGRAPHIC:
        return
    if np.array_equal(points, np.rint(points)) or len(points := np.unique(points, axis=0)) < 2:
        return
    from scipy.spatial import KDTree

    step = np.median(KDTree(points).query(points[:: 1 + len(points) // _SAMPLE], k=[2])[0])
    # Either most ways to a nearest neighbour round to 0, or all the points lie in a tiny square.
    if step < 0.5 or (step < 1.5 and np.ptp(points, axis=0).max() <= 2):
        raise InputError(
            f"{instance.metric} rounds distances to whole numbers, but neighbours here are about "
            f"{step:.2g} apart; use rounding=exact, or rounding=file to round them all the same"
        )
