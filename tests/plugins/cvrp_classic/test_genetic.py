import pytest
from hypothesis import given, settings

from cvrp import Context, Solution
from cvrp_classic.genetic import GeneticAlgorithm
from tests import oracles
from tests.examples import instances, random_instance
from tests.methods import run


@pytest.mark.parametrize("split", ["optimal", "greedy"])
@given(instances())
def test_the_result_is_feasible_and_never_worse_than_the_start(split, instance):
    plain = oracles.Plain(instance)
    start = oracles.cw_parallel(plain)
    algorithm = GeneticAlgorithm(population=6, split=split)
    routes = algorithm.improve(instance, Solution(instance, start), Context(iterations=5))
    assert plain.feasible(routes)
    assert plain.cost(routes) <= plain.cost(start) + 1e-9


@settings(max_examples=15)
@given(instances(2, 6))
def test_it_finds_the_optimum_of_tiny_instances(instance):
    optimum = min(oracles.optima(oracles.Plain(instance)).values())
    assert run(instance, "pipeline=cw_ga budget.iterations=200").cost == pytest.approx(optimum)


def test_the_seed_decides_the_routes_under_an_iteration_budget():
    instance = random_instance(0, 40)
    first, again, other = (run(instance, "pipeline=ga budget.iterations=20", s) for s in (1, 1, 2))
    assert first.routes == again.routes != other.routes


def test_generations_end_the_search_before_the_budget():
    result = run(random_instance(0, 20), "pipeline=ga improver.ga.generations=7 budget.seconds=500")
    assert result.stages[-1].records["iterations"] == 7
