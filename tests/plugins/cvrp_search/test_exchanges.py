"""Exchanges between short routes, against a full recomputation in plain Python."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cvrp
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_search.engine.solution.loading import current_routes
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.plain.exchanges import exchange, new_rows
from cvrp_search.evaluators.plain.penalties import AnnealingParams
from cvrp_search.evaluators.plain.search import PlainSearch
from tests import oracles
from tests.examples import instances


def started(instance, routes, seed=0):
    """A search that forbids any excess, as each does at first."""
    return PlainSearch(cvrp.Solution(instance, routes), cvrp.Context(seed), Strategy())


def attempt(search, count, temperature=0.0):
    annealer, centres = search.annealer, np.arange(1, search.data.customers + 1)
    annealer.work.temperature = temperature
    params = AnnealingParams(temperature)
    exchange(annealer.work, annealer.stock.rows, new_rows(), params, centres, count)
    return cut_tour(*current_routes(search.solution))


@settings(max_examples=40)
@given(instances(2, 25), st.integers(0, 999), st.sampled_from([0.0, 20.0]))
def test_exchanges_keep_all_limits_and_at_temperature_0_add_no_cost(instance, seed, temperature):
    search = started(instance, [[c] for c in range(1, instance.num_customers + 1)], seed)
    plain, cost = oracles.Plain(search.instance), np.inf
    for _ in range(10):
        routes = attempt(search, 20, temperature)
        assert cvrp.Solution(search.instance, routes).feasible
        before, cost = cost, sum(map(plain.length, routes))
        assert temperature or cost <= before + 1e-6
        service = search.data.service_times[join_routes(routes)[0]].sum()
        assert search.solution.length == pytest.approx(cost + service)


def test_two_customers_are_exchanged_for_one_between_full_routes():
    # Each route has to cross the depot until the demands 2 and 3 change places with the 5.
    points = [(0, 0), (100, 0), (-100, 1), (-100, 2), (-100, 0), (100, 1)]
    instance = cvrp.Instance.from_coordinates(points, [0, 5, 2, 3, 5, 5], 10, rounding="round")
    search = started(instance, [[1, 2, 3], [4, 5]])
    assert cvrp.Solution(search.instance, attempt(search, 200)).cost == 201 + 202
