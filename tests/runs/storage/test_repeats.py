import json
from pathlib import Path

import pytest

import cvrp
from cvrp.comparison.runs import from_mlflow
from cvrp.config.sweep import Destination
from cvrp.runs.observer import Observer
from cvrp.runs.record import Record, RunResult
from cvrp.runs.storage.output_folder import OutputFolder, read_record
from cvrp.runs.storage.writer import ResultWriter
from cvrp.runs.tracking.mlflow_store import embedded_uri, open_client
from tests.held_open import held_open

OUTPUT = Path("runs")


class Warnings(Observer, list):
    warn = list.append


def finished(status, started):
    """An attempt at the one run of these tests. Its cost is its starting time."""
    names = dict.fromkeys(("key", "instance", "pipeline", "method", "code", "sha256"), "a")
    record = Record(
        **names, seed=0, status=status, cost=started, started=started, config={}, versions={}
    )
    return RunResult(record, f"Route #1: 1\nCost {started}\n", f"stops of {started}")


def new_writer(tracking=False, warnings=None):
    observer = Warnings() if warnings is None else warnings
    return ResultWriter(Destination(OUTPUT, tracking, None, "cvrp"), observer, ())


def stored():
    """The row's status and cost, which its record and files must agree with."""
    (row,) = cvrp.load_results().itertuples()
    assert (OUTPUT / row.solution).read_text().endswith(f"Cost {row.cost:g}\n")
    assert (OUTPUT / row.stops).read_text() == f"stops of {row.cost:g}"
    record = read_record(OUTPUT, "a")
    assert record is None or record.cost == row.cost
    return row.status, row.cost


@pytest.mark.parametrize("good", ["ok", "infeasible"])
@pytest.mark.parametrize("bad", ["failed", "interrupted", "skipped"])
def test_an_incomplete_repeat_is_set_aside(good, bad):
    new_writer().write(finished(good, 1))
    writer = new_writer(warnings=(warnings := Warnings()))
    writer.write(finished(bad, 2))
    writer.write(finished(bad, 3))
    assert stored() == (good, 1)
    repeats = [json.loads(path.read_text()) for path in OUTPUT.glob("repeats/*/*.json")]
    assert sorted((OUTPUT / r["solution"]).read_text()[-2] for r in repeats) == ["2", "3"]
    assert len(warnings) == 1
    assert "the earlier result stays" in warnings[0]


@pytest.mark.parametrize(
    "statuses", [("ok", "ok"), ("ok", "infeasible"), ("failed", "ok"), ("skipped", "failed")]
)
def test_any_other_repeat_replaces_the_run(statuses):
    for started, status in enumerate(statuses, 1):
        new_writer().write(finished(status, started))
    assert stored() == (statuses[1], 2)
    assert not (OUTPUT / "repeats").exists()


@pytest.mark.parametrize("lost", ["results.csv", "records/a.json"])
def test_either_the_row_or_the_record_protects_a_run(lost):
    new_writer().write(finished("ok", 1))
    (OUTPUT / lost).unlink()
    new_writer().write(finished("failed", 2))
    assert stored() == ("ok", 1)


@pytest.mark.parametrize("already_stored", [None, 0, 1])
def test_the_journal_follows_the_same_rule(already_stored):
    for place, run in enumerate([finished("ok", 1), finished("interrupted", 2)]):
        new_writer().write(run) if place == already_stored else new_writer().journal.write(run)
    new_writer().recover()
    assert stored() == ("ok", 1)


def test_an_incomplete_repeat_keeps_its_picture_apart():
    OUTPUT.mkdir()
    folder, runs = OutputFolder(OUTPUT, print), [finished("ok", 1), finished("interrupted", 2)]
    for run in runs:
        folder.save_pictures(run.record, {"routes": run.record.status.encode()})
        folder.save([run])
    pictures = [(OUTPUT / run.record.pictures["routes"]).read_text() for run in runs]
    assert pictures == ["ok", "interrupted"]


@pytest.mark.slow
def test_mlflow_gets_each_attempt_once_and_the_completed_one_counts():
    writer, failed = new_writer(tracking=True), finished("failed", 3)
    writer.write(finished("ok", 1))
    writer.write(good := finished("ok", 2))
    writer.journal.write(failed)
    new_writer(tracking=True).catch_up()  # Another command gets to it first.
    writer.write(failed)
    uri = embedded_uri(OUTPUT)
    statuses = [run.info.status for run in open_client(uri).search_runs(["1"])]
    assert sorted(statuses) == ["FAILED", "FINISHED", "FINISHED"]
    assert from_mlflow(uri, "cvrp").table.run_id.tolist() == [good.record.run_id]
    assert cvrp.load_results().run_id.tolist() == [good.record.run_id]


def test_a_repeat_is_stored_while_the_earlier_stops_are_held_open():
    new_writer().write(first := finished("ok", 1))
    with held_open(OUTPUT / first.record.stops):
        new_writer().write(finished("ok", 2))
    assert stored() == ("ok", 2)


FICKLE = """
from dataclasses import dataclass
from pathlib import Path

@dataclass
class Fickle:
    def construct(self, instance, context):
        if Path("fail").exists():
            raise RuntimeError("out of ideas")
        return [[c + 1] for c in range(instance.num_customers)]
"""


@pytest.mark.slow
def test_a_failed_repeat_is_reported_with_its_traceback(cli, install):
    install("fickle", FICKLE, constructor=["Fickle"])
    words = ["pipeline=cw_parallel", "constructor=fickle", "instance=demo-n31"]
    words += ["tracking.enabled=false", "plot=false"]
    assert cli(*words).status == 0
    before = (OUTPUT / "results.csv").read_bytes()
    Path("fail").touch()
    ended = cli(*words, "resume=false")
    assert (ended.status, (OUTPUT / "results.csv").read_bytes()) == (1, before)
    path = OUTPUT / "tracebacks" / f"{cvrp.load_results().key[0]}.txt"
    assert f"Traceback: {path}\n" in ended.out
    assert "RuntimeError: out of ideas" in path.read_text()
    assert "Reused 1 of 1" in cli(*words).out
