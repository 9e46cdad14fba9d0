"""A plan as an xlsx workbook."""

import re
from datetime import timedelta
from typing import Any

from cvrp.formats.workbook import format_workbook
from cvrp.plan.sheets import CLOCK_COLUMNS, INFEASIBLE, WARNING, Plan, units

_ROUTE_COLUMNS = ("vehicle", "stops", "load", "distance", "start", "end", "minutes", "cost")


def format_plan_workbook(plan: Plan) -> bytes:
    """The sheets ``Routes`` and ``Stops``, and ``Left out`` if any order is.

    An infeasible plan opens on a sheet of its violations, and is marked in each row of the others.
    """
    load_unit, distance_unit = units(plan.instance)
    mark = INFEASIBLE if plan.violations else None
    titles = {"load": load_unit, "distance": distance_unit}
    order = [
        name for name in _ROUTE_COLUMNS if any(own.get(name) is not None for own in plan.totals)
    ]
    routes = [
        ["route", *(f"{name} ({titles[name]})" if titles.get(name) else name for name in order)],
        *(
            [
                number,
                *(_time(own[name]) if name in ("start", "end") else own[name] for name in order),
            ]
            for number, own in enumerate(plan.totals, 1)
        ),
    ]
    columns = {name: cells for name, cells in plan.columns.items() if name != mark}
    for name in CLOCK_COLUMNS if plan.has_clock and "arrival" in columns else ():
        columns[name] = [*map(_time, columns[name])]
    sheets: dict[str, Any] = {
        "Routes": routes,
        "Stops": [[*columns], *zip(*columns.values(), strict=True)],
    }
    if plan.unserved:
        rest = {
            name: cells[len(plan.nodes) :] for name, cells in plan.table.items() if name != mark
        }
        own = {"name": rest["name"], "reason": rest.pop("unserved")}
        own |= {
            name: cells for name, cells in rest.items() if cells[0] is not None and name != "reason"
        }
        sheets["Left out"] = [[*own], *zip(*own.values(), strict=True)]
    if not plan.violations:
        return format_workbook(sheets)
    faults = [[f"{WARNING} this plan"], *([fault] for fault in plan.violations)]
    marked = {
        title: [[INFEASIBLE, *header], *([WARNING, *row] for row in rows)]
        for title, (header, *rows) in sheets.items()
    }
    return format_workbook({INFEASIBLE.upper(): faults} | marked, marked=True)


def _time(text: str) -> timedelta:
    """The time since the first midnight, from a time of day such as ``04:00+1``."""
    hours, minutes, *days = map(int, re.split("[:+]", text))
    return timedelta(days=sum(days), hours=hours, minutes=minutes)
