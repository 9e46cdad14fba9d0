"""Each fault hits a real sweep, which must end with the results of an undisturbed one."""

import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import cvrp
from tests import warm
from tests.runs.sweeps import GATED, assert_logged_once, rows, start, strays
from tests.servers import free_port, mlflow_server, wait_until

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_loses_no_finished_run_and_leaves_no_worker(command, gate, undisturbed, number):
    sweep = gate.start("workers=2")
    sweep.send_signal(number)
    assert "Traceback" not in sweep.communicate()[1]
    assert sweep.returncode == (-9 if number == signal.SIGKILL else 130)
    wait_until(lambda: not strays())
    gate.let(4)
    assert "Reused 2 of 6" in command(*GATED).out
    assert rows() == undisturbed
    assert_logged_once()


KILLED_AT = """
import os, sys
from cvrp.cli.main import main
from cvrp.runs.tracking.mlflow_store import mlflow_environment
os.environ.update(mlflow_environment())
from mlflow import MlflowClient
from cvrp.formats.results.table import ResultsTable
from cvrp.runs.storage.journal import Journal
from cvrp.runs.tracking import sqlite_log, tracker
from cvrp.runs.tracking.tracker import Tracker

owner, name = sys.argv[1].split(".")
if owner == "MlflowClient":  # As for a server, the client does every step.
    tracker.add_run = lambda *_: None
usual = getattr(globals()[owner], name)
def die(self, *arguments):
    return os.kill(os.getpid(), 9) if arguments[0] else usual(self, *arguments)
setattr(globals()[owner], name, die)
main(sys.argv[2:])
"""


@pytest.mark.parametrize(
    "step",
    [
        *("MlflowClient.log_batch", "MlflowClient.set_terminated"),
        *("sqlite_log._add_fields", "Tracker._write_artifacts"),
        *("ResultsTable.put", "Journal.remove"),
    ],
)
def test_a_kill_while_a_run_is_being_stored_neither_loses_nor_doubles_it(
    command, gate, undisturbed, step
):
    gate.let(12)
    assert subprocess.run([*warm.python(), "-c", KILLED_AT, step, *GATED]).returncode == -9
    assert "Reused 1 of 6" in command(*GATED).out
    assert rows() == undisturbed
    assert_logged_once()


@pytest.mark.usefixtures("no_kept_store")
def test_a_kill_while_the_store_is_being_created_does_not_spoil_it(command, gate, undisturbed):
    sweep = start(*GATED)
    wait_until(lambda: any(path.stat().st_size for path in Path("runs").glob("*mlflow*.db")))
    sweep.kill()
    sweep.communicate()
    wait_until(lambda: not strays())
    gate.let(6)
    assert (command(*GATED).status, rows()) == (0, undisturbed)
    assert_logged_once()


def test_a_server_that_goes_away_is_caught_up_and_its_password_is_kept_secret(
    command, gate, undisturbed, tmp_path
):
    port = free_port()
    tracking = f"tracking.uri=http://ada:s3cret@127.0.0.1:{port}"
    with mlflow_server(tmp_path / "server", port):
        sweep = gate.start(tracking)
    gate.let(4)
    out, err = sweep.communicate()
    assert (sweep.returncode, rows()) == (0, undisturbed)
    assert "MLflow failed (no connection)" in err
    with mlflow_server(tmp_path / "server", port) as uri:
        again = command(*GATED, tracking)
        assert "Reused 6 of 6" in again.out
        assert_logged_once(uri)
    stored = [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()]
    assert not any(b"s3cret" in text for text in [*stored, (out + err + again.out).encode()])


# MLflow waits 20 s for a lock, and has no setting for that.
IMPATIENT = """
import sys
from sqlalchemy import Engine, event
from cvrp.cli.main import main

@event.listens_for(Engine, "before_cursor_execute", retval=True)
def shorten(connection, cursor, statement, parameters, *_):
    return "PRAGMA busy_timeout = 500" if "busy_timeout" in statement else statement, parameters

sys.exit(main())
"""


def test_a_locked_database_is_caught_up(command, gate, undisturbed):
    sweep = gate.start(program=("-c", IMPATIENT))
    with closing(sqlite3.connect("runs/mlflow.db")) as database:
        database.execute("BEGIN EXCLUSIVE")
        gate.let(4)
        err = sweep.communicate()[1]
    assert (sweep.returncode, rows()) == (0, undisturbed)
    assert "database is locked" in err
    command(*GATED)
    assert_logged_once()


@pytest.mark.usefixtures("no_kept_store")
def test_two_commands_share_an_output_while_it_is_created(command, gate, undisturbed):
    gate.let(6)
    sweeps = [start(*GATED, f"seed={seeds}") for seeds in ("0,1,2", "3,4,5")]
    assert [(sweep.communicate()[1], sweep.returncode) for sweep in sweeps] == [("", 0)] * 2
    assert rows() == undisturbed
    assert_logged_once()


# Runs in a mount namespace of its own, where the output folder is a small disk.
FULL_DISK = """
mount -t tmpfs -o size=8m small runs
"$@" 2> first.err & sweep=$!
until [ "$(cat runs/results.csv 2>/dev/null | wc -l)" = 3 ]; do sleep 0.1; done
sleep 1; cat /dev/zero > runs/filler
touch gate/ticket-a; wait $sweep; echo $? > first.status
rm runs/filler; touch gate/ticket-b gate/ticket-c gate/ticket-d
"$@" > second.out; cp -r runs copy
"""


def test_a_full_disk_stops_the_sweep_and_loses_no_finished_run(command, gate, undisturbed):
    if not shutil.which("unshare") or subprocess.run(["unshare", "-rm", "true"]).returncode:
        pytest.skip("needs mount namespaces")
    gate.let(2)
    Path("runs").mkdir()
    sweep = [sys.executable, "-m", "cvrp", *GATED]
    subprocess.run(["unshare", "-rm", "sh", "-c", FULL_DISK, "sh", *sweep], timeout=300)
    assert Path("first.status").read_text() == "1\n"
    assert "No space left on device" in Path("first.err").read_text()
    assert "Reused 3 of 6" in Path("second.out").read_text()
    shutil.copytree("copy", "runs", dirs_exist_ok=True)
    assert rows() == undisturbed
    assert len(cvrp.load_results()) == 6
    assert_logged_once()
