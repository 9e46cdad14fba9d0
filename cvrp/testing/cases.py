"""The instances on which plugins are tried."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from cvrp.check.solution import Solution
from cvrp.instances.generated.features import largest_mixtures, with_features
from cvrp.model.features import FEATURES
from cvrp.model.instance import Instance


class Case(NamedTuple):
    """A test instance. It is ``optional`` if a plugin may decline it through ``unsupported``."""

    title: str
    make: Callable[[], Instance]
    optional: bool = False


def _scattered(customers: int, capacity: float = 30, **options: Any) -> Instance:
    rng = np.random.default_rng(customers)
    points, demands = rng.random((customers + 1, 2)) * 100, rng.integers(1, 10, customers)
    return Instance.from_coordinates(points, np.r_[0, demands], capacity, **options)


def _matrix(symmetric: bool) -> Instance:
    """Random distances, which break the triangle inequality."""
    matrix = np.random.default_rng(0).integers(1, 50, (13, 13))
    matrix = matrix + matrix.T if symmetric else matrix
    return Instance.from_matrix(matrix, _scattered(12).demands, 30)


def _with(**changes: Any) -> Instance:
    return replace(_scattered(12), **changes)


def _length_limit() -> Instance:
    """The farthest customer just fits on a route of its own."""
    instance = _scattered(12)
    farthest = max(instance.distance(0, customer) for customer in range(13))
    return _with(max_length=2 * farthest + 11, service_times=10)


def _fleet_limit() -> Instance:
    return _with(max_vehicles=len(in_order(_scattered(12))))


def _featured(*features: str) -> Instance:
    return with_features(_scattered(12), features, np.random.RandomState(0))


def _nearly_alone(instance: Instance) -> list[list[int]]:
    """A route for each order. A backhaul joins a route that then keeps its limits."""
    gives, orders = instance.general.is_backhaul, instance.general.orders
    leaders = np.unique(orders.leaders)[1:]
    routes = [orders.stops_of(c) for c in leaders[~gives[leaders]].tolist()]
    for customer in leaders[gives[leaders]].tolist():
        tried = sorted(routes, key=lambda route: route[-1] != customer - 1)
        fitting = (r for r in tried if not Solution(instance, [[*r, customer]])._route_faults)
        next(fitting).append(customer)
    return routes[: instance.max_vehicles]


def feature_cases(declared: frozenset[str]) -> list[Case]:
    """A case for each declared feature, and one for all together, as far as they suffice for it."""
    named = [name for name in FEATURES if name in declared]
    cases = [Case(FEATURES[name], partial(_featured, name), optional=True) for name in named]
    for mixture in largest_mixtures(named) if len(named) > 1 else ():
        but = " and ".join(name for name in named if name not in mixture)
        title = f"all its features but {but}" if but else "all its features together"
        cases.append(Case(title, partial(_featured, *mixture), optional=True))
    return [case for case in cases if case.make().features <= declared]


def in_order(instance: Instance) -> list[list[int]]:
    """A feasible solution that visits the customers in number order, opening routes as needed."""
    if instance.features:
        return _nearly_alone(instance)
    routes: list[list[int]] = []
    for customer in range(1, instance.num_customers + 1):
        load = instance.problem.demands[[*routes[-1], customer]].sum() if routes else np.inf
        if instance.max_length is None and load <= instance.problem.capacity:
            routes[-1].append(customer)
        else:
            routes.append([customer])
    return routes


ORDINARY = Case("20 customers", partial(_scattered, 20))
LARGER = Case("80 customers", partial(_scattered, 80, capacity=50))
CASES = (
    ORDINARY,
    Case("no customers", partial(_scattered, 0)),
    Case("one customer", partial(_scattered, 1)),
    Case("two customers", partial(_scattered, 2)),
    Case("coincident customers", partial(_with, coordinates=[(0, 0), (3, 4)] * 6 + [(3, 4)])),
    Case("all customers at the depot", partial(_with, coordinates=np.zeros((13, 2)))),
    Case("a full vehicle for each", partial(_with, demands=[0] + [30] * 12)),
    Case("demands that fill exactly", partial(_with, demands=[0] + [5, 10, 15] * 4)),
    Case("room for all in one vehicle", partial(_with, capacity=1000)),
    Case("no demand", partial(_with, demands=np.zeros(13))),
    Case("decimal demands", partial(_with, demands=[0] + [0.25, 0.5, 1.25] * 4, capacity=2.5)),
    Case("rounded distances", partial(_with, metric="EUC_2D")),
    Case("no coordinates", partial(_matrix, symmetric=True), optional=True),
    Case("asymmetric distances", partial(_matrix, symmetric=False), optional=True),
    Case(
        "asymmetric distances beside coordinates",
        lambda: replace(_matrix(symmetric=False), coordinates=_scattered(12).coordinates),
        optional=True,
    ),
    Case("a route-length limit", _length_limit, optional=True),
    Case("open routes", partial(_with, open_routes=True), optional=True),
    Case("a cost for each vehicle", partial(_with, vehicle_cost=75), optional=True),
    Case("a fleet limit", _fleet_limit, optional=True),
    Case("fewest vehicles first", partial(_with, minimize_vehicles=True), optional=True),
)
