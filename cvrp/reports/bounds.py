"""Stored lower bounds, and the gaps that they prove."""

from typing import Any

import numpy as np
import pandas as pd

from cvrp.data.reading import SETTINGS
from cvrp.files.results_table import REPORTED


def best_bounds(table: pd.DataFrame, notes: list[str]) -> pd.Series:
    """For each run, the highest bound that any run stored for its instance and settings.

    A bound is a plugin's word. One that a feasible solution undercuts is false, and is not used.
    A reported cost has no routes, and so refutes nothing.
    """
    problem = [table[key] for key in ("instance", "sha256", *SETTINGS)]
    is_checked = (table.status == "ok") & (table.origin != REPORTED)
    cheapest = table.cost.where(is_checked).groupby(problem).transform("min")
    false = table.lower_bound > cheapest * (1 + 1e-9)
    for method, runs in table[false].groupby("method"):
        notes.append(
            f"Left out: {len(runs)} lower bounds of {method}, as a stored solution costs less."
        )
    return (
        table.lower_bound.mask(false | (table.status == "failed")).groupby(problem).transform("max")
    )


def proven_gap(cost: pd.Series, bound: pd.Series) -> pd.Series:
    """The most that a cost can be above the optimum, in percent. A bound of 0 proves none."""
    return (100 * (cost / bound.where(bound > 0) - 1)).mask(
        (cost <= bound) & ~undercuts(cost, bound), 0.0
    )


def undercuts(cost: Any, floor: Any) -> Any:
    """Whether a cost from elsewhere is below a bound or best known, by more than its printing."""
    return cost < floor - np.minimum(0.0051, 1e-3 * floor) - 1e-9 * floor
