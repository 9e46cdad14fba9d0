"""What a sweep costs beyond its runs, beside a plain Hydra multirun that logs the same.

Run from the checkout: ``python -m benchmarks.sweep_overhead [overhead | workers | tiny]``.
"""

import csv
import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

RUNS = 1000
OURS = ["-m", "cvrp", "-m", "instance=demo-n31"]

# Hydra starts each job, which logs the params, metrics, tags and files of one of our runs.
PLAIN = """
import os, hydra, mlflow

mlflow.set_tracking_uri("sqlite:///runs/mlflow.db")
model = mlflow.search_runs(experiment_names=["cvrp"], max_results=1, output_format="list")[0]
files = mlflow.artifacts.download_artifacts(run_id=model.info.run_id, dst_path="files")
mlflow.set_tracking_uri("sqlite:///plain.db")
mlflow.set_experiment("plain")

@hydra.main(version_base=None)
def job(config):
    with mlflow.start_run(tags=model.data.tags):
        mlflow.log_params(model.data.params)
        mlflow.log_metrics(model.data.metrics)
        mlflow.log_artifacts(files)

job()
"""


def seconds(*words: str) -> float:
    started = time.perf_counter()
    subprocess.run([sys.executable, *words], check=True, capture_output=True)
    return time.perf_counter() - started


def trivial(first_seed: int) -> float:
    return seconds(*OURS, "pipeline=cw_parallel", f"seed=range({first_seed},{first_seed + RUNS})")


def multiply_store(times: int) -> None:
    """Copy every stored run under new ids, which is much faster than running more."""
    with closing(sqlite3.connect("runs/mlflow.db")) as database, database:
        for table in ("runs", "params", "metrics", "latest_metrics", "tags"):
            database.execute(f"CREATE TEMP TABLE copy AS SELECT * FROM {table}")
            for mark in "ghijklmnopqrstuvwxyz"[: times - 1]:
                database.execute("UPDATE copy SET run_uuid = substr(run_uuid, 1, 31) || ?", [mark])
                database.execute(f"INSERT INTO {table} SELECT * FROM copy")
            database.execute("DROP TABLE copy")
    with Path("runs/results.csv").open("r+", newline="") as file:
        rows = list(csv.DictReader(file))
        copies = [row | {"key": f"{row['key']}{k}"} for k in range(1, times) for row in rows]
        csv.DictWriter(file, list(rows[0])).writerows(copies)


def overhead() -> None:
    first, resumed = trivial(0), trivial(0)
    Path("plain.py").write_text(PLAIN)
    plain = seconds("plain.py", "-m", f"+seed=range(0,{RUNS})")
    multiply_store(10)
    times = {
        "plain Hydra and `mlflow.start_run`": plain,
        "cvrp, empty store": first,
        "cvrp, store of 10,000 runs": trivial(RUNS),
        "cvrp, resuming the finished sweep": resumed,
    }
    for name, total in times.items():
        print(f"| {name} | {1000 * total / RUNS:.1f} |")


def workers() -> None:
    sweep = [*OURS, "pipeline=sisr", "budget.seconds=2", "seed=range(0,60)"]
    one, two = (seconds(*sweep, f"workers={count}", f"output={count}") for count in (1, 2))
    print(f"60 runs of 2 s: {one:.1f} s with one worker, {two:.1f} s with two: {one / two:.2f}x")


def tiny() -> None:
    seconds("-m", "cvrp", "generate", "output=tiny.npz", "count=200", "customers=20")
    sweep = ["-m", "cvrp", "budget.seconds=0.01"]
    seconds(*sweep, "instance=tiny.npz:0", "output=compiled")
    total = seconds(*sweep, "instance=tiny.npz")
    with Path("runs/results.csv").open(newline="") as file:
        solving = sum(float(row["time"]) for row in csv.DictReader(file))
    print(f"200 instances of 20 customers: {total:.1f} s, of which {solving:.1f} s are solving")


def main(part: str = "overhead") -> None:
    os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        seconds(*OURS, "pipeline=sisr", "budget.iterations=1", "output=compiled")
        {"overhead": overhead, "workers": workers, "tiny": tiny}[part]()


if __name__ == "__main__":
    main(*sys.argv[1:])
