import math

import numpy as np
import pytest
from hypothesis import given, settings

from cvrp_classic.assignment import assign_exactly
from tests import oracles
from tests.examples import instances, random_instance
from tests.methods import run


def exact_cost(instance, seeds):
    assignment, _ = assign_exactly(instance.problem, np.array(seeds), math.inf)
    if assignment is None:
        return None
    plain = oracles.Plain(instance)
    assert np.bincount(assignment, plain.d[1:]).max() <= plain.capacity
    return sum(oracles.detour(plain, i + 1, seeds[k]) for i, k in enumerate(assignment))


@given(instances(3, 7, limits=[False]))
def test_exact_assignment_equals_brute_force(instance):
    seeds = [1, 2, 3][: max(2, instance.min_vehicles)]
    expected = oracles.cheapest_assignment(oracles.Plain(instance), seeds)
    assert exact_cost(instance, seeds) == pytest.approx(expected)


@settings(max_examples=20)
@given(instances(10, 20, limits=[False]))
def test_exact_assignment_is_never_dearer_than_greedy(instance):
    plain = oracles.Plain(instance)
    seeds = oracles.radar_seeds(plain, min(instance.min_vehicles + 2, instance.num_customers))
    loads, greedy = dict.fromkeys(seeds, 0), 0
    for i in plain.customers:
        roomy = [s for s in seeds if loads[s] + plain.d[i] <= plain.capacity]
        if not roomy:
            greedy = math.inf
            break
        seed = min(roomy, key=lambda s, i=i: oracles.detour(plain, i, s))
        loads[seed] += plain.d[i]
        greedy += oracles.detour(plain, i, seed)
    exact = exact_cost(instance, seeds)
    assert (math.inf if exact is None else exact) <= greedy + 1e-9


def test_exact_assignment_gives_a_solution_however_short_the_time():
    overrides = "pipeline=fj_radar clusterer.assignment=exact budget.seconds=0.001"
    assert run(random_instance(0, 150), overrides).status == "ok"


def test_the_number_of_seeds_can_be_set_and_is_cut_to_the_customers():
    instance = random_instance(3, 12)
    for vehicles, expected in ((9, 9), (50, 12)):
        stage = run(instance, f"pipeline=fj_random clusterer.vehicles={vehicles}").stages[0]
        assert len(set(stage.records["seeds"])) == expected
