"""The table of ``experiment=proofs`` or ``experiment=bounds``, from its output folder.

Run from the checkout: ``python -m benchmarks.proofs OUTPUT``.
"""

import re
import sys

import cvrp
from benchmarks.markdown import print_table, rounded
from cvrp.instances.public.catalog import listings, public_sets

SETS = ["pilotto", "ACVRP", "A", "P", "XML", "X", "Solomon", "HFVRP", "SDVRPTW", "CMT"]
COLUMNS = ["set", "proved", "median seconds of a proof", "bound below the best known, mean", "most"]


def group_of(name: str) -> str:
    """An instance's set. Solomon's is split into its classes of short and of long routes."""
    family = next(own for own in SETS if name in {entry.name for entry in public_sets()[own]})
    if family == "Solomon":
        return "Solomon, classes C{0}, R{0} and RC{0}".format(re.findall(r"\d", name)[0])
    return family


if __name__ == "__main__":
    runs = cvrp.load_results(sys.argv[1])
    best = runs.instance.map({entry.name: entry.cost for entry in listings().values()})
    runs["low"] = 100 * (1 - runs.lower_bound / best.fillna(runs.cost))
    groups = dict(iter(runs.groupby(runs.instance.map(group_of))))
    rows = []
    for name in sorted(groups, key=lambda own: SETS.index(own.split(",")[0])):
        own = groups[name]
        proofs = own.time[own.lower_bound == own.cost]
        cells = f"{len(proofs)} of {len(own)}", f"{proofs.median():.1f}" if len(proofs) else ""
        rows.append([name, *cells, f"{rounded(own.low.mean())}%", f"{rounded(own.low.max())}%"])
    print_table(COLUMNS, rows)
    # The catalog's costs are rounded to two decimals.
    print("Bounds above a best known:", runs.instance[runs.lower_bound > best + 0.005].tolist())
