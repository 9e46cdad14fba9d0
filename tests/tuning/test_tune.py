from pathlib import Path

import pytest

import cvrp
from cvrp.config.sweep import compose_sweep
from cvrp.runs.tracking.mlflow_store import open_client
from cvrp.tuning.space import search_space, split_ranges
from cvrp.tuning.study import format_pipeline

PLUGIN = """
from dataclasses import dataclass, field

@dataclass
class Pairs:
    '''Each further pair that shares a vehicle lowers the cost.'''
    pairs: int = field(default=0, metadata={"range": (0, 3)})
    idle: float = 1.0

    def construct(self, instance, context):
        routes = [[c] for c in range(1, instance.num_customers + 1)]
        paired = [routes[2 * k] + routes[2 * k + 1] for k in range(self.pairs)]
        return paired + routes[2 * self.pairs :]
"""
TUNE = ("tune", "pipeline=cw_parallel", "constructor=pairs", "seed=0", "name=best")


def test_tune_finds_the_best_setting_resumes_and_writes_a_pipeline_that_runs(cli, install):
    install("tunable", PLUGIN, constructor=["Pairs"])
    first = cli(*TUNE, "trials=8", "tracking.enabled=false")
    assert first.status == 0
    ended = cli(*TUNE, "trials=16")
    assert "Resuming after 8 trials" in ended.out
    assert "constructor.pairs=3" in ended.out
    tried = cvrp.load_results().groupby("instance").size().to_dict()
    assert tried == {"demo-n31": 2, "demo-n61": 4, "demo-n101": 2}
    (summary,) = open_client("sqlite:///runs/mlflow.db").search_runs(
        ["1"], "metrics.held_out_change < 0"
    )
    assert summary.data.params == {"constructor.pairs": "3"}
    cli("--config-dir", "runs/conf", "pipeline=best", "output=new", "tracking.enabled=false")
    assert set(cvrp.load_results("new").method) == {"pairs(pairs=3)"}


def test_a_range_on_the_command_line_replaces_the_declared_ones(cli, install):
    install("tunable", PLUGIN, constructor=["Pairs"])
    out = cli(
        *TUNE, "trials=2", "constructor.idle=tag(log,interval(1,9))", "tracking.enabled=false"
    ).out
    assert "Tuning constructor.idle\n" in out
    assert "No trial beat" in out


def test_what_cannot_be_tuned_is_refused(cli):
    assert "declares a range" in cli("tune", "pipeline=nearest_neighbor").err
    assert "at least two instances" in cli("tune", "pipeline=ga", "instance=demo-n31").err


@pytest.mark.slow
def test_tunes_own_keys_take_interpolations_and_every_trial_sees_one_moment(cli, install):
    install("tunable", PLUGIN, constructor=["Pairs"])
    words = ["trials=${oc.env:UNSET,2}", "name=${pipeline}_${now:%f}", "output=${now:%f}"]
    assert cli(*TUNE, *words, "constructor.idle=${now:1%f}", "tracking.enabled=false").status == 0
    (path,) = Path().glob("*/conf/pipeline/*.yaml")
    moment = path.parts[0]
    assert path.stem == f"cw_parallel_{moment}"
    assert all(f"idle=1{moment}" in label for label in cvrp.load_results(moment).method)


def test_a_written_pipeline_keeps_a_literal_dollar_and_brace(install):
    install("tunable", PLUGIN.replace("idle: float = 1.0", "tag: str = ''"), constructor=["Pairs"])
    (arm,) = compose_sweep(["constructor=pairs", r"constructor.tag='\${HOME}'"], False).arms
    Path("mine/pipeline").mkdir(parents=True)
    Path("mine/pipeline/best.yaml").write_text(format_pipeline(arm.method, "Tuned."))
    (read,) = compose_sweep(["pipeline=best"], False, [Path("mine")]).arms
    assert read.method.stages[0].parameters == {"tag": "${HOME}"}


def method_of(line, folders=()):
    return compose_sweep(line.split(), False, folders).arms[0].method


@pytest.mark.parametrize(
    ("line", "named", "keys"),
    [
        ("pipeline=auto", [], "auto.members"),
        ("ruin=[radial,whole_route]", [], "auto.members radial.size"),
        ("pipeline=sisr", [], "sisr.hot sisr.cold"),
        ("pipeline=sisr ruin=radial", [], "sisr.hot sisr.cold radial.size"),
        ("pipeline=sisr", ["ruin"], "sisr.hot sisr.cold strings.removed strings.longest_string"),
    ],
)
def test_the_operators_that_a_method_names_are_tuned_too(line, named, keys):
    space = search_space(method_of(line), {}, named)
    assert [key.partition(".")[2] for key in space if key != "constructor.shape"] == keys.split()


def test_a_stock_operator_takes_a_range_without_being_named():
    plain, ranges = split_ranges(["order.far=1,2", "seed=0"])
    assert (plain, [*search_space(method_of(""), ranges)]) == (["seed=0"], ["order.far"])


def test_a_written_pipeline_keeps_its_operators():
    method = method_of("ruin=[worst,radial] ruin.radial.size=5 order.far=3 acceptance=greedy")
    Path("mine/pipeline").mkdir(parents=True)
    Path("mine/pipeline/best.yaml").write_text(format_pipeline(method, "Tuned."))
    assert method_of("pipeline=best", [Path("mine")]).label == (
        "cw_parallel+auto(ruin=[worst,radial(size=5)], order=mixed(far=3), acceptance=greedy)"
    )
