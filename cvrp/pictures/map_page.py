"""The interactive map of a plan, with a printable list for each driver. It works offline."""

import re
from html import escape
from pathlib import Path

import numpy as np

from cvrp.model.globe import degrees_of
from cvrp.model.plan import Plan, units
from cvrp.pictures.embedding import single_page
from cvrp.pictures.maps import COLOURS
from cvrp.pictures.positions import positions

# Web Mercator ends here.
_HIGHEST_LATITUDE = 85.05


def map_page(plan: Plan, title: str) -> str:
    """The first line of the title is the heading."""
    instance, degrees = plan.instance, degrees_of(plan.instance)
    heading, _, about = title.partition("\n")
    if instance.coordinates is None:
        about += " (positions estimated from the distances)"
    shown = ("route", "stop", "name", "demand", "distance", "arrival", "waiting", "departure")
    loads = [name for name in plan.columns if re.fullmatch(r"pickup( \d+)?|demand \d+", name)]
    loads = [name for name in loads if name not in plan.other_columns]
    data = {
        "points": positions(instance) * (1, -1) if degrees is None else _mercator(degrees),
        "onGlobe": degrees is not None,
        "nodes": plan.nodes,
        "customers": instance.num_customers,
        "leftOut": [] if instance.prizes is None else plan.unserved,
        "inMinutes": instance._in_minutes,
        "sinceStart": not instance.features,
        "stops": {name: plan.columns[name] for name in shown if name in plan.columns},
        "others": [(name, plan.columns[name]) for name in plan.other_columns],
        "loads": [(name, plan.columns[name]) for name in loads],
        "routes": plan.route_table(),
        "units": units(instance),
        "colours": COLOURS,
    }
    template = Path(__file__).with_suffix(".html")
    return single_page(template, data, heading=escape(heading), about=escape(about))


def _mercator(degrees: np.ndarray) -> np.ndarray:
    """In the unit square of map tiles, with each stop on the depot's side of the date line."""
    latitude = np.radians(degrees[:, 0].clip(-_HIGHEST_LATITUDE, _HIGHEST_LATITUDE))
    longitude = degrees[0, 1] + (degrees[:, 1] - degrees[0, 1] + 180) % 360 - 180
    return np.c_[longitude / 360 + 0.5, 0.5 - np.arcsinh(np.tan(latitude)) / (2 * np.pi)].round(10)
