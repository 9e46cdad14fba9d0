"""Adding random features to a plain instance, such that it stays easy to serve."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cvrp.errors import require_choice
from cvrp.model.features import FEATURES
from cvrp.model.fleet import Depot, VehicleType
from cvrp.model.instance import Instance
from cvrp.model.route_view import RouteView

_DEPOTS = 3
_CLOSED_SHARE = 0.1


def with_features(
    plain: Instance, features: Collection[str], rng: np.random.RandomState
) -> Instance:
    """An instance with the coordinates and demands of ``plain``, and these features.

    Skills bring a mixed fleet with them, backhauls bring pickups, and durations bring windows.
    Every customer can be served on a route of its own.
    """
    for feature in features:
        require_choice("feature", feature, FEATURES)
    assert plain.coordinates is not None
    points, nodes = plain.coordinates, len(plain.demands)
    fields: dict[str, Any] = {"demands": plain.demands, "capacity": plain.capacity}
    if "depots" in features:
        others = np.rint(rng.uniform(points.min(axis=0), points.max(axis=0), (_DEPOTS - 1, 2)))
        fields["coordinates"] = points = np.r_[points, others]
        fields["depots"] = [Depot(name) for name in "ABC"]
    span = math.ceil(np.hypot(*np.ptp(points, axis=0))) + 1  # No distance is longer.
    if "dimensions" in features:
        mean = max(1, round(plain.demands.sum() / max(nodes - 1, 1)))
        second = np.r_[0, rng.randint(1, 2 * mean + 1, nodes - 1)].clip(None, plain.capacity)
        fields |= {"demands": np.c_[plain.demands, second], "capacity": (plain.capacity,) * 2}
    if {"pickups", "backhauls"} & {*features}:
        gives = (np.arange(nodes) % 3 == 0).reshape(-1, *[1] * (fields["demands"].ndim - 1))
        fields["pickups"], fields["demands"] = fields["demands"] * gives, fields["demands"] * ~gives
        fields["backhauls"] = "backhauls" in features
    if {"windows", "durations"} & {*features}:
        opens = rng.randint(2 * span, 6 * span, nodes)
        windows = np.c_[opens, opens + rng.randint(span // 4, 2 * span, nodes)]
        fields |= {"windows": [(0, 11 * span), *windows[1:]], "service": span // 20}
    if "durations" in features:
        lengths = np.hypot(*(points[:, None] - points).T)
        fields["durations"] = np.rint(lengths * rng.uniform(0.5, 2, lengths.shape))
    if {"fleet", "skills"} & {*features}:
        fields["fleet"] = _fleet(plain, fields, span)
    if "skills" in features:
        fields["needs"] = [("cooled",) * (node % 4 == 1) for node in range(nodes)]
    if "prizes" in features:
        prizes = rng.randint(1, span // 2 + 2, nodes)
        fields["prizes"] = np.where(np.arange(nodes) % 4 == 1, np.inf, prizes)
    if "unserved" in features:
        fields |= {"unserved": "allow", "max_vehicles": max(1, plain.min_vehicles // 2)}
    if "rules" in features:
        fields["rule"] = _FewStops()
    instance = replace(plain, **fields)
    return _with_closed_roads(instance, rng) if "closed_roads" in features else instance


def _with_closed_roads(instance: Instance, rng: np.random.RandomState) -> Instance:
    """Close a share of the roads between customers. Alone, they need a fleet limit to matter."""
    places, customers = np.arange(instance._distances.places), instance.num_customers
    matrix = instance.general.legs(places[:, None], places)[0]
    between = matrix[1 : customers + 1, 1 : customers + 1]
    between[rng.random_sample(between.shape) < _CLOSED_SHARE] = np.inf
    limit = instance.max_vehicles or (None if instance.features else max(1, customers))
    return replace(instance, matrix=matrix, metric="EXPLICIT", max_vehicles=limit)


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
