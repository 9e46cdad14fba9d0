"""How a run hands its operators to an improver."""

from dataclasses import dataclass, field

import pytest

import cvrp
from cvrp.config.sweep import compose_sweep
from cvrp.pipeline.execute import execute

LINE = cvrp.Instance.from_coordinates([(0, 0), (3, 4), (6, 8), (9, 12)], [0, 1, 1, 1], 3)


@dataclass
class Taker:
    operators: dict = field(default_factory=dict)

    def with_operators(self, operators):
        return Taker(operators)

    def improve(self, instance, solution, context):
        context.record(operators=self.operators)
        return solution.routes


@dataclass
class Lone:
    reason: str | None = None
    is_warm: bool = False

    def unsupported(self, instance):
        return self.reason

    def warm_up(self):
        self.is_warm = True

    def ruin(self, view, centre):
        view.remove(centre)


def handed(**options):
    return cvrp.solve(LINE, improver=Taker(), **options).stages[-1].records["operators"]


def test_an_improver_gets_names_objects_and_classes_as_warm_objects():
    own = Lone()
    found = handed(ruin=[own, "radial", Lone], order="mixed", parameters={"ruin.radial.size": 2})
    assert {kind: list(named) for kind, named in found.items()} == {
        "ruin": ["Lone", "radial", "Lone2"]
    }
    first, radial, second = found["ruin"].values()
    assert (first is own, first.is_warm, radial.size, second.is_warm) == (True, True, 2, True)
    assert handed(parameters={"order.far": 3})["order"]["mixed"].far == 3


def test_an_operator_may_decline_an_instance():
    result = cvrp.solve(LINE, ruin=Lone("needs a map"))
    assert (result.status, result.error) == ("skipped", "ruin Lone: needs a map")


def test_solve_refuses_operators_that_it_cannot_use():
    with pytest.raises(cvrp.InputError, match="needs an improver that takes operators"):
        cvrp.solve(LINE, "rfcs", ruin=Lone())
    with pytest.raises(cvrp.InputError, match="has no method key"):
        cvrp.solve(LINE, order=Lone())
    with pytest.raises(cvrp.InputError, match="pass a plugin object as ruin="):
        cvrp.solve(LINE, Lone())


def test_a_broken_operator_fails_its_own_runs_in_its_own_name(install):
    install("faulty", "class Short:\n    def ruin(self, view): ...", ruin=["Short", "Absent"])
    words = ["ruin=absent,short,strings", "ruin.absent.size=3", "budget.iterations=9"]
    absent, short, stock = (execute(LINE, arm.method, 0) for arm in compose_sweep(words, True).arms)
    assert absent.error.startswith("ruin 'absent' from faulty 1.0 cannot be imported")
    assert short.error.startswith("ruin short: faulty.py line 2")
    assert (absent.status, short.status, stock.cost) == ("failed", "failed", 30)
