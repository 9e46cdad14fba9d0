"""The report's charts, as Plotly's JSON. Each shows means, so none grows with the runs."""

from html import escape
from typing import Any

import numpy as np
import pandas as pd

from cvrp.pictures.maps import COLOURS
from cvrp.reports.figures import Figures

Chart = dict[str, Any]

_LEFT, _GREY = "gap that is left", "#d5dae0"
_INSIDE = {"textposition": "inside", "insidetextanchor": "middle", "textangle": 0}


def charts(figures: Figures) -> dict[str, Chart]:
    """Results from elsewhere have no time and no stages, and a lone stage has no gains to share."""
    ours = figures.selection.good.query("origin == ''")
    drawers = [distributions, profile, *[pareto, convergence] * (not ours.empty)]
    drawers += [stages] * bool((ours.stages.map(len) > 1).any())
    return {draw.__name__: draw(figures) for draw in drawers}


def _trace(figures: Figures, method: str, **fields: Any) -> Chart:
    colour = COLOURS[figures.gaps.columns.get_loc(method) % len(COLOURS)]
    return {"name": _name(figures.name(method)), "marker": {"color": colour, "size": 11}} | fields


def _name(text: str) -> str:
    """Plotly reads a little HTML in every name."""
    return escape(text, quote=False)


def _chart(data: list[Chart], x: Chart, y: Chart, **layout: Any) -> Chart:
    for axis in (x, y):
        axis |= {"title": {"text": axis.pop("title", "")}, "automargin": True, "zeroline": False}
    return {"data": data, "layout": {"xaxis": x, "yaxis": y} | layout}


def _timed(figures: Figures) -> pd.Index:
    return figures.gaps.columns[figures.summary.origin[figures.gaps.columns].isna()]


def _by_method(
    figures: Figures, methods: pd.Index, data: list[Chart], title: str, **layout: Any
) -> Chart:
    """A chart with one row for each method, the best on top."""
    names = [_name(figures.name(method)) for method in methods]
    rows = {"type": "category", "categoryarray": names[::-1], "ticksuffix": " "}
    size = {"showlegend": False, "height": 110 + 38 * len(names)}
    return _chart(data, {"title": title}, rows, **(size | layout))


def pareto_front(summary: pd.DataFrame) -> pd.DataFrame:
    """The methods that no other beats in both time and gap, fastest first."""
    ordered = summary.dropna(subset="mean_gap").sort_values(["time", "mean_gap"])
    return ordered[ordered.mean_gap < ordered.mean_gap.cummin().shift().fillna(np.inf)]


def pareto(figures: Figures) -> Chart:
    summary = figures.summary.loc[_timed(figures)]
    summary = summary.assign(time=summary.time.clip(lower=1e-6))
    front = pareto_front(summary)
    line = {"shape": "hv", "dash": "dot", "color": "#8a949e"}
    data = [
        _trace(figures, row.Index, x=[row.time], y=[row.mean_gap], mode="markers")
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


def distributions(figures: Figures) -> Chart:
    gaps, data = figures.gaps, []
    points = {"boxpoints": "all" if len(gaps) <= 100 else "outliers", "pointpos": 0, "jitter": 0.5}
    for method in gaps:
        names = [_name(instance) for instance in gaps.index]
        data.append(_trace(figures, method, type="box", x=gaps[method], text=names, **points))
        data[-1]["marker"]["size"] = 4
    return _by_method(figures, gaps.columns, data, "gap, %")


def profile(figures: Figures) -> Chart:
    costs, data = 100 + figures.gaps, []
    behind = 100 * (costs.div(costs.min(axis=1), axis=0) - 1)
    for method in behind:
        x = np.r_[0, np.sort(behind[method]), 1.05 * behind.max(axis=None) or 1]
        y = np.r_[np.linspace(0, 100, len(behind) + 1), 100]
        data.append(_trace(figures, method, x=x, y=y, mode="lines", line={"shape": "hv"}))
    x_axis = {"title": "cost above the best method, %", "range": [-0.01 * x[-1], x[-1]]}
    return _chart(data, x_axis, {"title": "instances, %", "range": [0, 104]})


def convergence(figures: Figures) -> Chart:
    data = []
    for method in _timed(figures):
        curve = figures.curves.loc[method].dropna()
        mode = "lines" if len(curve) > 1 else "markers"
        data.append(_trace(figures, method, x=100 * curve.index, y=curve, mode=mode))
        integral = figures.summary.primal_integral[method]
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


def stages(figures: Figures) -> Chart:
    """The legend names the stages, as a label within a short bar would be clipped."""
    data, colours, methods = [], dict[str, str](), _timed(figures)
    good = figures.selection.good
    for method in methods:
        gaps = stage_gaps(good[good.method == method])
        bar = {"type": "bar", "orientation": "h", "y": [_name(figures.name(method))]}
        drops = -gaps.diff().iloc[1:]
        parts = [(_LEFT, figures.summary.mean_gap[method]), *reversed(list(drops.items()))]
        for place, (name, length) in enumerate(parts):
            is_new = name not in colours
            colours.setdefault(name, COLOURS[(len(colours) - 1) % len(COLOURS)] if place else _GREY)
            marker = {"color": colours[name], "line": {"color": "white", "width": 1}}
            share = (
                f"{length / drops.sum():.0%}"
                if place and 0.005 < length / (drops.sum() or 1) < 0.995
                else ""
            )
            named = {"name": _name(name), "legendgroup": name, "showlegend": is_new}
            data.append(bar | named | {"x": [length], "text": [share], "marker": marker} | _INSIDE)
    legend = {"orientation": "h", "y": 1, "yanchor": "bottom", "traceorder": "normal"}
    look = {"showlegend": True, "legend": legend, "uniformtext": {"minsize": 11, "mode": "hide"}}
    return _by_method(figures, methods, data, "mean gap, %", barmode="stack", **look)
