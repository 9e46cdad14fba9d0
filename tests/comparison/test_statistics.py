import math
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from cvrp.comparison import significance
from cvrp.comparison.charts.descriptions import pareto_front
from cvrp.comparison.figures import primal_integral
from cvrp.comparison.verdict import verdict


def test_wilcoxon_counts_sign_patterns():
    # Only rank 2 is negative. Of 2**6 patterns, {}, {1} and {2} have a sum of at most 2.
    gaps = pd.DataFrame({"b": [1, -2, 3, 4, 5, 6, 0], "a": 0})
    (pair,) = significance.paired_tests(gaps)
    assert pair[:4] == ("a", "b", pytest.approx(17 / 7), pytest.approx(2 * 3 / 64))
    assert not pair.holds


def wilcoxon(differences):
    return significance.paired_tests(pd.DataFrame({"a": 0, "b": differences}))[0].p


def test_wilcoxon_is_exact_with_tied_ranks():
    # Three ranks of 2 and four of 5.5. No negative rank, or one 2: 4 of 2**7 patterns a side.
    assert wilcoxon([-1, 2, 2, 1, 2, 2, 1]) == 0.0625


@given(st.lists(st.integers(-4, 4), min_size=1, max_size=11))
def test_wilcoxon_agrees_with_trying_every_sign_pattern(differences):
    unequal = np.array([difference for difference in differences if difference])
    ranks = stats.rankdata(abs(unequal))
    sums = np.array(list(product([-1, 1], repeat=len(ranks)))) @ ranks
    expected = np.mean(abs(sums) >= abs(np.sign(unequal) @ ranks))
    assert wilcoxon(differences) == pytest.approx(expected)


def test_the_rounding_of_gaps_breaks_no_tie():
    thirds = pd.DataFrame({"a": [2, 0, 1, 0, 2, 0, 0], "b": [1, 2, 3, 1, 4, 2, 1]})
    assert significance.paired_tests((thirds / 3).round(9))[0].p == 0.0625


@pytest.mark.parametrize(("wins", "losses"), [(38, 22), (70, 0), (1550, 1450)])
def test_with_all_ranks_tied_wilcoxon_is_the_sign_test(wins, losses):
    expected = stats.binomtest(wins, wins + losses).pvalue
    assert wilcoxon([1] * wins + [-1] * losses) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(("count", "method"), [(120, "exact"), (10_000, "asymptotic")])
def test_without_ties_wilcoxon_agrees_with_scipy(count, method):
    differences = np.random.default_rng(0).normal(2 / math.sqrt(count), size=count)
    expected = stats.wilcoxon(differences, method=method, correction=True).pvalue
    assert wilcoxon(differences) == pytest.approx(expected, rel=1e-4)


def test_on_thousands_of_tied_ranks_the_approximation_is_close_and_cautious():
    # 2000 ranks of 1000.5 and 1000 of 2500.5: the wins among each are binomial.
    small, large = np.ogrid[:2001, :1001]
    chances = stats.binom.pmf(small, 2000, 0.5) * stats.binom.pmf(large, 1000, 0.5)
    sums = 1000.5 * small + 2500.5 * large
    exact = 2 * chances[sums >= sums[1030, 525]].sum()
    assert exact <= wilcoxon(np.repeat([1, -1, 2, -2], [1030, 970, 525, 475])) <= 1.1 * exact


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
    assert words in " ".join(verdict(gaps, significance.paired_tests(gaps)))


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


def test_a_few_milliseconds_decide_nothing_on_the_front():
    summary = pd.DataFrame({"time": [0.301, 0.304], "mean_gap": [6, 1]}, list("ab"))
    assert list(pareto_front(summary).index) == ["b"]


def test_an_exact_tie_is_called_one():
    gaps = pd.DataFrame({"a": [1, 2], "b": [1, 2], "c": [2, 2]})
    headline = verdict(gaps, significance.paired_tests(gaps))[0]
    assert headline == "a and b tie for the lowest mean gap: 1.50% on 2 instances."
