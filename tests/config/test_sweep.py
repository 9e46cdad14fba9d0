from pathlib import Path

import pytest

from cvrp import InputError
from cvrp.config.sweep import compose_sweep


def labels(line, folders=()):
    return [arm.method.label for arm in compose_sweep(line.split(), True, folders).arms]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("pipeline=fj_radar_ga", ["radar_gap+trackpath+ga"]),
        ("pipeline=fj_radar_ga improver=none", ["radar_gap+trackpath"]),
        ("pipeline=cw_ga clusterer=radar_gap", ["radar_gap+nn+ga"]),
        ("pipeline=fj_radar constructor=rfcs", ["rfcs+nn"]),
        ("pipeline=rfcs budget.seconds=2 rounding=exact", ["rfcs [seconds=2, rounding=exact]"]),
        ("pipeline=cw_ga improver.ga.population=100", ["cw_parallel+ga"]),
        ("pipeline=rfcs,cw_ga improver.ga.matings=9", ["rfcs", "cw_parallel+ga(matings=9)"]),
        (
            "pipeline=rfcs,fj_radar router=nn,trackpath improver=ga",
            ["rfcs+nn+ga", "rfcs+trackpath+ga", "radar_gap+nn+ga", "radar_gap+trackpath+ga"],
        ),
    ],
)
def test_overrides_compose_these_methods(line, expected):
    assert labels(line) == expected


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("pipeline=fj_rader", "Did you mean 'fj_radar'"),
        ("router=trakpath", "Did you mean 'trackpath'"),
        ("router=ga", "use improver=ga"),
        ("budget.second=1", "Did you mean 'budget.seconds'"),
        ("pipeline=ga improver.ga.populaton=9", "Did you mean 'improver.ga.population'"),
        ("pipeline=ga improver.ga.population=big", "must be a whole number"),
        ("pipeline=ga improver.ga.population=1", "at least 2"),
        ("pipeline=rfcs improver.ga.population=9", "no stage of this run has"),
        ("constructor=rfcs clusterer=radar_gap", "both replace the first stage"),
        ("improver=[ga,ga]", "repeats"),
        ("budget.seconds=-1", "above 0"),
        ("seed=a", "whole number"),
    ],
)
def test_a_mistake_is_named_with_its_remedy(line, words):
    with pytest.raises(InputError, match=words):
        labels(line)


def test_seeds_default_to_one_or_under_multirun_to_three():
    assert compose_sweep([], False).arms[0].seeds == [0]
    assert compose_sweep([], True).arms[0].seeds == [0, 1, 2]
    assert compose_sweep(["seed=range(4,6)"], True).arms[0].seeds == [4, 5]
    with pytest.raises(InputError, match="add -m"):
        compose_sweep(["seed=1,2"], False)


def test_the_command_line_wins_over_an_experiment():
    arms = compose_sweep(["experiment=pilotto2019", "instance=demo", "seed=7"], False).arms
    assert len(arms) == 8
    assert {(arm.instance, *arm.seeds) for arm in arms} == {("demo", 7)}


def test_users_add_their_own_pipelines_and_experiments():
    for group in ("pipeline", "experiment"):
        Path(group).mkdir()
    Path("pipeline/mine.yaml").write_text(
        "# @package _global_\ndefaults:\n  - override /constructor: rfcs\n"
        "constructor:\n  tour: file\n"
    )
    Path("experiment/study.yaml").write_text("methods:\n  - pipeline=mine,cw_parallel\n")
    assert labels("experiment=study", [Path()]) == ["rfcs(tour=file)", "cw_parallel"]
