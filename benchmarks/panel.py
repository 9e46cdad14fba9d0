"""The tables and the plot of ``auto`` beside its peers, from an output folder with all budgets.

Run from the checkout: ``python -m benchmarks.panel OUTPUT PLOT.png``.
"""

import json
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from benchmarks.markdown import print_table
from cvrp.instances.public.catalog import public_sets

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


def solvers_of(runs: pd.DataFrame) -> list[str]:
    return [name for name in ORDER if name in set(runs.pipeline)]


def mean_and_range(runs: pd.DataFrame) -> str:
    """The mean gap, with the lowest and the highest of the seeds' means."""
    by_seed = runs.groupby("seed").gap.mean()
    spread = f" ({by_seed.min():.2f}\N{EN DASH}{by_seed.max():.2f})" * (len(by_seed) > 1)
    return f"{by_seed.mean():.2f}{spread}" if len(runs) else ""


def print_families(runs: pd.DataFrame) -> None:
    """Means compare only over the same instances, so a family splits where a peer lacks some."""
    takers = runs.groupby("instance").pipeline.agg(lambda names: " ".join(sorted(set(names))))
    solvers, rows = solvers_of(runs), []
    for (family, _), own in runs.groupby(["family", runs.instance.map(takers)], observed=True):
        names = own.instance.unique()
        is_whole = len(own) == (runs.family == family).sum()
        label = f"{len(names)} of {family}" if is_whole else ", ".join(names)
        gaps = own.groupby("pipeline").gap.mean()
        cells = [mean_and_range(own[own.pipeline == name]) for name in solvers]
        rows.append([label, *cells, f"{gaps['auto'] / gaps.drop('auto').min():.2f}"])
    print_table(["instances", *solvers, "auto ÷ best peer"], rows)


def print_instances(runs: pd.DataFrame) -> None:
    solvers, rows = solvers_of(runs), []
    for instance, own in runs.groupby("instance", sort=False):
        means = own.groupby("pipeline")[["gap", "time", "rate"]].mean()
        cells = [f"{means.gap[name]:.2f} ({means.time[name]:.1f} s)" for name in solvers]
        rows.append([str(instance), *cells, f"{round(means.rate['auto'], -4):,.0f}"])
    used = runs.groupby("pipeline").used.mean()
    rows.append(["share of the budget used", *(f"{used[name]:.0%}" for name in solvers), ""])
    print_table(["instance", *solvers, "auto's iterations a second"], rows)


def plot(runs: pd.DataFrame, path: str) -> None:
    """Solvers that report as they go get a curve of the short runs; every end result is a mark."""
    # Means compare only over the same instances.
    runs = runs[runs.groupby("instance").budget.transform("nunique") == runs.budget.nunique()]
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
