"""Whether the compared methods took the same time. A budget is only a limit, so they may not."""

from typing import Any

import pandas as pd

from cvrp.comparison.wording import counted, listed

# Two mean times count as equal unless they differ by more than 5% plus this many seconds.
RESOLUTION = 0.01
_TOLERANCE = 0.05
_MOST_NAMED = 4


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
