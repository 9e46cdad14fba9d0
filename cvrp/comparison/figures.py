"""The numbers of a comparison, from which its tables, charts and page are made."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cvrp.comparison import significance
from cvrp.comparison.names import Names, short_names
from cvrp.comparison.operators import operator_summary
from cvrp.comparison.selection import Selection
from cvrp.comparison.significance import Pair
from cvrp.comparison.verdict import time_warning, verdict
from cvrp.errors import InputError
from cvrp.formats.results.notes import OVERRUN, has_kind

# The horizon of an instance is the time of its longest run. Curves are sampled at these fractions.
SHARES = np.geomspace(1e-3, 1, 60)


@dataclass(frozen=True)
class Figures:
    """The results of a comparison. Methods are identified by their stored labels.

    Attributes
    ----------
    selection
        The runs that were compared, and notes on those left out.
    gaps
        The mean gap over seeds, with a row for each instance and a column for each compared
        method, best first.
    proven
        Like ``gaps``, for the proven gaps on the instances that have a lower bound.
    summary
        A row for each method, best first. Methods that could not be compared come last.
    curves
        Each method's mean gap over time; see ``over_time``.
    pairs
        The significance test of each pair of methods.
    friedman
        The p-value of Friedman's test, if there are enough methods and instances.
    verdict
        The conclusion in sentences, headline first.
    time_warning
        Sentences on unequal time, to be shown with the verdict. Empty if time was equal.
    operators
        A row for each method and operator that has counts.
    names
        The short names that readers see in place of the stored labels.
    baseline
        The method that was tested against each other one, or None if all pairs were tested.
    """

    selection: Selection
    gaps: pd.DataFrame
    proven: pd.DataFrame
    summary: pd.DataFrame
    curves: pd.DataFrame
    pairs: list[Pair]
    friedman: float | None
    verdict: list[str]
    time_warning: str
    operators: pd.DataFrame
    names: Names
    baseline: str | None = None

    def name(self, method: str) -> str:
        """The short name of a method."""
        return self.names.short[method]

    @property
    def conclusion(self) -> list[str]:
        """The verdict, followed by the warning on unequal time if there is one."""
        return [*self.verdict, *filter(None, [self.time_warning])]


def figures_of(selection: Selection, baseline: str | None = None) -> Figures:
    """Compute the comparison of the selected runs. Means are taken over seeds, then instances."""
    good, tried = selection.good, selection.tried
    cells = good.groupby(["instance", "method"], sort=False)

    def over_instances(values: pd.Series) -> pd.Series:
        return values.astype(float).groupby(level="method").mean()

    gaps = cells.gap.mean().round(9).unstack().loc[good.instance.unique()]
    gaps = gaps[gaps.mean().sort_values(kind="stable").index]
    proven = cells.proven_gap.mean().round(9).unstack().reindex_like(gaps).dropna()
    mean, margin, curves = gaps.mean(), significance.margin(gaps), over_time(good)
    names = short_names(tried)
    columns = {
        "runs": good.method.value_counts(),
        "mean_gap": mean,
        "ci_low": mean - margin,
        "ci_high": mean + margin,
        "best_gap": over_instances(cells.gap.min()),
        "seed_spread": over_instances(cells.gap.std()),
        "vehicles": over_instances(cells.vehicles.mean()),
        "time": over_instances(cells.time.mean()),
        "wins": gaps.eq(gaps.min(axis=1), axis=0).sum(),
        "mean_rank": gaps.rank(axis=1).mean(),
        "primal_integral": curves.pop("primal_integral"),
        "failed": (~tried.status.isin(["ok", "skipped"])).groupby(tried.method).sum(),
        "proven_gap": proven.mean(),
        "label": pd.Series(names.short),
        "origin": tried.groupby("method").origin.first().replace("", None),
        "reported_time": over_instances(cells.reported_time.mean()),
        "over_budget": has_kind(good.note_kinds, OVERRUN).groupby(good.method).sum(),
    }
    order = [*gaps.columns, *sorted(set(tried.method) - set(gaps.columns))]
    summary = pd.DataFrame(columns).reindex(order).rename_axis("method")
    counts = ["runs", "wins", "over_budget"]
    summary[counts] = summary[counts].fillna(0).astype(int)
    baseline = baseline and _method_called(baseline, good, names)
    pairs = significance.paired_tests(gaps, baseline)
    shown = [p._replace(ahead=names.short[p.ahead], behind=names.short[p.behind]) for p in pairs]
    return Figures(
        selection=selection,
        gaps=gaps,
        proven=proven,
        summary=summary,
        curves=curves,
        pairs=pairs,
        friedman=significance.friedman(gaps),
        verdict=verdict(
            gaps.rename(columns=names.short), shown, baseline and names.short[baseline]
        ),
        time_warning=time_warning(summary.loc[gaps.columns]),
        operators=operator_summary(good, gaps.columns),
        names=names,
        baseline=baseline,
    )


def _method_called(name: str, good: pd.DataFrame, names: Names) -> str:
    """The one compared method with this stored label, short name, own label or pipeline."""
    methods = good.drop_duplicates("method")
    short = methods.method.map(names.short)
    for column in (methods.method, short, methods.label, methods.pipeline):
        if len(found := methods.method[column == name]) == 1:
            return str(found.iloc[0])
    choices = ", ".join(f"'{own}'" for own in short)
    raise InputError(f"baseline={name} must name one of the compared methods: {choices}")


def primal_integral(curve: np.ndarray, reference: float, horizon: float) -> float:
    """The mean over the horizon, in percent, of ``1 - reference / cost`` (Berthold, 2013).

    Until the first solution the term is 1. ``curve`` has a row of (seconds, cost) for each new
    best solution.
    """
    times, costs = curve.T
    gaps = np.r_[1.0, np.maximum(0, costs - reference) / np.maximum(costs, 1e-300)]
    spans = np.diff(np.r_[0, np.minimum(times, horizon), horizon])
    return 100 * float(gaps @ spans) / horizon


def over_time(good: pd.DataFrame) -> pd.DataFrame:
    """For each method: its mean ``primal_integral``, and its mean gap at each of ``SHARES``.

    A gap is NaN until every run of the method has a solution. Imported and reported results are
    left out, because they were not timed here.
    """
    good = good[good.origin == ""]
    horizons = good.time.fillna(0).groupby(good.instance).transform("max").clip(lower=1e-6)
    rows = []
    for run, horizon in zip(good.itertuples(), horizons, strict=True):
        curve = np.array(run.curve or [(np.nan_to_num(run.time), run.cost)], float)
        gaps = np.r_[np.nan, 100 * (curve[:, 1] - run.reference) / (run.reference or 1)]
        reached = np.searchsorted(np.minimum(curve[:, 0], horizon), SHARES * horizon, "right")
        rows.append([primal_integral(curve, run.reference, horizon), *gaps[reached]])
    frame = pd.DataFrame(rows, good.index, ["primal_integral", *SHARES], float)
    by_instance = frame.groupby([good.method, good.instance]).mean(skipna=False)
    return by_instance.groupby(level=0).mean(skipna=False)
