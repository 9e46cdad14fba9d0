"""Stored lower bounds, and the gaps that they prove."""

from typing import Any

import numpy as np
import pandas as pd

from cvrp.formats.results.table import REPORTED
from cvrp.instances.reading import SETTINGS


def best_bounds(table: pd.DataFrame, notes: list[str]) -> pd.Series:
    """For each run, the highest bound that any run stored for its instance and settings.

    Plugins report bounds without proof. A bound above the cost of a checked solution is false, so
    it is ignored and a line is appended to ``notes``. Reported costs are unchecked and do not
    count as such solutions.
    """
    problem = [table[key] for key in ("instance", "sha256", "rule", *SETTINGS)]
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
    """``100 * (cost / bound - 1)``: the most that a cost can be above the optimum, in percent.

    The result is NaN where the bound is missing, or is 0 under a positive cost.
    """
    return (100 * (cost / bound.where(bound > 0) - 1)).mask(
        (cost <= bound) & ~undercuts(cost, bound), 0.0
    )


def undercuts(cost: Any, floor: Any) -> Any:
    """Whether ``cost`` is below ``floor`` by more than rounding to two decimals explains."""
    return cost < floor - np.minimum(0.0051, 1e-3 * floor) - 1e-9 * floor
