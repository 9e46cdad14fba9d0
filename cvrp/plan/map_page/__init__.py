"""The interactive map of a plan, with a timeline and a sheet for each driver. It works offline."""

from html import escape
from pathlib import Path
from typing import Any

import numpy as np

from cvrp.model.details import load_titles
from cvrp.model.globe import degrees_of
from cvrp.plan.itinerary import Trip, unchosen
from cvrp.plan.pictures.embedding import single_page
from cvrp.plan.pictures.maps import COLOURS
from cvrp.plan.pictures.positions import positions
from cvrp.plan.sheets import WARNING, Plan, units

_SCRIPTS = ("plan.js", "tiles.js", "drawing.js", "timeline.js", "lists.js", "controls.js")
_SHOWN = (
    *("route", "stop", "name", "demand", "distance"),
    *("window", "arrival", "waiting", "setup", "service", "departure", "activity", "unserved"),
)
# Web Mercator ends here.
_HIGHEST_LATITUDE = 85.05


def map_page(plan: Plan, title: str) -> str:
    """The first line of the title is the heading."""
    instance, degrees = plan.instance, degrees_of(plan.instance)
    heading, _, about = title.partition("\n")
    if instance.coordinates is None:
        about += " (positions estimated from the distances)"
    date, others = instance.details.date if instance.details else "", unchosen(plan.solution)
    nodes, further = [*plan.nodes.tolist(), *plan.unserved, *others], plan.cells_of(others)
    table = {name: cells + further.get(name, []) for name, cells in plan.table.items()}
    east = 0 if degrees is None else degrees[0, 1]
    data = {
        "points": positions(instance) * (1, -1) if degrees is None else _mercator(degrees, east),
        "streets": [None if own is None else _mercator(own, east) for own in plan.streets],
        "onGlobe": degrees is not None,
        "nodes": nodes,
        "unchosen": len(others),
        "customers": instance.num_customers,
        "inMinutes": instance._in_minutes,
        "sinceStart": instance._in_minutes and not plan.has_clock,
        "date": date,
        "warning": WARNING * bool(plan.violations),
        "stops": {
            name: table[name] for name in _SHOWN if name in table.keys() - plan.other_columns
        },
        "windows": _windows(plan),
        "remarks": {node: text for node in nodes if (text := plan.remark(node))},
        "outside": [k for k, row in enumerate(plan.rows) if row.is_outside],
        "trips": {trip.row: _loading(plan, trip) for trip in plan.trips},
        "onBoard": [(name, table[name]) for name in plan.on_board_columns if plan.has_activities],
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
    """The windows of each row, or None if there are none. One that never closes ends in None."""
    if plan.instance.windows is None and "breaks" not in plan.instance.features:
        return None
    return [[(a, b if b < np.inf else None) for a, b in row.windows] for row in plan.rows]


def _loading(plan: Plan, trip: Trip) -> list[str]:
    """The heading of a trip on a driver's sheet, and the orders that are loaded for it."""

    def amounts(loads: list[float]) -> str:
        kinds = zip(loads, load_titles(plan.instance), strict=True)
        # A title such as "demand 2" would run into its amount.
        words = (
            (load, "of " * title[-1:].isdigit() + (title or unit)) for load, (title, unit) in kinds
        )
        return ", ".join(f"{load:.10g} {word}".strip() for load, word in words)

    heading = f"load {amounts(trip.loaded)}" if trip.orders else "nothing to load"
    if any(trip.unloaded):
        heading = f"unload {amounts(trip.unloaded)}; {heading}"
    if "trips" in plan.instance.features:
        heading = f"trip {plan.rows[trip.row].trip}: {heading}"
    return [heading[0].upper() + heading[1:], f"for {plan.orders_text(trip)}" * bool(trip.orders)]


def _mercator(degrees: np.ndarray, east: float) -> np.ndarray:
    """In the unit square of map tiles, on the date line's side of the longitude ``east``."""
    latitude = np.radians(degrees[:, 0].clip(-_HIGHEST_LATITUDE, _HIGHEST_LATITUDE))
    longitude = east + (degrees[:, 1] - east + 180) % 360 - 180
    return np.c_[longitude / 360 + 0.5, 0.5 - np.arcsinh(np.tan(latitude)) / (2 * np.pi)].round(10)
