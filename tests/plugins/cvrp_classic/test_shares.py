"""Demands as shares of the capacity give what the whole numbers behind them give."""

from dataclasses import replace

import numpy as np
import pytest

import cvrp
from tests import oracles

FORMS = {
    "float64": lambda shares: shares,
    "float32": np.float32,
    "six decimals": lambda shares: shares.round(6),
}
CLASSICS = (
    "cone_gap cw_ga cw_parallel cw_sequential fj_radar fj_random insertion matching "
    "nearest_neighbor petal rfcs sweep"
)


def tight(seed, capacity):
    """Eight customers who fill three vehicles to the brim."""
    rng = np.random.default_rng(seed)
    cuts = [np.sort(rng.choice(capacity - 1, count, replace=False)) + 1 for count in (2, 2, 1)]
    demands = np.concatenate([np.diff([0, *own, capacity]) for own in cuts])
    return cvrp.Instance.from_coordinates(rng.random((9, 2)), [0, *demands], capacity)


def in_shares(whole, form):
    return replace(whole, demands=FORMS[form](whole.demands / whole.capacity), capacity=1)


@pytest.mark.parametrize(
    ("form", "capacity"),
    [*((form, 30) for form in FORMS), ("float32", 999_983), ("float64", 999_983)],
)
def test_exact_proves_the_optimum_of_the_whole_numbers(form, capacity):
    for whole in (tight(seed, capacity) for seed in range(4)):
        best = oracles.optimum_by_subsets(oracles.Plain(whole))
        result = cvrp.solve(
            in_shares(whole, form), "cw_parallel", improver="exact", iterations=9999
        )
        assert result.cost == result.lower_bound == pytest.approx(best)
        assert cvrp.Solution(whole, result.routes).feasible


@pytest.mark.parametrize("pipeline", CLASSICS.split())
def test_a_classic_gives_the_routes_of_the_whole_numbers(pipeline):
    whole = tight(0, 30)
    routes = cvrp.solve(whole, pipeline, iterations=3).routes
    assert routes
    for form in FORMS:
        assert cvrp.solve(in_shares(whole, form), pipeline, iterations=3).routes == routes
