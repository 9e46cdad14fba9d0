"""What reaches a tracking server of a dispatcher's table."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import cvrp
from cvrp.runs.record import Record, RunResult
from cvrp.runs.tracking.mlflow_store import embedded_uri, open_client
from cvrp.runs.tracking.tracker import without_data
from tests.promises.release import THIRD
from tests.servers import free_port, mlflow_server

ORDERS = """name,x,y,demand,address,phone
Depot,0,0,0,,
Ashworth,3,4,4,1 Mill Lane,+39 049 111
Birchall,6,8,6,2 Mill Lane,+39 049 222
"""
CELLS = (b"Ashworth", b"Birchall", b"Mill Lane", b"+39 049")
RUN = ("instance=orders.csv", "capacity=10", "pipeline=cw_parallel")
NUMBERS_ONLY = {"config.yaml", "solution.sol", "solution.txt"}
TALKERS = """
from dataclasses import dataclass

@dataclass
class Talker:
    fails: bool = False

    def construct(self, instance, context):
        context.record(note=f"{instance.names[1]} is far")
        if self.fails:
            raise RuntimeError(f"cannot place {instance.names[2]}")
        return [[1, 2]]
"""


@pytest.fixture(autouse=True)
def orders(isolated, install):
    Path("orders.csv").write_text(ORDERS)
    install("talkers", TALKERS, constructor=["Talker"])


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    with mlflow_server(folder, free_port()) as uri:
        yield uri, folder


@pytest.fixture
def client(server, orders, monkeypatch, request):
    """The shell names the server, and an experiment for this test alone."""
    monkeypatch.setenv("MLFLOW_TRACKING_URI", server[0])
    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", request.node.name)
    return open_client(server[0])


def artifacts(client, run_id):
    return {file.path for file in client.list_artifacts(run_id)}


def cells_sent(client, folder, run_ids):
    """The table's cells that the server has of these runs, in its database or in files."""
    files = [path for run_id in run_ids for path in folder.glob(f"*/*/{run_id}/artifacts/*")]
    assert files
    held = b"".join(path.read_bytes() for path in files)
    held += "".join(repr(client.get_run(run_id).to_dictionary()) for run_id in run_ids).encode()
    return [cell for cell in CELLS if cell in held]


@pytest.mark.slow
def test_a_server_gets_a_tables_scores_and_none_of_its_cells(cli, server, client):
    assert cli(*RUN).status == 0
    cli(*RUN, "constructor=talker", "constructor.fails=true,false", "seed=0", "plot=true", "-m")
    Path("bad.csv").write_text(ORDERS.replace(",4,1 Mill", ",Ashworth,1 Mill"))
    cli(*RUN[1:], "instance=orders.csv,bad.csv", "seed=1")
    day = cvrp.read(pd.read_csv("orders.csv"), capacity=10)
    cvrp.sweep(["cw_parallel"], day, seeds=0, plot=True, progress=False)
    Path("full.sol").write_text("Route #1: 1 2")
    cli(RUN[0], "capacity=6", RUN[2], "start=full.sol", "plot=false")

    frame = cvrp.load_results()
    assert frame.status.tolist() == ["ok", "failed", "ok", "ok", "failed", "ok", "infeasible"]
    assert "Birchall" in frame.error[1]
    assert "Ashworth" in frame.note[2]
    assert "Ashworth" in frame.error[4]
    assert cells_sent(client, server[1], frame.run_id) == []
    assert set().union(*(artifacts(client, own) for own in frame.run_id)) == NUMBERS_ONLY
    data = client.get_run(frame.run_id[0]).data
    assert data.metrics["cost"] == 5 + 5 + 10
    assert "tracking.send_data=true" in data.tags["withheld"]
    assert client.get_run(frame.run_id[6]).data.metrics["infeasible_cost"] == 5 + 5 + 10
    assert "Mill Lane" in Path("runs", frame.stops[0]).read_text()
    assert cli("compare", "instance=orders").status == 0


@pytest.mark.slow
def test_the_key_sends_the_data_also_of_a_run_that_is_already_logged(cli, server, client):
    cli(*RUN, "constructor=talker")
    assert cli(*RUN, "constructor=talker", "tracking.send_data=true").status == 0
    (run_id,) = cvrp.load_results().run_id
    run = client.get_run(run_id)
    assert len(client.search_runs([run.info.experiment_id])) == 1
    assert {"stops.csv", "map.html", "workbook.xlsx"} <= artifacts(client, run_id)
    assert (run.data.tags["note"], "withheld" in run.data.tags) == ("Ashworth is far", False)
    assert cells_sent(client, server[1], [run_id]) == list(CELLS)


@pytest.mark.slow
def test_the_key_does_not_send_what_other_commands_left_pending(cli, server, client):
    shutil.copytree(THIRD / "runs/pending", "runs/pending")
    assert cli(*RUN, "plot=false", "tracking.send_data=true").status == 0
    run_ids = cvrp.load_results().set_index("instance").run_id
    assert "stops.csv" in artifacts(client, run_ids["orders"])
    assert artifacts(client, run_ids["visits"]) == NUMBERS_ONLY
    assert cells_sent(client, server[1], [run_ids["visits"]]) == []


@pytest.mark.slow
def test_a_built_in_instance_is_sent_whole(cli, client):
    cli("instance=demo-n31", "pipeline=cw_parallel")
    assert "routes.png" in artifacts(client, cvrp.load_results().run_id[0])


@pytest.mark.slow
def test_a_new_run_has_the_old_param_only_beside_runs_that_have_it(cli, client):
    cli(*RUN, "plot=false")
    first = client.get_run(cvrp.load_results().run_id[0])
    assert "constructor" not in first.data.params
    client.log_param(first.info.run_id, "constructor", "cw_parallel")
    cli(*RUN, "plot=false", "seed=1")
    params = client.get_run(cvrp.load_results().run_id[1]).data.params
    assert params["constructor"] == params["constructor_"] == "cw_parallel"


@pytest.mark.slow
def test_a_sqlite_store_whose_artifacts_are_on_a_server_gets_no_cells(cli, server):
    client = open_client("sqlite:///team.db")
    client.create_experiment("cvrp", f"{server[0]}/api/2.0/mlflow-artifacts/artifacts/team")
    assert cli(*RUN, "plot=false", "tracking.uri=sqlite:///team.db").status == 0
    assert cells_sent(client, server[1], cvrp.load_results().run_id) == []


def test_the_folders_own_store_gets_everything(cli):
    cli(*RUN, "constructor=talker", "plot=false")
    client, run_id = open_client(embedded_uri(Path("runs"))), cvrp.load_results().run_id[0]
    assert "stops.csv" in artifacts(client, run_id)
    assert client.get_run(run_id).data.tags["note"] == "Ashworth is far"


def test_of_the_notes_only_the_one_on_the_budget_is_sent():
    late = "ran over the budget: 1.52 s of 0.2 s"
    fields = dict.fromkeys(("key", "instance", "pipeline", "method", "code", "sha256"), "")
    record = Record(**fields, seed=0, started=0, config={}, versions={})
    record.add_notes({"note": "Ashworth", "overrun": late})
    assert without_data(RunResult(record, "")).record.note == late


def test_the_key_takes_only_true_or_false(cli):
    ended = cli(*RUN, "tracking.send_data=stops")
    assert (ended.status, "tracking.send_data" in ended.err) == (2, True)
