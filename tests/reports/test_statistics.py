import math

import numpy as np
import pandas as pd
import pytest

from cvrp.reports import significance
from cvrp.reports.charts import pareto_front
from cvrp.reports.convergence import primal_integral


def test_wilcoxon_counts_sign_patterns():
    # Only rank 2 is negative. Of 2**6 patterns, {}, {1} and {2} have a sum of at most 2.
    gaps = pd.DataFrame({"b": [1, -2, 3, 4, 5, 6, 0], "a": 0})
    (pair,) = significance.paired_tests(gaps)
    assert pair[:4] == ("a", "b", pytest.approx(17 / 7), pytest.approx(2 * 3 / 64))
    assert not pair.holds


def test_holm_scales_by_the_tests_left_and_keeps_the_order():
    assert significance.holm([0.04, 0.01, 0.03, 0.5]) == pytest.approx([0.09, 0.04, 0.09, 0.5])


def test_friedman_on_four_unanimous_instances():
    # Rank sums 4, 8 and 12 give 12 / 48 * 224 - 48 = 8, on two degrees of freedom.
    gaps = pd.DataFrame([[1, 2, 3]] * 4)
    assert significance.friedman(gaps) == pytest.approx(math.exp(-4))
    assert significance.friedman(gaps * 0) == 1


def test_the_interval_is_students():
    margin = significance.margin(pd.DataFrame({"a": [1, 2, 3]}))["a"]
    assert margin == pytest.approx(4.303 / math.sqrt(3), abs=1e-3)


@pytest.mark.parametrize(("count", "words"), [(5, "too few"), (6, "significantly better than b")])
def test_six_clear_wins_are_the_fewest_that_count(count, words):
    gaps = pd.DataFrame({"a": 0, "b": range(1, count + 1)})
    assert words in " ".join(significance.verdict(gaps, significance.paired_tests(gaps)))


def test_equal_methods_are_declared_different_about_once_in_twenty():
    rng = np.random.default_rng(0)
    samples = (rng.normal(size=(15, 3)) + 10 * rng.normal(size=(15, 1)) for _ in range(200))
    alarms = sum(any(p.holds for p in significance.paired_tests(pd.DataFrame(s))) for s in samples)
    assert 2 <= alarms <= 16


def test_the_primal_integral_counts_time_without_a_solution_in_full():
    curve = np.array([(1, 200), (3, 100)])
    assert primal_integral(curve, 100, horizon=10) == pytest.approx(100 * (1 + 2 * 0.5) / 10)


def test_the_front_leaves_out_what_is_both_slower_and_worse():
    summary = pd.DataFrame({"time": [1, 2, 3], "mean_gap": [5, 6, 1]}, list("abc"))
    assert list(pareto_front(summary).index) == ["a", "c"]
