"""The start from the linear relaxation, for short routes."""

from dataclasses import replace
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest
from scipy.optimize import linprog

import cvrp
from cvrp_search.engine.solution.problem_data import problem_data
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.plain.columns.diving import dive, has_free_fleet, has_short_routes
from cvrp_search.evaluators.plain.columns.master import Master
from cvrp_search.evaluators.plain.columns.pricing import WIDTH, part_of
from cvrp_search.evaluators.plain.search import PlainSearch


def short_routes(customers, seed, **options):
    rng = np.random.default_rng(seed)
    demands = np.r_[0, np.sort(rng.integers(20, 70, customers))]
    points = np.r_[[(0, 0)], rng.random((customers, 2)) * 100]
    return cvrp.Instance.from_coordinates(points, demands, 130, **options)


@pytest.mark.parametrize("seed", range(4))
def test_column_generation_comes_close_to_the_relaxation_over_all_routes(seed):
    instance = short_routes(12, seed)

    def length(route):
        return sum(instance.distance(a, b) for a, b in pairwise([0, *route, 0]))

    groups = [group for size in range(1, 7) for group in combinations(range(1, 13), size)]
    groups = [group for group in groups if instance.demands[list(group)].sum() <= 130]
    costs = [min(map(length, permutations(group))) for group in groups]
    covers = np.array([[c in group for group in groups] for c in range(1, 13)], float)
    bound = linprog(costs, -covers, -np.ones(12)).fun

    part = part_of(problem_data(instance), np.arange(13))
    master = Master(part, np.zeros((0, WIDTH), np.int64), np.random.default_rng(0))
    for _ in range(30):
        master.generate()
    value = master.shares @ [length(route[route > 0].tolist()) for route in master.routes]
    assert bound - 1e-6 <= value <= 1.02 * bound


@pytest.mark.parametrize(
    "options",
    [{}, {"max_length": 320, "service_times": 9}, {"open_routes": True, "vehicle_cost": 40}],
)
@pytest.mark.parametrize(("customers", "threads"), [(70, 1), (520, 1), (520, 2)])
def test_a_dive_gives_feasible_routes_and_names_who_is_left(customers, threads, options):
    instance = short_routes(customers, 0, **options)
    start = cvrp.solve(instance, "cw_parallel").solution
    search = PlainSearch(start, cvrp.Context(iterations=1, threads=threads), Strategy())
    routes, left = dive(search)
    assert sorted([*routes.tour, *left]) == list(range(1, customers + 1))
    assert len(left) <= 50 * threads
    assert all(
        "missing" in fault
        for fault in cvrp.Solution(
            search.instance, np.split(routes.tour, routes.cuts[1:-1])
        ).violations
    )


def test_auto_dives_only_on_short_routes_and_repeats_itself():
    instance = short_routes(70, 1)
    assert has_short_routes(instance)
    assert has_free_fleet(instance)
    for change in (
        {"capacity": 500},
        {"demands": [0] + [40] * 70},
        {"demands": [0] + [3] * 50 + [100] * 20},
    ):
        assert not has_short_routes(replace(instance, **change))
    for change in ({"max_vehicles": 30}, {"minimize_vehicles": True}):
        assert not has_free_fleet(replace(instance, **change))
    first, again = (cvrp.solve(instance, iterations=250_000) for _ in range(2))
    without = cvrp.solve(instance, iterations=250_000, parameters={"improver.auto.diving": False})
    assert (first.status, first.routes) == ("ok", again.routes)
    assert first.curve[-1][1] <= 1.005 * without.cost
