"""The table of ``experiment=proofs``, from its output folder.

Run from the checkout: ``python -m benchmarks.proofs OUTPUT``.
"""

import sys

import cvrp
from benchmarks.markdown import print_table
from cvrp.instances.public.catalog import listings, public_sets

SETS = ["pilotto", "ACVRP", "A", "P", "XML", "X"]
COLUMNS = ["set", "proved", "median seconds of a proof", "bound below the best known, mean", "most"]

if __name__ == "__main__":
    runs = cvrp.load_results(sys.argv[1])
    best = {entry.name: entry.cost for entry in listings().values()}
    runs["low"] = 100 * (1 - runs.lower_bound / runs.instance.map(best).fillna(runs.cost))
    rows = []
    for name in SETS:
        own = runs[runs.instance.isin([entry.name for entry in public_sets()[name]])]
        proofs = own.time[own.lower_bound == own.cost]
        cells = f"{len(proofs)} of {len(own)}", f"{proofs.median():.1f}"
        rows.append([name, *cells, f"{own.low.mean():.2f}%", f"{own.low.max():.2f}%"])
    print_table(COLUMNS, rows)
    print("Bounds above a best known:", runs.instance[runs.low < 0].tolist())
