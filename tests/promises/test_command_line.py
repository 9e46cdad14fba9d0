"""A command line written for the released version keeps working."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml

import cvrp
from tests.promises.release import (
    DELETED,
    FIRST,
    IDENTITY,
    INPUTS,
    LABELS,
    RELEASES,
    SECOND,
    listed,
)

QUICK = ("pipeline=cw_parallel", "tracking.enabled=false", "plot=false")
METHOD_KEYS = {
    "pipeline": "fj_radar",
    "instance": "orders.csv",
    "budget.seconds": 2,
    "budget.per_customer": 0.1,
    "budget.iterations": 9,
    "budget.hard_seconds": 99,
    "threads": 2,
    "rounding": "exact",
    "max_vehicles": "fewest",
    "capacity": 10,
    "distances": "roads.csv",
    "columns": "demand:Peso",
    "sheet": "Monday",
    "decimal": "point",
    "encoding": "cp1250",
    "speed": 40,
    "shift": 480,
    "service": 5,
    "open_routes": True,
    "vehicle_cost": 7,
    "fleet": "vans.csv",
    "depots": "depots.csv",
    "depot": "Depot",
    "durations": "roads.csv",
    "date": "all",
    "unserved": "allow",
}
SWEEP_KEYS = (
    "workers=2 resume=false fail_fast=true output=there plot=true hydra/launcher=joblib "
    "tracking.enabled=true tracking.experiment=mine tracking.uri=sqlite:///mine.db"
)
COMMAND_KEYS = {
    "check": "rounding max_vehicles capacity distances columns sheet decimal encoding instance",
    "compare": "output method pipeline instance rounding max_vehicles capacity distances sheet "
    "tracking.uri tracking.experiment charts baseline",
    "import": "method instance output",
    "generate": "customers depot positions clusters demands route_size seed output",
    "repeat": "output instance workers resume fail_fast",
    "tune": "trials holdout name",
    "ui": "output port tracking.uri",
    "new-plugin": "kind",
    "check-plugin": "kind",
    "fetch": "",
    "list": "",
}


@pytest.fixture(autouse=True)
def inputs(isolated):
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_released_name_is_listed_with_its_fields_and_defaults(cli, release):
    now = listed(cli("list").out)
    lost = []
    for word, fields in json.loads((release / "listed.json").read_text()).items():
        key, name = word.split("=")
        found = [word, *now[key][name]] if name in now[key] else []
        lost += [own for own in (word, *fields) if own not in found]
    assert [own for own in lost if own.split("=")[0].split(".")[-1] not in DELETED] == []


@pytest.mark.slow
def test_methods_keep_their_labels_and_runs_their_keys(cli):
    """A stored run is known by its key, and is compared with others under its label."""
    for release, words in zip(RELEASES, LABELS, strict=True):
        cli(*words)
        rows = cvrp.load_results("labels")[IDENTITY].sort_values(IDENTITY)
        stored = pd.read_csv(release / "labels.csv")
        kept = stored[~stored.method.str.contains("|".join(DELETED))]
        assert rows.values.tolist() == kept.values.tolist()


def test_a_run_takes_the_released_keys(cli):
    words = [f"{key}={value}" for key, value in METHOD_KEYS.items()]
    ended = cli(*words, *SWEEP_KEYS.split(), "seed=3", "--cfg", "job")
    assert ended.status == 0, ended.err
    shown = pd.json_normalize(yaml.safe_load(ended.out)).iloc[0]
    assert {key: shown[key] for key in METHOD_KEYS} == METHOD_KEYS
    assert shown["seed"] == [3]


@pytest.mark.parametrize(
    ("words", "methods", "seeds"),
    [
        ("", 1, [0]),
        ("-m router=nn,trackpath pipeline=fj_radar", 2, [0, 1, 2]),
        ("--multirun seed=range(4,6)", 1, [4, 5]),
        ("--config-dir conf pipeline=sisr_tuned", 1, [0]),
    ],
)
def test_the_flags_compose_the_same_sweeps(cli, words, methods, seeds):
    shutil.copytree(FIRST / "runs/conf", "conf", dirs_exist_ok=True)
    configs = yaml.safe_load_all(cli(*words.split(), "--cfg", "job").out)
    assert [(own["instance"], own["seed"]) for own in configs] == [("demo", seeds)] * methods


@pytest.mark.parametrize(("name", "keys"), COMMAND_KEYS.items())
def test_the_help_of_a_command_offers_its_released_keys(cli, name, keys):
    ended = cli(name, "--help")
    assert (ended.status, ended.out.split()[:4]) == (0, ["python", "-m", "cvrp", name])
    assert [key for key in keys.split() if f"{key}=" not in ended.out] == []


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        ("--version", 0, f"cvrp {cvrp.__version__}"),
        ("--help", 0, "pipeline="),
        ("check rays.vrp rays.sol", 0, "feasible: cost 46, vehicles 2"),
        ("check rays.vrp overloaded.sol", 1, "infeasible: cost 45, vehicles 1"),
        ("check rays.vrp overloaded.sol capacity=20 rounding=floor", 0, "feasible: cost 44"),
        ("check rays.vrp rays.sol capacity=20 max_vehicles=1", 1, "infeasible"),
        ("check unreadable.vrp rays.sol", 2, "unreadable.vrp"),
        ("instance=unreadable.vrp", 2, "unreadable.vrp"),
        ("no_such_key=1", 2, "no_such_key"),
        ("check day.csv rays.sol capacity=10 speed=60 service=5 shift=34", 1, "infeasible"),
        ("check day.csv rays.sol capacity=10 open_routes=true vehicle_cost=7", 0, "cost 37"),
        ("check rays.vrp rays.sol max_length=26", 0, "feasible: cost 46"),
        ("import paper.csv instance=rays.vrp tracking.enabled=false", 0, "Paper"),
        ("import absent.csv", 2, "absent.csv"),
        ("fetch demo", 0, "demo"),
        ("fetch no_such_set", 2, "no_such_set"),
        ("ui output=absent port=0", 2, "absent"),
        ("compare output=absent", 2, "absent"),
        ("tune pipeline=sisr trials=2 name=mine holdout=1.5", 2, "holdout"),
        ("check-plugin no_such_plugin kind=router", 2, "no_such_plugin"),
    ],
)
def test_a_command_keeps_its_exit_status(cli, words, status, said):
    ended = cli(*words.split())
    assert ended.status == status
    assert said in ended.out + ended.err


def test_generate_writes_the_instance_that_the_release_wrote(cli):
    recipe = "customers=4 depot=central positions=clustered clusters=2 demands=5-10 route_size=2"
    assert cli("generate", *recipe.split(), "seed=1", "output=made.vrp").status == 0
    made = cvrp.read("made.vrp")
    assert made.coordinates.tolist() == [[500, 500], [255, 499], [102, 699], [220, 493], [244, 521]]
    assert (made.demands.tolist(), made.capacity) == ([0, 8, 8, 5, 10], 16)


def test_new_plugin_writes_a_package(cli):
    assert cli("new-plugin", "my_idea", "kind=router").status == 0
    assert "cvrp.routers" in Path("my_idea/pyproject.toml").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("release", "words"),
    [
        (FIRST, "instance=orders.csv distances=roads.csv"),
        (SECOND, "instance=day.csv speed=60 shift=1h service=5 open_routes=true vehicle_cost=7"),
    ],
    ids=["release-1", "release-2"],
)
def test_a_run_writes_the_released_columns_fields_and_files(cli, release, words):
    assert cli(*QUICK, "capacity=10", *words.split()).status == 0
    released, new = release / "runs", Path("runs")
    columns = list(pd.read_csv(released / "results.csv"))
    assert list(pd.read_csv(new / "results.csv"))[: len(columns)] == columns
    row = cvrp.load_results().iloc[0]
    assert (new / row.solution).read_bytes() == (released / row.solution).read_bytes()
    lines = ((folder / row.stops).read_bytes().splitlines() for folder in (released, new))
    assert all((now + b",").startswith(before + b",") for before, now in zip(*lines, strict=True))
    record = f"records/{row.key}.json"
    before, now = (json.loads((folder / record).read_text()) for folder in (released, new))
    assert before.keys() <= now.keys()
    assert before["config"].items() <= now["config"].items()
    assert before["stages"][0].keys() <= now["stages"][0].keys()
