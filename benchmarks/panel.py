"""The tables and the plot of the experiments ``benchmark`` and ``families``, from their output.

Run from the checkout: ``python -m benchmarks.panel OUTPUT PLOT.png``.
"""

import json
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from cvrp.data.catalog import public_sets

FAMILIES = ["X", "XL", "Golden", "Li", "Taillard", "DIMACS"]
ORDER = ["auto", "ails2", "hygese", "pyvrp", "ortools"]


def read_runs(output: Path) -> pd.DataFrame:
    runs = pd.DataFrame(json.loads(path.read_bytes()) for path in output.glob("records/*.json"))
    runs = runs[runs.status != "skipped"]
    families = {entry.name: name for name in FAMILIES for entry in public_sets()[name]}
    runs["family"] = pd.Categorical(runs.instance.map(families), FAMILIES)
    runs["budget"] = [config["budget"]["per_customer"] for config in runs.config]
    runs["used"] = runs.time / (runs.budget * runs.customers)
    runs["rate"] = [stages[-1]["records"].get("iterations", np.nan) for stages in runs.stages]
    runs["rate"] /= runs.time
    return runs.sort_values("customers")


def print_families(runs: pd.DataFrame) -> None:
    """The instances of one row were all taken by the same solvers."""
    runs = runs.assign(solvers=runs.groupby("instance").pipeline.transform("nunique"))
    print("| family | instances | seeds |", " | ".join(ORDER), "| auto ÷ best peer |")
    print("| --- |" + " --: |" * (len(ORDER) + 3))
    for (family, _), own in runs.groupby(["family", "solvers"], observed=True):
        gaps = own.groupby("pipeline").gap.mean()
        cells = [family, str(own.instance.nunique()), str(own.seed.nunique())]
        cells += [f"{gaps[name]:.2f}" if name in gaps else "" for name in ORDER]
        print("|", " | ".join(cells), f"| {gaps['auto'] / gaps.drop('auto').min():.2f} |")
    print()


def print_instances(runs: pd.DataFrame) -> None:
    solvers = [name for name in ORDER if name in set(runs.pipeline)]
    means = runs.groupby(["instance", "pipeline"], sort=False)[["gap", "time", "rate"]].mean()
    print("| instance |", " | ".join(solvers), "| auto's iterations a second |")
    print("| --- |" + " --: |" * (len(solvers) + 1))
    for instance in runs.instance.unique():
        rows = means.loc[instance]
        cells = [f"{rows.gap[name]:.2f} ({rows.time[name]:.1f} s)" for name in solvers]
        print(f"| {instance} |", " | ".join(cells), f"| {round(rows.rate['auto'], -4):,.0f} |")
    total = runs.groupby("pipeline")[["gap", "used"]].mean()
    cells = [f"**{total.gap[name]:.2f}** ({total.used[name]:.0%})" for name in solvers]
    print("| **mean** (share of the budget) |", " | ".join(cells), "| |\n")


def plot(runs: pd.DataFrame, path: str) -> None:
    """Solvers that report as they go get a curve of the short runs; every end result is a mark."""
    figure, axes = plt.subplots(figsize=(7, 4), layout="constrained")
    short = runs[runs.budget == runs.budget.min()]
    grid = np.geomspace(0.001, short.budget.iloc[0] * 1.01, 100)
    for number, name in enumerate(ORDER):
        curves = []
        for run in short[short.pipeline == name].itertuples():
            seconds, costs = np.array(run.curve).T
            gaps = np.r_[np.nan, 100 * (costs / run.best_known - 1)]
            curves.append(gaps[np.searchsorted(seconds / run.customers, grid, side="right")])
        axes.plot(grid, np.mean(curves, axis=0), color=f"C{number}")
        ends = runs[runs.pipeline == name].groupby("budget")[["gap", "used"]].mean()
        marker = f"C{number}{'o^sxD'[number]}"
        axes.plot(ends.index * ends.used, ends.gap, marker, fillstyle="none", ms=8, label=name)
    axes.set(xscale="log", yscale="log", xlabel="seconds per customer", ylabel="mean gap, %")
    axes.set_yticks(ticks := [0.1, 0.2, 0.5, 1, 2, 5, 10], map(str, ticks))
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=len(ORDER), frameon=False)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    everything = read_runs(Path(sys.argv[1]))
    for _, group in everything.groupby("budget"):
        print_families(group)
        print_instances(group[group.family == "X"])
    plot(everything[everything.family == "X"], sys.argv[2])
