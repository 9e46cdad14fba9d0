"""Reloads survive wherever routes are passed on, and aims rank above the cost."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar

import pytest

import cvrp
from cvrp import Depot, Route, VehicleType
from cvrp.runs.record import Record
from cvrp.testing import check_plugin
from cvrp.tuning.trials import changes

# The depots are at 0 and 10 on a line. With two loads a trip, the best day reloads at the second.
LINE = cvrp.Instance.from_coordinates(
    [(x, 0) for x in (0, 1, 2, 9, 8, 10)],
    [0, 1, 1, 1, 1],
    2,
    depots=[Depot("west"), Depot("east")],
    fleet=[VehicleType("bike", 1, 1), VehicleType("van", 1, trips=2, reload_at=[0, 1])],
    name="line",
)
BEST = Route([1, 2, 3, 4], 1, reloads={2: 1})
PLAIN = cvrp.Instance.from_coordinates([(x, 0) for x in (0, 1, 2, -9)], [0, 1, 1, 1], 2, name="it")


@dataclass(frozen=True)
class Given:
    routes: tuple = (BEST,)
    handles: ClassVar = frozenset(cvrp.FEATURES)

    def construct(self, instance, context):
        return self.routes


@dataclass(frozen=True)
class Rising:
    handles: ClassVar = frozenset(cvrp.FEATURES)

    def route(self, instance, customers, context):
        return sorted(customers)


@dataclass(frozen=True)
class Idle:
    handles: ClassVar = frozenset(cvrp.FEATURES)

    def improve(self, instance, solution, context):
        context.report(solution.routes)
        return solution.routes


def swept(instance, **answers):
    methods = {
        name: {"constructor": Given(routes), "improver": "none"} for name, routes in answers.items()
    }
    return cvrp.sweep(methods, instances=[instance], seeds=0, tracking=False)


def test_a_router_orders_each_trip_and_an_improver_gets_the_reloads():
    start = Given((Route([2, 1, 4, 3], 1, reloads={2: 1}),))
    result = cvrp.solve(LINE, constructor=start, router=Rising(), improver=Idle())
    assert (result.status, result.routes) == ("ok", [[1, 2, 5, 3, 4]])
    assert [stage.cost for stage in result.stages] == [24, 20, 20]


def test_a_stage_that_does_not_list_trips_is_skipped():
    class Older(Idle):
        handles = Idle.handles - {"trips"}

    result = cvrp.solve(LINE, constructor=Given(), improver=Older())
    assert result.status == "skipped"
    assert result.error.endswith("does not handle several trips")


def test_reloads_are_stored_resumed_checked_started_from_and_imported(cli):
    (row,) = swept(LINE, mine=(BEST,)).itertuples()
    text, instance = Path("runs", row.solution).read_text(), f"instance={row.path}"
    assert text == "Route #1:\nRoute #2: 2 3 1 4 5\nCost 20\n"
    assert swept(LINE, mine=(BEST,)).time.tolist() == [row.time]
    Path("line.sol").write_text(text)
    quiet = "tracking.enabled=false"
    for command in (
        (instance, "start=line.sol", "improver=none", quiet),
        ("import", "line.sol", instance, "method=theirs", quiet),
    ):
        assert (ended := cli(*command)).status == 0, ended
    rows = cvrp.load_results()
    assert [Path("runs", path).read_text() for path in rows.solution] == [text] * 3
    assert cli("check", "output=runs").out.startswith("3 of 3 stored solutions hold")


def test_the_other_members_of_a_group_are_not_left_out(cli):
    grouped = replace(PLAIN, groups=["", "a", "", "a"], unserved="allow")
    assert swept(grouped, near=((1, 2),), far=((3,), (2,))).unserved.tolist() == [0, 0]
    assert cvrp.compare().summary.mean_gap.tolist() == pytest.approx([0, 100 * (22 / 4 - 1)])


@pytest.mark.parametrize(
    ("priorities", "cheap", "said"),
    [([0, 1, 1, 5], (1, 2), "sums of priorities"), (None, (1,), "numbers of customers")],
)
def test_a_cheaper_run_that_serves_less_is_not_called_better(priorities, cheap, said):
    short = replace(PLAIN, max_vehicles=1, unserved="allow", priorities=priorities)
    swept(short, cheap=(cheap,), full=((1, 3),))
    with pytest.raises(cvrp.InputError, match=f"different {said}.* by full, .* by cheap"):
        cvrp.compare()


def test_a_cheaper_run_with_more_vehicles_loses_where_the_fewest_come_first():
    matrix = [[0, 1, 1], [1, 0, 3], [1, 3, 0]]
    instance = cvrp.Instance.from_matrix(matrix, [0, 1, 1], 2, minimize_vehicles=True)
    swept(instance, two=((1,), (2,)), one=((1, 2),))
    assert cvrp.compare().summary.mean_gap.tolist() == [25, 100]


def test_tuning_does_not_reward_leaving_out_priorities():
    def run(cost, **aims):
        same = dict.fromkeys(("key", "instance", "pipeline", "method", "code", "sha256"), "it")
        return [
            Record(
                **same, seed=0, started=0, config={}, versions={}, status="ok", cost=cost, aims=aims
            )
        ]

    usual = run(10, missed_priority=2, missed=2)
    assert changes(run(5, missed_priority=3, missed=1), usual) == {"it": 100 - 50}
    assert changes(run(5, missed_priority=2, missed=2), usual) == {"it": -50}


def test_a_plugin_that_lists_every_feature_is_checked_on_each():
    check_plugin(Idle())
