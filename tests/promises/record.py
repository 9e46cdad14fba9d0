"""Write the facts that the tests here pin. Run it once for a release, with that release's code:

    PYTHONPATH=CHECKOUT:CHECKOUT/plugins python tests/promises/record.py NEW_FOLDER

Never write a released version's folder again to make a test pass.
"""

import json
import re
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import chdir, closing
from pathlib import Path

from release import IDENTITY, INPUTS, LABELS, OLD_PLACE, library, listed

import cvrp

STORED = [
    "instance=rays.vrp pipeline=cw_parallel,exact seed=0 budget.iterations=9 -m",
    "instance=orders.csv,unreadable.vrp pipeline=cw_parallel capacity=10 distances=roads.csv",
    "instance=rays.vrp ruin=[strings,radial] order=far budget.iterations=2000",
    "instance=day.csv pipeline=cw_parallel capacity=10 speed=60 shift=1h service=5 "
    "open_routes=true vehicle_cost=7",
]
IMPORTED = ["import paper.csv", "import rays.sol method=Theirs"]
FEATURED = [
    "instance=visits.csv fleet=vans.csv speed=60 budget.iterations=2000",
    "instance=visits.csv capacity=10 max_vehicles=1 speed=60 unserved=allow budget.iterations=2000",
    "instance=rays.vrp rule=max_stops rule.max_stops.limit=1 budget.iterations=2000",
    "instance=rays.vrp pipeline=cw_parallel start=overloaded.sol",
]
PENDING = [
    "instance=rays.vrp pipeline=cw_parallel seed=1 budget.iterations=9",
    "instance=visits.csv fleet=vans.csv speed=60 seed=1 budget.iterations=2000",
]
TUNE = "tune pipeline=sisr trials=2 budget.iterations=9 seed=0 ruin.strings.removed=7"


def run(*words):
    command = [sys.executable, "-m", "cvrp", *words]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True).stdout


def write_json(path, facts):
    """An entry on each line, so that a diff reads well."""
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in facts.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def store_runs():
    for words in STORED:
        run(*words.split(), "plot=false")
    for words in IMPORTED:
        run(*words.split())
    subprocess.run([sys.executable, "study.py"], check=True)
    for words in FEATURED:
        run(*words.split(), "plot=false")
    for number, words in enumerate(PENDING):
        # A file in the way of the solutions leaves the finished run pending.
        (blocked := Path(f"blocked-{number}")).mkdir()
        (blocked / "solutions").touch()
        run(*words.split(), "tracking.enabled=false", "plot=false", f"output={blocked}")
        shutil.copytree(blocked / "pending", "runs/pending", dirs_exist_ok=True)
    run(*TUNE.split(), "tracking.enabled=false", "output=tuned")
    shutil.copytree("tuned/conf", "runs/conf")


def copy_as_text(target):
    """The output folder with its database as SQL, and with no trace of this machine."""
    with closing(sqlite3.connect("runs/mlflow.db")) as database:
        dump = "\n".join(database.iterdump()) + "\n"
    texts = {"mlflow.sql": re.sub(r"(?<='folder',')\w+", "0" * 16, dump)}
    for path in Path("runs").rglob("*.*"):
        if path.suffix == ".npz":
            (target / path.parent.relative_to("runs")).mkdir(parents=True, exist_ok=True)
            shutil.copy(path, target / path.relative_to("runs"))
        elif path.name != "mlflow.db" and not path.name.startswith("."):
            texts[path.relative_to("runs")] = path.read_bytes().decode()
    for name, text in texts.items():
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (target / name).write_bytes(text.replace(str(Path.cwd()), OLD_PLACE).encode())


def main(target):
    target.mkdir()
    write_json(target / "library.json", library())
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(INPUTS, ".", dirs_exist_ok=True)
        names = listed(run("list"))
        flat = {f"{key}={name}": own for key in names for name, own in names[key].items()}
        write_json(target / "listed.json", flat)
        for words in LABELS:
            run(*words)
        rows = cvrp.load_results("labels")[IDENTITY].sort_values(IDENTITY)
        rows.to_csv(target / "labels.csv", index=False)
        store_runs()
        copy_as_text(target / "runs")


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
