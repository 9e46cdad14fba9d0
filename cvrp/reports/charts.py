"""The report's charts, as Plotly's JSON. Each shows means, so none grows with the runs."""

from html import escape
from typing import Any

import numpy as np
import pandas as pd

from cvrp.pictures.maps import COLOURS
from cvrp.reports.comparison import Comparison

Chart = dict[str, Any]


def charts(comparison: Comparison) -> dict[str, Chart]:
    drawers = (pareto, distributions, profile, convergence, stages)
    return {draw.__name__: draw(comparison) for draw in drawers}


def _trace(comparison: Comparison, method: str, **fields: Any) -> Chart:
    colour = COLOURS[comparison.gaps.columns.get_loc(method) % len(COLOURS)]
    return {"name": _name(method), "marker": {"color": colour, "size": 11}} | fields


def _name(text: str) -> str:
    """Plotly reads a little HTML in every name."""
    return escape(text, quote=False)


def _chart(data: list[Chart], x: Chart, y: Chart, **layout: Any) -> Chart:
    for axis in (x, y):
        axis |= {"title": {"text": axis.pop("title", "")}, "automargin": True, "zeroline": False}
    return {"data": data, "layout": {"xaxis": x, "yaxis": y} | layout}


def _by_method(comparison: Comparison, data: list[Chart], title: str, **layout: Any) -> Chart:
    """A chart with one row for each method, the best on top."""
    names = [_name(method) for method in comparison.gaps.columns]
    rows = {"type": "category", "categoryarray": names[::-1], "ticksuffix": " "}
    size = {"showlegend": False, "height": 90 + 38 * len(names)}
    return _chart(data, {"title": title}, rows, **size, **layout)


def pareto_front(summary: pd.DataFrame) -> pd.DataFrame:
    """The methods that no other beats in both time and gap, fastest first."""
    ordered = summary.dropna(subset="mean_gap").sort_values(["time", "mean_gap"])
    return ordered[ordered.mean_gap < ordered.mean_gap.cummin().shift().fillna(np.inf)]


def pareto(comparison: Comparison) -> Chart:
    summary = comparison.summary.loc[comparison.gaps.columns]
    summary = summary.assign(time=summary.time.clip(lower=1e-6))
    front = pareto_front(summary)
    line = {"shape": "hv", "dash": "dot", "color": "#8a949e"}
    data = [
        _trace(comparison, row.Index, x=[row.time], y=[row.mean_gap], mode="markers")
        for row in summary.itertuples()
    ]
    data.append(
        {
            "name": "Pareto front",
            "x": front.time,
            "y": front.mean_gap,
            "mode": "lines",
            "line": line,
        }
    )
    return _chart(
        data, {"title": "mean seconds", "type": "log", "dtick": 1}, {"title": "mean gap, %"}
    )


def distributions(comparison: Comparison) -> Chart:
    gaps, data = comparison.gaps, []
    points = {"boxpoints": "all" if len(gaps) <= 100 else "outliers", "pointpos": 0, "jitter": 0.5}
    for method in gaps:
        names = [_name(instance) for instance in gaps.index]
        data.append(_trace(comparison, method, type="box", x=gaps[method], text=names, **points))
        data[-1]["marker"]["size"] = 4
    return _by_method(comparison, data, "gap, %")


def profile(comparison: Comparison) -> Chart:
    costs, data = 100 + comparison.gaps, []
    behind = 100 * (costs.div(costs.min(axis=1), axis=0) - 1)
    for method in behind:
        x = np.r_[0, np.sort(behind[method]), 1.05 * behind.max(axis=None) or 1]
        y = np.r_[np.linspace(0, 100, len(behind) + 1), 100]
        data.append(_trace(comparison, method, x=x, y=y, mode="lines", line={"shape": "hv"}))
    x_axis = {"title": "cost above the best method, %", "range": [-0.01 * x[-1], x[-1]]}
    return _chart(data, x_axis, {"title": "instances, %", "range": [0, 104]})


def convergence(comparison: Comparison) -> Chart:
    data = []
    for method in comparison.gaps:
        curve = comparison.curves.loc[method].dropna()
        mode = "lines" if len(curve) > 1 else "markers"
        data.append(_trace(comparison, method, x=100 * curve.index, y=curve, mode=mode))
        integral = comparison.summary.primal_integral[method]
        data[-1]["name"] += f": primal integral {integral:.2f}"
    x = {"title": "time, % of the instance's longest run", "type": "log", "dtick": 1}
    return _chart(data, x, {"title": "mean gap, %"}, showlegend=True)


def stage_gaps(runs: pd.DataFrame) -> pd.Series:
    """One method's mean gap after each of its stages."""
    runs = runs[runs.stages.map(len) == runs.stages.map(len).max()]
    names = [name for name, _ in runs.stages.iloc[0]]
    costs = pd.DataFrame([[cost for _, cost in stages] for stages in runs.stages], runs.index)
    gaps = 100 * (costs.cummin(axis=1).div(runs.reference.replace(0, np.nan), axis=0) - 1)
    return gaps.groupby(runs.instance).mean().mean().set_axis(names)


def stages(comparison: Comparison) -> Chart:
    data = []
    for method, runs in comparison.selection.good.groupby("method"):
        gaps, bar = stage_gaps(runs), {"type": "bar", "orientation": "h", "y": [_name(method)]}
        left = comparison.summary.mean_gap[method]
        grey = {"color": "#d5dae0", "line": {"color": "white", "width": 1}}
        data.append(bar | {"name": "gap that is left", "x": [left], "marker": grey})
        drops = -gaps.diff().iloc[1:]
        for number, (name, drop) in reversed(list(enumerate(drops.items()))):
            label = f"{_name(name)} {drop / (drops.sum() or 1):.0%}"
            colour = grey | {"color": COLOURS[number % len(COLOURS)]}
            data.append(bar | {"name": label, "text": [label], "x": [drop], "marker": colour})
    return _by_method(comparison, data, "mean gap, %", barmode="stack")
