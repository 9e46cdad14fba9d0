"""A chart as the JSON that Plotly draws in the report."""

import math
from html import escape
from typing import Any

from cvrp.comparison.charts.parts import Axis, Bar, Box, Chart, Series

Json = dict[str, Any]


def plotly_json(chart: Chart) -> Json:
    """The ``data`` and ``layout`` arguments of ``Plotly.newPlot``."""
    data, legend = [], chart.legend
    for position, mark in enumerate(chart.marks):
        match mark:
            case Series():
                trace = _series(mark)
            case Box():
                trace = _box(mark, chart.y.rows.index(mark.row))
            case Bar():
                trace = _bar(mark, chart.y.rows.index(mark.row))
        data.append(trace | {"showlegend": position in legend})
    layout = {
        "xaxis": _axis(chart.x),
        "yaxis": _axis(chart.y),
        "height": chart.height,
        "showlegend": bool(legend),
        "margin": {"t": 10, "r": 10, "b": 45, "l": 55},
        "font": {"family": "system-ui, sans-serif", "color": "#1d2630"},
        "hoverlabel": {"namelength": -1},
        "barmode": "overlay",
        "uniformtext": {"minsize": 11, "mode": "hide"},
    }
    return {"data": data, "layout": layout}


def _text(text: str) -> str:
    """Escape a name, because Plotly interprets some HTML tags in it."""
    return escape(text, quote=False)


def _series(series: Series) -> Json:
    shape = "hv" if series.style == "steps" else "linear"
    dash = "dot" if series.is_dotted else "solid"
    return {
        "name": _text(series.name),
        "x": series.x,
        "y": series.y,
        "mode": "markers" if series.style == "markers" else "lines",
        "marker": {"color": series.colour, "size": 11},
        "line": {"color": series.colour, "shape": shape, "dash": dash},
        "hovertemplate": _text(series.hover),
    }


def _box(box: Box, row: int) -> Json:
    return {
        "type": "box",
        "name": _text(box.row),
        "orientation": "h",
        "y0": row,
        "x": box.values,
        "text": [_text(label) for label in box.labels],
        "marker": {"color": box.colour, "size": 4},
        "boxpoints": "all" if box.shows_all else "outliers",
        "pointpos": 0,
        "jitter": 0.5,
    }


def _bar(bar: Bar, row: int) -> Json:
    return {
        "type": "bar",
        "orientation": "h",
        "name": _text(bar.name),
        "legendgroup": f"bars of {bar.name}",
        "y": [row],
        "base": [bar.start],
        "x": [bar.length],
        "text": [bar.label],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "marker": {"color": bar.colour, "line": {"color": "white", "width": 1}},
        "hovertemplate": f"{bar.length:.2f}",
    }


def _axis(axis: Axis) -> Json:
    json: Json = {"title": {"text": axis.title}, "automargin": True, "zeroline": False}
    if axis.is_log:
        json["type"] = "log"
    if axis.limits:
        # Plotly takes the range of a logarithmic axis as exponents.
        json["range"] = [math.log10(limit) if axis.is_log else limit for limit in axis.limits]
    if axis.ticks:
        json |= {"tickvals": list(axis.ticks), "ticktext": list(axis.ticks.values())}
    if axis.rows:
        # Rows are numbered. Plotly keeps categories in an object, and so loses those that have
        # the name of an inherited property, such as "constructor".
        json |= {
            "tickvals": list(range(len(axis.rows))),
            "ticktext": [_text(row) for row in axis.rows],
            "range": [len(axis.rows) - 0.5, -0.5],
            "ticklabelstandoff": 4,
            "showgrid": False,
        }
    return json
