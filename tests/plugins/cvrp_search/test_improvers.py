import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

import cvrp
from cvrp import Context, Solution
from cvrp.registry import load_plugin
from cvrp_search.engine import annealing
from cvrp_search.engine.search import Search
from cvrp_search.improvers.sisr import SISR
from tests import oracles
from tests.examples import instances, random_instance
from tests.methods import run

ITERATIONS = {"sisr": 6000, "hgs": 120, "set_partitioning": 20_000, "auto": 30_000}
ALL = ITERATIONS | {"local_search": 50, "tabu": 500, "alns": 500}


def improve(name, instance, routes, seed=0, **options):
    context = Context(seed, iterations=ALL[name], **options)
    improver = load_plugin("improver", name)()
    return Solution(instance, improver.improve(instance, Solution(instance, routes), context))


def singletons(instance):
    return [[customer] for customer in range(1, instance.num_customers + 1)]


@pytest.mark.parametrize("name", ITERATIONS)
@settings(max_examples=20)
@given(instances(2, 7))
def test_the_optimum_of_tiny_instances_is_found_under_every_fleet_setting(name, instance):
    optima = oracles.optima(oracles.Plain(instance))
    fewest, start = min(optima), singletons(instance)
    assert improve(name, instance, start).cost == pytest.approx(min(optima.values()))
    for setting in ({"max_vehicles": fewest}, {"minimize_vehicles": True}):
        found = improve(name, replace(instance, **setting), start)
        assert found.feasible
        assert (found.vehicles, found.cost) == (fewest, pytest.approx(optima[fewest]))


@pytest.mark.parametrize("name", ["tabu", "alns"])
@settings(max_examples=20)
@given(instances(2, 7, limits=[False]))
def test_the_classical_searches_find_tiny_optima_within_a_fleet(name, instance):
    optima = oracles.optima(oracles.Plain(instance))
    found = improve(name, replace(instance, max_vehicles=min(optima)), singletons(instance))
    assert found.feasible
    assert found.cost == pytest.approx(optima[min(optima)])


@pytest.mark.parametrize("name", ALL)
@settings(max_examples=20)
@given(instances(0, 30))
def test_any_start_becomes_feasible_and_a_feasible_one_no_worse(name, instance):
    plain = oracles.Plain(instance)
    assert plain.feasible(improve(name, instance, [plain.customers]).routes)
    start = oracles.cw_parallel(plain)
    found = improve(name, instance, start).routes
    assert plain.feasible(found)
    assert plain.cost(found) <= plain.cost(start) + 1e-9


@pytest.mark.parametrize("name", ALL)
def test_the_seed_decides_the_routes_and_each_report_is_a_new_best(name):
    instance, reports = random_instance(5, 60), []
    first = improve(name, instance, singletons(instance), on_report=reports.append)
    assert improve(name, instance, singletons(instance)).routes == first.routes
    costs = [Solution(instance, routes).cost for routes in reports]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == first.cost


@pytest.mark.parametrize("name", ALL)
def test_a_fleet_that_cannot_be_met_leaves_the_fewest_sound_routes(name):
    points = np.random.default_rng(0).random((5, 2))
    instance = cvrp.Instance.from_coordinates(points, [0, 6, 6, 6, 1], 10, max_vehicles=2)
    found = improve(name, instance, singletons(instance))
    assert found.violations == ("3 vehicles are used, but the limit is 2",)


@settings(max_examples=30)
@given(instances(2, 14))
def test_no_relocation_or_swap_improves_a_local_optimum(instance):
    plain = oracles.Plain(instance)
    routes = [
        list(route) for route in improve("local_search", instance, singletons(instance)).routes
    ]
    for u in plain.customers:
        rest = [[i for i in route if i != u] for route in routes]
        rivals = [
            [*rest[:k], [*route[:place], u, *route[place:]], *rest[k + 1 :]]
            for k, route in enumerate(rest)
            for place in range(len(route) + 1)
        ]
        for v in plain.customers:
            rivals.append([[{u: v, v: u}.get(i, i) for i in route] for route in routes])
        best = min(plain.cost(rival) for rival in rivals if all(plain.fits(r) for r in rival))
        assert best >= plain.cost(routes) - 1e-6


def test_breeding_gives_a_feasible_solution_under_a_tight_fleet():
    instance = random_instance(2, 50)
    tight = replace(instance, max_vehicles=instance.min_vehicles)
    assert (
        run(tight, "pipeline=auto improver.auto.members=4 budget.iterations=90000").status == "ok"
    )


@pytest.mark.parametrize(("name", "iterations"), [("tabu", 20_000), ("alns", 10_000)])
def test_the_classical_searches_reach_the_optimum_of_cmt1(shared, name, iterations):
    result = run(cvrp.read("CMT1"), f"pipeline={name} budget.iterations={iterations}")
    assert round(result.cost, 2) == 524.61


def test_auto_stops_after_its_passes_and_leaves_the_time_to_later_stages():
    words = "pipeline=auto improver.auto.passes=50 budget.seconds=10000"
    assert run(random_instance(0, 30), words).stages[1].records["iterations"] == 50 * 30


def test_auto_reaches_published_optima(shared):
    for name, optimum in (("A-n45-k6", 944), ("CMT6", 555.43)):
        instance = cvrp.read(name, max_vehicles="reference")
        result = run(instance, "pipeline=auto budget.iterations=400000")
        assert (result.status, round(result.cost, 2)) == ("ok", optimum)


def test_ctrl_c_early_in_a_long_annealing_ends_with_a_cooled_solution(monkeypatch):
    instance, reports, slices = cvrp.read("sample-n151"), [], itertools.count()
    start = Solution(instance, oracles.cw_parallel(oracles.Plain(instance)))
    usual, temperatures = Search.run, []

    def interrupted(search, params, most, stock=False):
        if stock:
            return usual(search, params, most, stock=True)
        if next(slices) == 20:
            raise KeyboardInterrupt
        temperatures.append(params.temperature)
        return usual(search, params, most)

    monkeypatch.setattr(Search, "run", interrupted)
    monkeypatch.setattr(annealing, "Context", lambda rng, seconds: Context(rng, iterations=300_000))
    with pytest.raises(KeyboardInterrupt):
        SISR().improve(instance, start, Context(iterations=10**9, on_report=reports.append))
    finished = cvrp.solve(instance, "sisr", iterations=300_000)
    assert temperatures[-1] < 0.1 * temperatures[19]
    assert Solution(instance, reports[-1]).cost < 1.005 * finished.cost


def test_auto_finds_the_one_way_optimum_that_cool_starts_miss(shared):
    assert cvrp.solve(cvrp.read("A065-03f"), iterations=400_000).cost == 1974
