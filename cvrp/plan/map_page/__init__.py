"""The interactive map of a plan, with a timeline and a sheet for each driver. It works offline."""

from html import escape
from pathlib import Path
from typing import Any

import numpy as np

from cvrp.model.globe import degrees_of
from cvrp.plan.pictures.embedding import single_page
from cvrp.plan.pictures.maps import COLOURS
from cvrp.plan.pictures.positions import positions
from cvrp.plan.sheets import WARNING, Plan, units

_SCRIPTS = ("plan.js", "tiles.js", "drawing.js", "timeline.js", "lists.js", "controls.js")
_SHOWN = (
    *("route", "stop", "name", "demand", "distance"),
    *("window", "arrival", "waiting", "departure", "unserved"),
)
# Web Mercator ends here.
_HIGHEST_LATITUDE = 85.05


def map_page(plan: Plan, title: str) -> str:
    """The first line of the title is the heading."""
    instance, degrees = plan.instance, degrees_of(plan.instance)
    heading, _, about = title.partition("\n")
    if instance.coordinates is None:
        about += " (positions estimated from the distances)"
    table, date = plan.table, instance.details.date if instance.details else ""
    east = 0 if degrees is None else degrees[0, 1]
    data = {
        "points": positions(instance) * (1, -1) if degrees is None else _mercator(degrees, east),
        "streets": [None if own is None else _mercator(own, east) for own in plan.streets],
        "onGlobe": degrees is not None,
        "nodes": [*plan.nodes.tolist(), *plan.unserved],
        "customers": instance.num_customers,
        "inMinutes": instance._in_minutes,
        "sinceStart": instance._in_minutes and not plan.has_clock,
        "date": date,
        "warning": WARNING * bool(plan.violations),
        "stops": {
            name: table[name] for name in _SHOWN if name in table.keys() - plan.other_columns
        },
        "windows": _windows(plan),
        "others": [(name, table[name]) for name in plan.other_columns],
        "loads": [(name, table[name]) for name in plan.load_columns[1:]],
        "routes": plan.route_table(),
        "units": units(instance),
        "colours": COLOURS,
    }
    template, about = Path(__file__).with_name("page.html"), f"{date} {about}".strip()
    texts = {"heading": heading, "about": about, "warning": plan.warning}
    return single_page(template, data, _SCRIPTS, **{k: escape(text) for k, text in texts.items()})


def _windows(plan: Plan) -> list[Any] | None:
    """The window of each stop, or None. A window that never closes ends in None."""
    if plan.instance.windows is None:
        return None
    windows, customers = plan.instance.windows.tolist(), range(1, len(plan.instance.demands))
    own = (windows[node] if node in customers else [0, np.inf] for node in plan.nodes.tolist())
    return [(a, b if b < np.inf else None) if (a, b) != (0, np.inf) else None for a, b in own]


def _mercator(degrees: np.ndarray, east: float) -> np.ndarray:
    """In the unit square of map tiles, on the date line's side of the longitude ``east``."""
    latitude = np.radians(degrees[:, 0].clip(-_HIGHEST_LATITUDE, _HIGHEST_LATITUDE))
    longitude = east + (degrees[:, 1] - east + 180) % 360 - 180
    return np.c_[longitude / 360 + 0.5, 0.5 - np.arcsinh(np.tan(latitude)) / (2 * np.pi)].round(10)
