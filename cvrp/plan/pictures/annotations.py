"""The arrows, legend, scale bar and names of a route map."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from cvrp.model.globe import degrees_of
from cvrp.model.instance import Instance

_KILOMETRES_PER_DEGREE = 111.195
_MOST_NAMED, _LONGEST_NAME = 300, 24
# Where a name may stand: the offset in points, and its alignment there.
_PLACES = [
    ((5, 0), "left", "center"),
    ((-5, 0), "right", "center"),
    ((0, 5), "center", "bottom"),
    ((0, -5), "center", "top"),
]


def add_arrows(axes: Any, path: np.ndarray, colour: str, weight: float) -> None:
    """Arrowheads on the longest legs of a route."""
    legs = np.diff(path, axis=0)
    lengths = np.hypot(*legs.T)
    for leg in np.argsort(-lengths)[: min(2, np.count_nonzero(lengths))]:
        turn = math.degrees(math.atan2(legs[leg, 1], legs[leg, 0])) - 90
        middle = path[leg] + legs[leg] / 2
        axes.plot(
            *middle, marker=(3, 0, turn), markersize=8 * weight, color=colour, markeredgewidth=0
        )


def add_scale(axes: Any, instance: Instance, points: np.ndarray) -> None:
    """A bar of a round length, unless the positions have no unit of their own."""
    on_globe = degrees_of(instance) is not None
    size = _KILOMETRES_PER_DEGREE if on_globe else 1.0
    if not (span := size * np.ptp(points, axis=0).max()) or instance.coordinates is None:
        return
    from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar

    power = 10.0 ** math.floor(math.log10(span / 5))
    length = max(step * power for step in (1, 2, 5) if step * power <= span / 4.99)
    text = f"{length:g} {'km' if on_globe else 'units of x and y'}"
    place = {"bbox_to_anchor": (0, 0), "bbox_transform": axes.transAxes, "frameon": False}
    bar = AnchoredSizeBar(
        axes.transData, length / size, text, "upper left", fontproperties={"size": 8}, **place
    )
    axes.add_artist(bar)


def add_names(axes: Any, points: np.ndarray, names: Sequence[str]) -> None:
    """Write the names that fit without covering a stop or another name. Call this last."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.transforms import Bbox

    if len(names) > _MOST_NAMED:
        return
    renderer = FigureCanvasAgg(axes.figure).get_renderer()
    axes.figure.draw_without_rendering()
    axes.figure.set_layout_engine("none")
    taken = [Bbox([point - 3, point + 3]) for point in axes.transData.transform(points)]
    frame = axes.figure.bbox
    for point, name in zip(points, names, strict=True):
        text = " ".join(name.split())
        text = text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"
        for offset, across, up in _PLACES:
            look = {"ha": across, "va": up, "fontsize": 7, "parse_math": False, "zorder": 8}
            label = axes.annotate(text, point, offset, textcoords="offset points", **look)
            box = label.get_window_extent(renderer)
            if frame.x0 < box.x0 and box.x1 < frame.x1 and not box.count_overlaps(taken):
                taken.append(box)
                break
            label.remove()
