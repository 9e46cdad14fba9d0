"""``General``: any instance as arrays, with every default filled in."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from cvrp.compiled import metric as rules
from cvrp.errors import InputError
from cvrp.model.arrays import frozen
from cvrp.model.distances import Distances
from cvrp.model.fleet import Depot, VehicleType
from cvrp.model.loads import whole_loads
from cvrp.model.parts import Parts
from cvrp.model.stops import Stops


class _Record(NamedTuple):
    """A row of ``General.vehicles``."""

    count: int  # type: ignore[assignment]  # It hides a method of tuples.
    start: int
    end: int
    fixed_cost: float
    distance_cost: float
    time_cost: float
    loading: float
    first_start: float
    last_start: float
    last_end: float
    shift: float
    max_distance: float


_VEHICLE = np.dtype(
    [(name, f"{kind.__name__}64") for name, kind in _Record.__annotations__.items()]
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class General:
    """An instance in one form for all features, from ``instance.general``.

    A *place* is a node or a further depot: 0 is the first depot, 1 to n are the customers, and the
    other depots follow. A limit that does not apply is infinity.

    Attributes
    ----------
    deliveries, pickups
        Whole numbers, with a row for each node and a column for each kind of load.
    capacities
        In the same units, with a row for each vehicle type.
    windows
        The earliest and the latest start of service at each customer.
    service
        The time of service at each node.
    prizes
        The cost of leaving out each node. It is infinity where that is not allowed.
    allowed
        Whether a node (row) may be served by a vehicle type (column).
    vehicles
        A record for each vehicle type: ``count`` (at most n), the places ``start`` and ``end``,
        ``fixed_cost``, ``distance_cost``, ``time_cost`` (per unit of time), ``loading``, ``shift``
        and ``max_distance``. Loading begins between ``first_start`` and ``last_start``, and the
        route ends by ``last_end``.
    backhauls
        Whether each route must begin with a delivery, and make no delivery after a pickup.
    pace
        The travel time for a unit of distance, if ``durations`` is None.
    durations
        The travel time between any two places, or None.
    closed_roads
        Whether no route may drive from a place (row) to another (column), or None.
    """

    deliveries: np.ndarray
    pickups: np.ndarray
    capacities: np.ndarray
    windows: np.ndarray
    service: np.ndarray
    prizes: np.ndarray
    allowed: np.ndarray
    vehicles: np.ndarray
    backhauls: bool
    pace: float
    durations: np.ndarray | None
    closed_roads: np.ndarray | None = None
    _types: tuple[VehicleType, ...]
    _distances: Distances
    _open_routes: bool = False

    def legs(self, tails: Any, heads: Any) -> tuple[np.ndarray, np.ndarray]:
        """The distances and travel times between places.

        Parameters
        ----------
        tails, heads
            Places, or arrays of them, which are broadcast against each other.

        Returns
        -------
        tuple of two numpy.ndarray
            The distances and the times. With open routes, both are 0 on the way to a depot.

        Raises
        ------
        IndexError
            If a number is no place.
        """
        tails, heads = np.broadcast_arrays(np.asarray(tails, np.int64), np.asarray(heads, np.int64))
        for places in (tails, heads):
            if places.size and not 0 <= places.min() <= places.max() < self._distances.places:
                raise IndexError(f"the places are numbered 0 to {self._distances.places - 1}")
        lengths, times = self._legs(tails.flatten(), heads.flatten())
        return lengths.reshape(tails.shape), times.reshape(tails.shape)

    def _legs(self, tails: np.ndarray, heads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """``legs`` between two flat arrays of valid places."""
        lengths = self._distances.many(tails, heads)
        if self.durations is None:
            return lengths, lengths * self.pace
        is_free = self._open_routes & ((heads == 0) | (heads >= len(self.service)))
        return lengths, np.where(is_free, 0.0, self.durations[tails, heads])

    @cached_property
    def _records(self) -> list[_Record]:
        """``vehicles`` as Python's own numbers."""
        return [_Record(*row) for row in self.vehicles.tolist()]

    @cached_property
    def is_backhaul(self) -> np.ndarray:
        """For each node, whether it is a pickup that must follow its route's deliveries."""
        return np.asarray(self.pickups.any(axis=1) & self.backhauls)

    @property
    def is_timed(self) -> bool:
        """Whether a window, a shift or a cost of time makes a route's schedule matter."""
        return (
            bool(np.isfinite(self.windows[:, 1]).any()) or self._has_hours or self.counts_duration
        )

    @property
    def _has_hours(self) -> bool:
        """Whether any vehicle must start or end by a given time."""
        return bool(np.isfinite([self.vehicles["last_start"], self.vehicles["last_end"]]).any())

    @property
    def counts_duration(self) -> bool:
        """Whether any vehicle has a shift or a cost of time."""
        return bool(np.isfinite(self.vehicles["shift"]).any() or self.vehicles["time_cost"].any())


def general_form(parts: Parts, distances: Distances, closed_roads: np.ndarray | None) -> General:
    """The arrays of a problem."""
    stops, profile, types = parts.stops, parts.profile, parts.vehicle_types()
    nodes, durations = len(stops.demands), profile.durations
    windows = np.tile([0, np.inf], (nodes, 1))
    if stops.windows is not None:
        windows[1:] = stops.windows[1:]
    service = stops.service_times * profile.pace if stops.service is None else stops.service
    if durations is not None and profile.rounding == "dimacs":
        rules.round_in_place((durations := durations.copy()).reshape(-1), rules.TENTH_DOWN)
    deliveries, pickups, capacities = _whole_loads(stops, types)
    return General(
        deliveries=deliveries,
        pickups=pickups,
        capacities=capacities,
        windows=frozen(windows),
        service=frozen(service),
        prizes=frozen(np.full(nodes, np.inf)) if stops.prizes is None else stops.prizes,
        allowed=frozen(stops.allowed(types)),
        vehicles=frozen(np.array([_vehicle(parts, own) for own in types], _VEHICLE)),
        backhauls=bool(stops.backhauls and pickups.any()),
        pace=profile.pace,
        durations=None if durations is None else frozen(durations),
        closed_roads=closed_roads,
        _types=types,
        _distances=distances,
        _open_routes=parts.fleet.open_routes,
    )


def _whole_loads(stops: Stops, types: tuple[VehicleType, ...]) -> list[np.ndarray]:
    """Deliveries, pickups and capacities, with each kind of load scaled to whole numbers."""
    nodes = len(stops.demands)
    deliveries = stops.demands.reshape(nodes, -1)
    pickups = 0 * deliveries if stops.pickups is None else stops.pickups.reshape(nodes, -1)
    capacities = np.array([own.capacity for own in types], np.float64).reshape(len(types), -1)
    columns = []
    for loads, sizes in zip(np.vstack([deliveries, pickups]).T, capacities.T, strict=True):
        sizes = np.minimum(sizes, max(1.0, 2 * np.ceil(loads.sum(dtype=np.float64))))
        is_largest = (sizes == sizes.max()) & (sizes > 0)
        whole, largest = whole_loads(np.r_[loads, np.where(is_largest, 0, sizes)], sizes.max() or 1)
        columns.append(
            np.r_[whole[: len(loads)], np.where(is_largest, largest, whole[len(loads) :])]
        )
    return [frozen(part.copy()) for part in np.split(np.array(columns).T, [nodes, 2 * nodes])]


def _vehicle(parts: Parts, own: Any) -> _Record:
    """The record of a vehicle type whose defaults are filled in."""
    customers, always = len(parts.stops.demands) - 1, (0, math.inf)
    depots, windows = parts.depots or [Depot()], parts.stops.windows

    def hours(depot: int) -> tuple[float, float]:
        opens, closes = depots[depot].hours or always
        if depot == 0 and windows is not None:
            return max(opens, windows[0, 0]), min(closes, windows[0, 1])
        return opens, closes

    (begins, ends), (opens, closes) = own.hours or always, hours(own.depot)
    last_end = ends if parts.fleet.open_routes else min(ends, hours(own.end)[1])
    if max(begins, opens) > min(ends, closes, last_end):
        title = f"the vehicle type {own.name}" if own.name else "a vehicle type"
        raise InputError(f"the hours of {title} and those of its depot do not overlap")
    return _Record(
        count=min(own.count or customers, customers),
        start=customers + own.depot if own.depot else 0,
        end=customers + own.end if own.end else 0,
        fixed_cost=own.fixed_cost,
        distance_cost=own.distance_cost,
        time_cost=own.hourly_cost / 60,
        loading=depots[own.depot].loading,
        first_start=max(begins, opens),
        last_start=min(ends, closes),
        last_end=last_end,
        shift=own.shift or math.inf,
        max_distance=own.max_distance or math.inf,
    )
