"""``WalkData``: all features of an instance, in the form that a walk along a route reads."""

import numpy as np

from cvrp import General, Instance
from cvrp.compiled import Metric, distance, inlined
from cvrp_kernels.integers import index
from cvrp_kernels.structs import Struct
from cvrp_search.engine.solution.problem_data import ProblemData
from cvrp_search.evaluators.general.closed_roads import legs
from cvrp_search.evaluators.general.variant import WIDER, load_weights, mean_pace

# The place at which a route without a start or without an end begins or stops.
NOWHERE = -1
# `partner` is the other end of a pair, and `pairs` is 1 for its pickup and -1 for its delivery.
# `rival` is the next member of its group, in a ring. `fee` is the prizes of the group's others.
_SITE = np.dtype(
    [(name, "f8") for name in ("opens", "closes", "release", "fee")]
    + [(name, "i4") for name in ("windows", "partner", "pairs", "rival")]
)
# The entry after a type's last break has only `done_at` and `free_by`; see `General.breaks`.
_BREAK = np.dtype(
    [(name, "f8") for name in ("duration", "done_at", "free_by")] + [("windows", "i8")]
)
# What a walk adds to the records of `General.vehicles`. The first four are indices in the arrays of
# these names, or -1 where the type has no such matrix.
_OWN = ("lengths", "durations", "tolls", "stays", "breaks", "first_reload")


class WalkData(Struct, frozen=True):
    """The arrays of ``cvrp.General``. A *place* has the number that it has there."""

    customers: int
    vehicles: np.ndarray
    depots: np.ndarray
    reload_at: np.ndarray
    sites: np.ndarray
    windows: np.ndarray
    services: np.ndarray  # A row for each vehicle type, or one for all.
    setups: np.ndarray
    locations: np.ndarray
    breaks: np.ndarray  # For each vehicle type and break.
    break_windows: np.ndarray
    break_loads: np.ndarray

    capacities: np.ndarray
    deliveries: np.ndarray
    changes: np.ndarray  # What each customer adds to the load on board.
    load_weights: np.ndarray

    metric: Metric
    first_depot: np.ndarray  # The distances from it and to it, without any cost of a vehicle.
    lengths: np.ndarray
    durations: np.ndarray
    tolls: np.ndarray
    closed_length: float
    pace: float  # A typical travel time for a unit of distance.
    symmetric: bool


def walk_data(instance: Instance, data: ProblemData, closed_length: float) -> WalkData:
    """Build the data of walks. In ``data``, closed roads have ``closed_length``."""
    general = instance.general
    places = np.arange(instance.num_customers + len(general.depots))
    vehicles = np.zeros(
        len(general.vehicles), general.vehicles.dtype.descr + [(n, "i8") for n in _OWN]
    )
    vehicles[[*(general.vehicles.dtype.names or ())]] = general.vehicles
    vehicles["start"][vehicles["open_start"] > 0] = NOWHERE
    vehicles["end"][(vehicles["open_end"] > 0) | instance.open_routes] = NOWHERE
    for limit in ("shift", "max_distance", "max_driving"):
        vehicles[limit] *= WIDER
    is_by_type = bool(instance.service_by_type or instance.setup_by_type)
    vehicles["stays"], rows = np.arange(len(vehicles)) * is_by_type, None if is_by_type else 1
    vehicles["breaks"] = [len(own.pauses) for own in general.breaks]
    vehicles["first_reload"] = general.reload_at.argmax(axis=1)

    def own_lengths(kind: int) -> np.ndarray | None:
        if not general.profiles[vehicles["profile"][kind]].has_own_distances:
            return None
        return legs(general, places[:, None], places, closed_length, kind)[0]

    used = dict(zip(vehicles["profile"].tolist(), range(len(vehicles)), strict=True))
    stacks = {
        name: _stacked(vehicles, name, matrices)
        for name, matrices in (
            ("lengths", {profile: own_lengths(kind) for profile, kind in used.items()}),
            ("durations", {profile: general.profiles[profile].durations for profile in used}),
            ("tolls", {profile: general.profiles[profile].tolls for profile in used}),
        )
    }
    ways = ((np.zeros(1, np.int64), places), (places, np.zeros(1, np.int64)))
    return WalkData(
        customers=instance.num_customers,
        vehicles=vehicles,
        depots=general.depots,
        reload_at=general.reload_at,
        sites=_sites(general),
        windows=general.all_windows,
        services=general.service_by_type[:rows],
        setups=general.setup_by_type[:rows],
        locations=general.locations,
        capacities=general.capacities.astype(np.float64),
        deliveries=general.deliveries.astype(np.float64),
        changes=(general.pickups - general.deliveries + general.shipped).astype(np.float64),
        load_weights=load_weights(general.deliveries + general.pickups + abs(general.shipped)),
        metric=data.metric,
        first_depot=np.array([legs(general, *way, closed_length)[0] for way in ways]),
        closed_length=closed_length,
        pace=mean_pace(general, closed_length),
        symmetric=data.symmetric and not any(map(len, stacks.values())),
        **stacks,
        **_breaks(general),
    )


def _stacked(vehicles: np.ndarray, name: str, matrices: dict[int, np.ndarray | None]) -> np.ndarray:
    """The profiles' matrices as one array. Each type's index in it goes to ``vehicles[name]``."""
    own = {profile: matrix for profile, matrix in matrices.items() if matrix is not None}
    vehicles[name] = [[*own].index(k) if k in own else -1 for k in vehicles["profile"].tolist()]
    if len(own) == 1:  # This saves a copy.
        return next(iter(own.values()))[None]
    return np.array([*own.values()]) if own else np.empty((0, 0, 0))


def _sites(general: General) -> np.ndarray:
    orders, sites = general.orders, np.zeros(len(general.service), _SITE)
    sites["opens"], sites["closes"] = general.windows.T
    sites["windows"] = 1 + (general.all_windows[:, :-1, 0] < general.all_windows[:, 1:, 0]).sum(
        axis=1
    )
    sites["partner"] = orders.delivery_of + orders.pickup_of
    sites["pairs"] = np.sign(orders.delivery_of) - np.sign(orders.pickup_of)
    sites["release"] = general.releases
    sites["rival"], prizes = np.arange(len(sites)), np.nan_to_num(general.prizes, posinf=0.0)
    for members in orders.groups.values():
        own = prizes[members] + prizes[orders.delivery_of[members]]
        sites["rival"][members], sites["fee"][members] = np.roll(members, -1), own.sum() - own
    return sites


def _breaks(general: General) -> dict[str, np.ndarray]:
    shape = (len(general.breaks), 1 + max(len(own.pauses) for own in general.breaks))
    most = max((len(pause.windows) for own in general.breaks for pause in own.pauses), default=0)
    breaks, windows = np.zeros(shape, _BREAK), np.zeros((*shape, most, 2))
    loads = np.full((*shape, general.capacities.shape[1]), np.inf)
    for kind, (pauses, done_at, free_by) in enumerate(general.breaks):
        row = breaks[kind, : len(done_at)]
        row["done_at"], row["free_by"] = done_at, free_by
        for k, (duration, own, max_load) in enumerate(pauses):
            row["duration"][k], row["windows"][k] = duration, len(own)
            windows[kind, k, : len(own)], loads[kind, k] = own, max_load or np.inf
    return {"breaks": breaks, "break_windows": windows, "break_loads": loads}


@inlined
def is_site(data: WalkData, place: int) -> bool:
    """Whether a place is a customer's."""
    return 0 < place <= data.customers


@inlined
def arc(data: WalkData, vehicle: np.record, tail: int, head: int) -> tuple[float, float, float]:
    """The length, the time and the cost of driving between two places."""
    if tail == NOWHERE or head == NOWHERE:
        return 0.0, 0.0, 0.0
    i, j = index(tail), index(head)
    if vehicle.lengths >= 0:
        length = data.lengths[index(vehicle.lengths), i, j]
    elif tail and head:
        length = distance(data.metric, i, j)
    else:
        length = data.first_depot[1, i] if tail else data.first_depot[0, j]
    time = length if vehicle.durations < 0 else data.durations[index(vehicle.durations), i, j]
    time = time * vehicle.pace if length < data.closed_length else 0.0
    toll = 0.0 if vehicle.tolls < 0 else data.tolls[index(vehicle.tolls), i, j]
    return length, time, vehicle.distance_cost * length + vehicle.driving_cost * time + toll


@inlined
def arc_into(
    data: WalkData, vehicle: np.record, tail: int, head: int
) -> tuple[float, float, float]:
    """``arc``, for many tails and one head, whose own row of the matrix is then in the cache."""
    is_swapped = data.symmetric
    return arc(data, vehicle, head if is_swapped else tail, tail if is_swapped else head)


@inlined
def setup_at(data: WalkData, vehicle: np.record, tail: int, customer: int) -> float:
    """The setup at a customer, for a vehicle that comes from the place ``tail``."""
    setup = data.setups[index(vehicle.stays), index(customer)]
    if setup and tail != NOWHERE and data.locations[index(tail)] == data.locations[index(customer)]:
        return 0.0
    return setup


@inlined
def stay_at(data: WalkData, vehicle: np.record, tail: int, customer: int) -> float:
    """The setup and the service at a customer, for a vehicle that comes from the place ``tail``."""
    service = data.services[index(vehicle.stays), index(customer)]
    return service + setup_at(data, vehicle, tail, customer)
