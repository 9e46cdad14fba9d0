import math

import pytest

from cvrp.registry import OPERATOR_KINDS, plugin_names
from cvrp.testing import check_plugin
from cvrp.testing.subject import registered_kinds, subjects


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "name"), [(kind, name) for kind in OPERATOR_KINDS for name in plugin_names(kind)]
)
def test_every_built_in_operator_passes(cli, kind, name):
    ended = cli("check-plugin", name, f"kind={kind}")
    assert ended.status == 0, ended.out
    assert name != "radial" or "removes 12.0 of 20 customers" in ended.out


class NeedsTwoWayRoads:
    def ruin(self, view, centre):
        if view.distance(0, centre) != view.distance(centre, 0):
            raise ValueError("one way")
        view.remove(centre)


class NeedsThreeCustomers:
    def key(self, view, customer):
        return customer % (view.num_customers - 2)


class NotANumber:
    def threshold(self, view):
        return math.nan


@pytest.mark.slow
@pytest.mark.parametrize(
    ("operator", "words"),
    [
        (NeedsTwoWayRoads, "on asymmetric distances, ruin NeedsTwoWayRoads raised ValueError"),
        (NeedsThreeCustomers, "on two customers, order NeedsThreeCustomers raised ZeroDivision"),
        (NotANumber, "it returned NaN"),
    ],
)
def test_an_operator_that_fails_on_some_case_is_caught(operator, words):
    with pytest.raises(AssertionError, match=words):
        check_plugin(operator, checks="output")


def test_an_operator_that_does_not_compile_is_told_its_line_once(cli, install):
    install("faulty", "class Short:\n    def ruin(self, view): ...", ruin=["Short"])
    ended = cli("check-plugin", "short")
    assert (ended.status, ended.out.count("ruin short: faulty.py line 2")) == (1, 1)


def test_a_stage_is_not_taken_for_an_operator(install):
    class Search:
        def improve(self, instance, solution, context): ...
        def ruin(self, routes): ...

    assert [subject.kind for subject in subjects(Search, None)] == ["improver"]
    assert registered_kinds("random", None) == ["ruin", "order"]
    install("twin", "class Random:\n    def route(self): ...", router=["Random"])
    assert registered_kinds("random", None) == ["router"]
