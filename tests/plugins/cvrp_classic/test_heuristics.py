import math
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest
from hypothesis import given

import cvrp
from cvrp import Context
from cvrp_classic.cones import cone_seeds
from cvrp_classic.routers import TwoOpt
from tests import oracles
from tests.examples import instances, random_instance
from tests.methods import run


@pytest.mark.parametrize(
    ("name", "low", "high"), [("CMT1", 585, 585), ("CMT2", 900, 907), ("CMT3", 887, 889)]
)
def test_savings_give_the_published_costs(shared, name, low, high):
    assert low <= round(run(cvrp.read(name), "pipeline=cw_parallel").cost) <= high


@pytest.mark.parametrize(("name", "published"), [("CMT1", 524), ("CMT2", 857), ("CMT3", 833)])
def test_cone_seeds_come_near_the_published_costs(shared, name, published):
    result = run(cvrp.read(name, rounding="floor"), "pipeline=cone_gap budget.iterations=1")
    assert result.cost == pytest.approx(published, rel=0.03)


def test_a_seed_halves_its_cone_and_has_three_quarters_of_the_demand_inside():
    angles = np.radians(22.5 + 45 * np.arange(8))
    points = np.c_[np.cos(angles), np.sin(angles)] * np.c_[[1, 4, 3, 2, 50, 60, 70, 80]]
    instance = cvrp.Instance.from_coordinates([(0, 0), *points], [0] + [1] * 8, 4)
    assert cone_seeds(instance, 2, 0) == pytest.approx(np.array([(0, 3), (0, -70)]), abs=1e-6)
    assert cone_seeds(instance, 2, 0.5) == pytest.approx(np.array([(-50, 0), (70, 0)]), abs=1e-6)


@given(instances())
def test_the_shape_orders_the_savings_list(instance):
    plain = oracles.Plain(instance)
    c, route_of = plain.c, {i: [i] for i in plain.customers}
    for _, i, j in sorted(
        (2 * c[i][j] - c[i][0] - c[0][j], i, j) for i, j in oracles.savings(plain)
    ):
        left, right = route_of[i], route_of[j]
        if left is not right and (route := oracles.joined(plain, left, i, right, j)):
            route_of.update(dict.fromkeys(route, route))
    found = run(instance, "pipeline=cw_parallel constructor.shape=2").routes
    assert set(map(frozenset, found)) == set(map(frozenset, route_of.values()))


@given(instances())
def test_nearest_neighbor_drives_to_the_nearest_customer_who_fits(instance):
    plain, routes = oracles.Plain(instance), []
    waiting = list(plain.customers)
    while waiting:
        routes.append(route := [])
        while fitting := [i for i in waiting if plain.fits([*route, i])]:
            route.append(min(fitting, key=lambda i: plain.c[[0, *route][-1]][i]))
            waiting.remove(route[-1])
    assert run(instance, "pipeline=nearest_neighbor").routes == routes


def test_insertion_starts_at_the_farthest_and_remoteness_chooses_who_joins():
    # Customer 2 is on the way to 1. Customer 3 is a detour of 2.3, but 7.5 farther out.
    points = [(0, 0), (10, 0), (2, 0), (9, 2.6)]
    instance = cvrp.Instance.from_coordinates(points, [0, 1, 1, 1], 2)
    for remoteness, expected in ((0, [{1, 2}, {3}]), (1, [{1, 3}, {2}])):
        routes = run(instance, f"pipeline=insertion constructor.remoteness={remoteness}").routes
        assert [set(route) for route in routes] == expected


def test_matching_gives_up_the_best_saving_for_two_good_ones():
    points = [(0, 0), (-5, 100), (-1, 100), (1, 100), (5, 100)]
    instance = cvrp.Instance.from_coordinates(points, [0, 1, 1, 1, 1], 2)
    assert sorted(map(sorted, run(instance, "pipeline=cw_parallel").routes)) == [[1, 4], [2, 3]]
    assert sorted(map(sorted, run(instance, "pipeline=matching").routes)) == [[1, 2], [3, 4]]


def radial_covers(instance):
    """Every way to cut the circle of customers into runs that fit, and their cost."""
    plain, away = oracles.Plain(instance), instance.coordinates - instance.coordinates[0]
    order = sorted(plain.customers, key=lambda i: math.atan2(away[i, 1], away[i, 0]))
    for size in range(1, len(order) + 1):
        for cuts in combinations(range(len(order)), size):
            runs = [(order * 2)[a:b] for a, b in pairwise([*cuts, cuts[0] + len(order)])]
            if all(map(plain.fits, runs)):
                yield runs, sum(min(map(plain.length, permutations(one))) for one in runs)


@pytest.mark.parametrize("seed", range(10))
def test_petal_takes_the_best_radial_cover_and_sweep_the_best_that_fills_vehicles(seed):
    points = random_instance(seed, 8).coordinates
    instance = cvrp.Instance.from_coordinates(points, [0] + [1] * 8, 3)
    covers = list(radial_covers(instance))
    full = [cost for runs, cost in covers if sorted(map(len, runs)) == [2, 3, 3]]
    assert run(instance, "pipeline=petal").cost == pytest.approx(min(cost for _, cost in covers))
    assert run(instance, "pipeline=sweep budget.iterations=1").cost == pytest.approx(min(full))


@given(instances(1, 12, limits=[False]))
def test_no_reversal_or_moved_string_shortens_a_two_opt_tour(instance):
    plain = oracles.Plain(instance)
    route = TwoOpt().route(instance, plain.customers, Context())
    rivals = [plain.customers]
    for a, b in combinations(range(len(route) + 1), 2):
        string, rest = route[a:b], route[:a] + route[b:]
        rivals += [route[:a] + string[::-1] + route[b:]] * plain.symmetric
        rivals += [rest[:k] + string + rest[k:] for k in range(len(rest) + 1) if b - a <= 3]
    assert plain.length(route) <= min(map(plain.length, rivals)) + 1e-6


def test_the_classics_experiment_has_every_classical_first_stage(cli):
    out = cli("experiment=classics", "--cfg", "job").out
    for name in ("sweep", "petal", "cone_gap", "insertion", "matching", "nearest_neighbor"):
        assert f"pipeline: {name}\n" in out
