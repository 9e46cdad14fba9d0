"""The gaps of ``experiment=kinds``, split by features that are measured on each instance."""

import sys

import numpy as np
import pandas as pd

import cvrp


def kinds_of(instance: cvrp.Instance) -> dict[str, str]:
    """For each feature, the class of this instance."""
    assert instance.coordinates is not None
    demands, vehicles = instance.demands[1:], instance.min_vehicles
    size, spare = len(demands) / vehicles, 1 - demands.sum() / (vehicles * instance.capacity)
    spread, depot = demands.std() / demands.mean(), instance.coordinates[0].tolist()
    sizes = ["up to 6", "6 to 10", "10 to 16", "over 16"]
    spreads = ["equal", "similar", "varied", "many small, few large"]
    return {
        "customers in a route": sizes[np.searchsorted([6, 10, 16], size)],
        "spare capacity": ["under 1%", "1% to 3%", "over 3%"][np.searchsorted([0.01, 0.03], spare)],
        "demands": spreads[np.searchsorted([0, 0.35, 1], spread)],
        "depot": "central" if depot == [500, 500] else "corner" if depot == [0, 0] else "elsewhere",
    }


def main(output: str) -> None:
    runs = cvrp.load_results(output)
    gaps = runs.pivot_table("gap", "instance", "pipeline").dropna()
    kinds = pd.DataFrame({name: kinds_of(cvrp.read(name)) for name in gaps.index}).T
    print("| feature | kind | instances | auto | ails2 | ratio |")
    print("| --- | --- | --: | --: | --: | --: |")
    groups = [("all", "", gaps)]
    groups += [
        (feature, kind, own) for feature in kinds for kind, own in gaps.groupby(kinds[feature])
    ]
    for feature, kind, own in groups:
        ours, theirs = own.auto.mean(), own.ails2.mean()
        print(
            f"| {feature} | {kind} | {len(own)} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.2f} |"
        )


if __name__ == "__main__":
    main(sys.argv[1])
