"""A stranger's operators in sweeps, through the command line."""

from pathlib import Path

import pytest

import cvrp
from cvrp.runs.storage.output_folder import read_record
from cvrp.runs.tracking.mlflow_store import embedded_uri, open_client
from tests.runs.sweeps import strays
from tests.servers import wait_until

pytestmark = pytest.mark.slow

RUINS = """
from dataclasses import dataclass
from numba import njit

@dataclass(frozen=True)
class Near:
    size: int = 5

    def ruin(self, view, centre):
        for rank in range(self.size):
            view.remove(view.neighbour(centre, rank))

@dataclass(frozen=True)
class Lone:
    def ruin(self, view, centre):
        view.remove(centre)

@dataclass(frozen=True)
class Endless:
    def ruin(self, view, centre):
        while view.random() < 2:
            view.remove(centre)

# The search bounds an operator's loops, but not those of a function that is already compiled.
@njit
def spin(x):
    while x >= 0:
        x = (x * x + 1.5) % 7
    return int(x)

@dataclass(frozen=True)
class Stuck:
    def ruin(self, view, centre):
        view.remove(spin(view.random()))

@dataclass(frozen=True)
class Untyped:
    def ruin(self, view, centre):
        view.remove(open("centre"))
"""
SWEEP = ("instance=demo-n31", "budget.iterations=20000", "seed=0", "-m")
QUIET = "tracking.enabled=false"


@pytest.fixture(autouse=True)
def ruins(install):
    install("ruins", RUINS, ruin=["Near", "Lone", "Endless", "Stuck", "Untyped"])


def attempts():
    """The id of the stored attempt, by the names of its ruins."""
    records = (read_record(Path("runs"), key) for key in cvrp.load_results().key)
    return {",".join(record.config["ruin"]): record.attempt for record in records}


def edit(old, new):
    path = Path("site/ruins.py")
    path.write_text(path.read_text().replace(old, new))


def test_an_edit_repeats_only_the_runs_of_that_operator(command):
    words = ["ruin=strings,near,lone,[lone,near]", *SWEEP, QUIET]
    assert command(*words).status == 0
    before = attempts()
    edit("range(self.size)", "range(self.size + 1)")
    assert "Reused 2 of 4" in command(*words).out
    repeated = {ruin for ruin, attempt in attempts().items() if attempt != before[ruin]}
    assert repeated == {"near", "lone,near"}

    edit("size: int = 5", "size: int = 10")
    assert "Reused" not in command("ruin=near", *SWEEP, QUIET).out
    (note,) = [line for line in command("compare").out.splitlines() if "Outdated" in line]
    assert "ruin=[lone,near]" in note
    assert "the source of ruin near changed" in note


def test_operators_are_params_and_their_counts_are_metrics(command):
    assert command("ruin=[near,lone]", "ruin.near.size=7", "order=far", *SWEEP).status == 0
    run = open_client(embedded_uri(Path("runs"))).get_run(cvrp.load_results().run_id[0])
    params = {"ruin": "near,lone", "ruin.near.size": "7", "order": "far", "acceptance": "annealing"}
    assert params.items() <= run.data.params.items()
    assert "ruin.near" not in run.data.params
    assert run.data.tags["version.ruin_near"] == "ruins 1.0"
    names = ("ruin.near", "ruin.lone", "order.far")
    near, lone, far = (run.data.metrics[f"stages/improver.auto.{name}.trials"] for name in names)
    assert 0 < near < near + lone == far <= 20000

    edit("view.remove(centre)", "view.remove(centre + 1)")
    command("ruin=lone", *SWEEP)
    assert "the source of ruin lone changed" in command("compare", "tracking.experiment=cvrp").out


@pytest.mark.parametrize("workers", [1, 2])
def test_an_operator_that_never_ends_or_does_not_compile_fails_only_its_run(command, workers):
    words = ["ruin=endless,stuck,untyped,near", "budget.hard_seconds=8", f"workers={workers}"]
    ended = command(*words, *SWEEP, QUIET)
    assert ended.status == 1
    assert "Traceback" not in ended.err
    endless, near, stuck, untyped = cvrp.load_results().sort_values("method").itertuples()
    assert [run.status for run in (endless, stuck, untyped, near)] == ["failed"] * 3 + ["ok"]
    assert endless.error.startswith("ruin endless: the loop at ruins.py")
    assert "hard time limit" in stuck.error
    assert "an endless loop in ruin stuck" in stuck.error
    line = RUINS.splitlines().index('        view.remove(open("centre"))') + 1
    assert untyped.error.startswith("ruin untyped")
    assert f"ruins.py line {line}" in untyped.error
    wait_until(lambda: not strays())
