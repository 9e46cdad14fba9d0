"""All the figures of a comparison."""

from dataclasses import dataclass

import pandas as pd

from cvrp.reports import significance
from cvrp.reports.convergence import over_time
from cvrp.reports.names import Names, short_names
from cvrp.reports.operators import operator_summary
from cvrp.reports.selection import Selection
from cvrp.reports.significance import Pair


@dataclass(frozen=True)
class Figures:
    """``gaps`` is instances by methods, and ``summary`` has a row for each method, best first.

    ``proven`` is like ``gaps``, for the proven gaps of the instances that have a lower bound.
    ``operators`` has a row for each method and operator with counts. All are by the methods'
    stored labels, and ``names`` has what readers see in their place.
    """

    selection: Selection
    gaps: pd.DataFrame
    proven: pd.DataFrame
    summary: pd.DataFrame
    curves: pd.DataFrame
    pairs: list[Pair]
    friedman: float | None
    verdict: list[str]
    operators: pd.DataFrame
    names: Names

    def name(self, method: str) -> str:
        return self.names.short[method]


def figures_of(selection: Selection) -> Figures:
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
    }
    order = [*gaps.columns, *sorted(set(tried.method) - set(gaps.columns))]
    summary = pd.DataFrame(columns).reindex(order).rename_axis("method")
    summary[["runs", "wins"]] = summary[["runs", "wins"]].fillna(0).astype(int)
    pairs = significance.paired_tests(gaps)
    shown = [p._replace(ahead=names.short[p.ahead], behind=names.short[p.behind]) for p in pairs]
    verdict = significance.verdict(gaps.rename(columns=names.short), shown)
    friedman, operators = significance.friedman(gaps), operator_summary(good, gaps.columns)
    return Figures(
        selection, gaps, proven, summary, curves, pairs, friedman, verdict, operators, names
    )
