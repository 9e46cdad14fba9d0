import shutil
from pathlib import Path

import pytest

import cvrp
from tests.examples import RAYS
from tests.held_open import held_open
from tests.runs.sweeps import MOODY, assert_logged_once, rows

QUIET = "tracking.enabled=false"


def test_the_same_command_does_only_what_is_missing(cli, gate):
    cli(*MOODY, "seed=0,1", QUIET)
    before = cvrp.load_results()
    assert "Reused 2 of 3 runs" in cli(*MOODY, "seed=0,1,2", "workers=2", QUIET).out
    assert cvrp.load_results()[:2].equals(before)
    assert "Reused" not in cli(*MOODY, "resume=false", QUIET).out
    assert len(cvrp.load_results()) == 3


def test_a_changed_plugin_instance_or_setting_is_run_again(command, gate):
    Path("rays.vrp").write_text(RAYS.replace("CAPACITY : 10", "CAPACITY : 20"))
    words = [*MOODY, "instance=rays.vrp", "seed=0", QUIET]
    command(*words)
    assert "Reused 1" in command(*words).out
    with Path("site/moods.py").open("a") as source:
        source.write("# An edit.\n")
    assert "Reused" not in command(*words).out
    assert len(cvrp.load_results()) == 1
    Path("rays.vrp").write_text(RAYS.replace("CAPACITY : 10", "CAPACITY : 21"))
    assert "Reused" not in command(*words).out
    assert "Reused" not in command(*words, "rounding=exact").out


def test_failed_runs_are_tried_again_and_lost_files_are_made_again(cli, gate):
    words = [*MOODY, "constructor.mood=good,raises", "seed=0,1", QUIET]
    cli(*words)
    expected = rows()
    Path("runs", cvrp.load_results().solution[0]).unlink()
    Path("runs/results.csv").unlink()
    assert "Reused 1 of 4" in cli(*words).out
    assert rows() == expected


def test_runs_done_without_tracking_are_logged_when_it_is_turned_on(command, gate):
    command(*MOODY, QUIET)
    assert "Reused 3 of 3" in command(*MOODY).out
    command(*MOODY)
    assert_logged_once()


def test_results_do_not_depend_on_the_number_of_workers(command):
    words = ["pipeline=auto,ga", "instance=demo-n31", "budget.iterations=30", "-m", QUIET]
    command(*words, "workers=3")
    several = rows()
    shutil.rmtree("runs")
    command(*words)
    assert rows() == several
    assert len(several) == 6


@pytest.mark.slow
@pytest.mark.parametrize("readable", [True, False])
def test_a_table_that_excel_holds_open_costs_no_run(cli, gate, readable):
    cli(*MOODY, "seed=0", QUIET)
    with held_open("runs/results.csv", readable):
        ended = cli(*MOODY, "seed=0,1,2", QUIET)
        assert (ended.status, ended.err.count("open in Excel")) == (0, 1)
        assert "Reused 3 of 3" in cli(*MOODY, "seed=0,1,2", QUIET).out
    assert cli("compare").status == 0
    assert len(Path("runs/results.csv").read_text().splitlines()) == 1 + 3
    assert [seed for seed, *_ in rows()] == [0, 1, 2]
