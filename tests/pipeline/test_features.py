"""A stage gets only the features that it declares, and runs with features are stored whole."""

from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd
import pytest

import cvrp
from cvrp.config.folders import config_files
from cvrp.instances.generated.features import largest_mixtures
from cvrp.instances.generated.generator import Recipe
from cvrp.testing import check_plugin

GENERAL = {"exact", "auto", "sisr", "pyvrp", "ortools", "vroom"}


def generated(features, customers=12):
    return Recipe(customers, features=features).instance("it")


@dataclass
class Alone:
    def construct(self, instance, context):
        return [[customer] for customer in range(1, instance.num_customers + 1)]


class AloneInTime(Alone):
    handles = frozenset({"windows"})


@pytest.mark.parametrize("pipeline", sorted(set(config_files("pipeline")) - GENERAL))
def test_a_pipeline_for_the_textbook_problem_is_skipped(pipeline):
    result = cvrp.solve(generated("prizes"), pipeline)
    assert (result.status, result.error.split(": ")[1]) == ("skipped", "does not handle prizes")


def test_a_plugin_gets_only_what_it_declares():
    def solve(features, plugin):
        return cvrp.solve(generated(features), constructor=plugin, iterations=50)

    assert solve("windows", Alone()).error.endswith("does not handle time windows")
    assert [stage.kind for stage in solve("windows", AloneInTime()).stages] == [
        "constructor",
        "improver",
    ]
    assert solve("windows,fleet,depots", AloneInTime()).error.endswith(
        "a mixed fleet or several depots"
    )


def test_auto_builds_its_own_start_but_passes_over_no_other_stage():
    assert [s.name for s in cvrp.solve(generated("windows"), iterations=50).stages] == ["auto"]
    for change in ({"constructor": "insertion"}, {"improver": ["auto", "tabu"]}, {"router": "nn"}):
        assert cvrp.solve(generated("windows"), iterations=50, **change).status == "skipped"


def test_check_plugin_tries_what_is_declared():
    class Careless:
        handles = frozenset({"windows"})

        def construct(self, instance, context):
            if not instance.features:
                return Alone().construct(instance, context)
            latest_first = sorted(range(1, 13), key=lambda c: -instance.windows[c, 0])
            return [latest_first[k::4] for k in range(4)]

    class Misspelt(Alone):
        handles = frozenset({"window"})

    check_plugin(AloneInTime())
    with pytest.raises(AssertionError, match="it accepts time windows, but"):
        check_plugin(Careless())
    with pytest.raises(AssertionError, match="handles names 'window'"):
        check_plugin(Misspelt())


def test_an_instance_object_with_all_features_is_stored_resumed_and_checked(cli):
    instance = generated(",".join(largest_mixtures(cvrp.FEATURES)[0]))
    settings = {"instances": [instance], "seeds": 0, "iterations": 300, "tracking": False}
    first = cvrp.sweep({"auto": {}}, **settings)
    assert first["cost"].tolist() == [pytest.approx(cvrp.solve(instance, iterations=300).cost)]
    assert cvrp.sweep({"auto": {}}, **settings)["time"].tolist() == first["time"].tolist()
    assert cli("check", "output=runs", "run_code=true").out.startswith(
        "1 of 1 stored solutions hold"
    )


def test_generate_run_start_import_and_compare_follow_the_features(cli):
    assert (
        cli(
            "generate", "customers=15", "features=windows,fleet,depots,prizes", "output=a.vrp"
        ).status
        == 0
    )
    run = ("instance=a.vrp", "tracking.enabled=false", "seed=0")
    ended = cli(*run, "pipeline=auto,sisr,cw_parallel", "budget.iterations=500", "-m")
    assert ended.status == 0
    assert "does not handle time windows" in ended.out + ended.err
    assert "does not handle time windows" in cli("compare").out
    best = cvrp.load_results().iloc[0]
    solution = Path("runs", best.solution)
    lines = [line.split()[2:] for line in solution.read_text().splitlines()[:-1]]
    stops = pd.read_csv(Path("runs", best.stops), encoding="utf-8-sig").groupby("route").size()
    assert [len(line) + 2 for line in lines if line] == stops.tolist()
    assert cli(*run, f"start={solution}", "budget.iterations=0", "output=again").status == 0
    assert cvrp.load_results("again").cost.tolist() == [best.cost]
    Path("theirs").mkdir()
    Path("theirs/a.sol").write_text(solution.read_text())
    assert (
        cli(
            "import",
            "theirs",
            "method=theirs",
            "instance=a.vrp",
            "output=imported",
            "tracking.enabled=false",
        ).status
        == 0
    )
    assert cvrp.load_results("imported").cost.tolist() == [best.cost]


def test_a_textbook_plugin_may_take_a_subset_of_an_instance_that_only_looks_rich():
    class Subset(Alone):
        def construct(self, instance, context):
            part = {"coordinates": instance.coordinates[:2], "demands": instance.demands[:2]}
            assert replace(instance, service_times=0, **part).num_customers == 1
            return super().construct(instance, context)

    instance = replace(generated(""), windows=[(0, 1e9)] * 13, prizes=[None] * 13)
    assert cvrp.solve(instance, constructor=Subset(), improver="none").status == "ok"
