"""``cvrp.load_tours``: the best stored routes and costs of some instances, as arrays."""

import os
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from cvrp.comparison.runs import Runs, from_folder
from cvrp.comparison.selection import filtered_runs
from cvrp.comparison.stored_instances import stored_reading
from cvrp.errors import InputError
from cvrp.formats.npz.tours import tour_array
from cvrp.formats.results.table import REPORTED
from cvrp.instances.loading import load
from cvrp.instances.reading import SETTINGS
from cvrp.instances.sources import Source
from cvrp.notation.numbers import first_few
from cvrp.scripting.comparing import filter_texts
from cvrp.scripting.sweeping import Instances, sources_of


class Tours(NamedTuple):
    """The arrays by name, and a warning if some instances have no routes."""

    arrays: dict[str, np.ndarray]
    warning: str


def load_tours(
    instances: Instances | Iterable[Instances],
    output: str | os.PathLike[str] = "runs",
    **filters: Any,
) -> dict[str, np.ndarray]:
    """Read the best stored routes of each instance as arrays, for example as labels for learning.

    This is the command ``export``. ``numpy.savez(path, **arrays)`` writes its file.

    Parameters
    ----------
    instances
        The batch, or any other instances, as they were given to :func:`sweep`.
    output
        The folder in which the runs are stored.
    **filters
        Which runs to choose from, as for :func:`compare`: ``method="auto"``, for example.

    Returns
    -------
    dict
        ``actions`` has a row for each instance, in the given order. It lists the customers of
        each route and then a 0, and is filled up with 0. ``costs`` has the cost of each row.

    Warns
    -----
    UserWarning
        If some instances have no feasible run. Their rows are all 0, and their costs are NaN.

    Raises
    ------
    InputError
        If no instance has a feasible run, the runs differ in their settings or rules, or the
        routes have vehicle types or reloads.
    """
    runs = from_folder(folder := Path(output).expanduser())
    tours = best_tours(runs, sources_of(instances, folder), filter_texts(filters, runs))
    if tours.warning:
        warnings.warn(tours.warning, stacklevel=2)
    return tours.arrays


def best_tours(runs: Runs, sources: Sequence[Source], filters: Mapping[str, str]) -> Tours:
    """Runs are matched by the hash of their instance, so a batch may have been moved or renamed."""
    table = filtered_runs(runs.table, filters)
    table = table[(table.status == "ok") & (table.origin != REPORTED)]
    candidates: list[list[Any]] = [[] for _ in sources]
    for _, alike in table.groupby(list(SETTINGS)):
        for own, found in zip(candidates, _runs_of(sources, alike), strict=True):
            own += found
    if not any(candidates):
        raise InputError(f"no feasible run is stored for {first_few([s.name for s in sources])}")
    _require_one_problem([row for own in candidates for row in own])
    rows = [min(own, key=_rank, default=None) for own in candidates]
    arrays = {
        "actions": tour_array([[] if row is None else runs.routes(row) for row in rows]),
        "costs": np.array([np.nan if row is None else row.cost for row in rows]),
    }
    lacking = [source.name for source, row in zip(sources, rows, strict=True) if row is None]
    warning = f"no feasible run is stored for {first_few(lacking)}; their costs are NaN"
    return Tours(arrays, warning * bool(lacking))


def _runs_of(sources: Sequence[Source], table: pd.DataFrame) -> Iterator[list[Any]]:
    """The rows of each source, from a table of runs with equal settings."""
    by_hash = defaultdict(list)
    for row in table.itertuples():
        by_hash[row.sha256].append(row)
    reading = stored_reading(row)
    for source in sources:
        try:
            instance, reference = load(source, reading, offline=True)
        except InputError:  # Then no run has solved it under these settings.
            yield []
            continue
        has_more = len(instance.vehicle_types) > 1 or "trips" in instance.features or reading.now
        if (rows := by_hash[reference.sha256]) and has_more:
            raise InputError(
                f"an array cannot hold the vehicles, reloads or past of the routes of {source}; "
                "read the files that the column 'solution' of results.csv names"
            )
        yield rows


def _require_one_problem(rows: Sequence[Any]) -> None:
    for key in (*SETTINGS, "rule"):
        if len(values := sorted({getattr(row, key) for row in rows})) > 1:
            choices = " or ".join(f"{key}={value}" for value in values)
            raise InputError(f"the runs solve different problems; choose with {choices}")


def _rank(row: Any) -> tuple[float, ...]:
    return (*row.aims.values(), row.cost)
