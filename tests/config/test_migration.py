"""Stored configs with parameters that have moved, or are deleted."""

import json
from pathlib import Path

import pytest

import cvrp
from cvrp.config.sweep import compose_sweep
from cvrp.errors import InputError

TUNED = """\
# @package _global_
defaults:
- override /constructor: cw_parallel
- override /improver: [sisr]
improver:
  sisr: {{removed: {removed}, longest_string: 10, hot: null, cold: null}}
"""
AUTO = TUNED.partition("  sisr:")[0].replace("sisr", "auto") + "  auto: {{{}}}\n"
STOCK_RUIN = "ruin:\n  strings: {removed: 10, longest_string: 10}\n"


def label_of(text, *words):
    Path("mine/pipeline").mkdir(parents=True)
    Path("mine/pipeline/tuned.yaml").write_text(text)
    return compose_sweep(["pipeline=tuned", *words], False, [Path("mine")]).arms[0].method.label


@pytest.mark.parametrize("ruin", ["", STOCK_RUIN])
@pytest.mark.parametrize(
    ("removed", "words", "label"),
    [
        (10, "", "sisr"),
        (7, "", "sisr(ruin=strings(removed=7))"),
        (7, "ruin.strings.removed=5", "sisr(ruin=strings(removed=5))"),
        (7, "ruin=radial", "sisr(ruin=radial)"),
        (7, "improver=auto", "auto"),
    ],
)
def test_a_tuned_pipeline_gives_the_fields_to_the_ruin(ruin, removed, words, label):
    assert label_of(TUNED.format(removed=removed) + ruin, *words.split()) == f"cw_parallel+{label}"


def test_unused_fields_of_sisr_leave_those_of_the_ruin_alone():
    text = TUNED.format(removed=10) + "ruin:\n  strings: {removed: 4}\n"
    assert label_of(text) == "cw_parallel+sisr(ruin=strings(removed=4))"


def test_the_command_line_refuses_the_fields():
    with pytest.raises(InputError, match=r"improver\.sisr\.removed"):
        compose_sweep(["pipeline=sisr", "improver.sisr.removed=7"], False)


@pytest.mark.slow
@pytest.mark.parametrize("has_operators", [False, True])
def test_a_stored_run_repeats_with_its_cost_and_its_label(cli, has_operators):
    run = "pipeline=sisr instance=demo-n101 budget.iterations=2000 tracking.enabled=false"
    assert cli(*run.split(), "ruin.strings.removed=3").status == 0
    [path] = Path("runs/records").glob("*.json")
    record, label = json.loads(path.read_text()), "cw_parallel+sisr(removed=3) [iterations=2000]"
    record["config"]["improver"]["sisr"] |= {"removed": 3, "longest_string": 10}
    record["config"]["ruin"]["strings"]["removed"] = 10
    for kind in () if has_operators else ("ruin", "order", "repair", "acceptance"):
        del record["config"][kind]
    path.write_text(json.dumps(record | {"method": label, "configuration": label}))

    assert "1 of 1 repeated runs have the stored cost" in cli("repeat", "runs", run.split()[-1]).out
    assert cvrp.load_results("runs-again").method.tolist() == [label]


@pytest.mark.parametrize("fields", ["focus: 0.45, far_route: 0.3, load_bonus: 0.4", "focus: 0"])
def test_a_tuned_pipeline_may_hold_deleted_parameters(fields):
    assert label_of(AUTO.format(fields)) == "cw_parallel+auto"


def test_a_deleted_parameter_that_was_tuned_gets_a_warning():
    with pytest.warns(UserWarning, match="auto no longer has focus"):
        assert label_of(AUTO.format("focus: 0.9")) == "cw_parallel+auto"
