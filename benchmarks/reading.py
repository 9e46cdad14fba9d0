"""Time and memory of reading files of growing size, beside the vrplib package.

python -m benchmarks.reading
"""

import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import vrplib

import cvrp

Reader = Callable[[], object]


def cases(folder: Path) -> Iterator[tuple[str, Path, Reader, Reader | None]]:
    """Each case's title, its largest file, our reader, and vrplib's if it has one."""
    rng = np.random.default_rng(0)
    vrp, text, book, roads = (folder / name for name in ("a.vrp", "a.csv", "a.xlsx", "km.csv"))
    # With its default, vrplib would also build the full matrix, which large files do not allow.
    theirs = partial(vrplib.read_instance, vrp, compute_edge_weights=False)

    def customers(nodes: int) -> pd.DataFrame:
        table = pd.DataFrame(rng.integers(0, 10**6, (nodes, 2)), columns=["x", "y"])
        table["demand"] = np.r_[0, rng.integers(1, 100, nodes - 1)]
        table.to_csv(text, index_label="name")
        return table

    def write_vrp(table: pd.DataFrame, **fields: object) -> None:
        head = {"DIMENSION": len(table), "CAPACITY": 999}
        vrplib.write_instance(vrp, head | fields | {"DEMAND_SECTION": table.demand.tolist()})

    for nodes in (10_000, 30_000, 100_000):
        table = customers(nodes)
        write_vrp(table, EDGE_WEIGHT_TYPE="EUC_2D", NODE_COORD_SECTION=table[["x", "y"]].values)
        table.to_excel(book, index_label="name")
        yield f"VRPLIB, {nodes:,} points", vrp, partial(cvrp.read, vrp), theirs
        yield f"CSV, {nodes:,} points", text, partial(cvrp.read, text, capacity=999), None
        yield f"xlsx, {nodes:,} points", book, partial(cvrp.read, book, capacity=999), None
    for nodes in (300, 1000, 3000):
        matrix = rng.integers(1, 10**5, (nodes, nodes))
        layout = {"EDGE_WEIGHT_TYPE": "EXPLICIT", "EDGE_WEIGHT_FORMAT": "FULL_MATRIX"}
        write_vrp(customers(nodes), **layout, EDGE_WEIGHT_SECTION=matrix)
        pd.DataFrame(matrix / 100).to_csv(roads)
        yield f"VRPLIB, matrix of {nodes:,}", vrp, partial(cvrp.read, vrp), theirs
        ours = partial(cvrp.read, text, capacity=999, distances=roads)
        yield f"CSV, matrix of {nodes:,}", roads, ours, None


def measure(read: Reader) -> str:
    """The best seconds of two reads, and the peak megabytes of a third."""
    seconds = []
    for _ in range(2):
        started = time.perf_counter()
        read()
        seconds.append(time.perf_counter() - started)
    tracemalloc.start()
    read()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{min(seconds):.3f} | {peak / 1e6:.0f}"


def main() -> None:
    print("| file | MB | seconds | peak MB | vrplib: seconds | peak MB |")
    with tempfile.TemporaryDirectory() as folder:
        for title, path, ours, theirs in cases(Path(folder)):
            figures = f"{measure(ours)} | {measure(theirs) if theirs else ' | '}"
            print(f"| {title} | {path.stat().st_size / 1e6:.1f} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
