import signal

import pytest
from hypothesis import given, settings

import cvrp
from cvrp.config.folders import config_files
from cvrp.config.sweep import compose_sweep
from cvrp.pipeline.execute import execute
from cvrp.pipeline.method import Budget
from tests import oracles
from tests.examples import instances, rays
from tests.methods import PEERS, run

BUILT_IN = [name for name in config_files("pipeline") if name not in (*PEERS, "program")]

PLUGINS = """
import signal
from dataclasses import dataclass

@dataclass
class Given:
    routes: list | None = None
    def construct(self, instance, context):
        return self.routes
    def improve(self, instance, solution, context):
        context.record(seconds=context.seconds_left)
        return self.routes or solution.routes

class Other(Given):
    pass

class Quitter:
    def improve(self, instance, solution, context):
        context.report([[1, 2], [3, 4]])
        signal.raise_signal(signal.SIGINT)

class Sorter:
    def route(self, instance, customers, context):
        return sorted(customers)
"""


@pytest.fixture
def outcome(install):
    improvers = ["Given", "Other", "Quitter"]
    install("fakes", PLUGINS, constructor=["Given"], improver=improvers, router=["Sorter"])

    def solve(instance, overrides):
        words = f"pipeline=cw_parallel constructor=given constructor.routes={overrides}".split()
        return execute(instance, compose_sweep(words, False).arms[0].method, seed=0)

    return solve


@pytest.mark.parametrize("pipeline", BUILT_IN)
@settings(max_examples=25)
@given(instances())
def test_every_pipeline_gives_a_feasible_solution_or_skips(pipeline, instance):
    result = run(instance, f"pipeline={pipeline} budget.iterations=3")
    if result.status == "skipped":
        assert instance.max_length is not None or instance.coordinates is None
    else:
        plain = oracles.Plain(instance)
        assert result.status == "ok"
        assert plain.feasible(result.routes)
        assert result.cost == pytest.approx(plain.cost(result.routes))


@pytest.mark.parametrize(
    ("overrides", "status", "words"),
    [
        ("[[1,2],[3]]", "failed", "constructor given gave an invalid result: customer 4 is miss"),
        ("null", "failed", "routes must be sequences"),
        ("[[1,2,3],[4]]", "infeasible", "5 above the capacity"),
        ("[[1],[2],[3,4]]", "infeasible", "3 vehicles are used, but the limit is 2"),
        ("[[1,2],[3,4]] improver=given improver.given.routes=[[1,2,3,4]]", "failed", "capacity"),
    ],
)
def test_the_framework_checks_every_stage(outcome, overrides, status, words):
    result = outcome(rays(max_vehicles=2), overrides)
    assert result.status == status
    assert words in result.error


def test_an_improver_may_repair_the_fleet(outcome):
    overrides = "[[1],[2],[3,4]] improver=given improver.given.routes=[[1,2],[3,4]]"
    assert outcome(rays(max_vehicles=2), overrides).status == "ok"


def test_the_best_solution_of_any_stage_is_kept(outcome):
    result = outcome(rays(), "[[1,2],[3,4]] improver=given improver.given.routes=[[1],[2],[3,4]]")
    assert [stage.cost for stage in result.stages] == [46, 56]
    assert result.cost == 46


def test_after_a_constructor_the_shorter_order_of_each_route_stays(outcome):
    matrix = [[0, 1, 5, 5, 1], [5, 0, 1, 5, 5], [1, 5, 0, 5, 5], [1, 5, 5, 0, 5], [5, 5, 5, 1, 0]]
    instance = cvrp.Instance.from_matrix(matrix, [0, 1, 1, 1, 1], 2)
    assert outcome(instance, "[[2,1],[4,3]] router=sorter").routes == [[1, 2], [4, 3]]


def test_improvers_share_the_time_and_pass_on_what_they_leave(outcome):
    stages = outcome(rays(), "[[1,2],[3,4]] improver=[other,given] budget.seconds=10000").stages
    assert [stage.name for stage in stages[1:]] == ["other", "given"]
    assert [s.records["seconds"] for s in stages[1:]] == pytest.approx([5000, 10000], rel=0.01)


def test_ctrl_c_keeps_the_last_report(outcome):
    # A shell starts its background jobs with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    result = outcome(rays(), "[[1],[2],[3],[4]] improver=quitter")
    assert (result.status, result.cost) == ("interrupted", 46)
    assert [cost for _, cost in result.curve] == [66, 46]


def test_the_first_limit_wins_and_one_given_alone_is_the_only_one():
    assert Budget(seconds=5, per_customer=0.1).time_limit(20) == 2
    assert Budget(per_customer=1).time_limit(20) == 20
    assert Budget(iterations=7).time_limit(20) is None
