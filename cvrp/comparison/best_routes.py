"""Each method's best routes on each instance, with the positions at which to draw them."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cvrp.check.solution import Solution
from cvrp.comparison.figures import Figures
from cvrp.comparison.runs import Runs
from cvrp.comparison.stored_instances import find_instance
from cvrp.comparison.wording import counted
from cvrp.errors import InputError
from cvrp.formats.results.table import REPORTED
from cvrp.formats.vrplib.solution import routes_in
from cvrp.model.instance import Instance
from cvrp.notation.numbers import format_cost
from cvrp.plan.itinerary import paths_of, unchosen
from cvrp.plan.pictures.positions import positions

# The report embeds about this many stops at most, so that it opens quickly.
_MOST_STOPS = 1_500_000
# Positions are embedded as integers from 0 to GRID, which keeps the page small.
GRID = 4000


def best_runs(figures: Figures) -> pd.DataFrame:
    """Each method's cheapest run on each instance, cheapest first, without reported costs."""
    good = figures.selection.good
    return (
        good[good.origin != REPORTED]
        .sort_values(["gap", "cost"])
        .drop_duplicates(["instance", "method"])
    )


def caption(row: Any) -> str:
    """The cost, vehicles and gap of a run in one line."""
    vehicles = counted(row.vehicles, "vehicle")
    return f"cost {format_cost(row.cost)}, {vehicles}, gap {row.gap:.2f}%"


def best_routes(figures: Figures, runs: Runs, output: Path) -> list[dict[str, Any]]:
    """The data of the report's route maps, with an entry for each instance.

    An entry has the instance's ``name`` and its ``plans``, keyed by the method's position in the
    ranking. It also has the ``points`` of the nodes, whether those are ``estimated`` from a matrix
    and whether routes are ``open``; or else ``missing``, the reason why nothing can be drawn.
    """
    by_instance: dict[str, list[Any]] = {}
    for row in best_runs(figures).itertuples():
        by_instance.setdefault(row.instance, []).append(row)
    entries, room = [], _MOST_STOPS
    for name in figures.gaps.index:
        entry: dict[str, Any] = {"name": name, "plans": {}}
        entries.append(entry)
        if not (rows := by_instance.get(name)):
            continue
        if room <= 0:
            entry["missing"] = "The report is full. To see these routes, compare with instance=."
        elif (found := find_instance(rows[0], output)) is None:
            entry["missing"] = "The instance's file has moved or changed."
        else:
            room -= found.instance.num_customers * (len(rows) + 2)
            entry["points"] = _on_grid(positions(found.instance))
            entry["estimated"] = found.instance.coordinates is None
            entry["customers"] = found.instance.num_customers
            entry["open"] = found.instance.open_routes
            for row in rows:
                with suppress(InputError):
                    plan = _drawn(found.instance, runs.routes(row)) | {"caption": caption(row)}
                    entry["plans"][figures.gaps.columns.get_loc(row.method)] = plan
    return entries


def _drawn(instance: Instance, routes: Sequence[Sequence[int]]) -> dict[str, Any]:
    """A file's ``routes``, and with features their ``paths``, ``leftOut`` and ``unchosen``."""
    if not instance.features:
        return {"routes": routes}
    solution = Solution(instance, routes_in(instance, routes))
    absent = {"leftOut": solution.unserved, "unchosen": unchosen(solution)}
    return {"routes": solution.routes, "paths": paths_of(solution)} | absent


def _on_grid(points: np.ndarray) -> list[list[int]]:
    """Scale and centre the points in a square of side ``GRID``, with y pointing down."""
    middle, span = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max() or 1
    return np.rint(GRID * (0.5 + (points - middle) * (1, -1) / span)).astype(int).tolist()
