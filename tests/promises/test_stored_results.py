"""An output folder that a release wrote, in another place, opens whole."""

import csv
import json
import re
import runpy
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

import cvrp
from tests.promises.release import FIRST, INPUTS, OLD_PLACE, RELEASES, SECOND, THIRD

RUN = ("instance=rays.vrp", "pipeline=cw_parallel", "budget.iterations=9", "plot=false")
UNTRACKED = "tracking.enabled=false"


def only(*releases):
    return pytest.mark.parametrize("stored", releases, indirect=True, ids=lambda path: path.name)


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def stored(request):
    return request.param / "runs"


@pytest.fixture
def output(isolated, stored):
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)
    return shutil.copytree(stored, Path.cwd() / "runs", ignore=shutil.ignore_patterns("*.sql"))


@pytest.fixture
def store(stored, output, tmp_path):
    """The folder's MLflow store as a database again. Its paths lead to a folder that is gone."""
    # Were they not mended, MLflow would write there, so that folder is inside the test's own.
    gone = (tmp_path / "gone").as_uri().removeprefix("file://")
    with closing(sqlite3.connect(output / "mlflow.db")) as database:
        database.executescript((stored / "mlflow.sql").read_text("utf-8").replace(OLD_PLACE, gone))


def rows(folder):
    """The released columns of each row, as they are written, by key."""
    columns = list(pd.read_csv(FIRST / "runs/results.csv"))
    with (folder / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["key"]: {c: row[c] for c in columns} for row in csv.DictReader(file)}


def test_the_stored_folder_names_no_place_but_the_made_up_one(stored):
    texts = (path.read_text("utf-8") for path in stored.rglob("*.*") if path.suffix != ".npz")
    paths = re.findall(r"""(?:://|["', ])(/[\w.-]+/[^"',\s]*)""", "\n".join(texts))
    assert {path[: len(OLD_PLACE)] for path in paths} == {OLD_PLACE}


def test_load_results_gives_every_row(stored, output):
    frame = cvrp.load_results(output)
    assert frame.instance.tolist()[:4] == ["rays", "rays", "orders", "unreadable"]
    assert frame.status.tolist()[:4] == ["ok", "ok", "ok", "failed"]
    assert frame.cost.tolist()[:3] == [46, 46, 1 + 2 + 4]
    assert frame.lower_bound[1] == 46
    assert frame.error[3].startswith("unreadable.vrp: distances=")
    assert frame[["key", "run_id"]].values.tolist() == [
        [key, row["run_id"]] for key, row in rows(stored).items()
    ]


def test_check_reads_the_stored_solutions(cli, output):
    first, _, table, *_ = cvrp.load_results(output).solution
    assert "feasible: cost 46," in cli("check", "rays.vrp", output / first).out
    words = ("check", "orders.csv", output / table, "capacity=10", "distances=roads.csv")
    assert "feasible: cost 7," in cli(*words).out


def test_the_tuned_pipeline_keeps_its_settings(cli, output):
    shown = cli("--config-dir", output / "conf", "pipeline=sisr_tuned", "--cfg", "job").out
    assert "removed: 7" in shown
    assert "iterations: 9" in shown


@pytest.mark.slow
@pytest.mark.parametrize("source", [(), ("tracking.experiment=cvrp",)], ids=["folder", "MLflow"])
def test_compare_ranks_the_stored_runs(cli, stored, output, store, source):
    ended = cli("compare", "instance=rays", *source)
    assert ended.status == 0, ended.err
    summary = pd.read_csv(output / "summary.csv")
    plain = [row for row in rows(stored).values() if "rule=" not in row["method"]]
    assert len(summary) == sum(row["instance"] == "rays" for row in plain)
    assert "exact" in (output / "report.html").read_text("utf-8")
    assert rows(stored).items() <= rows(output).items()


@pytest.mark.slow
def test_a_new_run_keeps_what_is_stored_and_adds_what_was_pending(
    cli, stored, output, store, tmp_path
):
    from mlflow import MlflowClient

    ended = cli(*RUN, "seed=2")
    assert ended.status == 0, ended.err
    assert rows(stored).items() <= rows(output).items()
    for folder in ("solutions", "stops", "artifacts"):
        for path in (stored / folder).rglob("*.*"):
            assert (output / path.relative_to(stored)).read_bytes() == path.read_bytes()
    for path in (stored / "records").iterdir():
        before, now = (json.loads(p.read_text()) for p in (path, output / "records" / path.name))
        assert (before | {"tracked": now["tracked"]}).items() <= now.items()

    frame = cvrp.load_results(output)
    added = frame[len(rows(stored)) :]
    pending = [["rays", 1, 46]] + [["visits", 1, 46 + 7 + 9]] * (stored.parent == THIRD)
    assert added[["instance", "seed", "cost"]].values.tolist() == [*pending, ["rays", 2, 46]]
    assert not list(output.glob("pending/*.json"))

    client = MlflowClient(f"sqlite:///{output.as_posix()}/mlflow.db")
    runs = client.search_runs([client.get_experiment_by_name("cvrp").experiment_id])
    assert sorted(run.info.run_id for run in runs) == sorted(frame.run_id.dropna())
    for row in frame[frame.status == "ok"].dropna(subset=["run_id", "solution"]).itertuples():
        data = client.get_run(row.run_id).data
        assert (data.metrics["cost"], data.params["method"]) == (row.cost, row.method)
        solution = client.download_artifacts(row.run_id, "solution.sol", str(tmp_path))
        assert Path(solution).read_text() == (output / row.solution).read_text()
    before, now = (client.get_run(frame.run_id.iloc[i]).data for i in (0, frame.seed.argmax()))
    for part in ("params", "metrics", "tags"):
        assert getattr(before, part).keys() <= getattr(now, part).keys()
    assert {run.data.tags["format"] for run in runs} == {"4"}
    assert not any("constructor" in run.data.params for run in runs)
    assert {client.get_run(own).data.params["constructor_"] for own in added.run_id} == {
        "cw_parallel"
    }


def dumped(output):
    """Each param's and each latest metric's value, by its run and its name. NaN is None."""
    with closing(sqlite3.connect(output / "mlflow.db")) as database:
        params = database.execute("SELECT run_uuid, key, value FROM params").fetchall()
        metrics = database.execute(
            "SELECT run_uuid, key, CASE WHEN is_nan THEN NULL ELSE value END FROM latest_metrics"
        ).fetchall()
    return {(run_id, key): value for run_id, key, value in params + metrics}


def test_any_command_renames_constructor_and_moves_only_infeasible_costs(cli, output, store):
    with closing(sqlite3.connect(output / "mlflow.db")) as database, database:
        database.execute("INSERT INTO params VALUES ('constructor', 'Theirs', 'not our run')")
    expected = dumped(output)
    for row in cvrp.load_results(output).dropna(subset="run_id").itertuples():
        if (row.run_id, "constructor") in expected:
            expected[row.run_id, "constructor_"] = expected.pop((row.run_id, "constructor"))
        if row.status == "infeasible":
            expected |= {(row.run_id, "cost"): None, (row.run_id, "infeasible_cost"): 45}
    assert expected != dumped(output)
    for _ in range(2):
        assert cli(*RUN, "seed=2", UNTRACKED).status == 0
        assert dumped(output) == expected


@pytest.mark.slow
def test_a_repeat_of_a_stored_run_takes_its_row(cli, stored, output):
    shutil.rmtree(output / "pending")
    assert cli(*RUN, "seed=0", "resume=false", "tracking.enabled=false").status == 0
    assert rows(output).keys() == rows(stored).keys()
    before, now = (folder.glob("solutions/rays/*.sol") for folder in (stored, output))
    assert sorted(path.name for path in now) == sorted(path.name for path in before)


@only(SECOND, THIRD)
def test_rows_of_operators_days_imports_and_studies_keep_their_cells(stored, output):
    frame = cvrp.load_results(output)[4:10].fillna({"origin": "", "configuration": ""})
    assert frame[["instance", "cost", "origin"]].values.tolist() == [
        ["rays", 46, ""],
        ["day", 10 + 13 + 2 * 7, ""],
        ["rays", 48, "reported"],
        ["rays", 46, "imported"],
        ["made", 46, ""],
        ["made", 46, ""],
    ]
    by_method = frame.set_index("method")
    assert by_method.reported_time["Paper"] == 1.5
    ruin = "Near(size=3)" if stored.parent == THIRD else "Near"
    assert by_method.configuration["mine"] == f"cw_parallel+auto(ruin={ruin}) [iterations=2000]"


@only(THIRD)
def test_rows_of_fleets_unserved_orders_rules_and_infeasible_runs_keep_their_cells(output):
    frame = cvrp.load_results(output)[10:]
    assert frame.status.tolist() == ["ok", "ok", "ok", "infeasible"]
    assert frame.cost.tolist() == pytest.approx([46 + 7 + 9, 5 + 80**0.5 + 5, 66, 45])
    assert frame.unserved.tolist() == [0, 2, 0, 0]


@pytest.mark.parametrize(
    ("stored", "checked"), [(SECOND, 8), (THIRD, 12)], indirect=["stored"], ids=["2", "3"]
)
def test_check_confirms_the_whole_moved_folder(cli, output, checked):
    ended = cli("check", f"output={output}", "instance=rays.vrp,orders.csv,day.csv,visits.csv")
    assert ended.status == 0, ended.out + ended.err
    assert ended.out.startswith(f"{checked} ")


@pytest.mark.slow
@only(SECOND, THIRD)
def test_the_released_study_takes_the_rows_that_it_stored(stored, output):
    shutil.rmtree(output / "pending")
    again = runpy.run_path("study.py")["run"](output, tracking=False)
    assert again[["method", "cost"]].values.tolist() == [["mine", 46], ["savings", 46]]
    assert rows(output).keys() == rows(stored).keys()


@pytest.mark.slow
@only(THIRD)
def test_repeat_runs_the_stored_study_with_its_stored_code(cli, output):
    ended = cli("repeat", output, "instance=rays.vrp,orders.csv,day.csv,visits.csv", UNTRACKED)
    assert "10 of 10 repeated runs have the stored cost" in ended.out, ended.out + ended.err
