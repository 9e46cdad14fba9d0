from pathlib import Path

import pandas as pd
import pytest

import cvrp
from cvrp.runs.record import Record, RunResult
from cvrp.runs.storage.output_folder import OutputFolder
from tests.browser import browser_page


def counts(operator, trials, accepted, bests):
    values = {"trials": trials, "accepted": accepted, "bests": bests}
    return {f"{operator}.{name}": value for name, value in values.items()}


def store(method, seed, cost, *records):
    """Store a run with a stage for each of the records."""
    stages = [{"kind": "improver", "name": "a", "cost": cost, "records": own} for own in records]
    names = dict.fromkeys(("instance", "pipeline", "code", "sha256"), "a")
    names |= {"key": f"{method}{seed}", "method": method, "status": "ok"}
    record = Record(
        **names, seed=seed, cost=cost, time=1, started=0, config={}, versions={}, stages=stages
    )
    Path("runs").mkdir(exist_ok=True)
    OutputFolder(Path("runs"), print).save([RunResult(record, "")])


@pytest.fixture
def stored():
    order = counts("order.far", 40, 10, 3)
    store("mix", 0, 101, order | counts("ruin.a.b", 10, 5, 1), counts("ruin.a.b", 30, 5, 2))
    store("mix", 1, 101, counts("ruin.a.b", 160, 20, 4) | {"ruin.c.trials": "many"})
    store("mix", 2, 101, {"iterations": 7})
    store("untried", 0, 100, counts("ruin.c", 0, 0, 0))
    store("plain", 0, 102, {"iterations": 7})


def test_counts_are_summed_over_stages_and_averaged_over_the_runs_that_have_them(cli, stored):
    assert "operators.csv" in cli("compare").out
    assert Path("runs/operators.csv").read_text().split() == [
        "method,kind,operator,runs,trials,accepted_percent,bests",
        "untried,ruin,c,1,0.0,,0.0",
        "mix,ruin,a.b,2,100.0,15.0,3.5",
        "mix,order,far,1,40.0,25.0,3.0",
    ]
    assert "operators.csv" not in cli("compare", "method=plain").out
    assert not Path("runs/operators.csv").exists()


@pytest.mark.slow
def test_the_report_shows_the_table_only_where_there_are_counts(cli, stored):
    with browser_page() as page:
        cli("compare")
        page.goto(Path("runs/report.html").absolute().as_uri())
        cells = page.locator("#operators tbody tr").nth(1).locator("td")
        assert cells.all_inner_texts() == ["mix", "ruin a.b", "100", "15.0", "3.5"]
        assert page.get_by_role("heading", name="What each operator did").is_visible()
        cli("compare", "method=plain")
        page.reload()
        assert not page.get_by_role("heading", name="What each operator did").is_visible()


@pytest.mark.slow
def test_an_mlflow_experiment_gives_the_same_counts_as_its_folder(cli):
    cli("pipeline=auto", "instance=demo-n31", "budget.iterations=30000", "seed=0,1", "-m")
    assert cvrp.load_results().status.tolist() == ["ok", "ok"]
    cli("compare")
    expected = pd.read_csv("runs/operators.csv")
    assert expected.operator.tolist() == ["strings", "mixed", "greedy", "annealing"]
    assert (expected.trials > 0).all()
    cli("compare", "tracking.experiment=cvrp")
    assert pd.read_csv("runs/operators.csv").equals(expected)
