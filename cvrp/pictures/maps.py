"""Route maps and cluster maps, as PNG."""

import io
import textwrap
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from cvrp.model.instance import Instance
from cvrp.pictures.positions import positions

COLOURS = [
    *("#2a6fbb", "#e8710a", "#1e9460", "#cf3a3f", "#8657c2", "#8c5a44"),
    *("#d95aa7", "#0fa3b1", "#a89b10", "#5b6770", "#6aa9e9", "#70b545"),
]
Groups = Sequence[Sequence[int]]


def route_map(instance: Instance, routes: Groups, title: str) -> bytes:
    """Each route in its colour. The arcs at the depot are faint, as they would hide the rest."""
    points = positions(instance)
    axes, weight = _axes(instance, points, routes, title)
    ends = [points[[route[0], 0, route[-1]]] for route in routes]
    _lines(axes, ends, linewidths=0.7 * weight, alpha=0.45 * weight, linestyles="dashed")
    _lines(axes, [points[list(route)] for route in routes], linewidths=1.5 * weight)
    return _png(axes)


def cluster_map(instance: Instance, clusters: Groups, seeds: Sequence[int], title: str) -> bytes:
    """Each customer is tied to the middle of its cluster, and the seeds are stars."""
    points = positions(instance)
    axes, weight = _axes(instance, points, clusters, title)
    spokes = []
    for cluster in clusters:
        own = points[list(cluster)]
        spokes.append(
            np.stack([own, np.broadcast_to(own.mean(axis=0), own.shape)], 1).reshape(-1, 2)
        )
    _lines(axes, spokes, linewidths=0.6 * weight, alpha=0.35, label="to the middle of a cluster")
    if seeds:
        stars = points[list(seeds)].T
        axes.scatter(
            *stars, 220 * weight, "none", marker="*", edgecolors="k", label="seed", zorder=4
        )
    return _png(axes)


def _axes(instance: Instance, points: np.ndarray, groups: Groups, title: str) -> tuple[Any, float]:
    """Axes with the customers and the depot, and a weight for strokes that suits their number."""
    from matplotlib.figure import Figure

    axes: Any = Figure(figsize=(7, 7), layout="constrained").subplots()
    weight = min(1.0, max(0.2, (300 / len(points)) ** 0.35))
    for number, colour in enumerate(COLOURS):
        members = [customer for group in groups[number :: len(COLOURS)] for customer in group]
        axes.scatter(*points[members].T, 16 * weight**3, colour, linewidths=0, zorder=3)
    axes.scatter(*points[0], 70, "k", marker="s", edgecolors="white", label="depot", zorder=5)
    lines = [part for line in title.splitlines() for part in textwrap.wrap(line, 75)]
    if instance.coordinates is None:
        lines.append("(positions estimated from the distances)")
    axes.set_title("\n".join(lines), fontsize=11, parse_math=False)
    axes.set_aspect("equal", "datalim")
    axes.set_axis_off()
    return axes, weight


def _lines(axes: Any, paths: list[np.ndarray], **style: Any) -> None:
    from matplotlib.collections import LineCollection

    axes.add_collection(LineCollection(paths, colors=COLOURS, **style))


def _png(axes: Any) -> bytes:
    axes.figure.legend(loc="outside lower center", ncols=3, frameon=False)
    file = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # A name may need glyphs that the font lacks.
        axes.figure.savefig(file, format="png", dpi=120)
    return file.getvalue()
