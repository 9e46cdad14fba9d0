"""How long ``import`` takes to store rows, and then to replace them all. MLflow is off.

python benchmarks/storing.py [ROWS ...]
"""

import sys
import tempfile
import time
import warnings
from pathlib import Path

import cvrp


def seconds_to_import(rows: int) -> list[float]:
    """The seconds of a first and a second import of one table into an empty folder."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        table = Path(folder, "paper.csv")
        lines = (f"X-n101-k25,m{k % 20},{28000 + k},{k // 20}" for k in range(rows))
        table.write_text("\n".join(["instance,method,cost,seed", *lines]))
        seconds = []
        for _ in range(2):
            started = time.perf_counter()
            cvrp.import_results(table, Path(folder, "runs"), tracking=False)
            seconds.append(time.perf_counter() - started)
        return seconds


if __name__ == "__main__":
    seconds_to_import(20)  # Loads the libraries.
    print("| rows | first import, s | second import, s |\n| --: | --: | --: |")
    for count in map(int, sys.argv[1:] or (2000, 20_000)):
        print("| {:,} | {:.1f} | {:.1f} |".format(count, *seconds_to_import(count)))
