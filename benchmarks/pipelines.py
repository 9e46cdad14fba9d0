"""Every built-in pipeline's mean gap and time, on ``pilotto`` and on the X panel.

Run from the checkout: ``python -m benchmarks.pipelines OUTPUT``. Finished runs are reused.
"""

import subprocess
import sys

import pandas as pd
import yaml

import cvrp
from benchmarks.markdown import print_table, rounded
from cvrp.config.folders import config_file, config_files
from cvrp.instances.public.catalog import public_sets

PER_CUSTOMER = 0.024


def cells(runs: pd.DataFrame) -> list[str]:
    good = runs[runs.status == "ok"]
    part = f" ({len(good)} of {len(runs)})" * (len(good) < len(runs))
    return [rounded(good.gap.mean()) + part, f"{good.time.mean():.3f}"]


def main(output: str) -> None:
    panel = yaml.safe_load(config_file("experiment", "benchmark", ()).read_text())["instance"]
    pilotto = [listing.name for listing in public_sets()["pilotto"]]
    words = [
        f"pipeline={','.join(config_files('pipeline'))}",
        f"instance=pilotto,{','.join(panel)}",
    ]
    words += [f"budget.per_customer={PER_CUSTOMER}", "seed=0", f"output={output}", "-m"]
    subprocess.run([sys.executable, "-m", "cvrp", *words], stdout=sys.stderr, check=True)

    runs, rows = cvrp.load_results(output), []
    # A pipeline that needs a setting, such as a program to run, has no gap and gets no row.
    gaps = runs[runs.instance.isin(panel)].groupby("pipeline").gap.mean().dropna()
    for name in gaps.sort_values().index:
        own = runs[runs.pipeline == name]
        small, large = (cells(own[own.instance.isin(names)]) for names in (pilotto, panel))
        rows.append([f"`{name}`", *small, *large])
    print_table(["pipeline", "`pilotto`, gap %", "seconds", "X panel, gap %", "seconds"], rows)


if __name__ == "__main__":
    main(sys.argv[1])
