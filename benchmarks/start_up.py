"""A warm run on a small file, beside a script that only imports Hydra and calls one kernel.

python -m benchmarks.start_up
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

FLOOR = """
import hydra, numba, numpy

@numba.njit(cache=True)
def total(values):
    return values.sum()

total(numpy.ones(3))
"""
RUN = "-m cvrp pipeline=cw_parallel instance=a.vrp tracking.enabled=false plot=false resume=false"
COMMANDS = {"floor": "floor.py", "run": RUN, "list": "-m cvrp list", "--help": "-m cvrp --help"}
REPEATS = 15


def seconds(words: str, folder: str) -> float:
    started = time.perf_counter()
    subprocess.run([sys.executable, *words.split()], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - started


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "floor.py").write_text(FLOOR)
        seconds("-m cvrp generate customers=30 output=a.vrp", folder)
        # The commands take turns, so that a busy moment slows them all. The first turn compiles.
        turns = [
            [seconds(words, folder) for words in COMMANDS.values()] for _ in range(REPEATS + 1)
        ]
    medians = [median(own) for own in zip(*turns[1:], strict=True)]
    for name, value in zip(COMMANDS, medians, strict=True):
        print(f"{name:8}{value:.2f} s  {value / medians[0]:.2f} times the floor")


if __name__ == "__main__":
    main()
