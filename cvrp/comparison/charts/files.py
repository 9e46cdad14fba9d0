"""The charts as PDF or SVG files for a paper, drawn with matplotlib."""

import io
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from cvrp.comparison.charts.descriptions import NAMES, describe_charts
from cvrp.comparison.charts.parts import Axis, Bar, Box, Chart, Series
from cvrp.comparison.figures import Figures
from cvrp.formats.text import write_whole

FORMATS = ("pdf", "svg")
# Fonts are embedded as TrueType, which publishers ask for, and names are never read as formulas.
_STYLE: Any = {"pdf.fonttype": 42, "text.parse_math": False, "font.size": 9}
_WIDTH_INCHES, _PIXELS_PER_INCH = 6.5, 110
# Lines differ in their dashes as well as in colour, for printing in black and white.
_DASHES = ("-", "--", "-.", ":")


def write_charts(figures: Figures, folder: Path, ending: str) -> None:
    """Save each chart as ``folder/NAME.ending``, and delete those that no longer apply."""
    import matplotlib

    charts = describe_charts(figures)
    for name in set(NAMES) - charts.keys():
        (folder / f"{name}.{ending}").unlink(missing_ok=True)
    # matplotlib warns when a name needs a glyph that its font lacks.
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(action="ignore"):
        for name, chart in charts.items():
            file = io.BytesIO()
            draw(chart).savefig(file, format=ending)
            write_whole(folder / f"{name}.{ending}", file.getvalue())


def draw(chart: Chart) -> Any:
    """The chart as a matplotlib figure."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(_WIDTH_INCHES, chart.height / _PIXELS_PER_INCH), layout="constrained")
    axes: Any = figure.subplots()
    entries = {}
    for position, mark in enumerate(chart.marks):
        match mark:
            case Series():
                entries[position] = _series(axes, mark, _DASHES[position % len(_DASHES)]), mark.name
            case Box():
                _box(axes, mark, chart.y.rows.index(mark.row))
            case Bar():
                entries[position] = _bar(axes, mark, chart.y.rows.index(mark.row)), mark.name
    _axis(axes, "x", chart.x)
    _axis(axes, "y", chart.y)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e3e7eb", linewidth=0.6)
    axes.set_axisbelow(True)
    if chart.legend:
        handles, labels = zip(*(entries[position] for position in chart.legend), strict=True)
        # About 90 characters fit across the figure, and an entry's symbol is 6 wide.
        columns = max(1, min(4, 90 // (6 + max(map(len, labels)))))
        figure.legend(handles, labels, loc="outside lower center", ncols=columns, frameon=False)
    return figure


def _series(axes: Any, series: Series, dashes: str) -> Any:
    style: dict[str, Any] = {"linestyle": ":" if series.is_dotted else dashes}
    if series.style == "markers":
        style = {"marker": "o", "linestyle": "none", "zorder": 3}
    elif series.style == "steps":
        style["drawstyle"] = "steps-post"
    return axes.plot(np.asarray(series.x), np.asarray(series.y), color=series.colour, **style)[0]


def _box(axes: Any, box: Box, row: int) -> None:
    axes.boxplot(
        np.asarray(box.values),
        positions=[row],
        widths=0.6,
        orientation="horizontal",
        showfliers=not box.shows_all,
        flierprops={"markeredgecolor": box.colour, "markersize": 2},
        **{f"{part}props": {"color": box.colour} for part in ("box", "whisker", "cap", "median")},
    )
    if box.shows_all:
        heights = row + np.linspace(-0.15, 0.15, len(box.values))
        axes.plot(np.asarray(box.values), heights, ".", color=box.colour, markersize=3)


def _bar(axes: Any, bar: Bar, row: int) -> Any:
    drawn = axes.barh(row, bar.length, left=bar.start, color=bar.colour)
    axes.bar_label(drawn, [bar.label], label_type="center", color="white")
    return drawn


def _axis(axes: Any, letter: str, axis: Axis) -> None:
    drawn = getattr(axes, f"{letter}axis")
    drawn.set_label_text(axis.title)
    if axis.is_log:
        axes.set(**{f"{letter}scale": "log"})
        drawn.set_minor_formatter("")
    if axis.ticks:
        drawn.set_ticks(list(axis.ticks), list(axis.ticks.values()))
    if axis.rows:
        drawn.set_ticks(range(len(axis.rows)), axis.rows)
        drawn.set_inverted(True)
    if axis.limits:
        axes.set(**{f"{letter}lim": axis.limits})
