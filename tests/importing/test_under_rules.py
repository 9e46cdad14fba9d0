"""On RAYS, the routes 1 2 and 3 4 are 20 and 26 long, and a route for each customer 66 in all."""

from dataclasses import dataclass
from pathlib import Path

import pytest

import cvrp
from tests.examples import RAYS

QUIET = "tracking.enabled=false"
ALONE = ("rule=max_stops", "rule.max_stops.limit=1")
PAIRED, LONE = "Route #1: 1 2\nRoute #2: 3 4\n", "".join(f"Route #{c}: {c}\n" for c in range(1, 5))


@dataclass(frozen=True)
class Toll:
    price: float = 100

    def cost(self, route):
        return self.price


@pytest.fixture(autouse=True)
def files(isolated):
    Path("rays.vrp").write_text(RAYS)
    Path("paper.csv").write_text("instance,Paper\nrays,70\n")
    for folder, routes in (("paired", PAIRED), ("lone", LONE)):
        Path(folder).mkdir()
        Path(folder, "rays.sol").write_text(routes)


@pytest.fixture
def run(cli):
    """Stores a run of an outside program that prints a route for each customer."""
    program = ("pipeline=program", "constructor.knows=rules", "instance=rays.vrp", "plot=false")
    command = "constructor.command='sh -c \"cat lone/rays.sol\" {instance}'"
    return lambda *keys: cli(*program, command, QUIET, *keys)


def stored(*columns):
    return cvrp.load_results()[list(columns)].values.tolist()


def compared(**filters):
    return sorted(own.split("(")[0] for own in cvrp.compare(**filters).summary.method)


def test_imported_routes_are_checked_under_the_rule_and_again_by_check(cli):
    keys = ("instance=rays.vrp", *ALONE, QUIET)
    assert cli("import", "lone", "method=Lone", *keys).status == 0
    ended = cli("import", "paired", "method=Paired", *keys)
    assert (ended.status, "route 1 breaks rule max_stops by 1" in ended.err) == (1, True)
    assert stored("method", "status", "cost") == [["Lone", "ok", 66], ["Paired", "infeasible", 46]]
    assert cli("check", "output=runs").out.startswith("2 of 2 stored solutions hold")


def test_results_under_each_rule_stand_only_beside_the_runs_under_that_rule(cli, run):
    assert run(*ALONE).status == 0
    cli("import", "paper.csv", *ALONE, QUIET)
    cli("import", "paired", "method=Two", "rule=max_stops", "rule.max_stops.limit=2", QUIET)
    cli("import", "paper.csv", "rule=none", QUIET)
    assert len(cvrp.load_results()) == 4
    assert "Filtered by rule=max_stops(limit=1)" in (out := cli("compare", *ALONE).out)
    assert "2 of the 4 stored runs match" in out
    assert "Reported, and not run here: Paper" in out
    assert compared(rule="max_stops", parameters={"rule.max_stops.limit": 2}) == ["Two"]
    assert compared(rule="none") == ["Paper"]
    ended = cli("compare", "rule=max_stops", "rule.max_stops.limit=3")
    assert "no stored run has rule=max_stops(limit=3)" in ended.err


def test_without_keys_the_rule_of_the_stored_runs_applies(cli, run):
    run(*ALONE)
    ended = cli("import", "paired", "method=Paired", QUIET)
    assert "taken to hold under rule=max_stops(limit=1)" in ended.err
    assert "breaks rule max_stops" in ended.err
    run("rule=fuel")
    ended = cli("import", "paper.csv", QUIET)
    assert ended.status == 2
    assert "give the keys of one: rule=max_stops(limit=1)" in ended.err


def test_a_best_known_cost_does_not_apply_under_a_rule(cli):
    Path("low.csv").write_text("instance,Paper\nX-n101-k25,20000\n")
    ended = cli("import", "low.csv", "rule=fuel", QUIET)
    assert (ended.status, ended.err) == (0, "")
    assert cvrp.load_results().gap.isna().all()


def test_an_object_is_stored_as_code_which_runs_only_if_that_is_allowed(cli):
    cvrp.import_results("lone", method="Lone", instances="rays.vrp", rule=Toll(), tracking=False)
    assert cli("import", "paper.csv", QUIET).status == 0
    refused = cli("import", "paired", "method=Paired", QUIET)
    assert (refused.status, "add run_code=true" in refused.err) == (2, True)
    assert cli("import", "paired", "method=Paired", "run_code=true", QUIET).status == 0
    assert stored("method", "cost") == [["Lone", 466], ["Paper", 70], ["Paired", 246]]
    assert cli("check", "output=runs", "run_code=true").out.startswith("2 of 2")
    cvrp.import_results("lone", method="Cheap", rule=Toll(1), tracking=False)
    assert compared(rule=Toll()) == ["Lone", "Paired", "Paper"]
    assert compared(rule=Toll(1)) == ["Cheap"]


def test_the_rules_of_an_instance_object_judge_imported_routes(cli):
    instance = cvrp.read("rays.vrp", rule=Toll())
    cvrp.import_results("lone", method="Lone", instances=[instance], tracking=False)
    assert "add run_code=true" in cli("import", "paired", "method=Paired", QUIET).err
    cvrp.import_results("paired", method="Paired", run_code=True, tracking=False)
    assert stored("method", "cost") == [["Lone", 466], ["Paired", 246]]
    assert cli("check", "output=runs", "run_code=true").out.startswith("2 of 2")


@pytest.mark.parametrize(
    "keys",
    [
        "rounding=exact max_vehicles=4 capacity=12.0 max_length=90 vehicle_cost=2.50",
        "shift=8h speed=30 service=5 open_routes=true",
        "shift=07:00-15:00 speed=30 trips=2 break_time=0:30 break_window=11:30-13:00",
        "unserved=allow max_vehicles=fewest rule=[max_stops,fuel] rule.max_stops.limit=3",
    ],
)
def test_the_keys_of_a_run_state_the_same_problem_to_each_command(cli, run, keys):
    keys = keys.split()
    run(*keys)
    assert cli("import", "lone", "method=Lone", *keys, QUIET).status == 0
    assert cli("check", "rays.vrp", "lone/rays.sol", *keys).status == 0
    assert "2 of the 2 stored runs match" in cli("compare", *keys).out


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (["rule=fule"], "fuel"),
        (["rule=fuel,max_stops"], "write rule=[a,b]"),
        (["rule.max_stops.limit=2"], "Add rule=max_stops"),
        (["rule=max_stops", "rule.max_stops.limit=few"], "must be a whole number"),
    ],
)
def test_a_wrong_rule_is_refused(cli, keys, message):
    ended = cli("import", "paper.csv", "instance=rays.vrp", *keys, QUIET)
    assert (ended.status, message in ended.err) == (2, True)
