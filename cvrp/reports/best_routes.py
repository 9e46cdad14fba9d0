"""Each method's best routes on each instance, with the positions at which to draw them."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cvrp.errors import InputError
from cvrp.files.results_table import REPORTED
from cvrp.model.formats import format_cost
from cvrp.pictures.positions import positions
from cvrp.reports.figures import Figures
from cvrp.reports.runs import Runs
from cvrp.reports.stored_instances import find_instance

# The report holds at most about this many stops, so that it opens quickly.
_MOST_STOPS = 1_500_000
GRID = 4000


def best_runs(figures: Figures) -> pd.DataFrame:
    """The cheapest run with routes of each method on each instance, the cheapest first."""
    good = figures.selection.good
    return good[good.origin != REPORTED].sort_values("cost").drop_duplicates(["instance", "method"])


def caption(row: Any) -> str:
    return f"cost {format_cost(row.cost)}, {row.vehicles:.0f} vehicles, gap {row.gap:.2f}%"


def best_routes(figures: Figures, runs: Runs, output: Path) -> list[dict[str, Any]]:
    """For each instance: its ``points`` and ``plans``, or else the reason why they are missing."""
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
            for row in rows:
                with suppress(InputError):
                    plan = {"routes": runs.routes(row), "caption": caption(row)}
                    entry["plans"][figures.gaps.columns.get_loc(row.method)] = plan
    return entries


def _on_grid(points: np.ndarray) -> list[list[int]]:
    """Centred in a square, with y downwards."""
    middle, span = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max() or 1
    return np.rint(GRID * (0.5 + (points - middle) * (1, -1) / span)).astype(int).tolist()
