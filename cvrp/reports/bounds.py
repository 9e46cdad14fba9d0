"""Stored lower bounds, and the gaps that they prove."""

import pandas as pd

from cvrp.data.reading import SETTINGS


def best_bounds(table: pd.DataFrame, notes: list[str]) -> pd.Series:
    """For each run, the highest bound that any run stored for its instance and settings.

    A bound is a plugin's word. One that a feasible solution undercuts is false, and is not used.
    """
    problem = [table[key] for key in ("instance", "sha256", *SETTINGS)]
    cheapest = table.cost.where(table.status == "ok").groupby(problem).transform("min")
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
    return (100 * (cost / bound.where(bound > 0) - 1)).mask(cost <= bound, 0.0)
