"""The gaps of ``experiment=kinds``, split by features that are measured on each instance.

Run from the checkout: ``python -m benchmarks.kinds OUTPUT``.
"""

import sys

import numpy as np
import pandas as pd

import cvrp
from benchmarks.markdown import print_table
from benchmarks.panel import mean_and_range

KINDS = {
    "customers in a route": ["up to 6", "6 to 10", "10 to 16", "over 16"],
    "spare capacity": ["under 1%", "1% to 3%", "over 3%"],
    "demands": ["equal", "similar", "varied", "many small, few large"],
    "depot": ["central", "in a corner", "elsewhere"],
}


def kinds_of(instance: cvrp.Instance) -> dict[str, int]:
    """For each feature, the position of this instance's kind in ``KINDS``."""
    assert instance.coordinates is not None
    demands, vehicles = instance.demands[1:], instance.min_vehicles
    size, spare = len(demands) / vehicles, 1 - demands.sum() / (vehicles * instance.capacity)
    spread, depot = demands.std() / demands.mean(), instance.coordinates[0].tolist()
    return {
        "customers in a route": int(np.searchsorted([6, 10, 16], size)),
        "spare capacity": int(np.searchsorted([0.01, 0.03], spare)),
        "demands": int(np.searchsorted([0, 0.35, 1], spread)),
        "depot": 0 if depot == [500, 500] else 1 if depot == [0, 0] else 2,
    }


def row(label: str, runs: pd.DataFrame) -> list[str]:
    ours, theirs = (runs[runs.pipeline == name] for name in ("auto", "ails2"))
    cells = [mean_and_range(ours), mean_and_range(theirs)]
    ratio = ours.gap.mean() / theirs.gap.mean()
    return [label, str(runs.instance.nunique()), *cells, f"{ratio:.2f}"]


def main(output: str) -> None:
    runs = cvrp.load_results(output)
    kinds = pd.DataFrame({name: kinds_of(cvrp.read(name)) for name in set(runs.instance)}).T
    rows = [row("all", runs)]
    for feature, names in KINDS.items():
        for position, own in runs.groupby(runs.instance.map(kinds[feature])):
            rows.append(row(f"{feature}: {names[position]}", own))
    print_table(["kind", "instances", "auto", "ails2", "auto ÷ ails2"], rows)


if __name__ == "__main__":
    main(sys.argv[1])
