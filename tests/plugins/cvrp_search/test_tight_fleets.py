"""The general search with no vehicle to spare."""

from dataclasses import replace

import numpy as np
import pytest

import cvrp
from benchmarks.planted_days import plant
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.general.phases import start
from cvrp_search.evaluators.general.phases.search import GeneralSearch, plan_of


def search_from(solution, iterations):
    search = GeneralSearch(solution, cvrp.Context(0, iterations=iterations), Strategy())
    start.build_start(search, plan_of(solution))
    return search


def test_a_full_cluster_sheds_load_to_a_route_that_only_passes_it():
    """Each town is larger than any list of neighbours, and the near one has one order too many."""
    rng = np.random.default_rng(0)
    towns = [rng.normal((500, 0), 5, (81, 2)), rng.normal((1000, 0), 5, (79, 2))]
    instance = cvrp.Instance.from_coordinates(
        np.vstack([[0, 0], *towns]), [0] + [1] * 160, 80, max_vehicles=2, windows=[[0, 1e6]] * 161
    )
    search = search_from(cvrp.Solution(instance, [range(1, 82), range(82, 161)]), 200)
    search.run(search.params.with_penalties_times(100, 100))
    near, far = sorted(map(set, search.result()), key=max)
    assert (len(near), len(far), len(far - set(range(82, 161)))) == (80, 80, 1)


def test_a_start_that_a_tight_fleet_distorts_does_not_raise_the_temperature():
    day, _ = plant(200, 0.0, seed=1)
    free = replace(day, fleet=[replace(own, count=None) for own in day.fleet])
    searches = [search_from(cvrp.Solution(own, []), 100_000) for own in (day, free)]
    for search in searches:
        start.calibrate(search)
    assert searches[0].best is None
    assert searches[0].unit < 1.1 * searches[1].unit


@pytest.mark.parametrize(("spare", "seed"), [(0.0, 1), (0.02, 2), (0.1, 3)])
def test_a_day_built_around_a_feasible_plan_gets_one_at_least_as_cheap(spare, seed):
    day, plan = plant(100, spare, seed)
    result = cvrp.solve(day, iterations=100_000)
    assert plan.feasible
    assert result.status == "ok"
    assert result.cost <= plan.cost * (1 + 1e-9)
