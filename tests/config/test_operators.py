"""The keys ruin=, order= and acceptance=."""

import re
from pathlib import Path

import pytest

from cvrp import InputError
from cvrp.registry import load_plugin
from tests.config.test_habits import labels, sweep, write

AUTO = "# @package _global_\ndefaults:\n  - auto\n"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("ruin=strings order=mixed acceptance=annealing ruin.strings.removed=10", ["auto"]),
        ("ruin=strings,radial ruin.radial.size=20", ["auto", "auto(ruin=radial(size=20))"]),
        ("ruin=[strings,random] order=random", ["auto(ruin=[strings,random], order=random)"]),
        (
            "ruin.strings.removed=15 order.far=3 improver.auto.members=2",
            ["auto(members=2, ruin=strings(removed=15), order=mixed(far=3))"],
        ),
        ("ruin=glob(w*)", ["auto(ruin=whole_route)", "auto(ruin=worst)"]),
        ("improver=ga,[ga,sisr] acceptance=greedy", ["ga", "ga+sisr(acceptance=greedy)"]),
    ],
)
def test_operators_stand_in_the_label_of_the_improvers_that_take_them(line, expected):
    assert labels(line) == [f"cw_parallel+{label}" for label in expected]


def test_the_config_holds_every_operator_and_the_method_those_that_differ():
    plain, method = (arm.method for arm in sweep("pipeline=rfcs,auto ruin=[radial,strings]").arms)
    assert [str(stage) for stage in method.operators] == ["ruin radial", "ruin strings"]
    assert method.config["ruin"]["radial"]["size"] == 12
    assert method.config["order"]["far"] == 2
    assert (plain.operators, plain.config.keys() & {"ruin", "order", "acceptance"}) == ((), set())


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("ruin=radail", "Did you mean 'radial'"),
        ("ruin=greedy", "use acceptance=greedy"),
        ("pipeline=rfcs ruin=radial", "ruin= needs an improver that takes operators"),
        ("pipeline=rfcs order.far=3", "order.far= needs an improver that takes operators"),
        ("ruin.radial.size=3", "Add ruin=radial"),
        ("ruin=radial ruin.size=3", "Did you mean 'ruin.radial.size'"),
        ("ruin=radial ruin.radial.size=0", "ruin radial: size must lie between"),
        ("ruin=[radial,radial]", "repeats"),
        ("order=[far,close]", "use order=far,close -m"),
    ],
)
def test_a_mistake_is_named_with_its_remedy(line, words):
    with pytest.raises(InputError, match=re.escape(words)):
        labels(line)


def test_pipeline_and_experiment_files_choose_operators_and_set_their_fields():
    chosen = "  - override /ruin: [radial]\nruin:\n  radial:\n    size: 5\norder:\n  far: 3\n"
    write("pipeline", "own", AUTO + chosen)
    lines = ["seed=0", "ruin=none order=far", "improver=ga"]
    folders = write("experiment", "study", f"pipeline: own\nmethods: {lines}")
    assert labels("experiment=study", folders) == [
        "cw_parallel+auto(ruin=radial(size=5), order=mixed(far=3))",
        "cw_parallel+auto(order=far)",
        "cw_parallel+ga",
    ]
    Path("mine/experiment/study.yaml").write_text("ruin: [radial, worst]\nmethods: [seed=0]")
    assert labels("experiment=study", folders) == ["cw_parallel+auto(ruin=[radial,worst])"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (AUTO + "order: far\n", "- override /order: far"),
        (AUTO + "order:\n  fra: 3\n", "Did you mean 'far'"),
        (AUTO.replace("auto", "rfcs") + "  - override /order: far\n", "takes its order"),
    ],
)
def test_a_pipeline_whose_operators_would_have_no_effect_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        labels("pipeline=own", write("pipeline", "own", text))


def test_a_stage_keeps_its_label_beside_an_operator_of_its_name(install):
    install("twin", "class Radial:\n    def route(self): ...", router=["Radial"])
    assert labels("router=radial ruin=radial") == ["cw_parallel+radial+auto(ruin=radial)"]


def test_a_packages_operator_hides_the_shelfs_but_not_the_stock_and_a_run_says_so(install, cli):
    source = "class Radial:\n    def ruin(self, view, centre): ...\nclass Strings(Radial): ..."
    install("stranger", source, ruin=["Radial", "Strings"])
    assert load_plugin("ruin", "radial").__module__ == "stranger"
    assert load_plugin("ruin", "strings").__module__.startswith("cvrp_search")
    words = ["ruin=radial", "instance=demo-n31", "budget.iterations=9", "tracking.enabled=false"]
    ended = cli(*words, "plot=false")
    said = " ".join((ended.out + ended.err).split())
    assert ended.status == 0
    assert "'radial' is that of stranger 1.0, which hides that of cvrp-lab" in said
    assert "which hides that of stranger 1.0" in said
