"""An output folder that the released version wrote, in another place, opens whole."""

import csv
import json
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

import cvrp
from tests.promises.release import INPUTS, OLD_PLACE, RELEASE

STORED = RELEASE / "runs"
RUN = ("instance=rays.vrp", "pipeline=cw_parallel", "budget.iterations=9", "plot=false")


@pytest.fixture
def output(isolated):
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)
    return shutil.copytree(STORED, Path.cwd() / "runs", ignore=shutil.ignore_patterns("*.sql"))


@pytest.fixture
def store(output, tmp_path):
    """The folder's MLflow store as a database again. Its paths lead to a folder that is gone."""
    # Were they not mended, MLflow would write there, so that folder is inside the test's own.
    gone = (tmp_path / "gone").as_uri().removeprefix("file://")
    with closing(sqlite3.connect(output / "mlflow.db")) as database:
        database.executescript((STORED / "mlflow.sql").read_text("utf-8").replace(OLD_PLACE, gone))


def rows(folder):
    """The released columns of each row, as they are written, by key."""
    columns = list(pd.read_csv(STORED / "results.csv"))
    with (folder / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["key"]: {c: row[c] for c in columns} for row in csv.DictReader(file)}


def test_the_stored_folder_names_no_place_but_the_made_up_one():
    texts = (path.read_text("utf-8") for path in STORED.rglob("*") if path.is_file())
    paths = re.findall(r"""(?:://|["', ])(/[\w.-]+/[^"',\s]*)""", "\n".join(texts))
    assert {path[: len(OLD_PLACE)] for path in paths} == {OLD_PLACE}


def test_load_results_gives_every_row(output):
    frame = cvrp.load_results(output)
    assert frame.instance.tolist() == ["rays", "rays", "orders", "unreadable"]
    assert frame.status.tolist() == ["ok", "ok", "ok", "failed"]
    assert frame.cost.tolist()[:3] == [46, 46, 1 + 2 + 4]
    assert frame.lower_bound[1] == 46
    assert frame.error[3].startswith("unreadable.vrp: distances=")
    assert frame[["key", "run_id"]].values.tolist() == [
        [key, row["run_id"]] for key, row in rows(STORED).items()
    ]


def test_check_reads_the_stored_solutions(cli, output):
    first, _, table, _ = cvrp.load_results(output).solution
    assert "feasible: cost 46," in cli("check", "rays.vrp", output / first).out
    words = ("check", "orders.csv", output / table, "capacity=10", "distances=roads.csv")
    assert "feasible: cost 7," in cli(*words).out


def test_the_tuned_pipeline_keeps_its_settings(cli, output):
    shown = cli("--config-dir", output / "conf", "pipeline=sisr_tuned", "--cfg", "job").out
    assert "removed: 7" in shown
    assert "iterations: 9" in shown


@pytest.mark.slow
@pytest.mark.parametrize("source", [(), ("tracking.experiment=cvrp",)], ids=["folder", "MLflow"])
def test_compare_ranks_the_stored_runs(cli, output, store, source):
    ended = cli("compare", "instance=rays", *source)
    assert ended.status == 0, ended.err
    summary = pd.read_csv(output / "summary.csv")
    assert len(summary) == 2
    assert "exact" in (output / "report.html").read_text("utf-8")
    assert rows(STORED).items() <= rows(output).items()


@pytest.mark.slow
def test_a_new_run_keeps_what_is_stored_and_adds_what_was_pending(cli, output, store, tmp_path):
    from mlflow import MlflowClient

    ended = cli(*RUN, "seed=2")
    assert ended.status == 0, ended.err
    assert rows(STORED).items() <= rows(output).items()
    for folder in ("solutions", "stops", "artifacts"):
        for path in (STORED / folder).rglob("*.*"):
            assert (output / path.relative_to(STORED)).read_bytes() == path.read_bytes()
    for path in (STORED / "records").iterdir():
        before, now = (json.loads(p.read_text()) for p in (path, output / "records" / path.name))
        assert (before | {"tracked": now["tracked"]}).items() <= now.items()

    frame = cvrp.load_results(output)
    assert sorted(frame.seed[4:]) == [1, 2]
    assert frame.cost[4:].tolist() == [46, 46]
    assert not list(output.glob("pending/*.json"))

    client = MlflowClient(f"sqlite:///{output.as_posix()}/mlflow.db")
    runs = client.search_runs([client.get_experiment_by_name("cvrp").experiment_id])
    assert sorted(run.info.run_id for run in runs) == sorted(frame.run_id.dropna())
    for row in frame[frame.status == "ok"].dropna(subset="run_id").itertuples():
        data = client.get_run(row.run_id).data
        assert (data.metrics["cost"], data.params["method"]) == (row.cost, row.method)
        solution = client.download_artifacts(row.run_id, "solution.sol", str(tmp_path))
        assert Path(solution).read_text() == (output / row.solution).read_text()
    before, now = (client.get_run(frame.run_id.iloc[i]).data for i in (0, frame.seed.argmax()))
    for part in ("params", "metrics", "tags"):
        assert getattr(before, part).keys() <= getattr(now, part).keys()


@pytest.mark.slow
def test_a_repeat_of_a_stored_run_takes_its_row(cli, output):
    shutil.rmtree(output / "pending")
    assert cli(*RUN, "seed=0", "resume=false", "tracking.enabled=false").status == 0
    assert rows(output).keys() == rows(STORED).keys()
    assert len(list(output.glob("solutions/rays/*.sol"))) == 2
