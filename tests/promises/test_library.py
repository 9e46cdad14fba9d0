"""A program written against the released library keeps working."""

import dataclasses
import json
from pathlib import Path

import pandas as pd
import pytest

import cvrp
from cvrp.compiled import Metric, Problem, distance
from tests.promises.release import INPUTS, RELEASES, library, parameters

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")


def breaks(before, now):
    """Why a call that suits the parameters ``before`` may fail, or mean something else, ``now``."""
    faults, later = [], {name: (kind, default) for name, kind, default in now}
    places = [name for name, kind, _ in now if kind in POSITIONAL]
    for place, (name, kind, default) in enumerate(before):
        new_kind, new_default = later.pop(name, (None, None))
        if new_kind is None:
            faults.append(f"{name} is gone")
        elif new_kind not in (kind, "POSITIONAL_OR_KEYWORD"):
            faults.append(f"{name} is now {new_kind}")
        elif kind in POSITIONAL and places.index(name) != place:
            faults.append(f"{name} has moved")
        elif default not in (None, new_default):
            faults.append(f"{name} has another default")
    required = (n for n, (kind, default) in later.items() if not default and kind not in VARIADIC)
    return faults + [f"{name} is new and required" for name in required]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_released_name_takes_the_calls_that_it_took(release):
    released, now = json.loads((release / "library.json").read_text()), library()
    assert released.keys() - now.keys() == set()
    faults = {name: breaks(own, now[name] or []) for name, own in released.items() if own}
    assert {name: own for name, own in faults.items() if own} == {}


@pytest.mark.parametrize(
    ("changed", "faults"),
    [
        (lambda a, b=1, c=2, d=3, **more: None, []),
        (lambda a, b=1: None, ["c is gone"]),
        (lambda a, *, b=1, c=2: None, ["b is now KEYWORD_ONLY"]),
        (lambda a, c=2, b=1: None, ["b has moved"]),
        (lambda a, b=1, *, c=3: None, ["c has another default"]),
        (lambda a, b=1, *, c=2, d: None, ["d is new and required"]),
    ],
)
def test_the_comparison_allows_only_additions(changed, faults):
    assert breaks(parameters(lambda a, b=1, *, c=2: None), parameters(changed)) == faults


@pytest.fixture
def rays():
    """Two full routes, straight out and back: 2 * 10 + 2 * 13."""
    return cvrp.read(INPUTS / "rays.vrp")


def test_an_instance_keeps_its_attributes(rays):
    assert (rays.name, rays.num_customers, rays.capacity, rays.min_vehicles) == ("rays", 4, 10, 2)
    assert rays.demands.tolist() == [0, 4, 6, 5, 5]
    assert rays.coordinates[1].tolist() == [3, 4]
    assert (rays.metric, rays.rounding, rays.symmetric) == ("EUC_2D", "file", True)
    assert (rays.matrix, rays.max_vehicles, rays.max_length, rays.names) == (None,) * 4
    assert rays.neighbours(1)[1:].tolist() == [[2], [1], [4], [3]]
    assert rays.distance(1, 3) == 9
    assert dataclasses.replace(rays, rounding="exact").distance(1, 3) == pytest.approx(80**0.5)


def test_kernels_get_the_same_problem(rays):
    problem = rays.problem
    assert isinstance(problem, Problem)
    assert isinstance(problem.metric, Metric)
    assert (problem.demands.tolist(), problem.capacity) == ([0, 4, 6, 5, 5], 10)
    assert distance(problem.metric, 0, 2) == 10


def test_a_solution_keeps_its_attributes(rays):
    good, bad = cvrp.Solution(rays, [[1, 2], [], [3, 4]]), cvrp.Solution(rays, [[1, 2, 3, 4]])
    assert (good.routes, good.cost, good.vehicles) == (((1, 2), (3, 4)), 46, 2)
    assert (good.feasible, bad.feasible, len(bad.violations)) == (True, False, 1)
    assert good.better_than(bad)
    with pytest.raises(cvrp.InputError) as refusal:
        cvrp.Solution(rays, [[5]])
    assert isinstance(refusal.value, ValueError)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("given", [str, Path, pd.read_csv])
def test_a_table_and_its_roads_are_paths_or_frames(given):
    table, roads = given(INPUTS / "orders.csv"), given(INPUTS / "roads.csv")
    instance = cvrp.read(table, capacity=10, distances=roads, columns={"demand": "Peso"})
    assert instance.names == ("Depot", "Caffè", "=B")
    assert instance.demands.tolist() == [0, 1, 1]
    assert instance.matrix.tolist() == [[0, 1, 9], [9, 0, 2], [4, 9, 0]]


@dataclasses.dataclass
class Singles:
    def construct(self, instance, context):
        return [[customer] for customer in range(1, instance.num_customers + 1)]


@dataclasses.dataclass(frozen=True)
class Pairs:
    def unsupported(self, instance):
        return "needs an even number of customers" if instance.num_customers % 2 else None

    def cluster(self, instance, context):
        return [[first, first + 1] for first in range(1, instance.num_customers, 2)]


@dataclasses.dataclass
class FarthestFirst:
    def route(self, instance, customers, context):
        return sorted(customers, key=lambda customer: -instance.distance(0, customer))


@dataclasses.dataclass
class JoinFirstTwo:
    bound: float = 0.0

    def improve(self, instance, solution, context):
        first, second, *others = solution.routes
        context.report(routes := [first + second, *others])
        context.record(
            lower_bound=self.bound,
            budget=(context.iterations, context.threads, context.should_stop(context.iterations)),
            draw=context.rng.integers(1),
            earlier=dict(context.records),
        )
        return routes


def test_a_constructor_and_an_improver_get_what_they_got(rays):
    result = cvrp.solve(rays, constructor=Singles(), improver=[JoinFirstTwo(20)], iterations=5)
    assert (result.status, result.error, result.routes) == ("ok", "", [[1, 2], [3], [4]])
    assert (result.cost, result.vehicles, result.lower_bound) == (56, 3, 20)
    assert [cost for _, cost in result.curve] == [66, 56]
    last = result.stages[-1]
    assert (last.kind, last.name, last.cost, last.vehicles) == ("improver", "JoinFirstTwo", 56, 3)
    assert last.time <= result.time
    assert last.records == {"lower_bound": 20, "budget": (5, 1, True), "draw": 0, "earlier": {}}


def test_a_clusterer_and_a_router_get_what_they_got(rays):
    stages = {"clusterer": Pairs(), "router": FarthestFirst(), "improver": "none"}
    assert cvrp.solve(rays, **stages).routes == [[2, 1], [4, 3]]
    odd = cvrp.Instance.from_coordinates([(0, 0), (3, 4)], [0, 1], 1)
    declined = cvrp.solve(odd, **stages)
    assert (declined.status, declined.cost, declined.routes) == ("skipped", None, [])


def test_a_named_stage_takes_its_parameters_by_key(rays):
    assert cvrp.solve(rays, "cw_parallel", parameters={"constructor.shape": 0.5}).cost == 46


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("keys", "cost"),
    [
        ({}, 46),
        ({"open_routes": True}, 10 + 13),
        ({"vehicle_cost": 7}, 46 + 2 * 7),
        # Ash and Birch together take 20 minutes of driving and 10 + 5 of service.
        ({"speed": 60, "service": 5, "shift": 35}, 46),
        ({"speed": 60, "service": 5, "shift": "0:34"}, 10 + 20 + 26),
        ({"encoding": "utf-8", "speed": 60, "service": 0, "shift": "1h"}, 46),
    ],
)
def test_the_keys_of_a_delivery_day_keep_their_meaning(keys, cost):
    day = cvrp.read(INPUTS / "day.csv", capacity=10, **keys)
    assert cvrp.solve(day, "cw_parallel").cost == cost


def test_a_length_limit_keeps_its_meaning():
    def feasible(limit):
        rays = cvrp.read(INPUTS / "rays.vrp", max_length=limit)
        return cvrp.Solution(rays, [[1, 2], [3, 4]]).feasible

    assert feasible(26)
    with pytest.raises(cvrp.InputError):
        feasible(25)
