import json
import os
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvrp
from cvrp_peers.program import process
from cvrp_peers.program.output import SolutionStream
from cvrp_rules import MaxStops
from tests.examples import RAYS

QUIET = ("tracking.enabled=false", "plot=false")
LONE = "Route #1: 1\nRoute #2: 2\nRoute #3: 3\nRoute #4: 4\nCost 1\n"  # It costs 66.
BEST = "Route #1: 1 2\nRoute #2: 3 4\n"  # It costs 46.

# It prints a lone trip for each customer, never flushes, and never ends.
LONE_TRIPS_IN_C = r"""
#include <stdio.h>
#include <unistd.h>
int main(int count, char **words) {
    FILE *file = fopen(words[1], "r");
    char line[200];
    int nodes = 0;
    while (!nodes && fgets(line, sizeof line, file)) sscanf(line, "DIMENSION : %d", &nodes);
    for (int c = 1; c < nodes; c++) printf("Route #%d: %d\n", c, c);
    for (;;) sleep(1);
}
"""


@pytest.fixture(autouse=True)
def rays(isolated):
    Path("rays.vrp").write_text(RAYS)


def script(body, arguments="{instance} {solution}"):
    Path("my solver.py").write_text(f"import os, signal, subprocess, sys, time\n{body}")
    return f"{shlex.quote(sys.executable)} -S 'my solver.py' {arguments}"


def solve(command, seconds=30, seed=0, **fields):
    parameters = {f"constructor.{k}": v for k, v in (fields | {"command": command}).items()}
    return cvrp.solve(
        cvrp.read("rays.vrp"), "program", parameters=parameters, seconds=seconds, seed=seed
    )


def has_ended(pid):
    for _ in range(200):
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.05)
    return False


def test_a_compiled_program_is_ended_at_its_budget_and_runs_again_once_it_changes(cli):
    if (compiler := shutil.which("cc")) is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("needs a C compiler")
    Path("$(touch x); a.csv").write_text("name,lat,lon,demand\ndepot,0,0,0\nA,0,1,0.5\nB,1,0,0.5\n")
    words = ("instance=$(touch x); a.csv", "capacity=1", "budget.seconds=0.2", "pipeline=program")
    reused = []
    for source in (LONE_TRIPS_IN_C, LONE_TRIPS_IN_C, LONE_TRIPS_IN_C.replace("200", "300")):
        Path("solver.c").write_text(source)
        subprocess.run([compiler, "solver.c", "-o", "solver"], check=True)
        ended = cli(*words, "constructor.command=./solver {instance} {seconds}", *QUIET)
        assert ended.status == 0, ended.err
        reused.append("Reused" in ended.out)
    assert reused == [False, True, False]
    # A degree of a great circle is 111.195 km.
    assert cvrp.load_results().cost.tolist() == [pytest.approx(4 * 111.195, abs=0.01)]
    assert not Path("x").exists()


def test_printed_and_written_solutions_join_the_curve_at_their_true_costs():
    body = f"print({LONE!r}); time.sleep(0.2); open(sys.argv[2], 'w').write({BEST!r})"
    result = solve(script(body))
    assert (result.status, [cost for _, cost in result.curve]) == ("ok", [66, 46])


def test_placeholders_are_filled_within_their_words():
    body = f"open('words', 'w').write(repr(sys.argv[2:])); print({BEST!r})"
    solve(script(body, "{instance} --time={seconds} '{seed} {threads}' {{seed}} $HOME"), seed=7)
    seconds, *others = json.loads(Path("words").read_text().replace("'", '"'))
    assert 29 < float(seconds.removeprefix("--time=")) <= 30
    assert others == ["7 1", "{seed}", "$HOME"]


def test_a_stubborn_program_ends_with_its_children_and_its_last_whole_solution_counts():
    body = f"""
signal.signal(signal.SIGTERM, signal.SIG_IGN)
children = [subprocess.Popen(["sleep", "600"], start_new_session=own) for own in (False, True)]
open("pids", "w").write(str([os.getpid(), *(child.pid for child in children)]))
print({LONE + BEST[:-3]!r}, end="", flush=True)
time.sleep(600)
"""
    result = solve(script(body), seconds=0.1, grace=30)
    assert (result.status, result.cost) == ("ok", 66)
    assert result.stages[0].records["ended_at_deadline"]
    assert all(map(has_ended, json.loads(Path("pids").read_text())))


def test_the_program_does_not_outlive_a_worker_that_is_killed(cli):
    command = script(
        "open('pid', 'w').write(str(os.getpid())); os.kill(os.getppid(), 9); time.sleep(600)"
    )
    assert (
        cli(
            "instance=rays.vrp", "pipeline=program", f"constructor.command={command}", *QUIET
        ).status
        == 1
    )
    assert has_ended(int(Path("pid").read_text()))


# A worker that is killed as soon as it has started the program, before its next statement.
KILLED_AT_ONCE = """
import os, runpy, subprocess, sys

class Popen(subprocess.Popen):
    def __init__(self, words, **options):
        super().__init__(words, **options)
        if words[0] == "sleep":
            print(self.pid, flush=True)
            os.kill(os.getpid(), 9)

subprocess.Popen = Popen
runpy.run_path(sys.argv[1])["Process"](["sleep", "30"])
"""


def test_the_program_is_guarded_from_the_moment_that_it_starts():
    words = [sys.executable, "-c", KILLED_AT_ONCE, process.__file__]
    worker = subprocess.run(words, stdout=subprocess.PIPE, check=False)
    assert worker.returncode == -9
    assert has_ended(int(worker.stdout))


def test_a_program_that_cannot_start_leaves_no_guard():
    before = set(psutil.Process().children())
    with pytest.raises(FileNotFoundError):
        process.Process(["./absent"])
    assert set(psutil.Process().children()) <= before


@pytest.mark.parametrize(
    ("body", "said"),
    [
        (
            "print('x' * 99999, file=sys.stderr); sys.exit('no licence')",
            r"status 1; .*x \| no licence$",
        ),
        (f"print({BEST!r}); os.kill(os.getpid(), 9)", "signal 9"),
        ("print('Cost 5')", "status 0, but gave no lines"),
        ("print('Route #1: 1 2')", "customer 3 is missing"),
        ("print('Route #1: 0 1 2 3 4 0')", "0 is not a customer"),
    ],
)
def test_a_failure_is_explained(body, said):
    with pytest.raises(Exception, match=said):
        solve(script(body))


def test_a_silent_program_is_given_up_and_an_overloaded_one_is_infeasible():
    with pytest.raises(cvrp.InputError, match=r"had no solution 0\.1 s after its budget"):
        solve(script("time.sleep(600)"), seconds=0.05, grace=0.1)
    assert solve(script("print('Route #1: 1 2 3 4')")).status == "infeasible"


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("./absent {instance}", "cannot start ./absent: No such file"),
        ("./solver {instanse}", "none of {instance}"),
        ("./solver {seed}", "needs {instance}"),
        ("./solver {instance} > {solution}", "no shell"),
        ("./solver '{instance}", "no closing quotation"),
        ("./solver {instance} {iterations}", "budget.iterations="),
    ],
)
def test_a_bad_command_is_explained(command, said):
    with pytest.raises(cvrp.InputError, match=said):
        solve(command)


@given(st.lists(st.integers(0, 120), max_size=6))
def test_solutions_are_found_however_the_output_is_cut(cuts):
    text, stream = f"log line\r\n{LONE}route 9 is long\n{BEST}".encode().strip(), SolutionStream(4)
    ends = [0, *sorted(cuts), None]
    found = [one for k in range(len(cuts) + 1) for one in stream.feed(text[ends[k] : ends[k + 1]])]
    assert found + stream.finish() == [[[1], [2], [3], [4]], [[1, 2], [3, 4]]]


@pytest.mark.parametrize(
    "after", ["Route 1: 523\nRoute 2: 611\n", "Route #1: 2 1\n", "Route 1: 3\n"]
)
def test_lines_after_a_complete_solution_do_not_spoil_it(after):
    result = solve(script(f"print({BEST + after!r})", "{instance}"))
    assert (result.status, result.cost) == ("ok", 46)


# The keywords that the reader of HGS-CVRP takes. It stops with an error at any other.
HGS_KEYWORDS = {"NAME", "COMMENT", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "CAPACITY"}


@pytest.mark.parametrize(("rounding", "rounds"), [("round", "1"), ("exact", "0")])
def test_the_fleet_and_the_rounding_can_go_on_the_command_line(rounding, rounds):
    body = f"os.rename(sys.argv[1], {str(Path('seen').absolute())!r} + '-'.join(sys.argv[2:]))"
    command = script(f"{body}\nprint({BEST!r})", "{instance} {vehicles} {round}")
    instance = cvrp.read("rays.vrp", max_vehicles=3, rounding=rounding)
    assert cvrp.solve(instance, "program", parameters={"constructor.command": command}).routes
    head = Path(f"seen3-{rounds}").read_text().partition("NODE_COORD_SECTION")[0]
    assert {line.split()[0] for line in head.splitlines()} <= HGS_KEYWORDS


def test_a_program_gets_a_rule_only_if_it_is_said_to_know_it_and_is_still_checked():
    instance = cvrp.read("rays.vrp", rule=MaxStops(limit=1))

    def outcome(routes, knows):
        fields = {"command": script(f"print({routes!r})"), "knows": knows}
        parameters = {f"constructor.{name}": value for name, value in fields.items()}
        return cvrp.solve(instance, "program", parameters=parameters, seconds=30)

    assert outcome(LONE, ["windows"]).error.endswith("add constructor.knows=[rules]")
    assert ((kept := outcome(LONE, "rules")).status, kept.cost) == ("ok", 66)
    assert (broken := outcome(BEST, ["rules"])).status == "infeasible"
    assert "breaks rule MaxStops" in broken.error
    with pytest.raises(cvrp.InputError, match=r"knows takes rules, .* and not 'prizes'"):
        outcome(LONE, "prizes")


@pytest.mark.parametrize(
    ("features", "section"),
    [
        ({"windows": [(0, 99), (0, 5), (0, 10)]}, "TIME_WINDOW_SECTION"),
        ({"pickups": [0, 0.5, 1]}, "BACKHAUL_SECTION"),
    ],
)
def test_the_file_of_a_program_states_the_features_that_it_knows(features, section):
    instance = cvrp.Instance.from_coordinates([(0, 0), (3, 4), (6, 8)], [0, 1, 1], 2, **features)
    body = f"assert {section!r} in open(sys.argv[1]).read()\nprint('Route #1: 1 2')"
    parameters = {"constructor.command": script(body), "constructor.knows": list(features)}
    result = cvrp.solve(instance, "program", parameters=parameters, seconds=30)
    assert (result.status, result.cost) == ("ok", 20)
