"""Adding random features to a plain instance, such that it stays easy to serve."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.random import RandomState

from cvrp.errors import InputError, require_choice
from cvrp.model.features import FEATURES
from cvrp.model.fleet import Break, Depot, VehicleType
from cvrp.model.instance import Instance
from cvrp.model.route_view import RouteView

Changes = dict[str, Any]
_DEPOTS = 3
_TRIPS = 3
_CLOSED_SHARE = 0.1
_AGAINST_BACKHAULS = {"pairs", "trips"}
# Each of these features brings the one under which it is listed.
_BROUGHT_BY = {
    "pickups": {"backhauls"},
    "unserved": {"priorities"},
    "windows": {"durations", "releases", "several_windows", "breaks", "setup", "service_by_type"},
    "fleet": {"skills", "profiles", "service_by_type", "open_ends"},
}


def largest_mixtures(features: Collection[str]) -> list[list[str]]:
    """All these features together; or two such lists, if backhauls exclude some of the others."""
    if "backhauls" not in features or _AGAINST_BACKHAULS.isdisjoint(features):
        return [list(features)]
    return [[f for f in features if f not in out] for out in ({"backhauls"}, _AGAINST_BACKHAULS)]


def with_features(plain: Instance, features: Collection[str], rng: RandomState) -> Instance:
    """An instance with the coordinates and demands of ``plain``, and these features.

    A feature brings those without which it cannot matter. A van at the first depot can serve any
    customer or pair on a route of its own. A backhaul needs a delivery before it, which a
    small instance with windows may lack.
    """
    for feature in features:
        require_choice("feature", feature, FEATURES)
    if len(largest_mixtures(features)) > 1:
        raise InputError("backhauls cannot be combined with pairs or trips; leave one side out")
    features = {*features, *(name for name, own in _BROUGHT_BY.items() if own & {*features})}
    assert plain.coordinates is not None
    points, nodes = plain.coordinates, len(plain.demands)
    fields: dict[str, Any] = {"demands": plain.demands, "capacity": plain.capacity}
    if "setup" in features:  # Every fifth customer is at the place of the one before.
        fields["coordinates"] = points = points[_first_at_place(nodes)]
    if "depots" in features:
        others = np.rint(rng.uniform(points.min(axis=0), points.max(axis=0), (_DEPOTS - 1, 2)))
        fields["coordinates"] = points = np.r_[points, others]
        fields["depots"] = [Depot(name) for name in "ABC"]
    span = math.ceil(np.hypot(*np.ptp(points, axis=0))) + 1  # No distance is longer.
    if "dimensions" in features:
        mean = max(1, round(plain.demands.sum() / max(nodes - 1, 1)))
        second = np.r_[0, rng.randint(1, 2 * mean + 1, nodes - 1)].clip(None, plain.capacity)
        fields |= {"demands": np.c_[plain.demands, second], "capacity": (plain.capacity,) * 2}
    if "pickups" in features:
        gives = (np.arange(nodes) % 3 == 0).reshape(-1, *[1] * (fields["demands"].ndim - 1))
        fields["pickups"], fields["demands"] = fields["demands"] * gives, fields["demands"] * ~gives
        fields["backhauls"] = "backhauls" in features
    if "windows" in features:
        opens = rng.randint(2 * span, 6 * span, nodes)
        windows = np.c_[opens, opens + rng.randint(span // 4, 2 * span, nodes)]
        windows = windows[_first_at_place(nodes)] if "setup" in features else windows
        fields["windows"] = [(0, 11 * span), *windows[1:]]
    if features & {"windows", "rates"}:
        fields["service"] = span // 20
    if "durations" in features:
        lengths = np.hypot(*(points[:, None] - points).T)
        fields["durations"] = np.rint(lengths * rng.uniform(0.5, 2, lengths.shape))
    if "fleet" in features:
        fields["fleet"] = _fleet(plain, fields, span)
    if "skills" in features:
        fields["needs"] = [("cooled",) * (node % 4 == 1) for node in range(nodes)]
    if "prizes" in features:
        prizes = rng.randint(1, span // 2 + 2, nodes)
        fields["prizes"] = np.where(np.arange(nodes) % 4 == 1, np.inf, prizes)
    if "unserved" in features:
        vehicles = plain.min_vehicles // (2 * _TRIPS if "trips" in features else 2)
        fields |= {"unserved": "allow", "max_vehicles": max(1, vehicles)}
    if "rules" in features:
        fields["rule"] = _FewStops()
    instance = replace(plain, **fields)
    if instance.backhauls and features & _FURTHER.keys() - {"closed_roads"}:
        # These features leave a backhaul few deliveries to follow, so one is made to fit.
        backhauls = np.flatnonzero(instance.general.is_backhaul)
        instance = replace(instance, **_following(instance, backhauls))
    for feature, changes in _FURTHER.items():
        if feature in features:
            instance = replace(instance, **changes(instance, span, rng))
    return instance


def _first_at_place(nodes: int) -> np.ndarray:
    return np.r_[0, [node - (node % 5 == 0) for node in range(1, nodes)]].astype(np.int64)


@dataclass(frozen=True)
class _FewStops:
    """A rule that limits a route to four stops, and charges for its first leg."""

    def excess(self, route: RouteView) -> float:
        return max(0, len(route) - 4)

    def cost(self, route: RouteView) -> float:
        return route.leg(0) / 2


def _fleet(plain: Instance, fields: dict[str, Any], span: int) -> list[VehicleType]:
    """At each depot, any number of cooled vans, and a few trucks of twice their size."""
    trucks, large = max(1, plain.min_vehicles // 4), (2 * np.array(fields["capacity"])).tolist()
    return [
        own
        for depot in range(len(fields.get("depots", [0])))
        for own in (
            VehicleType("van", fixed_cost=span // 10, skills="cooled", depot=depot),
            VehicleType("truck", trucks, large, span // 5, distance_cost=1.25, depot=depot),
        )
    ]


def _types(instance: Instance, truck: Changes | None = None, **van: Any) -> Changes:
    """The fleet, or else vans, with these parameters. By default, trucks get the vans' too."""
    changes = {"van": van, "truck": van if truck is None else truck}
    vans = (VehicleType("van", depot=depot) for depot in range(len(instance.general.depots)))
    return {"fleet": [replace(own, **changes[own.name]) for own in instance.fleet or vans]}


def _driving(instance: Instance, tails: Any, heads: Any) -> np.ndarray:
    return np.ceil(instance.general.legs(tails, heads)[1])


def _following(instance: Instance, customers: np.ndarray) -> Changes:
    """Windows by which each of these customers can directly follow the one numbered before it."""
    if instance.windows is None:
        return {}
    before, windows = customers - 1, instance.windows.copy()
    way = _driving(instance, before, customers) + instance.general.service[before]
    windows[customers] = windows[before] + way[:, None]
    return {"windows": windows}


def _pairs(instance: Instance, span: int, rng: RandomState) -> Changes:
    """Half of the customers are in pairs. A delivery's window follows that of its pickup."""
    pickups = np.array([c for c in range(1, instance.num_customers, 3) if c % 12 != 10], np.int64)
    deliveries, demands = pickups + 1, instance.demands.copy()
    demands[pickups] = 0
    changes: Changes = {"pairs": np.c_[pickups, deliveries], "demands": demands}
    changes |= _following(instance, deliveries)
    if instance.prizes is not None:
        changes["prizes"] = prizes = instance.prizes.copy()
        prizes[deliveries] = prizes[pickups]
    return changes


def _groups(instance: Instance, span: int, rng: RandomState) -> Changes:
    """Half of the customers are in groups of three."""
    blocks = (np.arange(len(instance.demands)) - 1) // 3
    return {"groups": ["" if block % 2 else str(block // 2 + 1) for block in blocks]}


def _priorities(instance: Instance, span: int, rng: RandomState) -> Changes:
    return {"priorities": rng.randint(1, 10, len(instance.demands))}


def _releases(instance: Instance, span: int, rng: RandomState) -> Changes:
    """The goods of every second customer come late, but in time for the opening of its window."""
    general, nodes = instance.general, np.arange(len(instance.demands))
    latest = general.windows[:, 0] - _driving(instance, 0, nodes)
    is_late = (nodes % 2 == 1) & (general.orders.pickup_of == 0) & ~general.is_backhaul
    return {"releases": np.floor(latest * rng.uniform(0.5, 1, len(nodes))) * is_late}


def _several_windows(instance: Instance, span: int, rng: RandomState) -> Changes:
    """Two customers of three also have an earlier window."""
    assert instance.windows is not None
    windows = [
        [(opens - 3 * span // 2, opens - span)] * (node % 3 > 0) + [(opens, closes)]
        for node, (opens, closes) in enumerate(instance.windows.tolist())
    ]
    return {"windows": windows}


def _setup(instance: Instance, span: int, rng: RandomState) -> Changes:
    return {"setup": rng.randint(1, span // 25 + 2, len(instance.demands))}


def _service_by_type(instance: Instance, span: int, rng: RandomState) -> Changes:
    """A truck's stops take longer."""
    longer = rng.randint(1, span // 10 + 2, len(instance.demands))
    setup = None if instance.setup is None else {"truck": 2 * instance.setup}
    return {"service_by_type": {"truck": instance.general.service + longer}, "setup_by_type": setup}


def _trips(instance: Instance, span: int, rng: RandomState) -> Changes:
    """A vehicle costs more than any detour to reload. Vans may reload at every depot."""
    truck = {"trips": 2, "fixed_cost": 3 * span}
    depots = range(len(instance.general.depots))
    return _types(instance, truck, trips=_TRIPS, fixed_cost=2 * span, reload_at=[*depots])


def _breaks(instance: Instance, span: int, rng: RandomState) -> Changes:
    """A break amid the customers' windows. Trucks take another, when at most half full."""
    first = Break(span // 10, (4 * span, 9 * span // 2))
    second = Break(span // 20, (5 * span, 7 * span), max_load=instance.capacity)
    return _types(instance, {"breaks": [first, second]}, breaks=first)


def _profiles(instance: Instance, span: int, rng: RandomState) -> Changes:
    """Trucks are slower, and their roads are up to 30% longer."""
    places = np.arange(instance._distances.places)
    lengths, times = instance.general.legs(places[:, None], places)
    factors = rng.uniform(1, 1.3, lengths.shape)
    roads = {"matrix": np.rint(lengths * factors)}
    if instance.durations is not None:
        roads["durations"] = np.rint(times * factors)
    truck = {"profile": "truck", "speed_factor": 0.8}
    return _types(instance, truck) | {"profiles": {"truck": roads}}


def _rates(instance: Instance, span: int, rng: RandomState) -> Changes:
    """Driving and service cost, and a profile has tolls on a fifth of its roads."""
    profiles = {
        name: own | {"tolls": (rng.random_sample(own["matrix"].shape) < 0.2) * (span // 20)}
        for name, own in (instance.profiles or {}).items()
    }
    return _types(instance, driving_cost=30, service_cost=60) | {"profiles": profiles or None}


def _max_driving(instance: Instance, span: int, rng: RandomState) -> Changes:
    """The limit is just above what any order needs alone, or a backhaul with one delivery."""
    general, lasts = instance.general, np.arange(len(instance.demands))
    firsts = lasts - (general.is_backhaul | (general.orders.pickup_of > 0))
    alone = sum(_driving(instance, *leg) for leg in pairwise([0, firsts, lasts, 0]))
    return _types(instance, max_driving=math.ceil(1.1 * np.max(alone)))


def _max_stops(instance: Instance, span: int, rng: RandomState) -> Changes:
    """The limit is two thirds of the stops that the loads allow."""
    stops = 2 * instance.num_customers // (3 * max(1, instance.min_vehicles))
    return _types(instance, max_stops=max(2, stops))


def _open_ends(instance: Instance, span: int, rng: RandomState) -> Changes:
    return _types(instance, {"open_start": True}, open_end=True)


def _closed_roads(instance: Instance, span: int, rng: RandomState) -> Changes:
    """Close a share of the roads between customers. Alone, they need a fleet limit to matter."""
    places, customers = np.arange(instance._distances.places), instance.num_customers
    matrix = instance.general.legs(places[:, None], places)[0]
    is_closed = rng.random_sample((customers, customers)) < _CLOSED_SHARE
    for pickup, delivery in instance.pairs or ():
        is_closed[pickup - 1, delivery - 1] = False
    matrix[1 : customers + 1, 1 : customers + 1][is_closed] = np.inf
    limit = instance.max_vehicles or (None if instance.features else max(1, customers))
    return {"matrix": matrix, "metric": "EXPLICIT", "max_vehicles": limit}


# The features that are added to a finished instance, in this order.
_FURTHER = {
    "pairs": _pairs,
    "groups": _groups,
    "priorities": _priorities,
    "releases": _releases,
    "several_windows": _several_windows,
    "setup": _setup,
    "service_by_type": _service_by_type,
    "trips": _trips,
    "breaks": _breaks,
    "profiles": _profiles,
    "rates": _rates,
    "max_driving": _max_driving,
    "max_stops": _max_stops,
    "open_ends": _open_ends,
    "closed_roads": _closed_roads,
}
