"""How set-up time, memory and the search's speed change with the number of customers.

Run from the checkout: ``python -m benchmarks.scaling [CUSTOMERS ...]``.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import cvrp
from benchmarks.markdown import print_table
from cvrp.runs.storage.output_folder import read_record

# The rate comes from the difference of two runs, which must be far above the noise of the set-up.
ITERATIONS = 20_000_000


def measure(folder: Path, customers: int) -> list[str]:
    command, path = [sys.executable, "-m", "cvrp"], folder / f"{customers}.vrp"
    generate = [*command, "generate", f"customers={customers}", f"output={path}"]
    subprocess.run(generate, check=True, capture_output=True)
    stages = []
    # A search of one iteration is all set-up.
    for iterations in (1, 1 + ITERATIONS):
        words = [f"instance={path}", f"budget.iterations={iterations}", f"output={folder}"]
        subprocess.run(
            [*command, *words, "tracking.enabled=false"], check=True, capture_output=True
        )
        record = read_record(folder, cvrp.load_results(folder).key.iloc[-1])
        assert record is not None
        stages.append(record.time or 0.0)
    assert record is not None
    rate = ITERATIONS / (stages[1] - stages[0])
    return [
        f"{customers:,}",
        f"{stages[0]:.2f}",
        f"{record.peak_memory_mb:,.0f}",
        f"{round(rate, -4):,.0f}",
    ]


def main(*sizes: str) -> None:
    columns = ["customers", "set-up, s", "peak memory, MB", "iterations a second"]
    counts = map(int, sizes or (10_000, 100_000, 1_000_000))
    with tempfile.TemporaryDirectory() as folder:
        print_table(columns, (measure(Path(folder), customers) for customers in counts))


if __name__ == "__main__":
    main(*sys.argv[1:])
