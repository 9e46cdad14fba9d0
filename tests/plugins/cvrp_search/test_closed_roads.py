"""Closed roads in the searches and in ``exact``, against a brute force."""

import math
import random
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest

import cvrp
from tests import variants

INF = math.inf
# The depot, Alder, Brook and Croft. Only Alder leads to Brook.
KM = [[0, 5, 99999, 6], [5, 0, 3, 4], [5, 3, 0, 99999], [6, 4, 99999, 0]]
NAMES = ["Depot", "Alder", "Brook", "Croft"]
CAPACITY = 12
MODES = {
    "free": {},
    "limit": {"max_vehicles": 2},
    "fewest": {"minimize_vehicles": True},
    "allow": {"unserved": "allow"},
    "allow_two": {"unserved": "allow", "max_vehicles": 2},
    "costly": {"vehicle_cost": 1e6},
    "open": {"open_routes": True},
}


def village(capacity, **options):
    return cvrp.Instance.from_matrix(KM, [0, 6, 3, 6], capacity, names=NAMES, **options)


def random_roads(seed, customers=6):
    """Lengths, with infinity for a closed road, and demands. Every third depot has all roads."""
    rng, nodes = random.Random(seed), range(customers + 1)
    share = rng.choice([0.2, 0.4, 0.6])

    def length(i, j):
        may_close = seed % 3 or (i and j)
        return 0 if i == j else INF if may_close and rng.random() < share else rng.randint(1, 20)

    return [[length(i, j) for j in nodes] for i in nodes], [0, *rng.choices([1, 2, 5], k=customers)]


def brute_force(matrix, demands, options):
    """The least (customers left out, vehicles if they are minimised, cost), or None."""
    home = () if options.get("open_routes") else (0,)

    @cache
    def route(group):
        ways = (pairwise((0, *order, *home)) for order in permutations(group))
        length = min(sum(matrix[a][b] for a, b in way) for way in ways)
        fits = sum(demands[c] for c in group) <= CAPACITY
        return length + options.get("vehicle_cost", 0) if fits else INF

    def plans(left, vehicles):
        if not left:
            yield 0, 0, 0
            return
        if "unserved" in options:
            yield from ((out + 1, *rest) for out, *rest in plans(left[1:], vehicles))
        for size in range(len(left) if vehicles else 0):
            for others in combinations(left[1:], size):
                if (own := route((left[0], *others))) < INF:
                    rest = tuple(c for c in left[1:] if c not in others)
                    for out, used, cost in plans(rest, vehicles - 1):
                        yield out, used + ("minimize_vehicles" in options), cost + own

    return min(plans(tuple(range(1, len(demands))), options.get("max_vehicles", 99)), default=None)


def check(seed, options, **method):
    matrix, demands = random_roads(seed)
    best = brute_force(matrix, demands, options)
    if seed % 2:  # The same roads, closed only by a placeholder among the durations.
        options = options | {"durations": np.minimum(matrix, 99999)}
        matrix = np.where(np.isinf(matrix), 1, matrix)
    try:
        instance = cvrp.Instance.from_matrix(matrix, demands, CAPACITY, **options)
    except cvrp.InputError:
        assert best is None, seed
        return None
    result = cvrp.solve(instance, seed=seed, **method)
    assert result.status == ("infeasible" if best is None else "ok"), seed
    if best is not None:
        vehicles = result.vehicles * ("minimize_vehicles" in options)
        assert (len(result.solution.unserved), vehicles, result.cost) == best, seed
    return result


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("pipeline", ["auto", "sisr"])
@pytest.mark.parametrize("seeds", [range(6), pytest.param(range(6, 60), marks=pytest.mark.slow)])
def test_the_searches_reach_the_optimum_on_open_roads(mode, pipeline, seeds):
    for seed in seeds:
        check(seed, MODES[mode], pipeline=pipeline, iterations=10_000)


@pytest.mark.parametrize("traits", [("windows", "durations"), ("depots", "fleet", "prizes")])
def test_closed_roads_mix_with_other_features(traits):
    for seed in range(4):
        data, rng = variants.problem(traits, seed), random.Random(seed)
        for i, j in permutations(range(len(data["matrix"])), 2):
            data["matrix"][i][j] = INF if rng.random() < 0.25 else data["matrix"][i][j]
        if (best := variants.optimum(data)) < INF:
            result = cvrp.solve(variants.instance_of(data), iterations=10_000)
            assert (result.status, result.cost) == ("ok", pytest.approx(best)), seed


@pytest.mark.parametrize("mode", ["free", "limit"])
def test_exact_proves_only_plans_on_open_roads(mode):
    for seed in range(12):
        method = {"pipeline": "cw_parallel", "improver": "exact", "iterations": 1000}
        if result := check(seed, MODES[mode], **method):
            proved = result.stages[-1].records["proved"] and result.lower_bound is not None
            assert proved == (result.status == "ok"), seed
            assert result.lower_bound == (pytest.approx(result.cost) if proved else None), seed


def test_where_capacity_forces_a_closed_road_no_plan_is_ok():
    assert cvrp.solve(village(8), iterations=2000).status == "infeasible"
    result = cvrp.solve(village(8), pipeline="exact", iterations=2000)
    assert (result.status, result.lower_bound) == ("infeasible", None)
    assert "no solution avoids the closed roads" in result.note
    allowed = cvrp.solve(village(8, unserved="allow"), iterations=2000)
    assert (allowed.status, allowed.cost, allowed.solution.unserved) == ("ok", 22, (2,))


@pytest.mark.parametrize("pipeline", ["cw_parallel", "nearest_neighbor", "local_search", "hgs"])
def test_methods_that_know_only_lengths_run_and_the_referee_judges_them(pipeline):
    result = cvrp.solve(village(8), pipeline=pipeline, iterations=20)
    assert result.status == "infeasible"
    assert "customer 2 (Brook), but that road is closed" in result.error
    assert cvrp.solve(village(9), pipeline=pipeline, iterations=20).cost == 25


@dataclass(frozen=True)
class Toll:
    def cost(self, route):
        return route.leg(0)


def test_a_rule_that_reads_lengths_goes_with_closed_roads():
    result = cvrp.solve(village(9, rule=Toll()), iterations=2000)
    assert (result.status, result.cost) == ("ok", 25 + 5 + 6)
