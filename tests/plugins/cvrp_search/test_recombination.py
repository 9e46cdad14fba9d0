import math

import numpy as np
import pytest

from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_search.network import Renumbering
from cvrp_search.pool import Pool
from cvrp_search.population import Individual, Population
from cvrp_search.route_exchange import graft
from cvrp_search.routes import Routes
from tests import oracles
from tests.instances import random_instance


def routes(*listed):
    return Routes(*join_routes(listed))


def test_a_graft_drops_the_route_that_overlaps_most_and_lists_who_is_left_out():
    child = graft(routes([1, 2, 3], [4, 5], [6]), routes([2, 1, 4], [3, 5, 6]), seed=4, size=1)
    assert cut_tour(*child.routes) == [[5], [6], [2, 1, 4]]
    assert (child.missing.tolist(), child.moved.tolist()) == ([3], [3, 4])


@pytest.mark.parametrize("columns", [1000, 25])
def test_the_pool_finds_the_optimum_among_all_routes(columns):
    instance, rng = random_instance(4, 6, "matrix"), np.random.default_rng(0)
    pool, plain = Pool(Renumbering(instance).network, rng), oracles.Plain(instance)
    for _ in range(3000):
        pool.add(Routes(rng.permutation(6) + 1, np.unique([0, 6, *rng.choice(6, 2)])))
    found = cut_tour(*pool.recombine(routes(*([c] for c in range(1, 7))), 6, columns, math.inf))
    assert plain.feasible(found)
    assert plain.cost(found) == min(oracles.optima(plain).values())


def test_a_full_population_drops_clones_and_keeps_its_cheapest():
    population = Population(size=3, generation=1, customers=4)
    plans = [[[1, 2, 3, 4]], [[1, 2, 3, 4]], [[1, 2, 3, 4]], [[1, 3], [2, 4]], [[2, 1, 4], [3]]]
    for length, plan in enumerate(plans):
        population.add(Individual(routes(*plan), routes(*plan).links(), length, 0), price=1)
    assert sorted(member.length for member in population.members) == [0, 3, 4]
