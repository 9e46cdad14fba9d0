"""How the gap falls over time. An instance's horizon is its longest run."""

import numpy as np
import pandas as pd

SHARES = np.geomspace(1e-3, 1, 60)


def primal_integral(curve: np.ndarray, reference: float, horizon: float) -> float:
    """The mean over the horizon, in percent, of ``1 - reference / cost`` (Berthold, 2013).

    Before the first solution, that counts as 1. ``curve`` has a row of seconds and cost for each.
    """
    times, costs = curve.T
    gaps = np.r_[1.0, np.maximum(0, costs - reference) / np.maximum(costs, 1e-300)]
    spans = np.diff(np.r_[0, np.minimum(times, horizon), horizon])
    return 100 * float(gaps @ spans) / horizon


def over_time(good: pd.DataFrame) -> pd.DataFrame:
    """For each method: its mean ``primal_integral``, and its mean gap at each of ``SHARES``.

    A gap is missing until every run of the method has a solution. Results from elsewhere were
    not timed here, and have neither.
    """
    good = good[good.origin == ""]
    horizons = good.time.fillna(0).groupby(good.instance).transform("max").clip(lower=1e-6)
    rows = []
    for run, horizon in zip(good.itertuples(), horizons, strict=True):
        curve = np.array(run.curve or [(np.nan_to_num(run.time), run.cost)], float)
        gaps = np.r_[np.nan, 100 * (curve[:, 1] - run.reference) / (run.reference or 1)]
        reached = np.searchsorted(np.minimum(curve[:, 0], horizon), SHARES * horizon, "right")
        rows.append([primal_integral(curve, run.reference, horizon), *gaps[reached]])
    frame = pd.DataFrame(rows, good.index, ["primal_integral", *SHARES], float)
    by_instance = frame.groupby([good.method, good.instance]).mean(skipna=False)
    return by_instance.groupby(level=0).mean(skipna=False)
