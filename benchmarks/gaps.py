"""The table of ``experiment=fleets`` or ``experiment=longer``, from its output folder.

Run from the checkout: ``python -m benchmarks.gaps OUTPUT``.
"""

import sys

import cvrp
from benchmarks.markdown import print_table, rounded


def main(output: str) -> None:
    """A cell has the gap and, in brackets, the vehicles used, or else the run's status."""
    runs = cvrp.load_results(output)
    cells = runs.gap.map(rounded) + runs.vehicles.map(" ({:.0f})".format)
    runs = runs.assign(
        cell=cells.where(runs.status == "ok", runs.status),
        limit=runs.method.str.extract(r"max_vehicles=(\d+)")[0].fillna(""),
    )
    table = runs.pivot(index=["instance", "limit"], columns="pipeline", values="cell").fillna("")
    print_table(["instance", "limit", *table.columns], table.reset_index().to_numpy().tolist())


if __name__ == "__main__":
    main(sys.argv[1])
