"""The peers' models of richer problems, against a brute force."""

import math
from contextlib import suppress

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
        with suppress(cvrp.InputError):  # A peer may find no solution.
            result = cvrp.solve(variants.instance_of(data), peer, **budget)
            assert result.status in ("ok", "skipped"), (traits, seed, result.error)
            optimal += result.cost == pytest.approx(optimum)
    assert optimal >= least
