"""Which differences hold. The instance is the unit: ``gaps`` has one row for each, and a column
for each method, with seeds already averaged."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

LEVEL = 0.05
# Gaps come rounded to nine decimals, so equal differences may be this far apart.
_NOISE = 2.5e-9
# The most additions spent on an exact p-value. That is enough for any 500 instances.
_MOST_ADDITIONS = 10**8


class Pair(NamedTuple):
    """``ahead`` has the lower sum of signed ranks. ``adjusted`` has Holm's correction."""

    ahead: str
    behind: str
    difference: float
    p: float
    adjusted: float

    @property
    def holds(self) -> bool:
        return self.adjusted < LEVEL


def holm(p_values: list[float]) -> list[float]:
    order = np.argsort(p_values)
    scaled = np.array(p_values)[order] * np.arange(len(order), 0, -1)
    return np.minimum(1, np.maximum.accumulate(scaled))[np.argsort(order)].tolist()


def paired_tests(gaps: pd.DataFrame) -> list[Pair]:
    """Two-sided Wilcoxon signed-rank tests of all pairs. Instances that tie are dropped."""
    found = []
    for one, other in combinations(gaps.columns, 2):
        differences = (gaps[other] - gaps[one]).round(9).to_numpy()
        ranks = _signed_ranks(differences)
        mean, p, leads = float(differences.mean()), _signed_rank_p(ranks), ranks.sum() >= 0
        found.append((one, other, mean, p) if leads else (other, one, -mean, p))
    adjusted = holm([pair[3] for pair in found])
    return [Pair(*pair, p) for pair, p in zip(found, adjusted, strict=True)]


def _signed_ranks(differences: np.ndarray) -> np.ndarray:
    """Twice the signed ranks of the differences other than 0, so that mean ranks are whole."""
    unequal = differences[abs(differences) > _NOISE]
    unequal = unequal[np.argsort(abs(unequal))]
    levels = np.cumsum(np.diff(abs(unequal), prepend=0) > _NOISE)
    return (2 * stats.rankdata(levels) * np.sign(unequal)).astype(np.int64)


def _signed_rank_p(signed: np.ndarray) -> float:
    """The share of all sign patterns whose sum of ranks is at least as far from 0.

    scipy's exact method assumes that no ranks tie, and its permutation test takes seconds.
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
    chances = np.zeros(lesser + 1)  # Of each sum of the negative ranks so far.
    chances[0] = 1.0
    for rank, reach in zip(ranks, np.cumsum(ranks), strict=True):
        reached = chances[: reach + 1]
        reached[rank:] += reached[:-rank]
        reached *= 0.5
    return min(1.0, 2 * float(chances.sum()))


def friedman(gaps: pd.DataFrame) -> float | None:
    """The p-value for "all methods rank alike"; None with under three methods or two instances."""
    if gaps.shape[1] < 3 or len(gaps) < 2:
        return None
    if (gaps.nunique(axis=1) == 1).all():
        return 1.0
    return float(stats.friedmanchisquare(*gaps.to_numpy().T).pvalue)


def margin(gaps: pd.DataFrame) -> pd.Series:
    """Half the width of the 95% t-interval of each method's mean."""
    return gaps.sem() * stats.t.ppf(1 - LEVEL / 2, len(gaps) - 1)


def instances_needed(methods: int) -> int:
    """With fewer, not even winning on every instance would count as a difference."""
    pairs = max(1, methods * (methods - 1) // 2)
    return int(np.log2(2 * pairs / LEVEL)) + 1


def verdict(gaps: pd.DataFrame, pairs: list[Pair]) -> list[str]:
    """Plain sentences. The columns of ``gaps`` are in the order of their means."""
    best, count = gaps.columns[0], len(gaps)
    on = f"{gaps[best].mean():.2f}% on {count} instance{'s' * (count > 1)}"
    if not pairs:
        return [f"{best} has a mean gap of {on}. There is no other method to compare it with."]
    sentences = [f"{best} has the lowest mean gap: {on}."]
    if count < (needed := instances_needed(gaps.shape[1])):
        return [
            *sentences,
            f"That is too few instances to tell the methods apart; use at least {needed}.",
        ]
    beaten = [pair.behind for pair in pairs if pair.holds and pair.ahead == best]
    if beaten:
        whom = "every other method" if len(beaten) == gaps.shape[1] - 1 > 1 else _listed(beaten)
        sentences.append(f"It is significantly better than {whom}.")
    stronger = [pair.ahead for pair in pairs if pair.holds and pair.behind == best]
    if stronger:
        sentences.append(f"Yet instance by instance, it is behind {_listed(stronger)}.")
    if close := [name for name in gaps.columns[1:] if name not in beaten + stronger]:
        sentences.append(f"These runs cannot tell it apart from {_listed(close)}.")
    if len(pairs) > 1:
        held = sum(pair.holds for pair in pairs)
        sentences.append(f"Of all {len(pairs)} differences between two methods, {held} hold.")
    return sentences


def _listed(names: list[str]) -> str:
    names = names if len(names) <= 5 else [*names[:4], f"{len(names) - 4} others"]
    comma = "; " if any("," in name for name in names) else ", "
    return " and ".join(filter(None, [comma.join(names[:-1]), names[-1]]))
