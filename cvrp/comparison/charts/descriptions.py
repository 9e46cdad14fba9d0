"""What each chart shows. All plot means over seeds, so more seeds do not make a chart larger."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cvrp.comparison.charts.parts import Axis, Bar, Box, Chart, Series, log_axis
from cvrp.comparison.figures import Figures
from cvrp.comparison.verdict import RESOLUTION, format_seconds, is_slower
from cvrp.plan.pictures.maps import COLOURS

NAMES = ("distributions", "profile", "pareto", "convergence", "stages")
_GREY, _DARK_GREY = "#d5dae0", "#8a949e"
# With more instances, a box plot draws only its outliers as dots.
_MOST_DOTS = 100
# A segment shorter than this share of the longest bar has no room for a label.
_SHORTEST_LABELLED = 0.08


def describe_charts(figures: Figures) -> dict[str, Chart]:
    """The charts that apply to this comparison, by name.

    The charts of time need runs that were timed here, and ``stages`` needs a method with more
    than one stage.
    """
    ours = figures.selection.good.query("origin == ''")
    describers = [distributions, profile]
    if not ours.empty:
        describers += [pareto, convergence]
    if (ours.stages.map(len) > 1).any():
        describers.append(stages)
    return {describe.__name__: describe(figures) for describe in describers}


def _colour(figures: Figures, method: str) -> str:
    return COLOURS[figures.gaps.columns.get_loc(method) % len(COLOURS)]


def _timed(figures: Figures) -> pd.Index:
    """The compared methods that ran here, as opposed to imported or reported ones."""
    return figures.gaps.columns[figures.summary.origin[figures.gaps.columns].isna()]


def pareto_front(summary: pd.DataFrame) -> pd.DataFrame:
    """The methods that no other method dominates, fastest first.

    A method is dominated by one with a lower gap that is not slower, and by a faster one with
    the same gap. Times within the tolerance of ``is_slower`` count as equal.
    """
    ordered = summary.dropna(subset="mean_gap").sort_values(["time", "mean_gap"])
    time, gap = ordered.time.to_numpy(), ordered.mean_gap.round(6).to_numpy()
    slower = is_slower(time[:, None], time)  # slower[i, j]: method i is slower than method j.
    dominated = ((gap[:, None] > gap) & ~slower.T) | ((gap[:, None] == gap) & slower)
    return ordered[~dominated.any(axis=1)]


def pareto(figures: Figures) -> Chart:
    """Each method's mean gap against its mean time, with the Pareto front."""
    summary = figures.summary.loc[_timed(figures)].fillna({"time": 0})
    # A logarithmic axis would spread times far apart that differ by a millisecond.
    summary = summary.assign(x=summary.time.clip(lower=RESOLUTION))
    marks = []
    for row in summary.itertuples():
        hover = f"gap {row.mean_gap:.2f}% in {format_seconds(row.time)}"
        colour = _colour(figures, row.Index)
        marks.append(Series(row.label, colour, [row.x], [row.mean_gap], "markers", hover=hover))
    if len(front := pareto_front(summary)) > 1:
        marks.append(
            Series("Pareto front", _DARK_GREY, front.x, front.mean_gap, "steps", is_dotted=True)
        )
    x = log_axis("mean time per run, s", summary.x.min(), summary.x.max())
    if summary.time.min() < RESOLUTION:
        x = replace(x, ticks=x.ticks | {RESOLUTION: f"≤ {RESOLUTION:g}"})
    low, high = min(0, summary.mean_gap.min()), max(0, summary.mean_gap.max())
    margin = 0.06 * (high - low) or 1
    return Chart(x, Axis("mean gap, %", (low - margin, high + margin)), marks)


def distributions(figures: Figures) -> Chart:
    """A box plot of each method's gaps over the instances."""
    gaps, shows_all = figures.gaps, len(figures.gaps) <= _MOST_DOTS
    boxes = [
        Box(figures.name(method), _colour(figures, method), gaps[method], gaps.index, shows_all)
        for method in gaps
    ]
    return Chart(Axis("gap, %"), Axis(rows=[box.row for box in boxes]), boxes)


def profile(figures: Figures) -> Chart:
    """The share of instances on which each method is within x% of the best method's cost."""
    costs, lines = 100 + figures.gaps, []
    behind = 100 * (costs.div(costs.min(axis=1), axis=0) - 1)
    end = 1.05 * behind.max(axis=None) or 1
    shares = [*np.linspace(0, 100, len(behind) + 1), 100]
    for method in behind:
        x = [0, *np.sort(behind[method]), end]
        lines.append(Series(figures.name(method), _colour(figures, method), x, shares, "steps"))
    x_axis = Axis("cost above the best method, %", (-0.01 * end, end))
    return Chart(x_axis, Axis("instances, %", (0, 104)), lines)


def convergence(figures: Figures) -> Chart:
    """Each method's mean gap over time, as a share of the longest run on the instance."""
    lines, start = [], 100.0
    for method in _timed(figures):
        curve = figures.curves.loc[method].dropna()
        x = 100 * curve.index.to_numpy(float)
        start = x.min(initial=start)
        integral = figures.summary.primal_integral[method]
        name = f"{figures.name(method)}: primal integral {integral:.2f}"
        colour = _colour(figures, method)
        lines.append(Series(name, colour, x, curve, "line" if len(curve) > 1 else "markers"))
    x_axis = log_axis("time, % of the instance's longest run", min(start, 10), 100)
    return Chart(x_axis, Axis("mean gap, %"), lines)


def _stage_gaps(runs: pd.DataFrame) -> pd.Series:
    """One method's mean gap after each stage, over its runs in which every stage has a cost."""
    runs = runs[runs.stages.map(len) == runs.stages.map(len).max()]
    names = [name for name, _ in runs.stages.iloc[0]]
    costs = pd.DataFrame([[cost for _, cost in stages] for stages in runs.stages], runs.index)
    gaps = 100 * (costs.cummin(axis=1).div(runs.reference.replace(0, np.nan), axis=0) - 1)
    return gaps.groupby(runs.instance).mean().mean().set_axis(names)


def stages(figures: Figures) -> Chart:
    """A bar for each method: its final gap, then what each stage gained, the last stage first."""
    bars, colours, good = [], dict[str, str](), figures.selection.good
    for method in _timed(figures):
        row, start = figures.name(method), figures.summary.mean_gap[method]
        bars.append(Bar("gap that is left", _GREY, row, 0, start))
        gains = -_stage_gaps(good[good.method == method]).diff().iloc[1:].fillna(0)
        for stage, gain in reversed(list(gains.items())):
            colour = colours.setdefault(stage, COLOURS[len(colours) % len(COLOURS)])
            share = gain / (gains.sum() or 1)
            bars.append(Bar(stage, colour, row, start, gain, f"{share:.0%}" * int(share < 0.995)))
            start += gain
    shortest = _SHORTEST_LABELLED * max(bar.start + bar.length for bar in bars)
    bars = [bar if bar.length > shortest else replace(bar, label="") for bar in bars]
    rows = [figures.name(method) for method in _timed(figures)]
    return Chart(Axis("mean gap, %"), Axis(rows=rows), bars)
