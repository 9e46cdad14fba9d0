from dataclasses import replace

import pytest

import cvrp
from cvrp.instances.generated.generator import Recipe
from cvrp_search.engine.solution import problem_data
from tests.methods import run


@pytest.fixture(scope="module")
def city():
    return Recipe(3000, route_size=15).instance("city")


@pytest.mark.parametrize("pipeline", ["local_search", "sisr", "auto"])
def test_searches_improve_on_savings_without_a_matrix(city, pipeline):
    result = run(city, f"pipeline={pipeline} budget.iterations=200000")
    assert result.status == "ok"
    assert result.cost < result.stages[0].cost
    assert result.solution.instance.problem.metric.matrix.size == 0


@pytest.mark.parametrize(
    "change",
    [{}, {"rounding": "exact"}, {"open_routes": True}, {"vehicle_cost": 500}, {"metric": "MAN_2D"}],
    ids=str,
)
def test_a_search_takes_the_same_steps_with_and_without_the_matrix(change, monkeypatch):
    instance = replace(Recipe(150, route_size=8).instance("town"), **change)
    with_matrix = run(instance, "budget.iterations=20000")
    monkeypatch.setattr(problem_data, "_LARGEST_MATRIX", 0)
    assert run(instance, "budget.iterations=20000").routes == with_matrix.routes
    is_dropped = problem_data.problem_data(instance).metric.matrix.size == 0
    assert is_dropped == (set(change) <= {"rounding"})


def test_a_short_budget_starts_hot_enough_to_rebuild_long_routes():
    instance = Recipe(2600, route_size=100, depot="eccentric").instance("long")
    fitted, cool = (
        run(instance, f"pipeline=sisr budget.iterations=400000 {setting}").cost
        for setting in ("", "improver.sisr.hot=0.3")
    )
    assert fitted < 0.99 * cool


def test_threads_repeat_their_result_and_keep_the_fleet(city):
    limited = replace(city, max_vehicles=run(city, "pipeline=cw_parallel").vehicles)
    first, again = (run(limited, "threads=3 budget.iterations=300000") for _ in range(2))
    assert (first.status, first.routes) == ("ok", again.routes)
    assert first.cost < first.stages[0].cost
    assert first.routes != run(limited, "budget.iterations=300000").routes


def test_savings_on_near_pairs_joins_clusters_that_are_far_apart():
    points = [(0, 0), *((1e5 + 1000 * (k // 150), k % 150) for k in range(2100))]
    instance = cvrp.Instance.from_coordinates(points, [0] + [1] * 2100, 2100)
    assert run(instance, "pipeline=cw_parallel").vehicles == 1


@pytest.mark.parametrize("pipeline", ["ga", "hgs", "set_partitioning", "pyvrp", "ortools"])
def test_a_method_beyond_its_size_is_skipped_with_the_reason(pipeline):
    result = run(Recipe(21_000, positions="random").instance("region"), f"pipeline={pipeline}")
    assert result.status == "skipped"
    assert "at most" in result.error


def test_a_budget_too_short_for_a_first_solution_still_gives_one_and_says_so(cli):
    cli("generate", "customers=60000", "positions=random", "output=big.vrp")
    ended = cli("instance=big.vrp", "budget.seconds=0.001", "plot=false", "tracking.enabled=false")
    row = cvrp.load_results().iloc[0]
    assert (ended.status, row.status) == (0, "ok")
    assert "ran over the budget" in ended.out
    assert row.peak_memory_mb > 0
