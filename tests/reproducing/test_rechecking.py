from pathlib import Path

import pytest

import cvrp
from tests.examples import RAYS


@pytest.fixture
def solution(cli):
    Path("rays.vrp").write_text(RAYS)
    cli("instance=rays.vrp,demo-n31", "pipeline=cw_parallel", "tracking.enabled=false")
    return Path("runs", cvrp.load_results().solution[0])


def edit(path, old, new):
    Path(path).write_text(Path(path).read_text().replace(old, new))


@pytest.mark.parametrize(
    ("tamper", "said"),
    [
        (lambda sol: sol.write_text("Route #1: 1 2 3 4\nCost 46"), "above the capacity"),
        (lambda sol: sol.write_text("Route #1: 1 2\nRoute #2: 3 9"), "9 is not a customer"),
        (lambda sol: sol.unlink(), "cannot read"),
        (lambda _: edit("runs/results.csv", ",46,", ",45,"), "cost is 46, but the row says 45"),
        (lambda _: edit("rays.vrp", "-13", "-12"), "its instance has moved or changed"),
    ],
)
def test_whatever_was_changed_is_named(cli, solution, tamper, said):
    tamper(solution)
    ended = cli("check", "output=runs")
    assert ended.status == 1
    assert ended.out.startswith("1 of 2 stored solutions hold")
    assert said in ended.out


def test_an_instance_that_has_moved_is_found_by_its_content(cli, solution):
    Path("data").mkdir()
    Path("rays.vrp").rename("data/renamed.vrp")
    assert cli("check", "output=runs").status == 1
    assert cli("check", "--output", "runs", "instance=data").status == 0
