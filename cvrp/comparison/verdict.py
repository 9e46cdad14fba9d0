"""The verdict in sentences: which method leads, whether that is significant, and where it loses.

Throughout, ``gaps`` has a row for each instance and a column for each method, in the order of
their mean gaps.
"""

import pandas as pd

from cvrp.comparison.significance import Pair, instances_needed
from cvrp.comparison.wording import counted, listed

# The gap of a run is rounded to six decimals, so equal means can differ by up to this much.
_ROUNDING = 1e-6


def leaders(gaps: pd.DataFrame) -> list[str]:
    """The method with the lowest mean gap, or all that tie for it."""
    means = gaps.mean()
    return list(means.index[means - means.min() < _ROUNDING])


def losses(gaps: pd.DataFrame) -> pd.DataFrame:
    """The instances on which another method beats every leader, the largest loss first.

    The columns are ``leader_gap``, the best method there as ``winner``, ``winner_gap``, and the
    ``difference`` of the two gaps.
    """
    own, best = gaps[leaders(gaps)].min(axis=1), gaps.min(axis=1)
    columns = {"leader_gap": own, "winner": gaps.idxmin(axis=1), "winner_gap": best}
    table = pd.DataFrame(columns).assign(difference=own - best)
    return table[table.difference > 0].sort_values("difference", ascending=False, kind="stable")


def verdict(gaps: pd.DataFrame, pairs: list[Pair], baseline: str | None = None) -> list[str]:
    """A headline, followed by sentences on significance and on lost instances."""
    first, count = leaders(gaps), len(gaps)
    score = f"{_lowest_mean(gaps)}% on {counted(count, 'instance')}"
    if not pairs:
        return [
            f"{first[0]} has a mean gap of {score}. There is no other method to compare it with."
        ]
    is_tie = len(first) > 1
    sentences = [f"{listed(first)} {'tie for' if is_tie else 'has'} the lowest mean gap: {score}."]
    if is_tie and (gaps[first].nunique(axis=1) == 1).all():
        sentences.append("Their gaps are equal on every instance.")
    if count < (needed := instances_needed(gaps.shape[1], baseline is not None)):
        sentences.append(
            f"That is too few instances to show a significant difference: with {gaps.shape[1]} "
            f"methods, the test needs at least {needed}."
        )
    elif baseline is not None:
        sentences += _against(baseline, pairs)
    else:
        sentences += _significance(list(gaps.columns), first, pairs)
    if lost := list(losses(gaps).index):
        others = [method for method in gaps.columns if method not in first]
        rival = others[0] if len(others) == 1 else "Another method"
        sentences.append(
            f"{rival} beats {listed(first)} on {len(lost)} of the {count} instances: "
            f"{listed(lost, most=4)}."
        )
    return sentences


def _lowest_mean(gaps: pd.DataFrame) -> str:
    """The lowest mean gap, with as many decimals as set it apart from the next lowest."""
    means = gaps.mean()
    lowest, following = means.min(), means.drop(leaders(gaps)).min()
    digits = next((d for d in range(2, 6) if round(lowest, d) != round(following, d)), 6)
    return f"{round(lowest, digits) + 0.0:.{digits}f}"


def _against(baseline: str, pairs: list[Pair]) -> list[str]:
    """What the paired tests of the baseline against each rival say."""
    beaten = [pair.behind for pair in pairs if pair.holds and pair.ahead == baseline]
    stronger = [pair.ahead for pair in pairs if pair.holds and pair.ahead != baseline]
    close = [own for pair in pairs if not pair.holds for own in pair[:2] if own != baseline]
    forms = (
        (f"The baseline {baseline} is significantly better than", beaten),
        (f"The baseline {baseline} is significantly worse than", stronger),
        (f"These runs cannot tell the baseline {baseline} apart from", close),
    )
    return [f"{start} {listed(rivals)}." for start, rivals in forms if rivals]


def _significance(methods: list[str], first: list[str], pairs: list[Pair]) -> list[str]:
    """What the paired tests say about the leaders, ``first``."""
    significant = {(pair.ahead, pair.behind) for pair in pairs if pair.holds}
    others = [method for method in methods if method not in first]
    subject, them = ("Each", "all of them") if len(first) > 1 else ("It", "it")
    sentences = []
    if beaten := [m for m in others if all((leader, m) in significant for leader in first)]:
        whom = "every other method" if len(beaten) == len(others) > 1 else listed(beaten)
        sentences.append(f"{subject} is significantly better than {whom}.")
    settled = set(beaten)
    # The test ranks the differences, so it can favour a method whose mean is not lower.
    for leader in first:
        if stronger := [m for m in methods if (m, leader) in significant]:
            settled.update(stronger)
            sentences.append(
                f"Yet instance by instance, {leader} is significantly worse than "
                f"{listed(stronger)}."
            )
    if close := [method for method in others if method not in settled]:
        sentences.append(f"These runs cannot tell {them} apart from {listed(close)}.")
    if len(pairs) > 1:
        sentences.append(
            f"The difference is significant in {len(significant)} of the {len(pairs)} pairs of "
            "methods."
        )
    return sentences
