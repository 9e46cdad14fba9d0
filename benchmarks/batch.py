"""From one ``.npz`` of 1,000 instances to a comparison, on two cores and with tracking off.

Run from the checkout: ``python -m benchmarks.batch``.
"""

import os
import tempfile

from benchmarks.sweep_overhead import seconds

SWEEP = [
    "pipeline=cw_parallel,auto",
    "budget.seconds=0.1",
    "seed=0",
    "tracking.enabled=false",
    "-m",
]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        seconds("-m", "cvrp", *SWEEP, "output=compiled")
        steps = {
            "generate": ["generate", "output=test.npz", "count=1000", "customers=100"],
            "2,000 runs": [*SWEEP, "instance=test.npz", "workers=2"],
            "compare": ["compare"],
            "check": ["check", "output=runs"],
        }
        for name, words in steps.items():
            print(f"| {name} | {seconds('-m', 'cvrp', *words):.1f} |")


if __name__ == "__main__":
    main()
