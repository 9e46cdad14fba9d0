"""The verdict in sentences: which method leads, whether that is significant, and where it loses.

A budget is only a limit, so a warning is added if the methods took unequal time.

Throughout, ``gaps`` has a row for each instance and a column for each method, in the order of
their mean gaps.
"""

from typing import Any

import pandas as pd

from cvrp.comparison.significance import Pair, instances_needed
from cvrp.comparison.wording import counted, listed, number

# The gap of a run is rounded to six decimals, so equal means can differ by up to this much.
_ROUNDING = 1e-6
# Two mean times count as equal unless they differ by more than 5% plus this many seconds.
RESOLUTION = 0.01
_TOLERANCE = 0.05
_MOST_NAMED = 4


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
    return number(lowest, digits)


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


def is_slower(seconds: Any, other: Any) -> Any:
    """Whether ``seconds > 1.05 * other + 0.01``, for numbers or arrays."""
    return seconds > (1 + _TOLERANCE) * other + RESOLUTION


def format_seconds(seconds: float) -> str:
    """A time with its unit, to three significant digits or to the millisecond."""
    if seconds < 0.001:
        return "under 0.001 s"
    return f"{seconds:,.0f} s" if seconds >= 100 else f"{round(seconds, 3):.3g} s"


def time_warning(summary: pd.DataFrame) -> str:
    """Sentences on unequal mean times, runs over the budget and methods not timed here.

    ``summary`` has the rows of the compared methods, best first. The result is empty if the
    methods took equal time within their budgets.
    """
    methods = summary.set_index("label")
    times, sentences = methods.time[methods.origin.isna()].dropna(), []
    if is_slower(times.max(), times.min()):
        if len(times) > _MOST_NAMED:
            times = times[times.index.isin([times.index[0], times.idxmax(), times.idxmin()])]
        means = [f"{format_seconds(seconds)} for {name}" for name, seconds in times.items()]
        sentences.append(f"Time was unequal: the mean run took {listed(means)}.")
    if late := [
        f"{row.over_budget} of {counted(row.runs, 'run')} of {row.Index}"
        for row in methods[methods.over_budget > 0].itertuples()
    ]:
        sentences.append(f"The time budget was exceeded in {listed(late)}.")
    if len(methods) > 1 and (untimed := list(methods.index[methods.origin.notna()])):
        sentences.append(f"Time may be unequal, as it was not measured here for {listed(untimed)}.")
    return " ".join(sentences)
