"""The report's charts as PDF or SVG for a paper. matplotlib draws them, so no browser is needed."""

import io
import warnings
from collections import defaultdict
from html import unescape
from pathlib import Path
from typing import Any

import numpy as np

from cvrp.files.text import write_whole
from cvrp.reports.charts import Chart, charts
from cvrp.reports.figures import Figures

FORMATS = ("pdf", "svg")
# Fonts are embedded as TrueType, which publishers ask for, and names are never read as formulas.
_STYLE: Any = {"pdf.fonttype": 42, "text.parse_math": False, "font.size": 9}
_INCHES, _PIXELS_PER_INCH = 6.5, 110
# So that lines differ in print without colour too.
_DASHES = ("-", "--", "-.", ":")


def write_charts(figures: Figures, folder: Path, ending: str) -> None:
    import matplotlib

    drawn = charts(figures)
    for name in ("pareto", "convergence", "stages"):
        (folder / f"{name}.{ending}").unlink(missing_ok=True)
    # A name may need glyphs that the font lacks.
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(action="ignore"):
        for name, chart in drawn.items():
            file = io.BytesIO()
            _draw(chart).savefig(file, format=ending)
            write_whole(folder / f"{name}.{ending}", file.getvalue())


def _draw(chart: Chart) -> Any:
    from matplotlib.figure import Figure

    layout, traces = chart["layout"], chart["data"]
    size = (_INCHES, layout.get("height", 400) / _PIXELS_PER_INCH)
    axes: Any = Figure(figsize=size, layout="constrained").subplots()
    rows, ends = layout["yaxis"].get("categoryarray", []), defaultdict[int, float](float)
    handles = []
    for number, trace in enumerate(traces):
        if trace.get("type") == "box":
            _box(axes, trace, rows.index(trace["name"]))
        elif trace.get("type") == "bar":
            row = rows.index(trace["y"][0])
            handles.append(
                axes.barh(row, trace["x"], left=ends[row], color=trace["marker"]["color"])
            )
            ends[row] += trace["x"][0]
        else:
            handles.append(_line(axes, trace, _DASHES[number % len(_DASHES)]))
    _axis_settings(axes, layout)
    if rows:
        axes.set_yticks(range(len(rows)), map(unescape, rows))
    if handles:
        named = [(h, t) for h, t in zip(handles, traces, strict=True) if t.get("showlegend", True)]
        labels = [unescape(trace["name"]) for _, trace in named]
        columns = max(1, min(4, 90 // (6 + max(map(len, labels)))))
        place = {"loc": "outside lower center", "ncols": columns, "frameon": False}
        axes.figure.legend([handle for handle, _ in named], labels, **place)
        _label_bars(
            axes,
            [(h, t["text"]) for h, t in zip(handles, traces, strict=True) if "text" in t],
            ends,
        )
    return axes.figure


def _box(axes: Any, trace: Chart, row: int) -> None:
    colour, values = trace["marker"]["color"], np.asarray(trace["x"])
    parts = {f"{part}props": {"color": colour} for part in ("box", "whisker", "cap", "median")}
    every = trace["boxpoints"] == "all"
    fliers = {"showfliers": not every, "flierprops": {"markeredgecolor": colour, "markersize": 2}}
    axes.boxplot(values, positions=[row], widths=0.6, orientation="horizontal", **parts, **fliers)
    if every:
        axes.plot(
            values, row + np.linspace(-0.15, 0.15, len(values)), ".", color=colour, markersize=3
        )


def _line(axes: Any, trace: Chart, dashes: str) -> Any:
    line = trace.get("line", {})
    style = {"color": line.get("color") or trace["marker"]["color"]}
    if trace["mode"] == "markers":
        style |= {"marker": "o", "linestyle": "none", "zorder": 3}
    else:
        style["linestyle"] = ":" if "dash" in line else dashes
        style["drawstyle"] = "steps-post" if line.get("shape") == "hv" else "default"
    return axes.plot(np.asarray(trace["x"]), np.asarray(trace["y"]), **style)[0]


def _label_bars(axes: Any, labelled: list[tuple[Any, list[str]]], ends: dict[int, float]) -> None:
    for bars, text in labelled:
        if bars[0].get_width() > 0.08 * max(ends.values()):
            axes.bar_label(bars, text, label_type="center", color="white")


def _axis_settings(axes: Any, layout: Chart) -> None:
    for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
        given = layout[f"{name}axis"]
        axis.set_label_text(given["title"]["text"])
        if "range" in given:
            axes.set(**{f"{name}lim": given["range"]})
        if given.get("type") == "log":
            axes.set(**{f"{name}scale": "log"})
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("")
            low, high = np.log10(axis.get_view_interval())
            if high - low < 1:  # So that two ticks have numbers.
                axes.set(**{f"{name}lim": 10 ** np.array([np.floor(low), np.ceil(high)])})
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e3e7eb", linewidth=0.6)
    axes.set_axisbelow(True)
