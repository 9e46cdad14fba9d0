"""The peers' models of richer problems, against a brute force."""

import math

import pytest

import cvrp
from tests import variants


@pytest.mark.slow
@pytest.mark.parametrize(
    ("peer", "budget", "least"),
    [
        ("pyvrp", {"iterations": 300}, 45),
        ("ortools", {"iterations": 60, "seconds": 0.3}, 65),
        ("vroom", {}, 15),
    ],
)
def test_a_peer_s_answers_are_feasible_and_mostly_optimal(peer, budget, least):
    optimal = 0
    for traits, seed in variants.cases():
        if (optimum := variants.optimum(data := variants.problem(traits, seed))) == math.inf:
            continue
        result = cvrp.solve(variants.instance_of(data), peer, **budget)
        # Only a route for a customer that the peer left out may break a limit.
        assert result.status != "infeasible" or len(result.routes[-1]) == 1, (traits, seed)
        optimal += result.status == "ok" and result.cost == pytest.approx(optimum)
    assert optimal >= least
