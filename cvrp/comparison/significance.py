"""Significance tests of the differences between methods.

Throughout, ``gaps`` has a row for each instance and a column for each method. Seeds are already
averaged, so each instance is one observation.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

LEVEL = 0.05
# Mean gaps are rounded to nine decimals, so two equal differences can be this far apart.
_NOISE = 2.5e-9
# An exact p-value may take this many additions, which is enough for any 500 instances. Beyond
# that, the normal approximation is used.
_MOST_ADDITIONS = 10**8


class Pair(NamedTuple):
    """The test of two methods.

    ``ahead`` is the method that the signed ranks favour, and ``difference`` is the mean gap of
    ``behind`` minus that of ``ahead``. ``adjusted`` is ``p`` after Holm's correction.
    """

    ahead: str
    behind: str
    difference: float
    p: float
    adjusted: float

    @property
    def holds(self) -> bool:
        """Whether the difference is significant."""
        return self.adjusted < LEVEL


def holm(p_values: list[float]) -> list[float]:
    """The p-values after Holm's correction for multiple tests, in the order given."""
    order = np.argsort(p_values)
    scaled = np.array(p_values)[order] * np.arange(len(order), 0, -1)
    return np.minimum(1, np.maximum.accumulate(scaled))[np.argsort(order)].tolist()


def paired_tests(gaps: pd.DataFrame, baseline: str | None = None) -> list[Pair]:
    """Two-sided Wilcoxon signed-rank tests of all pairs, or of those with the ``baseline``.

    Instances that tie are dropped.
    """
    found = []
    for one, other in combinations(gaps.columns, 2):
        if baseline not in (None, one, other):
            continue
        differences = (gaps[other] - gaps[one]).round(9).to_numpy()
        ranks = _signed_ranks(differences)
        mean, p, leads = float(differences.mean()), _signed_rank_p(ranks), ranks.sum() >= 0
        found.append((one, other, mean, p) if leads else (other, one, -mean, p))
    adjusted = holm([pair[3] for pair in found])
    return [Pair(*pair, p) for pair, p in zip(found, adjusted, strict=True)]


def _signed_ranks(differences: np.ndarray) -> np.ndarray:
    """The signed ranks of the nonzero differences, doubled so that tied ranks stay integers."""
    unequal = differences[abs(differences) > _NOISE]
    unequal = unequal[np.argsort(abs(unequal))]
    levels = np.cumsum(np.diff(abs(unequal), prepend=0) > _NOISE)
    return (2 * stats.rankdata(levels) * np.sign(unequal)).astype(np.int64)


def _signed_rank_p(signed: np.ndarray) -> float:
    """The two-sided p-value: the share of sign patterns whose rank sum is at least as far from 0.

    scipy is not used, because its exact method assumes no ties and its permutation test is slow.
    """
    if not signed.sum():
        return 1.0
    ranks = np.sort(abs(signed)) // (unit := np.gcd.reduce(signed))
    lesser = int(ranks.sum() - abs(signed.sum()) // unit) // 2
    if len(ranks) * lesser > _MOST_ADDITIONS:
        # Ties spread the possible sums apart, so the continuity correction grows with them.
        correction = 2 * np.unique(ranks, return_counts=True)[1].max()
        score = (abs(signed.sum()) - correction) / np.linalg.norm(signed)
        return min(1.0, 2 * float(stats.norm.sf(score)))
    # chances[s] is the probability that the negative ranks seen so far add up to s.
    chances = np.zeros(lesser + 1)
    chances[0] = 1.0
    for rank, reach in zip(ranks, np.cumsum(ranks), strict=True):
        reached = chances[: reach + 1]
        reached[rank:] += reached[:-rank]
        reached *= 0.5
    return min(1.0, 2 * float(chances.sum()))


def friedman(gaps: pd.DataFrame) -> float | None:
    """Friedman's p-value for equal mean ranks. None with fewer than 3 methods or 2 instances."""
    if gaps.shape[1] < 3 or len(gaps) < 2:
        return None
    if (gaps.nunique(axis=1) == 1).all():
        return 1.0
    return float(stats.friedmanchisquare(*gaps.to_numpy().T).pvalue)


def margin(gaps: pd.DataFrame) -> pd.Series:
    """Half the width of the 95% t-interval of each method's mean."""
    return gaps.sem() * stats.t.ppf(1 - LEVEL / 2, len(gaps) - 1)


def instances_needed(methods: int, has_baseline: bool = False) -> int:
    """The fewest instances with which a method that wins on all of them is significantly better."""
    pairs = max(1, methods - 1 if has_baseline else methods * (methods - 1) // 2)
    return int(np.log2(2 * pairs / LEVEL)) + 1
