import json
import math
import shutil
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import pytest
import yaml

import cvrp
from cvrp.runs.tracking import mlflow_store
from cvrp.runs.tracking.fields import safe_key
from cvrp.runs.tracking.mlflow_store import embedded_uri, open_client
from tests.examples import RAYS
from tests.promises.release import INPUTS
from tests.servers import dashboard, free_port, mlflow_server


def assert_logged(uri, tmp_path):
    client, row = open_client(uri), cvrp.load_results().iloc[0]
    run = client.get_run(row.run_id)
    assert run.info.status == "FINISHED"
    assert {"cost": 46, "vehicles": 2, "time": row.time}.items() <= run.data.metrics.items()
    assert run.data.metrics["stages/constructor.cw_parallel.cost"] == 46
    params = {"instance": "rays", "seed": "0", "improver.ga.population": "4", "improver": "ga"}
    assert params.items() <= run.data.params.items()
    assert {"instance_sha256", "version.cvrp-lab", "format"} <= run.data.tags.keys()
    assert client.get_metric_history(row.run_id, "best_cost")[-1].value == 46
    folder = Path(client.download_artifacts(row.run_id, "", str(tmp_path)))
    assert (folder / "solution.sol").read_text() == Path("runs", row.solution).read_text()
    assert yaml.safe_load((folder / "config.yaml").read_text())["budget"]["iterations"] == 2
    return client.search_runs([run.info.experiment_id])


RUN = ("instance=rays.vrp", "pipeline=cw_ga", "improver.ga.population=4", "budget.iterations=2")


def test_a_run_is_logged_to_the_embedded_store(cli, tmp_path):
    Path("rays.vrp").write_text(RAYS)
    assert cli(*RUN).status == 0
    assert len(assert_logged(embedded_uri(Path("runs")), tmp_path)) == 1


@pytest.mark.slow
def test_a_new_store_is_copied_from_the_cache_unless_that_is_damaged(
    cli, no_kept_store, tmp_path, monkeypatch
):
    Path("rays.vrp").write_text(RAYS)
    assert cli(*RUN, "output=first").status == 0
    (kept,) = (no_kept_store / "mlflow").iterdir()
    kept.write_bytes(kept.read_bytes()[:-100])
    assert cli(*RUN, "output=second").status == 0

    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path / "elsewhere")
    monkeypatch.delattr(mlflow_store, "_build_empty_store")
    Path("rays.vrp").write_text(RAYS)
    assert cli(*RUN).status == 0
    assert len(assert_logged(embedded_uri(Path("runs")), tmp_path)) == 1
    experiments = open_client(embedded_uri(Path("runs"))).search_experiments()
    artifacts = Path("runs/artifacts").absolute().as_uri()
    assert [experiment.artifact_location for experiment in experiments] == [artifacts] * 2


def test_an_infeasible_cost_is_logged_under_another_name(cli):
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)
    cli("instance=rays.vrp", "pipeline=cw_parallel", "start=overloaded.sol", "plot=false")
    data = open_client(embedded_uri(Path("runs"))).get_run(cvrp.load_results().run_id[0]).data
    assert math.isnan(data.metrics["cost"])
    assert data.metrics["infeasible_cost"] == 5 + 5 + 14 + 8 + 13
    assert (data.params["constructor_"], "constructor" in data.params) == ("none", False)


@pytest.mark.parametrize(
    "name",
    ["constructor", "__proto__", "toString", "valueOf", "__lookupGetter__"],
)
def test_no_name_is_one_that_javascript_objects_inherit(name):
    assert (safe_key(name), safe_key(f"{name}.shape")) == (f"{name}_", f"{name}.shape")


RECORDER = """
from dataclasses import dataclass

import numpy as np


@dataclass
class Recorder:
    def construct(self, instance, context):
        context.record(huge=10**400, tiny=-(10**400), nan=np.nan, infinite=np.inf, flag=True)
        context.record(unsigned=np.uint64(2**64 - 1), half=np.float16(0.5), imaginary=1j)
        context.record(**{"a b": 1, "a?b": 2, "../up": 3, "": 4, "x" * 300: 5})
        return [[customer] for customer in range(1, instance.num_customers + 1)]
"""


def test_the_largest_seed_and_any_recorded_number_are_logged_after_the_cost(cli, install):
    install("recorder", RECORDER, constructor=["Recorder"])
    Path("rays.vrp").write_text(RAYS)
    words = ("instance=rays.vrp", "pipeline=cw_parallel", "constructor=recorder", "plot=false")
    ended = cli(*words, "seed=18446744073709551615")
    assert (ended.status, "MLflow" in ended.out + ended.err) == (0, False)
    client = open_client(embedded_uri(Path("runs")))
    (run,) = client.search_runs([client.get_experiment_by_name("cvrp").experiment_id])
    assert (run.info.status, run.data.params["seed"]) == ("FINISHED", "18446744073709551615")
    # A plain `mlflow server` lists the metrics in the order in which the store returns them.
    assert next(iter(run.data.metrics)) == "cost"
    assert run.data.metrics["stages/constructor.recorder.unsigned"] == 2.0**64


@pytest.mark.slow
def test_a_run_is_logged_to_a_server(command, tmp_path):
    Path("rays.vrp").write_text(RAYS)
    with mlflow_server(tmp_path / "server", free_port()) as uri:
        ended = command(*RUN, f"tracking.uri={uri}")
        assert (ended.status, ended.out.splitlines()[-1]) == (0, f"Dashboard: {uri}")
        assert_logged(uri, tmp_path)
    assert not Path("runs/mlflow.db").exists()


@pytest.mark.slow
def test_the_dashboard_serves_the_runs_of_the_main_command(command, tmp_path):
    assert command("pipeline=fj_radar", "router=trackpath", "-m").status == 0
    with dashboard() as address:
        root, _, page = address.partition("#/experiments/")
        query = json.dumps({"experiment_ids": [page.split("/")[0]]}).encode()
        headers = {"Content-Type": "application/json"}
        request = Request(f"{root}api/2.0/mlflow/runs/search", query, headers)
        runs = json.load(build_opener(ProxyHandler({})).open(request))["runs"]
    assert len(runs) == 9
    assert [path.name for path in tmp_path.iterdir()] == ["runs"]
