"""The tables of ``experiment=complete``, from its output folder.

Run from the checkout: ``python -m benchmarks.complete OUTPUT``.
"""

import sys

import pandas as pd

import cvrp
from benchmarks.markdown import print_table
from cvrp.instances.public.catalog import listings, public_sets

SOLVERS = ["auto", "commiv", "vroom", "pyvrp"]


def print_pairs(runs: pd.DataFrame) -> None:
    """Each cell has the vehicles above the record's, and the gap in distance."""
    records = [listings()[name] for name in runs.instance]
    runs = runs.assign(above=runs.vehicles - [own.fleet for own in records])
    gaps = 100 * (runs.cost / [own.cost for own in records] - 1)
    cells = runs.above.map("{:.0f}".format) + gaps.map(" ({:+.1f})".format)
    table = runs.assign(cell=cells.where(runs.status == "ok", runs.status))
    table = table.pivot(index="instance", columns="pipeline", values="cell")[SOLVERS]
    sums = runs[runs.status == "ok"].groupby("pipeline").above.sum()[SOLVERS]
    rows = [*table.reset_index().to_numpy().tolist(), ["sum", *sums.map("{:.0f}".format)]]
    print_table(["instance", *SOLVERS], rows)


def gaps_of(runs: pd.DataFrame, solver: str) -> str:
    """The mean gap, with the lowest and the highest, and the number of runs without a solution."""
    own = runs[runs.pipeline == solver]
    gaps, failed = own.gap[own.status == "ok"], (own.status != "ok").sum()
    text = f"{gaps.mean():.2f} ({gaps.min():.2f}\N{EN DASH}{gaps.max():.2f})"
    return text + f", {failed} infeasible" * bool(failed)


def main(output: str) -> None:
    runs = cvrp.load_results(output)
    sets = {
        name: runs[runs.instance.isin([own.name for own in public_sets()[name]])]
        for name in ("LiLim", "MTVRPTWR", "GVRP")
    }
    print_pairs(sets.pop("LiLim"))
    rows = [
        [f"{own.instance.nunique()} of `{name}`", gaps_of(own, "auto"), gaps_of(own, "pyvrp")]
        for name, own in sets.items()
    ]
    print_table(["instances", "auto", "pyvrp"], rows)


if __name__ == "__main__":
    main(sys.argv[1])
