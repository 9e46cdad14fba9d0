"""Each method's best routes on each instance, with the positions at which to draw them."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from cvrp.data.built_in import RECIPES
from cvrp.data.catalog import identify
from cvrp.data.download import local_copy
from cvrp.data.loading import load
from cvrp.data.reading import SETTINGS, Reading
from cvrp.data.sources import Source
from cvrp.errors import InputError
from cvrp.model.instance import Instance
from cvrp.pictures.positions import positions
from cvrp.reports.comparison import Comparison
from cvrp.reports.runs import Runs

# The report holds at most about this many stops, so that it opens quickly.
_MOST_STOPS = 1_500_000
GRID = 4000


def best_routes(comparison: Comparison, runs: Runs) -> list[dict[str, Any]]:
    """For each instance: its ``points`` and ``plans``, or else the reason why they are missing."""
    best = comparison.selection.good.sort_values("cost").drop_duplicates(["instance", "method"])
    found, room = [], _MOST_STOPS
    for name in comparison.gaps.index:
        rows = list(best[best.instance == name].itertuples())
        entry: dict[str, Any] = {"name": name, "plans": {}}
        found.append(entry)
        if room <= 0:
            entry["missing"] = "The report is full. To see these routes, compare with instance=."
        elif (instance := _find_instance(rows[0])) is None:
            entry["missing"] = "The instance's file has moved or changed."
        else:
            room -= instance.num_customers * (len(rows) + 2)
            entry |= {
                "points": _on_grid(positions(instance)),
                "estimated": instance.coordinates is None,
            }
            for row in rows:
                with suppress(InputError):
                    caption = (
                        f"cost {row.cost:.10g}, {row.vehicles:.0f} vehicles, gap {row.gap:.2f}%"
                    )
                    column = comparison.gaps.columns.get_loc(row.method)
                    entry["plans"][column] = {"routes": runs.routes(row), "caption": caption}
    return found


def _find_instance(row: Any) -> Instance | None:
    listing = identify(row.sha256)
    paths = [Path(row.path) if row.path else None, local_copy(listing) if listing else None]
    sources = [Source(row.instance, path) for path in paths if path]
    for source in sources + [Source(row.instance)] * (row.instance in RECIPES):
        with suppress(InputError):
            instance, reference = load(source, _reading(row))
            if row.sha256 in ("", reference.sha256):
                return instance
    return None


def _reading(row: Any) -> Reading:
    given = {key: value for key in SETTINGS if (value := getattr(row, key)) != "default"}
    return Reading.from_text(given | {"max_vehicles": "free"})


def _on_grid(points: np.ndarray) -> list[list[int]]:
    """Centred in a square, with y downwards."""
    middle, span = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max() or 1
    return np.rint(GRID * (0.5 + (points - middle) * (1, -1) / span)).astype(int).tolist()
