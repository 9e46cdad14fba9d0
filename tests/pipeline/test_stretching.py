"""The default budget stretches while no plan is feasible. Time passes only as the fakes say."""

import math
import signal
import time
from dataclasses import dataclass, field, replace
from pathlib import Path

import pytest

import cvrp
from cvrp.pipeline.execute import execute
from cvrp.pipeline.method import Method, Stage
from tests.examples import rays

# Of these plans for `rays`, only the second keeps a limit of two vehicles.
THREE_ROUTES, TWO_ROUTES = [[1], [2], [3, 4]], [[1, 2], [3, 4]]
LONGER = "A longer search may find a feasible plan: "


@pytest.fixture(autouse=True)
def skipped(monkeypatch):
    """The clock stands still, except for the seconds that are added to this list."""
    seconds = []
    monkeypatch.setattr(time, "perf_counter", lambda: sum(seconds))
    monkeypatch.setattr(Search, "spend", staticmethod(seconds.append), raising=False)
    return seconds


class Start:
    def construct(self, instance, context):
        return THREE_ROUTES


@dataclass
class Search:
    """Uses a share of its time, and finds the feasible plan if it is given what it needs."""

    needs: float = math.inf
    share: float = 1.0
    given: list = field(default_factory=list)

    def improve(self, instance, solution, context):
        self.given.append(seconds := context.seconds_left)
        self.spend(self.share * seconds)
        return TWO_ROUTES if seconds >= self.needs else solution.routes


def method_of(*improvers, **fields):
    stages = [Stage("improver", f"fake{k}", given=own) for k, own in enumerate(improvers)]
    return Method("fakes", (Stage("constructor", "start", given=Start()), *stages), **fields)


def run(*improvers, **fields):
    return execute(rays(max_vehicles=2), method_of(*improvers, **fields), seed=0)


@pytest.mark.parametrize(
    ("needs", "given", "status"),
    [(1, [3], "ok"), (5, [3, 9], "ok"), (20, [3, 9, 28], "ok"), (99, [3, 9, 28], "infeasible")],
)
def test_a_search_runs_again_until_a_plan_is_feasible_or_40_seconds_are_over(needs, given, status):
    result = run(search := Search(needs))
    assert (search.given, result.status, result.time) == (given, status, sum(given))
    assert [stage.time for stage in result.stages] == [0, sum(given)]
    assert (f"from 3 s to {sum(given)} s" in result.note) == (len(given) > 1)


@pytest.mark.parametrize(
    ("budget", "seconds", "advice"),
    [
        ({}, 40, "add budget.seconds=120"),
        ({"seconds": 3}, 3, "raise the budget"),
        ({"per_customer": 0.5}, 2, "raise the budget"),
    ],
)
def test_solve_keeps_a_given_budget_and_suggests_a_longer_search_first(budget, seconds, advice):
    instance = rays(max_vehicles=2, names=["Depot", "Ash", "Birch", "Cedar", "Dale"])
    result = cvrp.solve(instance, constructor=Start(), improver=Search(), **budget)
    assert result.time == seconds
    assert result.error.index(LONGER + advice) < result.error.index("unserved=allow")


def test_only_a_search_that_used_its_time_runs_again():
    run(search := Search(), quick := Search(share=0))
    assert (search.given, quick.given) == ([1.5, 10.5, 28], [1.5])


class Deaf(Search):
    def improve(self, instance, solution, context):
        self.spend(3)
        return solution.routes


class Prover(Search):
    def improve(self, instance, solution, context):
        context.record(lower_bound=math.inf)
        return super().improve(instance, solution, context)


@pytest.mark.parametrize("improver", [Deaf, Prover])
def test_more_time_is_neither_given_nor_suggested_where_it_cannot_help(improver):
    result = run(improver())
    assert (result.status, result.time, result.note) == ("infeasible", 3, "")
    assert LONGER not in result.error


class Never:
    def excess(self, route):
        return 1


def test_a_rule_that_allows_no_route_is_not_searched_longer():
    class Ruled(Search, Start):
        handles = frozenset({"rules"})

    fake = Ruled()
    stages = (Stage("constructor", "start", given=fake), Stage("improver", "fake", given=fake))
    result = execute(replace(rays(), rule=Never()), Method("fakes", stages), seed=0)
    assert (result.status, fake.given) == ("infeasible", [3])


@pytest.mark.parametrize(("hard_seconds", "seconds"), [(10, 3), (45, 12), (60, 40)])
def test_a_stretch_ends_well_before_the_hard_limit(hard_seconds, seconds):
    assert run(Search(), hard_seconds=hard_seconds).time == seconds


def test_ctrl_c_ends_a_stretch_and_keeps_the_plan():
    class Quitter(Search):
        def improve(self, instance, solution, context):
            if self.given:
                signal.raise_signal(signal.SIGINT)
            return super().improve(instance, solution, context)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    result = run(Quitter())
    assert (result.status, result.routes) == ("interrupted", THREE_ROUTES)


PLUGINS = """
from cvrp.model.features import FEATURES

class Late:
    handles = frozenset(FEATURES)

    def construct(self, instance, context):
        return [[1]] if instance.unserved else [[1], [2], [3]]

    def improve(self, instance, solution, context):
        seconds = context.seconds_left
        context._started -= seconds  # As if they had passed.
        return [[1, 2], [3]] if seconds > 5 else solution.routes
"""


@pytest.fixture
def day(install):
    install("late", PLUGINS, constructor=["Late"], improver=["Late"])
    Path("day.csv").write_text("name,x,y,demand\nDepot,0,0,\nAsh,1,0,4\nBirch,2,0,4\nElm,0,3,4\n")
    keys = "instance=day.csv capacity=10 max_vehicles=2 constructor=late improver=late"
    return (*keys.split(), "tracking.enabled=false", "plot=false")


def test_a_command_says_that_it_stretches_and_stores_the_run_as_over_its_budget(cli, day):
    ended = cli(*day)
    assert "No plan for day is feasible yet" in ended.err
    assert "auto on day stretched the default budget from 3 s" in ended.out
    (row,) = cvrp.load_results().itertuples()
    assert (row.status, row.note_kinds) == ("ok", "overrun")


def test_orders_that_are_left_out_without_a_proof_suggest_a_longer_search(cli, day):
    ended = cli(*day, "unserved=allow")
    assert "A longer search may serve more" in ended.out
    assert "stretched" not in ended.out
