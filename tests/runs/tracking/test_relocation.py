import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

import cvrp
from cvrp.cli.main import main
from cvrp.runs.tracking import sqlite_store
from cvrp.runs.tracking.mlflow_store import embedded_uri, open_client
from cvrp.runs.tracking.sqlite_store import update_stores
from tests.servers import dashboard

pytestmark = pytest.mark.slow

RUN = ("pipeline=cw_parallel", "instance=demo-n31", "plot=false")
NAME = "résultats d'été"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original") / "città vecchia"
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("MLFLOW_TRACKING_URI", raising=False)
        patch.chdir(folder.parent)
        assert main([*RUN, f"output={folder}"]) == 0
    return folder


@pytest.fixture
def copy(original, tmp_path):
    return shutil.copytree(original, tmp_path / NAME)


def sql(database, statement, *values):
    with closing(sqlite3.connect(database)) as store, store:
        return [row[0] for row in store.execute(statement, values)]


def locations(database):
    """Those of the runs, then that of our experiment."""
    return sql(database, "SELECT artifact_uri FROM runs") + sql(
        database, "SELECT artifact_location FROM experiments WHERE name = 'cvrp'"
    )


def inside(folder):
    """What ``locations`` should be."""
    root = (folder / "artifacts").as_uri()
    return [f"{root}/{cvrp.load_results(folder).run_id[0]}/artifacts", root]


@pytest.mark.parametrize(
    "words",
    [
        (*RUN, f"output={NAME}"),
        (*RUN, f"output={NAME}", "tracking.enabled=false"),
        ("compare", f"output={NAME}"),
        ("compare", f"output={NAME}", "tracking.experiment=cvrp"),
        ("compare", "tracking.uri=sqlite:///{copy}/mlflow.db"),
    ],
)
def test_a_command_that_opens_a_copy_updates_its_paths(cli, original, copy, words):
    assert cli(*(word.format(copy=copy) for word in words)).status == 0
    assert locations(copy / "mlflow.db") == inside(copy)
    assert locations(original / "mlflow.db") == inside(original)


def test_old_and_new_solutions_are_found_after_a_move(cli, original, copy, tmp_path):
    update_stores(copy)
    moved = copy.rename(tmp_path / "là bas")
    assert cli(*RUN, "seed=1", f"output={moved}").status == 0
    client = open_client(embedded_uri(moved))
    for row in cvrp.load_results(moved).itertuples():
        for name in ("solution.sol", "solution.txt"):
            path = client.download_artifacts(row.run_id, name, str(tmp_path))
            assert Path(path).read_text() == (moved / row.solution).read_text()
    assert len(list(moved.glob("artifacts/*"))) == 2
    assert not copy.exists()


def test_artifacts_that_lie_elsewhere_keep_their_paths(original, copy):
    shutil.rmtree(copy / "artifacts")
    update_stores(copy)
    assert locations(copy / "mlflow.db") == inside(original)


@pytest.mark.parametrize("location", ["file:///before/artifacts", "s3://bucket/artifacts"])
def test_an_experiment_without_runs_follows_unless_it_is_on_a_server(copy, location):
    sql(copy / "mlflow.db", "DELETE FROM runs")
    sql(copy / "mlflow.db", "UPDATE experiments SET artifact_location = ?", location)
    update_stores(copy)
    expected = location if location.startswith("s3") else (copy / "artifacts").as_uri()
    assert locations(copy / "mlflow.db") == [expected]


def test_a_store_outside_the_folder_follows_a_move_and_not_a_copy(copy, tmp_path):
    update_stores(copy)
    database = (copy / "mlflow.db").rename(tmp_path / "team.db")
    second = shutil.copytree(copy, tmp_path / "second")
    update_stores(second, "sqlite:///team.db")
    assert locations(database) == inside(copy)
    shutil.rmtree(copy)
    update_stores(second, "sqlite:///team.db")
    assert locations(database) == inside(second)
    assert not (second / "mlflow.db").exists()


@pytest.mark.parametrize("lock", ["IMMEDIATE", "EXCLUSIVE"])
def test_a_locked_store_is_left_for_the_next_command(original, copy, lock, monkeypatch):
    monkeypatch.setattr(sqlite_store, "_LOCK_WAIT_SECONDS", 0)
    with closing(sqlite3.connect(copy / "mlflow.db")) as store:
        store.execute(f"BEGIN {lock}")
        update_stores(copy)
    assert locations(copy / "mlflow.db") == inside(original)
    update_stores(copy)
    assert locations(copy / "mlflow.db") == inside(copy)


def test_the_dashboard_serves_the_solution_of_a_moved_folder(copy, tmp_path):
    update_stores(copy)
    moved = copy.rename(tmp_path / "là bas")
    row = cvrp.load_results(moved).iloc[0]
    with dashboard(f"output={moved}") as address:
        page = f"{address.partition('#')[0]}get-artifact?path=solution.sol&run_uuid={row.run_id}"
        served = build_opener(ProxyHandler({})).open(page).read()
    assert served == (moved / row.solution).read_bytes()
