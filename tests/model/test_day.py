"""The keys of a delivery day, against brute force that knows nothing of their reduction."""

import math
import pickle
from dataclasses import replace
from datetime import timedelta
from functools import cache
from itertools import combinations, pairwise, permutations, product

import numpy as np
import pytest

import cvrp
from cvrp.compiled import distance
from cvrp.config.folders import config_files
from cvrp.model import distances
from cvrp.notation.durations import as_minutes
from tests.examples import rays

CUSTOMERS, CAPACITY, SPEED = 6, 20, 30
LIMITS = ({}, {"shift": 0}, {"max_length": 0})
KEYS = [
    a | b | c
    for a, b, c in product(LIMITS, ({}, {"open_routes": True}), ({}, {"vehicle_cost": 41}))
]


class Day:
    def __init__(self, seed, keys, one_way=False):
        rng = np.random.default_rng(seed)
        self.points, self.demands = (
            rng.random((CUSTOMERS + 1, 2)) * 100,
            [0, *rng.integers(1, 10, CUSTOMERS)],
        )
        self.c = np.array([[math.dist(a, b) for b in self.points] for a in self.points])
        self.c = self.c * rng.uniform(1, 1.5, self.c.shape) if one_way else self.c
        self.keys = keys = dict(keys, speed=SPEED, service=[0, *rng.integers(5, 60, CUSTOMERS)])
        for key in keys.keys() & {"shift", "max_length"}:
            keys[key] = 1.25 * max(self.usage([c], key) for c in range(1, CUSTOMERS + 1))
        make, given = (
            (cvrp.Instance.from_matrix, self.c)
            if one_way
            else (cvrp.Instance.from_coordinates, self.points)
        )
        self.instance = make(given, self.demands, CAPACITY, **keys)

    def driven(self, route):
        return sum(
            self.c[i, j] for i, j in pairwise([0, *route, *[0] * ("open_routes" not in self.keys)])
        )

    def usage(self, route, limit):
        if limit == "max_length":
            return self.driven(route)
        return 60 * self.driven(route) / SPEED + sum(self.keys["service"][c] for c in route)

    def cost(self, route):
        fits = all(
            self.usage(route, key) <= self.keys.get(key, math.inf)
            for key in ("shift", "max_length")
        )
        fits = fits and sum(self.demands[c] for c in route) <= CAPACITY
        return self.driven(route) + self.keys.get("vehicle_cost", 0) if fits else math.inf

    def optimum(self):
        @cache
        def best(waiting):
            if not waiting:
                return 0
            first, *rest = sorted(waiting)
            groups = (
                {first, *own} for size in range(len(waiting)) for own in combinations(rest, size)
            )
            return min(
                min(map(self.cost, permutations(own))) + best(waiting - own) for own in groups
            )

        return best(frozenset(range(1, CUSTOMERS + 1)))


@pytest.mark.parametrize("keys", KEYS, ids="+".join)
@pytest.mark.parametrize("kind", ["dense", "on demand", "one-way"])
def test_costs_equal_brute_force(keys, kind, monkeypatch):
    if kind == "on demand":
        monkeypatch.setattr(distances, "DENSE_LIMIT", 0)
    for seed in range(3):
        day = Day(seed, keys, one_way=kind == "one-way")
        result = cvrp.solve(day.instance, iterations=5000)
        assert sum(map(day.cost, result.routes)) == pytest.approx(day.optimum())
        assert result.cost == pytest.approx(day.optimum())


@pytest.mark.slow
@pytest.mark.parametrize("pipeline", config_files("pipeline"))
def test_every_pipeline_honours_the_keys_or_skips_with_a_reason(pipeline):
    for seed, keys in enumerate(KEYS):
        day = Day(seed, keys)
        result = cvrp.solve(day.instance, pipeline, iterations=30)
        if result.status == "skipped":
            assert result.error
            continue
        assert result.status == "ok", (keys, result.error)
        assert result.cost == pytest.approx(sum(map(day.cost, result.routes)))
        assert (result.lower_bound or 0) <= day.optimum() + 1e-6
        if pipeline in ("exact", "hygese"):
            assert result.cost == pytest.approx(day.optimum())


@pytest.mark.slow
def test_twenty_thousand_customers_need_no_matrix():
    rng = np.random.default_rng(0)
    points, keys = rng.random((20_001, 2)) * 40, {"shift": "8h", "speed": 25, "service": 10}
    instance = cvrp.Instance.from_coordinates(
        points, [0] + [1] * 20_000, 100, open_routes=True, vehicle_cost=30, **keys
    )
    result = cvrp.solve(instance, iterations=50_000)
    assert instance.problem.metric.matrix.size == 0
    lengths = [np.hypot(*np.diff(points[[0, *route]], axis=0).T).sum() for route in result.routes]
    assert result.cost == pytest.approx(sum(lengths) + 30 * len(lengths))
    assert (
        max(60 * km / 25 + 10 * len(r) for km, r in zip(lengths, result.routes, strict=True)) <= 480
    )


@pytest.mark.parametrize("metric", ["GREAT_CIRCLE", "MAN_2D", "EUC_2D"])
def test_kernels_see_the_same_distances_with_and_without_a_matrix(metric, monkeypatch):
    instance = rays(metric=metric, open_routes=True, vehicle_cost=7)
    dense = instance.problem.metric.matrix
    monkeypatch.setattr(distances, "DENSE_LIMIT", 0)
    on_demand, nodes = replace(instance).problem.metric, range(5)
    assert [[distance(on_demand, i, j) for j in nodes] for i in nodes] == dense.tolist()
    assert (instance.distance(1, 0), dense[1, 0], dense[0, 0]) == (0, 3.5, 0)
    assert instance.distance(0, 1) == rays(metric=metric).distance(0, 1) == dense[0, 1] - 3.5


@pytest.mark.parametrize(
    "value", [450, "450", "7:30", "7.5h", "7h30", "7 h 30 min", "27000s", timedelta(hours=7.5)]
)
def test_a_duration_is_read_as_people_write_it(value):
    assert as_minutes("shift", value) == pytest.approx(450)


@pytest.mark.parametrize("value", ["", "8d", "7:75", "-1", "30m 8h", "8 8", True, math.inf, "1,5h"])
def test_any_other_duration_is_refused(value):
    with pytest.raises(cvrp.InputError, match="such as 8h"):
        as_minutes("shift", value)


def test_a_variant_of_an_instance_keeps_its_minutes():
    instance = pickle.loads(pickle.dumps(rays(shift="2h", speed=30, service=10)))
    assert (instance.max_length, instance.service_times[1]) == (60, 5)
    faster = replace(instance, speed=60)
    assert (faster.shift, faster.max_length, faster.service_times[1]) == (120, 120, 10)
    by_length = replace(instance, shift=None, max_length=26)
    assert cvrp.Solution(by_length, [[1, 2], [3, 4]]).feasible


def test_a_variant_tells_a_given_length_from_that_of_the_shift():
    instance = rays(shift="2h", speed=30, service=10)
    assert type(instance.max_length) is float
    assert replace(instance, shift=None).max_length is None
    assert replace(instance, shift=None, max_length=60.0).max_length == 60
    assert replace(instance, service=[0, 2, 4, 6, 8]).service_times.tolist() == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"shift": "8h"}, "shift=8h speed=25"),
        ({"shift": 60, "speed": 30, "max_length": 9}, "longest distance"),
        ({"shift": 60, "speed": 30, "service": 10}, "customer 4 needs 62 minutes, on a route"),
        ({"shift": 8, "speed": 30}, "write shift=8h"),
        (
            {"shift": 99, "speed": 60, "service": 60, "max_vehicles": 2},
            "fleet is too small for the shift",
        ),
        ({"service": 10, "service_times": [0, 1, 2, 3, 4]}, "both time the stops"),
        ({"vehicle_cost": -1}, "at least 0"),
        ({"open_routes": "yes"}, "true or false"),
    ],
)
def test_an_impossible_day_is_refused_with_the_cause(keys, said):
    with pytest.raises(cvrp.InputError, match=said):
        rays(**keys)


def test_a_stop_behind_a_closed_road_is_served_through_another():
    matrix = [[0, 10, 999], [10, 0, 10], [10, 10, 0]]
    instance = cvrp.Instance.from_matrix(matrix, [0, 1, 1], 5, shift=30, speed=60)
    assert cvrp.solve(instance, iterations=100).routes == [[1, 2]]


def test_a_fleet_that_only_the_search_finds_too_small_is_blamed_on_the_shift():
    instance = replace(rays(shift=30, speed=60), capacity=20, max_vehicles=1)
    result = cvrp.solve(instance, iterations=100)
    assert result.status == "infeasible"
    assert "too small for the shift of 30 minutes" in result.error


def test_service_times_on_the_globe_are_said_to_be_kilometres():
    with pytest.warns(UserWarning, match="in kilometres here"):
        rays(metric="GREAT_CIRCLE", service_times=10, max_length=9999)
