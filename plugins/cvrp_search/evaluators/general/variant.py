"""An instance's features in the form that the general search's kernels read."""

from collections.abc import Sequence

import numpy as np

from cvrp import General, Instance
from cvrp.compiled import Metric, distance, inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.structs import Struct
from cvrp_search import fitted
from cvrp_search.engine.solution.problem_data import ProblemData
from cvrp_search.evaluators.general.closed_roads import legs, open_durations

# Limits are widened by the first factor, and times of day by the second. Both are below the
# referee's tolerances for rounding errors.
WIDER, LATER = 1 + 3e-10, 1 + 3e-13
# Up to this many customers, all are candidates for a customer's likely neighbours in a route.
_MOST_COMPARED, _NEAREST_COMPARED = 2500, 250
# Leaving out a required customer costs this multiple of the largest prize or single route.
_REQUIRED = 1e7
# A step in priority counts as this many customers, which is more than a trial exchanges.
_PRIORITY = 50
_SITE = np.dtype([(name, "f8") for name in ("opens", "closes", "service", "prize")])


class Variant(Struct, frozen=True):
    """The arrays of ``cvrp.General``, plus tables derived from them."""

    metric: Metric
    customers: int
    symmetric: bool
    sites: np.ndarray  # For each node. An order's leader has its prize, which may be `required`.
    leaders: np.ndarray  # For each node, the leader of its order; see `General.orders`.
    delivery_of: np.ndarray
    # For each leader, the cost of leaving its order out, as a multiple of that of a plain one.
    weights: np.ndarray
    required: float
    vehicles: np.ndarray  # For each type. `start` and `end` are rows of `away` and `home`.
    capacities: np.ndarray
    daily_capacities: np.ndarray  # For each type, the first kind of load in all of its trips.
    deliveries: np.ndarray
    pickups: np.ndarray  # With backhauls, they are further columns of `deliveries` instead.
    load_weights: np.ndarray  # For each kind of load, 1 / its mean demand.
    allowed: np.ndarray
    is_backhaul: np.ndarray
    away: np.ndarray  # The distance from each depot to each customer.
    home: np.ndarray  # The distance to each depot from each customer.
    away_times: np.ndarray
    home_times: np.ndarray
    durations: np.ndarray  # Empty if travel times are distances * pace.
    pace: float
    alone: np.ndarray  # The cost of a route of one customer (row) on each type (column).
    opening: np.ndarray  # The same if closed roads were free, as later customers may avoid them.
    closed_length: float  # The length by which a closed road is known; infinity if there is none.
    lenient_share: float  # The share of trials that are lenient; see `State.is_lenient`.
    predecessors: np.ndarray  # For each customer, those that suit best before it in a route.
    successors: np.ndarray
    is_timed: bool
    counts_duration: bool
    has_pickups: bool  # Whether the load can peak in the middle of a route.
    has_backhauls: bool
    has_skills: bool
    has_pairs: bool
    has_groups: bool
    has_prizes: bool


def new_variant(
    instance: Instance, data: ProblemData, closed_length: float, walked: np.ndarray | None = None
) -> Variant:
    """Build the general search's data. In ``data``, closed roads have ``closed_length``.

    ``walked`` has the tables ``alone`` and ``opening``, if they take a walk.
    """
    general, nodes = instance.general, np.arange(instance.num_customers + 1)
    vehicles = general.vehicles.copy()
    depots, ends = np.unique([vehicles["start"], vehicles["end"]], return_inverse=True)
    vehicles["start"], vehicles["end"] = ends.reshape(2, -1)
    for limit in ("last_start", "last_end", "shift", "max_distance"):
        vehicles[limit] *= LATER if limit.startswith("last") else WIDER
    # A last row of zeros serves the vehicles without a start or an end.
    vehicles["start"][vehicles["open_start"] > 0] = vehicles["end"][vehicles["open_end"] > 0] = len(
        depots
    )
    ways = (
        *legs(general, depots[:, None], nodes, closed_length),
        *legs(general, nodes, depots[:, None], closed_length),
    )
    away, away_times, home, home_times = (np.pad(own, ((0, 1), (0, 0))) for own in ways)
    deliveries, pickups, capacities = _loads(general)
    sites = np.zeros(len(nodes), _SITE)
    sites["opens"], sites["closes"] = general.windows.T * [[1], [LATER]]
    sites["service"] = general.service
    durations = open_durations(general)
    durations.flags.writeable = False  # Numba would compile again for a writable array.
    pace, orders = mean_pace(general, closed_length), general.orders
    if walked is None:
        lengths = [np.where(own < closed_length, own, 0.0) for own in (away, home)]
        opening = _alone(general, vehicles, sites, lengths, (away_times, home_times))
        longer = np.maximum(away[vehicles["start"]], home[vehicles["end"]]).T
        walked = np.array([np.where(longer < closed_length, opening, np.inf), opening])
    alone, opening = walked
    ranks = orders.priorities // max(np.gcd.reduce(orders.priorities), 1)
    weights = orders.tasks + _PRIORITY * ranks * ("priorities" in instance.features)
    amounts = np.r_[opening.ravel(), general.prizes, vehicles["fixed_cost"], closed_length]
    required = _REQUIRED * amounts[amounts < np.inf].max(initial=1.0) * weights.max(initial=1)
    sites["prize"] = np.where(orders.tasks, required, order_prizes(general))
    is_backhaul = general.is_backhaul
    predecessors, successors = _likely_neighbours(
        data.metric,
        durations,
        pace,
        sites,
        is_backhaul,
        orders.leaders,
        _candidates(instance),
        fitted.ADJACENT,
    )
    has_closed_roads, lenient_share = closed_length < np.inf, 0.0
    if has_closed_roads or instance.rule or not is_metric(instance):
        lenient_share = fitted.lenient_share(instance.num_customers, has_closed_roads)
    return Variant(
        metric=data.metric,
        customers=instance.num_customers,
        symmetric=data.symmetric,
        sites=sites,
        leaders=general.orders.leaders,
        delivery_of=orders.delivery_of,
        weights=weights,
        required=required,
        vehicles=vehicles,
        capacities=capacities,
        daily_capacities=general.daily_capacities[:, 0],
        deliveries=deliveries,
        pickups=pickups,
        load_weights=load_weights(deliveries + pickups),
        allowed=general.allowed,
        is_backhaul=is_backhaul,
        away=away,
        home=home,
        away_times=away_times,
        home_times=home_times,
        durations=durations,
        pace=pace,
        alone=alone,
        opening=opening,
        closed_length=closed_length,
        lenient_share=lenient_share,
        predecessors=predecessors,
        successors=successors,
        is_timed=general.is_timed,
        counts_duration=general.counts_duration,
        has_pickups=bool(pickups.any()),
        has_backhauls=general.backhauls,
        has_pairs=bool(instance.pairs),
        has_groups=bool(orders.groups),
        has_skills=not general.allowed.all(),
        has_prizes=bool(instance.features & {"prizes", "unserved"}),
    )


def is_metric(instance: Instance) -> bool:
    """Whether it is certain that no detour saves distance or time."""
    has_matrix = instance.matrix is not None or instance.general.durations is not None
    return not (has_matrix or instance.profiles or "setup" in instance.features)


def _loads(general: General) -> list[np.ndarray]:
    """Deliveries, pickups and capacities. Backhauls never share a vehicle with deliveries."""
    loads = [general.deliveries, general.pickups, general.capacities]
    if general.backhauls:
        both = np.hstack(loads[:2])
        loads = [both, 0 * both, np.tile(general.capacities, 2)]
    return [own.astype(np.float64) for own in loads]


def load_weights(loads: np.ndarray) -> np.ndarray:
    """For each kind of load, 1 / the mean of the customers' loads that are not 0."""
    return np.asarray(1 / np.maximum(loads.sum(axis=0) / np.maximum((loads > 0).sum(axis=0), 1), 1))


def order_prizes(general: General) -> np.ndarray:
    """For each leader, the sum of the prizes in its order."""
    prizes = np.nan_to_num(general.prizes, posinf=0.0)
    return np.bincount(general.orders.leaders, prizes, len(prizes))


def mean_pace(general: General, closed_length: float) -> float:
    """A typical travel time for a unit of distance."""
    if general.durations is None:
        return general.pace
    depots = np.unique([general.vehicles["start"], general.vehicles["end"]])
    lengths, times = legs(general, depots[:, None], np.arange(len(general.service)), closed_length)
    is_open = (lengths > 0) & (lengths < closed_length)
    return float(np.median(times[is_open] / lengths[is_open]) or 1) if is_open.any() else 1.0


def _alone(
    general: General,
    vehicles: np.ndarray,
    sites: np.ndarray,
    lengths: Sequence[np.ndarray],
    times: Sequence[np.ndarray],
) -> np.ndarray:
    """The cost of each customer's own route on each type, or infinity if that breaks a limit."""
    start, end = vehicles["start"], vehicles["end"]
    length = (lengths[0][start] + lengths[1][end]).T
    out, back = times[0][start].T + vehicles["loading"], times[1][end].T
    opens, closes, service = (sites[name][:, None] for name in ("opens", "closes", "service"))
    duration = out + service + back + np.maximum(opens - out - vehicles["last_start"], 0)
    begins = np.maximum(vehicles["first_start"] + out, opens)
    loads = np.maximum(general.deliveries, general.pickups)
    fits = (
        general.allowed
        & (loads[:, None] <= general.capacities).all(axis=2)
        & ~general.is_backhaul[:, None]
        & (begins <= closes)
        & (begins + service + back <= vehicles["last_end"])
        & (duration <= vehicles["shift"])
        & (length <= vehicles["max_distance"])
    )
    cost = vehicles["fixed_cost"] + vehicles["distance_cost"] * length
    return np.ascontiguousarray(np.where(fits, cost + vehicles["time_cost"] * duration, np.inf))


def _candidates(instance: Instance) -> np.ndarray:
    """A row of customers for each node, or one row for all nodes."""
    if instance.num_customers <= _MOST_COMPARED:
        return np.arange(1, instance.num_customers + 1, dtype=np.int32)[None, :]
    return instance.neighbours(_NEAREST_COMPARED).copy()


@kernel
def _likely_neighbours(
    metric: Metric,
    durations: np.ndarray,
    pace: float,
    sites: np.ndarray,
    is_backhaul: np.ndarray,
    leaders: np.ndarray,
    candidates: np.ndarray,
    count: int,
) -> np.ndarray:
    """The ``count`` best predecessors, and then the best successors, of each customer.

    An arc is ranked by its travel time plus weights times the waiting and the lateness that it
    forces (Vidal et al., 2013). A list that is not full ends in zeros.
    """
    found, ranks = np.zeros((2, len(sites), count), np.uint32), np.empty(count)
    for side in range(2):
        for customer in range(1, len(sites)):
            ranks[:] = np.inf
            for other in candidates[min(customer, len(candidates) - 1)]:
                tail, head = (customer, other + 0) if side else (other + 0, customer)
                if leaders[tail] == leaders[head] or (is_backhaul[tail] and not is_backhaul[head]):
                    continue
                length = distance(metric, tail, head) * pace
                time = sites[tail].service + (durations[tail, head] if len(durations) else length)
                waiting = max(sites[head].opens - time - sites[tail].closes, 0.0)
                lateness = max(sites[tail].opens + time - sites[head].closes, 0.0)
                rank = length + fitted.WAITING_WEIGHT * waiting + fitted.LATENESS_WEIGHT * lateness
                if rank < ranks[-1]:
                    own, slot = found[side, customer], count - 1
                    while slot > 0 and ranks[slot - 1] > rank:
                        ranks[slot], own[slot] = ranks[slot - 1], own[slot - 1]
                        slot -= 1
                    ranks[slot], own[slot] = rank, other
    return found


@inlined
def newly_closed(variant: Variant, into: float, out: float, replaced: float) -> int:
    """How many more closed roads a route has once two arcs of these lengths replace another."""
    limit = variant.closed_length
    return wide(into >= limit) + wide(out >= limit) - wide(replaced >= limit)


@inlined
def length_into(variant: Variant, route: np.record, tail: int, customer: int) -> float:
    """The distance to a customer from a stop of a route, which may be that route's depot."""
    if tail > variant.customers:
        return variant.away[index(route.start), index(customer)]
    # With symmetric distances, the customer's own row of the matrix is in the processor's cache.
    i, j = (customer, tail) if variant.symmetric else (tail, customer)
    return distance(variant.metric, index(i), index(j))


@inlined
def length_out(variant: Variant, route: np.record, customer: int, head: int) -> float:
    """The distance from a customer to a stop of a route, which may be that route's depot."""
    if head > variant.customers:
        return variant.home[index(route.end), index(customer)]
    return distance(variant.metric, index(customer), index(head))
