"""How the gap falls over time. The horizon of an instance is the time of its longest run."""

import numpy as np
import pandas as pd

# The fractions of the horizon at which curves are sampled.
SHARES = np.geomspace(1e-3, 1, 60)


def primal_integral(curve: np.ndarray, reference: float, horizon: float) -> float:
    """The mean over the horizon, in percent, of ``1 - reference / cost`` (Berthold, 2013).

    Until the first solution the term is 1. ``curve`` has a row of (seconds, cost) for each new
    best solution.
    """
    times, costs = curve.T
    gaps = np.r_[1.0, np.maximum(0, costs - reference) / np.maximum(costs, 1e-300)]
    spans = np.diff(np.r_[0, np.minimum(times, horizon), horizon])
    return 100 * float(gaps @ spans) / horizon


def over_time(good: pd.DataFrame) -> pd.DataFrame:
    """For each method: its mean ``primal_integral``, and its mean gap at each of ``SHARES``.

    A gap is NaN until every run of the method has a solution. Imported and reported results are
    left out, because they were not timed here.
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
