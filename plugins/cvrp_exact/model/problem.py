"""An instance as the exact methods see it: for each vehicle type, arcs with costs and resources."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from cvrp import General, Instance
from cvrp_exact.model.features import certain_setups
from cvrp_exact.model.resources import (
    Resource,
    load_resource,
    scale_of,
    stops_resource,
    whole_resource,
)
from cvrp_exact.model.two_index import Model, OutOfTimeError

# The referee lets a length exceed its limit, and a time its window, by less than these shares.
_LENGTH_SLACK, _TIME_SLACK = 1.01e-9, 1e-12


class Clock(NamedTuple):
    """The time of a vehicle type with windows, and in its units the shift and the last start."""

    time: Resource
    shift: float
    last_start: float


class Vehicle(NamedTuple):
    """The limits of a vehicle type. Without windows, its time is a resource like any other."""

    resources: list[Resource]
    clock: Clock | None


class Problem(NamedTuple):
    """Every solution of the instance is one of this problem, and costs no more here.

    Attributes
    ----------
    costs
        For each vehicle type, the cost of each arc. It is infinite if no route can use the arc.
        Half of the fixed cost is on the first arc of a route, and half on the last.
    prizes
        For each customer, the cost of leaving it out, or infinity.
    visits
        For each customer, a cost that any solution pays for it. Their sum is a lower bound.
    counts
        The number of vehicles of each type.
    model
        The CVRP in which each arc has its least cost, and each vehicle the largest capacity.
        A customer that may be left out has no demand there.
    is_cvrp
        Whether ``model`` is the whole problem.
    """

    costs: np.ndarray
    prizes: np.ndarray
    visits: np.ndarray
    counts: np.ndarray
    vehicles: list[Vehicle]
    model: Model
    is_cvrp: bool

    @property
    def has_windows(self) -> bool:
        return any(vehicle.clock for vehicle in self.vehicles)

    @property
    def is_required(self) -> np.ndarray:
        """For each node, whether it is a customer that every solution visits."""
        return np.r_[False, self.prizes == np.inf]


def problem_of(instance: Instance, expired: Callable[[], bool] = bool) -> Problem:
    """State an instance, without the features that ``relaxed_features`` names."""
    general = instance.general
    loads, capacities = np.c_[general.deliveries, general.pickups].T, np.tile(general.capacities, 2)
    costs, vehicles = np.empty((len(capacities), *[len(general.service)] * 2)), []
    for kind, own in enumerate(capacities):
        if kind and expired():
            raise OutOfTimeError
        costs[kind], vehicle = _vehicle(instance, kind, loads, own)
        vehicles.append(vehicle)
    is_required, counts = general.orders.is_certain, general.vehicles["count"]
    prizes = np.where(is_required | (general.prizes < np.inf), general.prizes, 0)[1:]

    loads, largest = loads * is_required, np.maximum(capacities.max(axis=0), 1)
    tightest, least = (loads.sum(axis=1) / largest).argmax(), costs.min(axis=0)
    np.fill_diagonal(least, 0)
    most = min(instance.max_vehicles or math.inf, counts.sum(), instance.num_customers)
    is_symmetric = np.array_equal(least, least.T)
    model = Model(least, loads[tightest], int(largest[tightest]), int(most), is_symmetric)
    is_cvrp = instance.features <= {"closed_roads"} and instance.max_length is None
    shares = model.demands[1:] / np.maximum(capacities[:, tightest, None], 1)
    visits = np.minimum(_least_visits(costs, general.vehicles["fixed_cost"], shares), prizes)
    return Problem(costs, prizes, visits, counts, vehicles, model, is_cvrp)


def _least_visits(costs: np.ndarray, fixed: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Each customer's cheapest entering arc, plus a part of the fixed cost by its load."""
    first = costs[:, 0, 1:] - fixed[:, None] / 2
    entering = np.minimum(first, costs[:, 1:, 1:].min(axis=1))
    return np.asarray((entering + fixed[:, None] * shares).min(axis=0))


def _vehicle(
    instance: Instance, kind: int, loads: np.ndarray, capacities: np.ndarray
) -> tuple[np.ndarray, Vehicle]:
    """The costs and the limits of one vehicle type."""
    general, own = instance.general, instance.general.vehicles[kind]
    lengths, driving, tolls, arcs = _roads(instance, kind)
    stays = np.r_[0, (general.service_by_type[kind] + certain_setups(general)[kind])[1:]]
    drives = np.where(arcs, driving, 0)
    drives[0] += own["loading"]

    costs = own["distance_cost"] * lengths + own["driving_cost"] * driving + tolls
    costs += own["time_cost"] * drives
    at_nodes = np.r_[own["fixed_cost"], (own["service_cost"] + own["time_cost"]) * stays[1:]]
    costs += (at_nodes[:, None] + at_nodes) / 2

    clock = _clock(general, own, drives, stays)
    resources = [
        load_resource(load, int(capacity))
        for load, capacity in zip(loads, capacities, strict=True)
        if load.sum() > capacity
    ]
    resources += _limited_sums(own, lengths, driving, stays)
    if not clock and (hours := min(own["shift"], own["last_end"] - own["first_start"])) < math.inf:
        resources.append(whole_resource(drives, stays, _widened(hours, own["first_start"] + hours)))
    for resource in (*resources, *([clock.time] if clock else ())):
        arcs &= resource.narrowed(arcs).fitting_arcs()
    return np.where(arcs, costs, np.inf), Vehicle(resources, clock)


def _roads(instance: Instance, kind: int) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Each arc's distance, driving time and toll for a vehicle type, and whether it may use it."""
    general, own = instance.general, instance.general.vehicles[kind]
    travel, customers = general.profiles[own["profile"]], np.arange(1, len(general.service))
    places = np.ix_(np.r_[own["start"], customers], np.r_[own["end"], customers])
    lengths, driving = general.legs(places[0], places[1], kind)
    tolls = np.zeros(lengths.shape) if travel.tolls is None else travel.tolls[places]
    roads = travel.closed_roads
    closed = np.zeros(lengths.shape, bool) if roads is None else roads[places]
    for table in (lengths, driving, tolls, closed):
        if own["open_start"]:
            table[0] = 0
        if own["open_end"] or instance.open_routes:
            table[:, 0] = 0

    allowed = np.r_[True, general.allowed[1:, kind]]
    arcs = np.outer(allowed, allowed) & ~closed & ~np.eye(len(allowed), dtype=bool)
    arcs[1:, 1:] &= general.is_backhaul[1:, None] <= general.is_backhaul[1:]
    arcs[0] &= ~general.is_backhaul
    return lengths, driving, tolls, arcs


def _limited_sums(
    own: Any, lengths: np.ndarray, driving: np.ndarray, stays: np.ndarray
) -> Iterator[Resource]:
    """The resources of a vehicle type's limits on distance, on driving time and on stops."""
    for amounts, limit in ((lengths, own["max_distance"]), (driving, own["max_driving"])):
        if limit < math.inf:
            yield whole_resource(amounts, 0 * stays, _widened(limit, 0))
    if own["max_stops"] < len(stays) - 1:
        yield stops_resource(len(stays), int(own["max_stops"]))


def _clock(general: General, own: Any, drives: np.ndarray, stays: np.ndarray) -> Clock | None:
    """The clock of a vehicle type, or None if it can never wait or be late at a customer."""
    opens, closes = general.windows[1:].T
    if opens.max() <= own["first_start"] and closes.min() >= own["last_end"]:
        return None
    # Every route has a shortest schedule between these two times.
    begins = max(own["first_start"], min(own["last_start"], (opens - drives[0, 1:]).min()))
    longest = min(_widened(own["shift"], 0), (drives.max(axis=1) + stays).sum())
    last_return = (closes + stays[1:] + drives[1:, 0]).max()
    ends = max(begins, min(own["last_end"], last_return, max(begins, opens.max()) + longest))

    slack = _TIME_SLACK * max(1, ends)
    windows, horizon = general.windows - begins + [0, slack], ends - begins + slack
    shift, last_start = _widened(own["shift"], ends), own["last_start"] - begins + slack
    limits = np.floor(np.minimum([shift, last_start], horizon) * scale_of(horizon))
    return Clock(whole_resource(drives, stays, horizon, windows), *limits)


def _widened(limit: float, time: float) -> float:
    """A limit plus the rounding error of a sum, and that of a clock which shows ``time``."""
    return limit * (1 + _LENGTH_SLACK) + _TIME_SLACK * max(1, time)
